import pytest

import workbench as wb
from tests.conftest import ROOT
from workbench.questions.catalogue import QUESTIONS


def sample(question):
    return wb.load(
        ROOT / "sample_data" / ("factory" if question in ("allocate", "select") else question)
    )


@pytest.fixture(scope="session")
def plans():
    return {question: wb.solve(sample(question), question) for question in QUESTIONS}
