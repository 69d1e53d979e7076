"""Compiles each search once per install, in a process of its own, and loads it when it is cached.

That process outlives a short solve, so the work is never lost. ``workbench compile`` does it
ahead of time.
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

DAYS, HOURS = "days", "hours"

_ENGINES = Path(__file__).parents[1]
_SEARCHES = {
    DAYS: (
        "scheduling.search.warming",
        ("scheduling/search/layout.py", "scheduling/search/kernels/*.py"),
    ),
    HOURS: ("hours.warming", ("hours/compiled.py", "hours/kernels/*.py")),
}
"""The module whose ``warm_up`` compiles each search, and its sources."""

_BEAT_SECONDS = 1.0
_STALE_SECONDS = 15.0


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def _folder() -> Path:
    """Named for all the sources, since Numba notices a change only in a function's own file."""
    sources = [
        f for _, patterns in _SEARCHES.values() for p in patterns for f in sorted(_ENGINES.glob(p))
    ]
    name = "search-" + _digest(_ENGINES, [(f.read_bytes(), f.stat().st_mtime) for f in sources])
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    # A process that has loaded a search passes this very folder on to its workers.
    homes = [Path(chosen.removesuffix(name))] if chosen else []
    for home in [*homes, _ENGINES / "__pycache__", Path("~/.cache/workbench").expanduser()]:
        with contextlib.suppress(OSError):
            (home / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=home / name).close()
            return home / name
    return Path(tempfile.mkdtemp(prefix="workbench-"))


@cache
def _marker(state: str, search: str = DAYS) -> Path:
    """A home folder may be shared between machines, and each needs its own machine code."""
    from llvmlite import binding

    machine = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    return _folder() / f"{_digest(sys.version, version('numba'), machine)}-{search}.{state}"


def is_compiled(search: str = DAYS) -> bool:
    return _marker("ready", search).exists()


def _is_compiling(search: str) -> bool:
    try:
        return abs(time.time() - _marker("busy", search).stat().st_mtime) < _STALE_SECONDS
    except OSError:
        return False


def see_to_it(note: Callable[[str, str], None], search: str = DAYS) -> None:
    """If the search is not compiled yet, say so and make sure that some process is at it."""
    if not is_compiled(search):
        _start_compiling(search)
        note("compiling", NOTE)


def _start_compiling(search: str) -> None:
    if is_compiled(search) or _is_compiling(search):
        return
    _marker("failed", search).unlink(missing_ok=True)
    _marker("busy", search).touch()
    process = subprocess.Popen(
        [*main_command(f"{__package__}.compiling"), search],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=_folder(),
        env={**os.environ, "NUMBA_CACHE_DIR": str(_folder().parent)},
        start_new_session=True,
        creationflags=background_flags(),
    )
    threading.Thread(target=process.wait, daemon=True).start()


def _load(search: str) -> None:
    import numba

    # Numba reads its settings from the environment again before each compilation.
    os.environ["NUMBA_CACHE_DIR"] = numba.config.CACHE_DIR = str(_folder())
    importlib.import_module(f"workbench.engines.{_SEARCHES[search][0]}").warm_up()


_loads: dict[str, Future[None]] = {}
_starting = threading.Lock()


def loading(search: str = DAYS) -> Future[None]:
    """Done once the search is compiled and loaded. That goes on beside whatever else runs."""
    with _starting:
        return _loading(search)


def _loading(search: str) -> Future[None]:
    if search in _loads and not (_loads[search].done() and _loads[search].exception()):
        return _loads[search]
    loaded: Future[None] = Future()
    _loads[search] = loaded

    def wait_and_load() -> None:
        try:
            while not is_compiled(search):
                _start_compiling(search)
                time.sleep(0.1)
                if _marker("failed", search).exists():
                    raise RuntimeError(_marker("failed", search).read_text(encoding="utf-8"))
            _load(search)
            loaded.set_result(None)
        except Exception as error:
            loaded.set_exception(error)

    threading.Thread(target=wait_and_load, daemon=True).start()
    return loaded


def is_loaded(search: str = DAYS) -> bool:
    return search in _loads and _loads[search].done() and not _loads[search].exception()


def main() -> None:
    """The background process, whose command line names its search."""
    for search in [name for name in _SEARCHES if name in sys.argv[1:]] or _SEARCHES:
        compile_search(search)


def compile_search(search: str) -> None:
    """Here and now."""
    if is_compiled(search):
        return
    finished = threading.Event()

    def show_life() -> None:
        while not finished.is_set():
            _marker("busy", search).touch()
            finished.wait(_BEAT_SECONDS)
        _marker("busy", search).unlink(missing_ok=True)

    heart = threading.Thread(target=show_life)
    heart.start()
    try:
        _load(search)
        _marker("ready", search).touch()
    except Exception:
        report = f"The search could not be compiled:\n{traceback.format_exc()}"
        _marker("failed", search).write_text(report, encoding="utf-8")
        raise
    finally:
        finished.set()
        heart.join()


if __name__ == "__main__":
    main()
