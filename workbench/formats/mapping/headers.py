"""The names of a study's tables and columns, in any letter case, in English or Portuguese."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache

from workbench.formats.sheets.cells import fold, squash
from workbench.formats.sheets.durations import UNIT_OF_WORD, unit_named
from workbench.formats.sheets.table import Table
from workbench.model.errors import Issue
from workbench.model.tables import SETTINGS, TABLES, Column, Kind

NOT_READ = " (not read)"
"""Ends the name of a column, setting or table that is kept but means nothing."""

_TABLE_NAMES = {
    "settings": "setting, configurações, definições, parâmetros",
    "people": "persons, pessoas, recursos humanos",
    "skills": "competências, habilidades",
    "absences": "absence, ausências",
    "projects": "projetos, projectos",
    "activities": "atividades, actividades, tarefas, tasks",
    "links": "dependências, precedências, dependencies",
    "estimates": "estimativas",
    "timesheets": "timesheet, apontamentos, base histórica",
    "resources": "recursos",
    "modes": "modos",
}
_COLUMN_NAMES = {
    "key": "setting, chave, parâmetro",
    "value": "valor",
    "person": "pessoa, recurso humano, colaborador, responsável, assignee, assigned to",
    "rate": "hourly rate, rate per hour, cost per hour, custo hora, custo por hora, taxa",
    "available_hours": "horas disponíveis, disponibilidade",
    "hours_per_day": "horas por dia",
    "skill": "competência, habilidade, tipo da tarefa, tipo de tarefa",
    "level": "nível",
    "start": "start date, início, data de início",
    "end": "end date, fim, data de fim, término",
    "project": "projeto, projecto",
    "weight": "peso, importance, importância",
    "mandatory": "obrigatório",
    "release": "release date",
    "deadline": "prazo",
    "due": "due date",
    "activity": "activity id, atividade, actividade",
    "name": "nome, nome da tarefa",
    "days": "dias, duration (days), duração (dias)",
    "hours": "horas, estimated hours, estimado (horas), horas estimadas",
    "pinned": "fixo, fixado",
    "actual_hours": "realizado (horas), horas realizadas",
    "predecessor": "predecessora, antecessora",
    "successor": "sucessor, sucessora",
    "type": "tipo",
    "min_lag": "lag",
    "resource": "recurso",
    "capacity": "capacidade",
    "renewable": "renovável",
    "unit_cost": "custo unitário",
    "mode": "modo",
    "start_date": "data de início",
    "workdays": "dias úteis",
    "holidays": "feriados",
    "currency": "moeda",
}
# Too vague to prefer, but the only candidate where the required column is missing.
_LAST_RESORTS = {"activity": ("id", "task", "tarefa"), "person": ("id", "name", "nome")}
_BRACKETS = re.compile(r"\s*[(\[](.*)[)\]]\s*$")
_OTHER_SCALE = re.compile(r"\b(k|m|thousands?|millions?|mil|months?|mes|years?|ano|000s?)\b|%")


def _index(names: Iterable[str], others: dict[str, str]) -> dict[str, str]:
    listed = list(names)
    aliases = {squash(a): n for n in listed for a in others.get(n, "").split(",") if a}
    return aliases | {squash(name): name for name in listed}


_TABLES, _SETTINGS = _index(TABLES, _TABLE_NAMES), _index(SETTINGS, _COLUMN_NAMES)


def table_named(name: str) -> str | None:
    return _TABLES.get(squash(name))


def setting_named(key: str) -> str:
    return _SETTINGS.get(squash(key), key)


@cache
def _columns(table: str) -> dict[str, str]:
    return _index((column.name for column in TABLES[table].columns), _COLUMN_NAMES)


def column_named(table: str, header: str) -> str | None:
    if header.endswith(NOT_READ):
        return None
    known = _columns(table)
    return known.get(squash(header)) or known.get(squash(_BRACKETS.sub("", header)))


def recognise(table: str, header: str) -> str | None:
    resorts = _LAST_RESORTS.get(TABLES[table].columns[0].name, ())
    return column_named(table, header) or ("key" if squash(header) in resorts else None)


def match(
    name: str, table: Table, resources: Iterable[str] = ()
) -> tuple[dict[str, str], list[Issue]]:
    """Column to header, and an issue for each column that two headers claim alike."""
    demands = {resource: _demand_header(resource, table.headers) for resource in resources}
    found = {r: header for r, header in demands.items() if header and not TABLES[name].column(r)}
    issues = []
    for column in TABLES[name].columns:
        claims = [h for h in table.headers if column_named(name, h) == column.name]
        claims = [h for h in claims if h == column.name or h not in found.values()]
        if not claims and column.required and column is TABLES[name].columns[0]:
            resorts = _LAST_RESORTS.get(column.name, ())
            claims = [h for word in resorts for h in table.headers if squash(h) == word][:1]
        exact = [h for h in claims if squash(h) == squash(column.name)]
        claims = [column.name] if column.name in claims else exact or claims
        if claims:
            found[column.name] = claims[0]
        if len(claims) > 1 or (claims and claims[0] in table.repeated):
            cause = f"more than one column is the {column.name}"
            issues.append(Issue(cause, "Rename all but one.", name, table.header_row, claims[0]))
    return found, issues


def _demand_header(resource: str, headers: list[str]) -> str | None:
    alike = [
        h for h in headers if "".join(h.casefold().split()) == "".join(resource.casefold().split())
    ]
    return resource if resource in headers else next(iter(alike), None)


def wrong_unit(column: Column, header: str, unit_below: str) -> str | None:
    """What a header's brackets say that its column cannot hold, as in ``rate (per day)``."""
    bracketed = _BRACKETS.search(header)
    said = unit_below or (bracketed[1] if bracketed and header != column.name else "")
    if not said or column.kind not in (Kind.NUMBER, Kind.WHOLE, Kind.DAYS, Kind.HOURS):
        return None
    if column.kind is Kind.HOURS and unit_named(said):
        return None
    own = "hours" if column.name == "rate" or column.kind is Kind.HOURS else "days"
    units = {UNIT_OF_WORD.get(word) for word in fold(said).split()} - {None, own}
    return said if units or _OTHER_SCALE.search(fold(said)) else None
