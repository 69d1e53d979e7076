"""Compiles the search once per install, in a process of its own, and loads it when it is cached.

That process outlives a short solve, so the work is never lost. ``python -m`` this module to
compile ahead of time.
"""

from __future__ import annotations

import contextlib
import hashlib
import importlib
import os
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from importlib.metadata import version
from pathlib import Path

from workbench.engines.workers.launching import background_flags, main_command

NOTE = (
    "Compiling the search in the background, once for this install (about half a minute). "
    "Until then, plans for large studies may be less good."
)

_HERE = Path(__file__).parent
_BEAT_SECONDS = 1.0
_STALE_SECONDS = 15.0


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def _folder() -> Path:
    """Named for all the sources, since Numba notices a change only in a function's own file."""
    sources = [_HERE / "layout.py", *sorted((_HERE / "kernels").glob("*.py"))]
    name = "search-" + _digest(_HERE, [(f.read_bytes(), f.stat().st_mtime) for f in sources])
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    homes = [Path(chosen)] if chosen else []
    for home in [*homes, _HERE / "__pycache__", Path("~/.cache/workbench").expanduser()]:
        with contextlib.suppress(OSError):
            (home / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=home / name).close()
            return home / name
    return Path(tempfile.mkdtemp(prefix="workbench-"))


@cache
def _marker(state: str) -> Path:
    """A home folder may be shared between machines, and each needs its own machine code."""
    from llvmlite import binding

    machine = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    return _folder() / f"{_digest(sys.version, version('numba'), machine)}.{state}"


def is_compiled() -> bool:
    return _marker("ready").exists()


def _is_compiling() -> bool:
    try:
        return abs(time.time() - _marker("busy").stat().st_mtime) < _STALE_SECONDS
    except OSError:
        return False


def see_to_it(note: Callable[[str], None]) -> None:
    """If the search is not compiled yet, say so and make sure that some process is at it."""
    if not is_compiled():
        _start_compiling()
        note(NOTE)


def _start_compiling() -> None:
    if is_compiled() or _is_compiling():
        return
    _marker("failed").unlink(missing_ok=True)
    _marker("busy").touch()
    process = subprocess.Popen(
        main_command(f"{__package__}.compiling"),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=_folder(),
        env={**os.environ, "NUMBA_CACHE_DIR": str(_folder().parent)},
        start_new_session=True,
        creationflags=background_flags(),
    )
    threading.Thread(target=process.wait, daemon=True).start()


def _load() -> None:
    import numba

    # Numba reads its settings from the environment again before each compilation.
    os.environ["NUMBA_CACHE_DIR"] = numba.config.CACHE_DIR = str(_folder())
    importlib.import_module(f"{__package__}.island").warm_up()


_loads: list[Future[None]] = []


def loading() -> Future[None]:
    """Done once the search is compiled and loaded. That goes on beside whatever else runs."""
    if _loads and not (_loads[-1].done() and _loads[-1].exception()):
        return _loads[-1]
    loaded: Future[None] = Future()
    _loads[:] = [loaded]

    def wait_and_load() -> None:
        try:
            while not is_compiled():
                _start_compiling()
                time.sleep(0.1)
                if _marker("failed").exists():
                    raise RuntimeError(_marker("failed").read_text(encoding="utf-8"))
            _load()
            loaded.set_result(None)
        except Exception as error:
            loaded.set_exception(error)

    threading.Thread(target=wait_and_load, daemon=True).start()
    return loaded


def is_loaded() -> bool:
    return bool(_loads) and _loads[-1].done() and not _loads[-1].exception()


def main() -> None:
    """Compile here and now, unless that is done."""
    if is_compiled():
        return
    finished = threading.Event()

    def show_life() -> None:
        while not finished.is_set():
            _marker("busy").touch()
            finished.wait(_BEAT_SECONDS)
        _marker("busy").unlink(missing_ok=True)

    heart = threading.Thread(target=show_life)
    heart.start()
    try:
        _load()
        _marker("ready").touch()
    except Exception:
        report = f"The search could not be compiled:\n{traceback.format_exc()}"
        _marker("failed").write_text(report, encoding="utf-8")
        raise
    finally:
        finished.set()
        heart.join()


if __name__ == "__main__":
    main()
