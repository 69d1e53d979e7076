"""``roadmap`` on generated portfolios of 32 projects and 423 activities, against ``list``.

python -m benchmarks.roadmap [--seeds 3] [--engine auto]
"""

from __future__ import annotations

import argparse

import workbench as wb
from benchmarks.generated import roadmap
from benchmarks.memory import peak_memory
from workbench.model.validation import fixed_spans

# People, holders of each skill, skew of demand, and seconds allowed.
CASES = {
    "spare": (1916, (2, 40), 0.5, 10),
    "scarce": (648, (1, 3), 0.0, 30),
    "scarce-skewed": (648, (2, 6), 0.8, 30),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--cases", nargs="+", default=list(CASES), choices=list(CASES))
    asked = parser.parse_args()
    for case in asked.cases:
        people, holders, skew, seconds = CASES[case]
        for seed in range(asked.seeds):
            study = roadmap(people, holders, seed, skew)
            spans, activities = fixed_spans(study.facts), study.facts.activities.values()
            unhindered = sum(
                project.weight * max(spans[a.id][1] for a in activities if a.project == name)
                for name, project in study.facts.projects.items()
            )
            listed = wb.solve(study, "roadmap", engine="list")
            with peak_memory() as peak:
                plan = wb.solve(
                    study, "roadmap", engine=asked.engine, time_limit=seconds, threads=2
                )
            assert plan.left_out.keys() == listed.left_out.keys()
            print(
                f"{case} seed {seed}: unhindered {unhindered:.0f}, list {listed.objective:.0f}, "
                f"{plan.status} {plan.objective:.0f} "
                f"({1 - plan.objective / listed.objective:.1%} better, "
                f"by {plan.engine}), bound {plan.bound:.0f}, "
                f"{plan.seconds:.2f} s, {peak.megabytes:.0f} MB",
                flush=True,
            )


if __name__ == "__main__":
    main()
