// Dragging a Gantt chart's bars. The kernel replans; this only shows where a bar would land.

const DAY_MS = 86400000;
const LEAST_PIXELS = 7;

const each = (values, index) => (Array.isArray(values) ? values[index] : values);

// Plotly's own axes: they turn pixels into the values of the traces, whatever the zoom.
function geometry(plot) {
  const { xaxis, yaxis } = plot._fullLayout ?? {};
  if (!xaxis || !plot.layout.meta?.rows) return null;
  const box = plot.getBoundingClientRect();
  const [left, top] = [box.left + xaxis._offset, box.top + yaxis._offset];
  return {
    xaxis,
    yaxis,
    day: xaxis.type === "date" ? DAY_MS : 1,
    x: (event) => xaxis.p2l(event.clientX - left),
    y: (event) => yaxis.p2l(event.clientY - top),
  };
}

function barUnder(plot, event) {
  const axes = geometry(plot);
  if (!axes || !event.target.closest(".nsewdrag")) return null;
  const [x, y] = [axes.x(event), axes.y(event)];
  const slack = 2 * (axes.xaxis.p2l(1) - axes.xaxis.p2l(0));
  let best = null;
  for (const trace of plot.data) {
    if (!["work", "summary"].includes(trace.meta) || (trace.visible ?? true) !== true) continue;
    trace.base?.forEach((left, index) => {
      const [length, middle, height] = [trace.x[index], trace.y[index], each(trace.width, index)];
      const away = Math.max(left - x, x - left - length, 0);
      if (Math.abs(y - middle) > Math.max(height / 2, 0.4) || away > (best?.away ?? slack)) return;
      best = { kind: trace.meta, data: trace.customdata[index], left, length, middle, height, away };
    });
  }
  return best;
}

function landing(plot, bar, from, event) {
  const axes = geometry(plot);
  const { by, rows } = plot.layout.meta;
  const shift = axes.x(event) - from.x;
  const isShifted = Math.abs(event.clientX - from.pixel) > LEAST_PIXELS && Math.abs(shift) > axes.day / 2;
  const left = isShifted ? Math.round((bar.left + shift) / axes.day) * axes.day : bar.left;
  const y = axes.y(event);
  const row = by === "person" && rows.find(([key, top, bottom]) => key && top <= y && y < bottom);
  const isHandedOver = Boolean(row) && row[0] !== bar.data[1];
  const day = axes.day === 1 ? `day ${left + 1}` : new Date(left).toUTCString().slice(0, 11);
  return {
    x: left === bar.left ? null : left,
    person: isHandedOver ? row[0] : null,
    words: [isHandedOver && row[0], left !== bar.left && day].filter(Boolean).join(", "),
    box: {
      left: axes.xaxis._offset + axes.xaxis.l2p(left),
      top: axes.yaxis._offset + axes.yaxis.l2p((isHandedOver ? row[1] + 0.5 : bar.middle) - bar.height / 2),
      width: Math.max(axes.xaxis.l2p(bar.length) - axes.xaxis.l2p(0), 4),
      height: Math.abs(axes.yaxis.l2p(bar.height) - axes.yaxis.l2p(0)),
    },
  };
}

// Returns what hides the dropped bar's outline, which stays until the kernel has answered.
function letBarsBeDragged(el, plot, send) {
  const ghost = el.appendChild(Object.assign(document.createElement("div"), { className: "wb-ghost" }));
  const hide = () => (ghost.hidden = true);
  hide();

  function drag(bar, first) {
    const from = { x: geometry(plot).x(first), pixel: first.clientX };
    const over = new AbortController();
    const on = (name, act) => addEventListener(name, act, { capture: true, signal: over.signal });
    on("mousemove", (event) => {
      event.stopPropagation();
      const { box, words } = landing(plot, bar, from, event);
      for (const [side, pixels] of Object.entries(box)) ghost.style[side] = `${pixels}px`;
      ghost.dataset.words = words;
      ghost.hidden = false;
    });
    on("mouseup", (event) => {
      over.abort();
      const { x, person } = landing(plot, bar, from, event);
      if (x === null && person === null) hide();
      else send({ activity: bar.data[0], holder: bar.data[1], x, person });
    });
    on("keydown", (event) => event.key === "Escape" && (over.abort(), hide()));
  }

  plot.addEventListener("mousemove", (event) => {
    const bar = barUnder(plot, event);
    el.dataset.over = bar?.kind === "work" && !bar.data[4] ? "fixed" : (bar?.kind ?? "");
  });
  plot.addEventListener(
    "mousedown",
    (event) => {
      const bar = event.button === 0 && barUnder(plot, event);
      if (!bar || (bar.kind === "work" && !bar.data[4])) return;
      // Plotly would take the press for the start of a zoom.
      event.stopPropagation();
      event.preventDefault();
      globalThis.Plotly.Fx.unhover(plot);
      bar.kind === "summary" ? send({ fold: bar.data[0] }) : drag(bar, event);
    },
    true,
  );
  return hide;
}

