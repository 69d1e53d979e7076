"""Installs what a command needs into .venv beside this file, then runs it.

Needs only Python 3.11 to 3.14.

python run.py               open JupyterLab on the notebooks, in the folder "lab"
python run.py demo          write report.html from the sample data
python run.py test          run the quick tests and validate the notebooks; --all adds long sweeps
python run.py check         run ruff, mypy and the import rules
python run.py install NAME  add lab, app, dask or mpp ahead of its first use
python run.py COMMAND       any workbench command, such as: solve sample_data/factory
"""

from __future__ import annotations

import ast
import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import time
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
NOTEBOOK_PACKAGES = ("anywidget", "ipywidgets", "jupyterlab")
NATIVE_PLANS = (".mpp", ".gan", ".xer")
GROUPS_OF_COMMAND = {
    "lab": ["lab"],
    "app": ["lab", "app"],
    "test": ["lab", "test"],
    "check": ["lab", "test", "dev"],
}
PIP_SETTINGS_FOR_UV = {
    "index-url": "UV_DEFAULT_INDEX",
    "extra-index-url": "UV_EXTRA_INDEX_URL",
    "cert": "SSL_CERT_FILE",
}


def say(text: str) -> None:
    """To standard error, which leaves standard output to the command's own result."""
    print(text, file=sys.stderr, flush=True)


def module(name: str, *arguments: str, cwd: Path | None = None) -> int:
    # With this variable, a file dropped on a page can have its reader installed.
    env = {**os.environ, "WORKBENCH_RUN_PY": str(ROOT / "run.py")}
    # uv compiles nothing, so without bytecode every start would compile pandas again.
    env.pop("PYTHONDONTWRITEBYTECODE", None)
    process = subprocess.Popen([str(PYTHON), "-m", name, *arguments], cwd=cwd, env=env)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            # The child got the same Ctrl-C, and may want to ask before it stops.
            continue


def unsupported(python: tuple[int, int], system: str, machine: str, libc: tuple[str, str]) -> str:
    """Why the solvers cannot be installed for such a Python, or an empty text."""
    if not OLDEST_PYTHON <= python <= NEWEST_PYTHON:
        return f"Workbench needs Python 3.11 to 3.14, and this is {python[0]}.{python[1]}."
    if system.startswith("win") and system != "win-amd64":
        return "The solvers need the 64-bit x86 Python for Windows, which also runs on ARM."
    if system.startswith("macosx") and machine == "x86_64" and python > (3, 13):
        return "On an Intel Mac, Numba needs Python 3.11 to 3.13."
    if system.startswith("linux"):
        version = tuple(map(int, re.findall(r"\d+", libc[1])[:2]))
        if machine not in ("x86_64", "aarch64") or libc[0] != "glibc" or version < (2, 28):
            return "On Linux the solvers need x86-64 or 64-bit ARM, and glibc 2.28 or later."
    return ""


def groups_for(command: str, arguments: list[str]) -> list[str]:
    groups = ["core", *GROUPS_OF_COMMAND.get(command, [])]
    if any(word.lower().endswith(NATIVE_PLANS) for word in arguments):
        groups.append("mpp")
    if any(word.startswith("--scheduler") for word in arguments):
        groups.append("dask")
    return groups


def requirements() -> dict[str, list[str]]:
    """By group: ``core``, ``lab`` for the notebooks, and each extra."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lab = [line for line in project["dependencies"] if line.startswith(NOTEBOOK_PACKAGES)]
    core = [line for line in project["dependencies"] if line not in lab]
    # With pip beside them, %pip works in a notebook.
    groups = {"core": core, "lab": [*lab, "pip"], **project["optional-dependencies"]}

    def expanded(line: str) -> list[str]:
        own = re.fullmatch(r"workbench\[(\w+)\]", line)
        return groups[own[1]] if own else [line]

    return {
        name: [each for line in group for each in expanded(line)] for name, group in groups.items()
    }


def succeeds(*line: str | Path, env: dict[str, str] | None = None) -> bool:
    try:
        return subprocess.call(line, cwd=ROOT, env=env, stdout=sys.stderr) == 0
    except OSError:
        return False


def need_pip() -> None:
    present = subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode == 0
    if not present and not succeeds(PYTHON, "-m", "ensurepip", "--default-pip"):
        sys.exit("Could not put pip in .venv. On Debian or Ubuntu, install python3-venv first.")


def find_uv() -> str | None:
    """The machine's own, or else one that pip fetches."""
    if found := shutil.which("uv") or shutil.which("uv", path=PYTHON.parent):
        return found
    say("Fetching uv, a faster installer.")
    fetch = ["install", "--quiet", "--only-binary=:all:", "uv"]
    # Borrowing this Python's own pip saves the seconds that it takes to put one in .venv.
    borrowed = [sys.executable, "-m", "pip", f"--python={PYTHON}", *fetch]
    if subprocess.run(borrowed, capture_output=True).returncode:
        need_pip()
        succeeds(PYTHON, "-m", "pip", *fetch)
    return shutil.which("uv", path=PYTHON.parent)


