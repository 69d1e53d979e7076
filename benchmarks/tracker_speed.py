"""Time and peak memory of ``flow`` on a generated export, and of ``report`` on Hadoop's.

python -m benchmarks.tracker_speed --data FOLDER [--issues 100000] [--runs 3]
"""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

from benchmarks.commands import run_command


def export(issues: int) -> pd.DataFrame:
    """Five years of a Jira export, with a time of day on each date."""
    rng, first, days = np.random.default_rng(0), pd.Timestamp("2021-01-01"), 5 * 365
    created = np.sort(rng.uniform(0, days, issues))
    resolved = created + rng.lognormal(2, 1.5, issues)
    done = resolved < days

    def written(offsets: np.ndarray) -> pd.Index:
        return (first + pd.to_timedelta(offsets, unit="D")).strftime("%d/%b/%y %I:%M %p")

    return pd.DataFrame(
        {
            "Summary": [f"Change number {n} of the product" for n in range(issues)],
            "Issue key": [f"BIG-{n}" for n in range(issues)],
            "Issue Type": rng.choice(["Story", "Task", "Bug"], issues),
            "Status": np.where(done, "Done", "To Do"),
            "Resolution": np.where(
                done, rng.choice(["Done", "Duplicate"], issues, p=[0.9, 0.1]), ""
            ),
            "Project name": rng.choice(["Web", "Mobile", "Platform"], issues),
            "Assignee": [f"Person {n}" for n in rng.integers(0, 80, issues)],
            "Created": written(created),
            "Resolved": np.where(done, written(resolved.clip(max=days)), ""),
            "Custom field (Story Points)": rng.choice([1, 2, 3, 5, 8], issues),
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--issues", type=int, default=100_000)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        export(options.issues).to_csv(large := Path(folder, "export.csv"), index=False)
        hadoop, page = options.data / "flow" / "hadoop.csv", Path(folder, "report.html")
        for command in (
            ("flow", large, "--items", 500),
            ("report", hadoop, "--as-of", "2023-06-30", "--out", page),
        ):
            runs = [run_command(*command) for _ in range(options.runs)]
            assert not any(run.status for run in runs), runs[0].err
            seconds = median(run.seconds for run in runs)
            print(f"{command[0]}: {seconds:.1f} s, {max(run.megabytes for run in runs):.0f} MB")


if __name__ == "__main__":
    main()
