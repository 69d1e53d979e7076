"""Why levelling must move work, apart from overbookings."""

from __future__ import annotations

import math
from collections.abc import Iterator

from workbench.forecasting.work import Work, current_people
from workbench.model.naming_work import titles
from workbench.model.notes import Note
from workbench.questions.current import broken_links, current_dates


def other_causes(work: Work) -> Iterator[Note]:
    """A note for each kind of rule that the current starts break."""
    study = work.study
    facts, dates = study.facts, current_dates(work, as_written=False)
    rows = {issue.row for issue in broken_links(study, dates, with_begun=True)}
    starts = {
        key: found.start
        for key, found in dates.items()
        if not found.past and not facts.activities[key].start_pinned
    }
    early = {link.successor for link in facts.written_links if link.row in rows}

    def meets_absence(key: str) -> bool:
        team, day = current_people(facts.activities[key]), math.floor(starts[key])
        return dates[key].end > starts[key] >= 0 and facts.presence.away(team, day + 1)[day]

    causes = {
        ("after-status", "Not begun by the status date, and so moved after it"): [
            key for key, start in starts.items() if start < (facts.status or 0)
        ],
        ("after-link", "The current dates break a link, which this plan keeps, into"): [
            key for key in facts.outline.everything if key in early
        ],
        (
            "after-absence",
            "Due to start on a day when one of their people is away, and so moved",
        ): list(filter(meets_absence, starts)),
    }
    for (code, cause), keys in causes.items():
        if keys:
            yield Note(code, f"{cause}: {titles(study, keys)}.", tasks=keys)
