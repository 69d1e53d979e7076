const embedded = (element) => JSON.parse(element.querySelector(":scope > script").textContent);

function draw(figure, { data, layout }) {
  layout.height ??= 450;
  figure.style.height = `${layout.height}px`;
  // A tall chart is shrunk to fit one sheet of paper.
  figure.style.setProperty("--fit", Math.min(1, 1350 / layout.height));
  Plotly.react(figure, data, layout, { ...config, responsive: true });
}

function followSliders(sweep) {
  const points = embedded(sweep);
  const sliders = [...sweep.querySelectorAll("input")];
  const figure = sweep.querySelector("figure");
  function show() {
    for (const slider of sliders) {
      slider.nextElementSibling.value = slider.dataset.values.split(" ")[slider.value];
    }
    const point = points[sliders.map((slider) => slider.value).join()];
    // The text was escaped when the page was written.
    sweep.querySelector(".outcome").innerHTML = point?.html ?? "This point was not solved.";
    figure.style.visibility = point?.figure ? "visible" : "hidden";
    if (point?.figure) draw(figure, point.figure);
  }
  sweep.addEventListener("input", show);
  show();
}

for (const figure of document.querySelectorAll("figure.chart")) draw(figure, embedded(figure));
document.querySelectorAll("#sweep").forEach(followSliders);
