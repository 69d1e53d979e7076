function render({ model, el }) {
  el.classList.add("wb-chips");
  function draw() {
    const chips = model.get("texts").map((text) => {
      const chip = Object.assign(document.createElement("button"), { textContent: text });
      chip.title = model.get("tip");
      chip.onclick = () => model.send(text);
      return chip;
    });
    el.replaceChildren(...chips);
  }
  model.on("change:texts", draw);
  draw();
}

export default { render };
