"""``workbench app``"""

from __future__ import annotations

import os
import re
from importlib.util import find_spec
from pathlib import Path

from workbench.cli.serving import HOST, Folder, NoBrowser, Port, serving
from workbench.model.errors import InputError, Issue

_REMOTE_LINK = re.compile(r'<link\b[^>]*\bhref="(?:https?:)?//[^>]*>')


def command(folder: Folder = Path("lab"), port: Port = None, no_browser: NoBrowser = False) -> None:
    """Serve the start page and what-if as a page without code."""
    if find_spec("voila") is None:
        raise InputError(Issue("the app needs Voilà", "Install it: python -m pip install voila"))
    from voila.app import Voila

    with serving("", port, browser=not no_browser) as server:
        notebook = server.scratch / "Workbench.ipynb"
        _write_notebook(notebook, folder.resolve())
        _keep_pages_local(server.scratch)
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


def _keep_pages_local(scratch: Path) -> None:
    """Voilà's pages fetch an icon font that it also bundles, so copies without that go first."""
    from jupyter_core.paths import jupyter_path

    for templates in map(Path, reversed(jupyter_path("voila", "templates"))):
        for page in templates.glob("*/*.html*"):
            copy = scratch / "voila" / "templates" / page.relative_to(templates)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(_REMOTE_LINK.sub("", page.read_text("utf-8")), "utf-8")
    others = filter(None, [os.environ.get("JUPYTER_PATH")])
    os.environ["JUPYTER_PATH"] = os.pathsep.join([str(scratch), *others])


def _write_notebook(path: Path, folder: Path) -> None:
    import nbformat

    code = f"import workbench as wb\nwb.widgets.App(folder={str(folder)!r})"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [nbformat.v4.new_code_cell(code)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
