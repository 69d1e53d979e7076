"""``workbench app``"""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path

from workbench.cli.serving import HOST, Folder, NoBrowser, Port, serving
from workbench.model.errors import InputError, Issue


def command(folder: Folder = Path("lab"), port: Port = None, no_browser: NoBrowser = False) -> None:
    """Serve the start page and what-if as a page without code."""
    if find_spec("voila") is None:
        raise InputError(Issue("the app needs Voilà", "Install it: python -m pip install voila"))
    from voila.app import Voila

    with serving("", port, browser=not no_browser) as server:
        notebook = server.scratch / "Workbench.ipynb"
        _write_notebook(notebook, folder.resolve())
        Voila.launch_instance(
            [
                str(notebook),
                f"--Voila.ip={HOST}",
                f"--Voila.port={server.port}",
                "--Voila.port_retries=0",
                "--Voila.log_level=WARN",
                f"--Voila.token={server.token}",
                "--no-browser",
            ]
        )


def _write_notebook(path: Path, folder: Path) -> None:
    import nbformat

    code = f"import workbench as wb\nwb.widgets.App(folder={str(folder)!r})"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [nbformat.v4.new_code_cell(code)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
