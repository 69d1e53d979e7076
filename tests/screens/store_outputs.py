"""Stores the outputs that nbval compares: ``python -m tests.screens.store_outputs [NAME ...]``.

Only cells tagged ``nbval-check-output`` keep one. Read the difference before you commit it.
"""

import copy
import os
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

TAG = "nbval-check-output"
NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))


def store(path):
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        ran = NotebookClient(copy.deepcopy(notebook), store_widget_state=False).execute(cwd=folder)
    for cell, after in zip(notebook.cells, ran.cells, strict=True):
        if TAG in cell.metadata.get("tags", ()):
            cell.outputs, cell.execution_count = after.outputs, after.execution_count
    nbformat.write(notebook, path)


if __name__ == "__main__":
    os.environ["WORKBENCH_FOREGROUND"] = "1"
    for path in NOTEBOOKS:
        if path.name.startswith(tuple(sys.argv[1:]) or ""):
            store(path)
