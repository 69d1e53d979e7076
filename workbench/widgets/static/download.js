// Saves a file that the kernel sends. It works the same in JupyterLab and in Voilà.

function initialize({ model }) {
  model.on("msg:custom", ({ name }, [content]) => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([content]));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });
}

export default { initialize, render() {} };
