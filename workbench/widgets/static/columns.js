// The first rows of a dropped file, with a menu over each column that says what it is read as.

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function render({ model, el }) {
  const frame = add(el, "div", { className: "wb-scroll wb-columns" });

  function draw() {
    const { roles, columns } = model.get("sheet");
    const table = Object.assign(document.createElement("table"), { className: "wb-table" });
    const [head, body] = [add(table, "thead"), add(table, "tbody")];
    const [menus, headers] = [add(head, "tr"), add(head, "tr")];
    const lines = (columns[0]?.cells ?? []).map(() => add(body, "tr"));
    for (const { header, role, cells } of columns) {
      const className = role ? "" : "wb-unused";
      const menu = add(add(menus, "th", { className }), "select");
      menu.setAttribute("aria-label", `Column ${header}`);
      add(menu, "option", { value: "", textContent: "not used" });
      for (const [value, title] of roles) {
        add(menu, "option", { value, title, textContent: value.replaceAll("_", " ") });
      }
      menu.value = role;
      menu.onchange = () => model.send({ header, role: menu.value });
      add(headers, "th", { className, textContent: header, title: header });
      cells.forEach((text, row) => add(lines[row], "td", { className, textContent: text, title: text }));
    }
    frame.replaceChildren(table);
  }

  model.on("change:sheet", draw);
  draw();
}

export default { render };
