function render({ model, el }) {
  model.send("shown");
  // Run All leaves a notebook at its last cell, far below the panel.
  setTimeout(() => {
    const panel = el.closest(".jp-Notebook .wb");
    if (panel?.getBoundingClientRect().top < 0) panel.scrollIntoView({ block: "start" });
  }, 300);
}

export default { render };
