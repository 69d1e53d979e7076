import platform
import stat
import subprocess
import sys
import webbrowser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from workbench.cli.serving import open_in_browser
from workbench.engines.workers.launching import background_flags

ADDRESS = "http://127.0.0.1:8888/lab?token=abc"


@pytest.mark.skipif(sys.platform != "linux", reason="Snap is for Linux")
def test_the_opening_page_is_private_and_where_a_snap_browser_can_read_it(tmp_path, monkeypatch):
    opened = []
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(platform, "release", lambda: "6.8.0-generic")
    monkeypatch.setattr(webbrowser, "open", opened.append)
    open_in_browser(ADDRESS, tmp_path / "scratch")
    page = Path(unquote(urlsplit(opened[0]).path))
    assert (page.parent, page.name[0], stat.S_IMODE(page.stat().st_mode)) == (tmp_path, "w", 0o600)
    assert ADDRESS in page.read_text()


def test_wsl_hands_the_address_itself_to_windows(tmp_path, monkeypatch):
    ran = []
    monkeypatch.setattr(platform, "release", lambda: "5.15.167.4-microsoft-standard-WSL2")
    monkeypatch.setattr(subprocess, "run", lambda line, **_: ran.append(line))
    open_in_browser(ADDRESS, tmp_path)
    assert [line[-1] for line in ran] == [ADDRESS]


def test_on_windows_the_compiler_gets_a_hidden_console(monkeypatch):
    flags = {
        "CREATE_NO_WINDOW": 0x8000000,
        "CREATE_NEW_PROCESS_GROUP": 0x200,
        "DETACHED_PROCESS": 8,
    }
    for name, value in flags.items():
        monkeypatch.setattr(subprocess, name, value, raising=False)
    assert background_flags() == 0x8000200