def environment_for_uv() -> dict[str, str]:
    """uv reads none of pip's settings, and a firm's own package index is usually set there."""
    line = [sys.executable, "-m", "pip", "config", "list"]
    listed = subprocess.run(line, capture_output=True, text=True).stdout
    # Like pip, look in every index: by default uv stops at the first that has any version.
    env = {"UV_INDEX_STRATEGY": "unsafe-best-match"}
    for section in ("global", "install"):
        for name, value in re.findall(rf"^{section}\.([\w-]+)=(.*)$", listed, re.MULTILINE):
            if name in PIP_SETTINGS_FOR_UV:
                env[PIP_SETTINGS_FOR_UV[name]] = " ".join(
                    ast.literal_eval(value).split("\n")
                ).strip()
    for name, variable in PIP_SETTINGS_FOR_UV.items():
        if value := os.environ.get(f"PIP_{name.upper().replace('-', '_')}"):
            env[variable] = value
    return {**env, **os.environ}


def install_packages(wanted: list[str], with_workbench: bool) -> None:
    tested = ["--only-binary=:all:", "--constraint", "constraints.txt"]
    pip = [str(PYTHON), "-m", "pip", "install"]

    def installs(installer: list[str], versions: list[str], env: dict[str, str] | None) -> bool:
        itself = ["--quiet", "--no-deps", "--editable", "."]
        return succeeds(*installer, *versions, *wanted, env=env) and (
            not with_workbench or succeeds(*installer, *itself, env=env)
        )

    uv = find_uv()
    if uv and installs([uv, "pip", "install", f"--python={PYTHON}"], tested, environment_for_uv()):
        return
    say("Using pip, which takes a few minutes.")
    need_pip()
    if not installs(pip, tested, None):
        say("The tested versions cannot be installed here; trying the newest.")
        if not installs(pip, ["--prefer-binary"], None):
            sys.exit("The install failed; the message above says why.")


def install(groups: list[str]) -> None:
    """Does nothing if these groups were installed from the present project files."""
    sources = (ROOT / "pyproject.toml").read_bytes() + (ROOT / "constraints.txt").read_bytes()
    digest = hashlib.sha256(sources + bytes(ROOT)).hexdigest()
    stamps = {group: VENV / f"installed-{group}" for group in groups}
    missing = [
        group
        for group, stamp in stamps.items()
        if not (PYTHON.exists() and stamp.exists() and stamp.read_text() == digest)
    ]
    if not missing:
        return
    # An existing .venv has a Python of its own, which this one says nothing about.
    if not PYTHON.exists() or sys.version_info < OLDEST_PYTHON:
        here = sysconfig.get_platform(), platform.machine(), platform.libc_ver()
        if reason := unsupported(sys.version_info[:2], *here):
            sys.exit(f"{reason} Nothing was installed; see docs/install.md.")
        venv.create(VENV, clear=True, symlinks=os.name != "nt")
    known, began = requirements(), time.monotonic()
    if unknown := [group for group in missing if group not in known]:
        sys.exit(f'There is no "{unknown[0]}" to install. Use one of: {", ".join(known)}.')
    say(f"Installing into .venv, once: {', '.join(missing)}.")
    install_packages([line for group in missing for line in known[group]], "core" in missing)
    for group in missing:
        stamps[group].write_text(digest)
    say(f"Installed in {time.monotonic() - began:.0f} s.")


def test(arguments: list[str]) -> int:
    quick = [] if "--all" in arguments else ["-m", "not sweep"]
    rest = [word for word in arguments if word != "--all"]
    compiled = module("workbench", "compile")
    options = ["--numprocesses=2", "--dist=loadfile", *quick, *rest]
    return compiled or module("pytest", *options, cwd=ROOT)


def main(arguments: list[str]) -> int:
    command, *rest = arguments or ["lab"]
    if command in ("-h", "--help") or (command == "test" and rest == ["--help"]):
        print(__doc__)
        return 0
    if command.startswith("-"):
        command, rest = "lab", arguments
    if command == "install":
        install(
            ["core", *(group for name in rest for group in GROUPS_OF_COMMAND.get(name, [name]))]
        )
        return 0
    install(groups_for(command, rest))
    if command == "test":
        return test(rest)
    if command == "check":
        layers = [str(PYTHON.with_name("lint-imports"))]
        checks = (("ruff", "check", "."), ("ruff", "format", "--check", "."), ("mypy",))
        return max(subprocess.call(layers, cwd=ROOT), *(module(*c, cwd=ROOT) for c in checks))
    if command == "demo":
        sample = str(ROOT / "sample_data" / "factory")
        return module("workbench", "report", sample, "--question", "allocate", *rest)
    return module("workbench", command, *rest)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
