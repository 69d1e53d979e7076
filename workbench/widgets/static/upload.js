// Sends files in pieces: Jupyter drops the connection on one message of more than 10 MB.

const PIECE = 2 ** 21;

function render({ model, el }) {
  const zone = el.appendChild(document.createElement("label"));
  zone.className = "wb-drop";
  const [title, hint, input] = ["b", "span", "input"].map((tag) =>
    zone.appendChild(document.createElement(tag)),
  );
  title.textContent = model.get("title");
  hint.textContent = model.get("hint");
  Object.assign(input, { type: "file", multiple: true });
  input.setAttribute("aria-label", model.get("title"));

  let received = () => {};
  model.on("msg:custom", () => received());
  const post = (content, buffers = []) =>
    new Promise((resolve) => {
      received = resolve;
      model.send(content, undefined, buffers);
    });

  async function send(files) {
    if (!files.length || input.disabled) return;
    input.disabled = true;
    try {
      await post({ step: "begin" });
      for (const file of files) {
        let sent = 0;
        do {
          hint.textContent = `${file.name}: ${Math.round((100 * sent) / (file.size || 1))}%`;
          const piece = await file.slice(sent, sent + PIECE).arrayBuffer();
          await post({ step: "piece", name: file.name }, [piece]);
          sent += PIECE;
        } while (sent < file.size);
      }
      await post({ step: "end" });
      hint.textContent = model.get("hint");
    } catch {
      hint.textContent = "That could not be read. Choose files, not a folder.";
    }
    Object.assign(input, { disabled: false, value: "" });
  }

  input.addEventListener("change", () => send([...input.files]));
  for (const name of ["dragover", "dragleave", "drop"]) {
    zone.addEventListener(name, (event) => {
      event.preventDefault();
      event.stopPropagation();
      zone.classList.toggle("wb-over", name === "dragover");
      if (name === "drop") send([...event.dataTransfer.files]);
    });
  }
}

export default { render };
