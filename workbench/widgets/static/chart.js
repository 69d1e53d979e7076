// Draws a figure with Plotly.react, so that an update keeps the user's zoom and legend clicks.

const ASK_AGAIN_MS = 5000;

// Plotly.js is 5 MB: one chart fetches it from the kernel for the whole page.
const library = (globalThis.workbenchPlotly ??= { askedAt: -Infinity });
library.ready ??= new Promise((resolve) => (library.resolve = resolve));

async function install(source) {
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  await import(url);
  URL.revokeObjectURL(url);
  library.loaded = true;
  library.resolve(globalThis.Plotly);
}

function fetchLibrary(model) {
  const ask = () => {
    if (library.loaded || performance.now() - library.askedAt < ASK_AGAIN_MS) return;
    library.askedAt = performance.now();
    model.send("plotly");
  };
  ask();
  const timer = setInterval(ask, 1000);
  library.ready.then(() => clearInterval(timer));
  return timer;
}

function render({ model, el }) {
  const plot = el.appendChild(document.createElement("div"));
  el.classList.add("wb-chart");
  let drawn = { figure: "", width: 0 };

  async function draw() {
    const Plotly = await library.ready;
    const [figure, width] = [model.get("figure"), el.clientWidth];
    // A hidden tab has no width; the observer below calls again when it is shown.
    if (!figure || !width || (figure === drawn.figure && width === drawn.width)) return;
    drawn = { figure, width };
    const { data, layout, config } = JSON.parse(figure);
    await Plotly.react(plot, data, { ...layout, width }, config);
    el.dispatchEvent(new CustomEvent("workbench:drawn", { bubbles: true }));
  }

  const timer = fetchLibrary(model);
  const observer = new ResizeObserver(draw);
  observer.observe(el);
  model.on("change:figure", draw);
  return () => {
    clearInterval(timer);
    observer.disconnect();
    if (library.loaded) globalThis.Plotly.purge(plot);
  };
}

export default {
  initialize({ model }) {
    model.on("msg:custom", (_, [source]) => library.loaded || install(source));
  },
  render,
};
