"""The widgets that need code of their own in the browser; it lies in ``static/``."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import Any

import traitlets
from anywidget import AnyWidget
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from workbench.charts.theme import CONFIG, Spec
from workbench.reporting.blocks import templates


def static(name: str) -> str:
    return (Path(__file__).parent / "static" / name).read_text(encoding="utf-8")


class Style(AnyWidget):
    """Unseen; gives the page the panels' look, and brings its panel into view."""

    _esm = static("style.js")
    _css = templates().get_template("blocks.css").render() + static("panel.css")


class Chart(AnyWidget):
    """A figure that can be replaced in place, from any thread."""

    _esm = static("chart.js")
    figure = traitlets.Unicode("").tag(sync=True)

    def __init__(self) -> None:
        super().__init__()
        self.on_msg(lambda *_: self.send("plotly", [get_plotlyjs().encode()]))

    def show(self, spec: Spec, *, view: str = "") -> None:
        """The user's zoom is kept for as long as the title and ``view`` stay the same."""
        spec["layout"]["uirevision"] = f"{view} {spec['layout']['title']['text']}"
        self.figure = to_json_plotly(spec | {"config": CONFIG})


class Upload(AnyWidget):
    """A place to drop files. They last until the next upload."""

    _esm = static("upload.js")
    title = traitlets.Unicode().tag(sync=True)
    hint = traitlets.Unicode().tag(sync=True)

    def __init__(
        self,
        title: str,
        hint: str,
        on_files: Callable[[list[Path]], None],
        on_error: Callable[[Exception], None],
    ) -> None:
        super().__init__(title=title, hint=hint)
        self.add_class("wb-upload")
        self._on_files, self._on_error = on_files, on_error
        self._folder = tempfile.TemporaryDirectory(prefix="workbench-")
        self._is_whole = False
        self.on_msg(self.receive)

    def receive(self, _: object, message: dict[str, str], buffers: list[bytes]) -> None:
        folder = Path(self._folder.name)
        try:
            if message["step"] == "begin":
                for path in folder.iterdir():
                    path.unlink()
                self._is_whole = True
            elif message["step"] == "piece":
                # This kind of path strips folders written with either slash.
                with (folder / PureWindowsPath(message["name"]).name).open("ab") as file:
                    file.write(buffers[0])
            elif self._is_whole:
                self._on_files(sorted(folder.iterdir()))
        except Exception as error:
            # A file with a piece missing could still read as a shorter one.
            self._is_whole = False
            self._on_error(error)
        finally:
            self.send("received")


class Downloads(AnyWidget):
    """Unseen; hands files to the browser."""

    _esm = static("download.js")

    def __init__(self) -> None:
        super().__init__(layout={"display": "none"})

    def offer(self, name: str, write: Callable[[Path], object]) -> None:
        with tempfile.TemporaryDirectory(prefix="workbench-") as folder:
            path = Path(folder) / f"file{Path(name).suffix}"
            write(path)
            self.send({"name": name}, [path.read_bytes()])


class Chips(AnyWidget):
    """Short texts, each with a button that removes it."""

    _esm = static("chips.js")
    texts: Any = traitlets.List().tag(sync=True)

    def __init__(self, on_remove: Callable[[str], None]) -> None:
        super().__init__()
        self.on_msg(lambda _, text, __: on_remove(text))


class Grid(AnyWidget):
    """One page of editable cells; ``problems`` are keyed by row number and column position."""

    _esm = static("grid.js")
    page: Any = traitlets.Dict({"columns": [], "rows": []}).tag(sync=True)
    problems: Any = traitlets.Dict().tag(sync=True)
