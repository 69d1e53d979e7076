"""Optional parts of a file without which MPXJ fails, or silently leaves something out."""

from __future__ import annotations

from pathlib import Path
from xml.etree.ElementTree import SubElement

from defusedxml import ElementTree

_GANTT_SECTIONS = ("calendars", "tasks/taskproperties", "resources", "allocations")


def complete_gantt(source: Path, target: Path) -> list[str]:
    """Copy a GanttProject file with every section, and return notes on what will not be read."""
    tree = ElementTree.parse(source)
    if tree.getroot().tag != "project":
        raise ValueError("not from GanttProject")
    for path in _GANTT_SECTIONS:
        parent = tree.getroot()
        for tag in path.split("/"):
            found = parent.find(tag)
            parent = SubElement(parent, tag) if found is None else found
    tree.write(target, encoding="utf-8")
    if tree.find("vacations/vacation") is None:
        return []
    return ["People's days off in GanttProject are not read. Enter them as absences."]


def complete_primavera(source: Path, target: Path) -> list[str]:
    """Copy a P6 file so that each link and assignment names its project, as MPXJ needs."""
    project_of: dict[bytes, bytes] = {}
    table, fields, lines = b"", [b""], []
    for line in source.read_bytes().splitlines():
        cells = line.split(b"\t")
        if cells[0] == b"%T":
            table = cells[-1]
        elif cells[0] == b"%F":
            fields = cells.copy()
        row = dict(zip(fields, cells, strict=False))
        if table == b"TASK" and cells[0] == b"%R":
            project_of[row.get(b"task_id", b"")] = row.get(b"proj_id", b"")
        elif table in (b"TASKPRED", b"TASKRSRC") and b"proj_id" not in fields:
            added = {b"%F": b"proj_id", b"%R": project_of.get(row.get(b"task_id", b""), b"")}
            cells[1:1] = [added[cells[0]]] if cells[0] in added else []
        lines.append(b"\t".join(cells))
    if b"%E" not in map(bytes.strip, lines[-3:]):
        raise ValueError("cut short")
    target.write_bytes(b"\r\n".join(lines) + b"\r\n")
    return []
