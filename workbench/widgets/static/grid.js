// One page of an editable table. The kernel holds the whole table.

const STEPS = { Enter: 1, ArrowDown: 1, ArrowUp: -1 };

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function render({ model, el }) {
  const frame = add(el, "div", { className: "wb-scroll wb-grid" });
  // Keeps JupyterLab's one-key shortcuts out of the cells.
  frame.dataset.lmSuppressShortcuts = "true";

  function label(column, row) {
    const { columns, key } = model.get("page");
    return `${columns[column].name}, ${key ? row : `row ${row}`}`;
  }

  function cell(line, row, column, value) {
    const input = add(add(line, "td"), "input", { value });
    input.size = Math.min(Math.max(value.length, 4), 30);
    input.setAttribute("aria-label", label(column, row));
    input.dataset.place = `${row} ${column}`;
    input.onchange = () => {
      model.get("page").rows[line.sectionRowIndex].cells[column] = input.value;
      model.send({ row, column, text: input.value, pasted: false });
    };
    input.onkeydown = (event) => {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      const next = line.parentNode.rows[line.sectionRowIndex + STEPS[event.key]];
      next ? next.querySelectorAll("input")[column].select() : input.blur();
    };
    input.onpaste = (event) => {
      const text = event.clipboardData.getData("text");
      if (!/[\t\n]/.test(text)) return;
      event.preventDefault();
      input.onchange = null;
      model.send({ row, column, text, pasted: true });
    };
  }

  // Apart from draw(), so that a check that ends while the user types does not disturb them.
  function mark() {
    for (const input of frame.querySelectorAll("input")) {
      input.title = model.get("problems")[input.dataset.place] ?? "";
      input.classList.toggle("wb-wrong", Boolean(input.title));
    }
  }

  function draw() {
    // With a `key`, rows go by name under that heading, and cannot be deleted.
    const { columns, rows, key } = model.get("page");
    const table = Object.assign(document.createElement("table"), { className: "wb-table" });
    const head = add(add(table, "thead"), "tr");
    add(head, "th", { textContent: key ?? "Row" });
    for (const { name, meaning } of columns) add(head, "th", { textContent: name, title: meaning });
    if (!key) add(head, "th");
    const body = add(table, "tbody");
    for (const { row, cells } of rows) {
      const line = add(body, "tr");
      add(line, "td", { textContent: row });
      cells.forEach((value, column) => cell(line, row, column, value));
      if (key) continue;
      const remove = add(add(line, "td"), "button", { textContent: "×", title: `Delete row ${row}` });
      remove.onclick = () => model.send({ row, remove: true });
    }
    frame.replaceChildren(table);
    if (model.get("page").at_end) frame.scrollTop = frame.scrollHeight;
    mark();
  }

  model.on("change:page", draw);
  model.on("change:problems", mark);
  draw();
}

export default { render };
