"""Using a panel as a person would: by the labels of what is on screen."""

import re
from html import unescape

import ipywidgets as ui

from workbench.widgets.browser import Downloads, Upload


def visible(widget):
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", ()):
            yield from visible(child)


def control(panel, label):
    return next(w for w in visible(panel) if getattr(w, "description", None) == label)


def only(panel, kind):
    return next(widget for widget in visible(panel) if isinstance(widget, kind))


def text(panel):
    pages = (widget.value for widget in visible(panel) if isinstance(widget, ui.HTML))
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", " ".join(pages))).split())


def press(panel, label):
    """Unlike ``click``, this lets errors through."""
    button = control(panel, label)
    for handler in button._click_handlers.callbacks:
        handler(button)


def upload(panel, title, files):
    zone = next(w for w in visible(panel) if isinstance(w, Upload) and w.title == title)
    zone.receive(None, {"step": "begin"}, [])
    for name, content in files.items():
        data = content if isinstance(content, bytes) else content.encode()
        for piece in (data[:10], data[10:]):
            zone.receive(None, {"step": "piece", "name": name}, [piece])
    zone.receive(None, {"step": "end"}, [])


def download(panel, label, folder, monkeypatch):
    sent = []
    monkeypatch.setattr(Downloads, "send", lambda _, about, data: sent.append((about, data)))
    press(panel, label)
    ((about, (content,)),) = sent
    path = folder / about["name"]
    path.write_bytes(content)
    return path
