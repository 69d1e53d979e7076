import pytest


@pytest.fixture
def write(tmp_path):
    """Writes text exactly as given, and returns its path."""

    def run(text, name="t.csv", encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode(encoding))
        return path

    return run
