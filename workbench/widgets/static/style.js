// Run All leaves a notebook at its last cell, far below the panel.
function render({ el }) {
  setTimeout(() => {
    const panel = el.closest(".wb");
    if (panel?.getBoundingClientRect().top < 120) panel.scrollIntoView({ block: "start" });
  }, 300);
}

export default { render };
