import pytest

import workbench as wb


@pytest.fixture
def read(tmp_path):
    """Loads a CSV text, or a folder of them."""

    def load(text=None, options=None, **tables):
        for name, content in ({"plan": text} if text else tables).items():
            (tmp_path / "study").mkdir(exist_ok=True)
            (tmp_path / "study" / f"{name}.csv").write_text(content, encoding="utf-8")
        return wb.load(tmp_path / "study" / ("plan.csv" if text else ""), **(options or {}))

    return load
