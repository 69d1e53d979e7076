"""Asks for what a task list seldom says: people's rates, and who can do what."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any

import ipywidgets as ui

from workbench.model import editing
from workbench.model.errors import InputError, Issue, did_you_mean
from workbench.model.study import Study
from workbench.reporting.blocks import Text
from workbench.widgets.browser import Grid
from workbench.widgets.controls import Blocks, field, reveal, row, styled
from workbench.widgets.panel import Part

_RATE = {"name": "Hourly rate", "meaning": "What an hour of theirs costs"}
_SKILLS = {"name": "Skills", "meaning": "The kinds of work that they can do, with commas between"}


class TeamForm(Part):
    def __init__(self, on_keep: Callable[[Study], None]) -> None:
        super().__init__()
        self._on_keep = on_keep
        self._study: Study
        self._cells: dict[str, list[str]] = {}
        self._why, self._grid = Blocks(), styled(Grid(), "wb-team")
        self._grid.on_msg(lambda _, edit, __: self.guarded(self._edit, edit)())
        self._anyone = ui.Checkbox(description="Anyone can do anything", indent=False)
        self._currency = field(ui.Text, "Currency", placeholder="EUR", width=90)
        keep = self.button("Use these", self._keep, button_style="primary")
        later = self.button("Not now", lambda: reveal(self, False))
        side = ui.VBox([self._why, self._anyone, row(self._currency, keep, later), self.messages])
        self.arrange(styled(row(self._grid, styled(side, "wb-beside")), "wb-top"))
        reveal(styled(self, "wb-card"), False)

    def show(self, study: Study) -> None:
        self._study = study
        self._cells = {
            name: [f"{person.rate:.10g}" if person.rate else "", ", ".join(person.skills)]
            for name, person in study.facts.people.items()
        }
        self._anyone.value = study.settings.anyone_can_do_anything
        self._currency.value = study.settings.currency or ""
        self._why.show(Text(" ".join(lacking(study)) or "Change a rate or a skill here."))
        self.messages.show()
        self._draw()
        reveal(self, True)

    def _draw(self) -> None:
        columns = [_RATE, _SKILLS] if _skills_asked(self._study) else [_RATE]
        self._grid.page = {
            "key": "Person",
            "columns": columns,
            "rows": [{"row": name, "cells": c[: len(columns)]} for name, c in self._cells.items()],
            "edition": self._grid.page.get("edition", 0) + 1,
        }

    def _edit(self, edit: dict[str, Any]) -> None:
        names = list(self._cells)
        lines = edit["text"].splitlines() if edit["pasted"] else [edit["text"]]
        for name, line in zip(names[names.index(edit["row"]) :], lines, strict=False):
            for place, cell in zip(range(edit["column"], 2), line.split("\t"), strict=False):
                self._cells[name][place] = cell
        if edit["pasted"]:
            self._draw()

    def _keep(self) -> None:
        study = self._study
        rates = {name: _rate(name, cells[0]) for name, cells in self._cells.items()}
        unrated = [name for name, cells in self._cells.items() if not cells[0].strip()]
        if any(rates.values()) and unrated:
            cause = f"{', '.join(unrated[:5])} would work for nothing, and so get all the work"
            raise InputError(Issue(cause, "Give everyone a rate; 0 is allowed."))
        study = self._with_skills(editing.with_cells(study, "people", {"rate": rates}))
        currency, anyone = self._currency.value.strip() or None, self._anyone.value or None
        self._on_keep(study.with_settings(currency=currency, anyone_can_do_anything=anyone))
        reveal(self, False)

    def _with_skills(self, study: Study) -> Study:
        """A skill that is typed in counts at the highest level that the work asks for."""
        asked = _skills_asked(study)
        for name, (_, typed) in self._cells.items():
            held = study.facts.people[name].skills
            if typed == ", ".join(held):
                continue
            known = {skill.casefold(): skill for skill in (*held, *asked)}
            words = [word for word in map(str.strip, re.split("[,;]", typed)) if word]
            if unknown := next((word for word in words if word.casefold() not in known), None):
                fix = did_you_mean(unknown, asked, f"Use: {', '.join(asked)}.")
                raise InputError(Issue(f'{name}: no activity needs "{unknown}"', fix))
            wanted = [known[word.casefold()] for word in words]
            study = editing.with_skills(study, name, {s: held.get(s, math.inf) for s in wanted})
            study = editing.without_rows(study, "skills", person=[name], skill=held.keys() - wanted)
        return study


def _skills_asked(study: Study) -> list[str]:
    seats = (seat for activity in study.facts.activities.values() for seat in activity.seats)
    return sorted({seat.skill for seat in seats if seat.skill})


def _rate(person: str, text: str) -> float:
    number = text.strip().strip("€$£ ")
    if number and not re.fullmatch(r"\d+([.]\d+|,\d\d?)?", number):
        raise InputError(Issue(f'{person}: "{text}" is not a rate', "Type a number, such as 62.5."))
    return float(number.replace(",", ".") or 0)


def lacking(study: Study) -> list[str]:
    """What stands between this study and a cheaper staffing."""
    facts = study.facts
    if len(facts.people) < 2 or study.settings.sized_in != "hours":
        return []
    open_work = [activity for activity in facts.activities.values() if not activity.begun]
    able = [len(facts.qualified_for(a, seat)) for a in open_work for seat in a.seats]
    said = []
    if not any(person.rate for person in facts.people.values()):
        said.append("The file has no rates. Give them to see costs, and a cheaper staffing.")
    if able and min(able) == 0:
        said.append("Nobody has the skill for some of the work.")
    elif able and max(able) == 1:
        said.append("It does not say who else can do each task, so each stays with its owner.")
    return said
