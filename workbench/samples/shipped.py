"""Where the notebooks and the sample data that come with Workbench lie."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def shipped(name: str) -> Path:
    """``notebooks`` or ``sample_data``: inside an installed wheel, or at the top of a checkout."""
    packaged = _PACKAGE / "shipped" / name
    return packaged if packaged.is_dir() else _PACKAGE.parent / name
