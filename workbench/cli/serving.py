"""What ``lab`` and ``app`` share: a loopback address, a token, and opening the browser."""

from __future__ import annotations

import atexit
import os
import platform
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Annotated
from urllib.parse import quote

import typer

from workbench.model.errors import InputError, Issue

HOST = "127.0.0.1"
_PORTS = range(8888, 8988)
_SECONDS_TO_START = 120
_WINDOWS_VIEWER = ["rundll32.exe", "url.dll,FileProtocolHandler"]

Folder = Annotated[Path, typer.Argument(metavar="[DIR]", help="Where your work is kept.")]
Port = Annotated[
    int | None, typer.Option(min=1, max=65535, help="Default: the first free one from 8888.")
]
NoBrowser = Annotated[bool, typer.Option("--no-browser", help="Only print the address.")]


@dataclass(frozen=True)
class Server:
    """``scratch`` is a folder that only this user can read, and that goes with the server."""

    port: int
    token: str
    scratch: Path


@contextmanager
def serving(page: str, port: int | None, *, browser: bool) -> Iterator[Server]:
    """Announce the address of a server that the block will run."""
    # The kernel must be this Python, whatever other kernels the user has installed.
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    token = os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(24)
    with tempfile.TemporaryDirectory(prefix="workbench-") as scratch:
        server = Server(_free_port(port), token, Path(scratch))
        address = f"http://{HOST}:{server.port}/{page}?token={quote(token)}"
        typer.echo(f"Workbench is starting at\n\n    {address}\n\nPress Ctrl+C to stop it.")
        if browser:
            threading.Thread(target=_open_when_up, args=(server, address), daemon=True).start()
        yield server


def _free_port(wanted: int | None) -> int:
    for port in [wanted] if wanted else _PORTS:
        try:
            socket.create_server((HOST, port)).close()
        except OSError:
            continue
        return port
    cause = f"port {wanted} is not free" if wanted else "no port is free"
    raise InputError(Issue(cause, "Name another with --port."))


def _open_when_up(server: Server, address: str) -> None:
    give_up = time.monotonic() + _SECONDS_TO_START
    while time.monotonic() < give_up:
        try:
            socket.create_connection((HOST, server.port), timeout=1).close()
        except OSError:
            time.sleep(0.2)
        else:
            # The address is on the terminal too, so a browser that will not open stops nothing.
            with suppress(OSError):
                open_in_browser(address, server.scratch)
            return


def open_in_browser(address: str, scratch: Path) -> None:
    if "microsoft" in platform.release().lower():
        # In WSL the browser is that of Windows, which cannot open a Linux file.
        viewer = ["wslview"] if shutil.which("wslview") else _WINDOWS_VIEWER
        subprocess.run([*viewer, address], check=False, capture_output=True)
        return
    # Other users can read a browser's command line, so the token goes by way of a private file.
    # A browser from Snap, such as Ubuntu's Firefox, sees neither /tmp nor hidden folders.
    at_home = sys.platform == "linux" and os.access(Path.home(), os.W_OK)
    handle, name = tempfile.mkstemp(".html", "workbench-open-", Path.home() if at_home else scratch)
    atexit.register(Path(name).unlink, missing_ok=True)
    with open(handle, "w", encoding="utf-8") as page:
        page.write(f'<meta http-equiv="refresh" content="0;url={escape(address)}">')
    webbrowser.open(Path(name).as_uri())
    tidy = threading.Timer(_SECONDS_TO_START, Path(name).unlink, kwargs={"missing_ok": True})
    tidy.daemon = True
    tidy.start()
