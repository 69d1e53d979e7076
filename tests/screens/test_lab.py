import json
import re
import socket
import tomllib

import pytest

from tests.conftest import ROOT
from tests.screens.store_outputs import NOTEBOOKS, TAG
from workbench.cli.lab import furnish


def cells(path):
    return json.loads(path.read_text(encoding="utf-8"))["cells"]


def test_the_wheel_ships_every_notebook():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    shipped = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    for path in NOTEBOOKS:
        assert shipped[f"notebooks/{path.name}"] == f"workbench/shipped/notebooks/{path.name}"


def test_furnishing_fills_gaps_and_never_overwrites(tmp_path):
    (tmp_path / "00_start.ipynb").write_text("mine")
    furnish(tmp_path)
    assert (tmp_path / "00_start.ipynb").read_text() == "mine"
    assert len(list(tmp_path.glob("*.ipynb"))) == 12
    assert (tmp_path / "sample_data" / "factory" / "people.csv").is_file()


@pytest.mark.parametrize("command", ["lab", "app"])
def test_a_busy_port_is_refused(cli, tmp_path, command):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        ran = cli(command, tmp_path, "--no-browser", "--port", busy.getsockname()[1])
    assert ran.status == 2
    assert "is not free" in ran.err


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_stores_just_the_outputs_that_are_compared_and_its_links_work(path):
    code = [cell for cell in cells(path) if cell["cell_type"] == "code"]
    compared = [TAG in cell["metadata"].get("tags", ()) for cell in code]
    assert any(compared)
    assert [bool(cell["outputs"]) for cell in code] == compared
    prose = "\n".join("".join(cell["source"]) for cell in cells(path) if cell not in code)
    assert all((path.parent / name).exists() for name in re.findall(r"\]\((.*?)\)", prose))
