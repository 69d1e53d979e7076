"""A long seeded sweep, split into a quick part and a part that only ``test --all`` runs."""

import pytest


def batches(quick, sweep):
    """Two ranges of seeds with none in common, for a test that loops and then counts."""
    return [
        pytest.param(range(sweep, sweep + quick), id="quick"),
        pytest.param(range(sweep), id="sweep", marks=pytest.mark.sweep),
    ]


def one_by_one(quick, seeds):
    """For a test of one seed: all but the first few are part of the sweep."""
    return [pytest.param(seed, marks=[pytest.mark.sweep] * (seed >= quick)) for seed in seeds]
