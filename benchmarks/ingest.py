"""Time and peak memory of ``workbench ingest``, each run in a fresh process.

python -m benchmarks.ingest --data FOLDER
python -m benchmarks.ingest --rows 2000000 --against FOLDER_OF_ANOTHER_VERSION
"""

from __future__ import annotations

import argparse
import json
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import xlsxwriter

from benchmarks.commands import Run, run_command
from workbench.formats import limits

_BLOCK = 100_000


def plain_rows(first: int, minutes: np.ndarray, random: np.random.Generator) -> list[str]:
    """Seven columns, with a task for about every five rows."""
    days = np.datetime64("2016-01-01") + random.integers(0, 3650, len(minutes))
    tasks = (first + random.integers(0, len(minutes), len(minutes))) // 5
    return [
        f"Person {task % 800},{length / 60},Skill {task % 40},T-{task},"
        f"P{task % 300},{day},{task % 37}"
        for task, length, day in zip(tasks.tolist(), minutes.tolist(), days.tolist(), strict=True)
    ]


def tracker_rows(first: int, minutes: np.ndarray, random: np.random.Generator) -> list[str]:
    """The hard case: an identifier, a text and two timestamps are unique to each row."""
    starts = np.datetime64("2016-01-01T00:00:00") + random.integers(0, 3650 * 86_400, len(minutes))
    ends = starts + minutes * 60
    return [
        f"{row};Pessoa {row % 800};PRJ-{row // 5};Revisão do item {row};P{row % 300};"
        f"{start:%d/%m/%Y %H:%M:%S};{end:%d/%m/%Y %H:%M:%S};{length // 60}h {length % 60}m"
        for row, (length, start, end) in enumerate(
            zip(minutes.tolist(), starts.tolist(), ends.tolist(), strict=True), start=first
        )
    ]


FORMS = {
    "plain": ("person,hours,skill,task,project,date,estimate", plain_rows),
    "tracker": ("Id;User;Issue key;Comment;Project;Started;Ended;Time spent", tracker_rows),
}


def write_timesheet(path: Path, form: str, rows: int) -> float:
    """Write generated rows, and return their hours."""
    header, make_rows = FORMS[form]
    random, total = np.random.default_rng(rows), 0
    with path.open("w", encoding="utf-8") as stream:
        stream.write(header + "\n")
        for first in range(0, rows, _BLOCK):
            minutes = random.integers(1, 600, min(_BLOCK, rows - first))
            stream.write("\n".join(make_rows(first, minutes, random)) + "\n")
            total += int(minutes.sum())
    return total / 60


def oversized_file(path: Path) -> None:
    with path.open("wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)


def too_many_rows(path: Path) -> None:
    path.write_bytes(b"person,hours\n" + b"Ana,1\n" * (limits.MAX_ROWS + 1))


def zip_bomb(path: Path) -> None:
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=6) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(900):
            part.write(b" " * limits.MEGABYTE)


def far_away_cell(path: Path) -> None:
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["person", "hours"])
        sheet.write("XFD1048576", "x")


REFUSALS: dict[str, Callable[[Path], None]] = {
    "oversized.csv": oversized_file,
    "too-many-rows.csv": too_many_rows,
    "zip-bomb.xlsx": zip_bomb,
    "far-away-cell.xlsx": far_away_cell,
}


def show(name: str, run: Run, outcome: str) -> None:
    figures = f"{run.seconds:.2f} | {run.cpu_seconds:.2f} | {run.megabytes:,.0f}"
    print(f"| {name} | {figures} | {outcome} |", flush=True)


def measure(name: str, path: Path, rows: int, hours: float, checkout: Path | None = None) -> Run:
    run = run_command("ingest", path.resolve(), "--json", checkout=checkout)
    if run.status:
        raise SystemExit(f"{name}: {run.err}")
    read = json.loads(run.out)
    if read["rows_used"] != rows or abs(read["total_hours"] - hours) > 0.005:
        raise SystemExit(f"{name}: read {read['rows_used']} rows and {read['total_hours']} hours")
    show(name, run, f"{rows:,} rows, {hours:,.2f} hours")
    return run


def compare(name: str, path: Path, rows: int, hours: float, other: Path, repeats: int) -> None:
    """The two versions take turns, and the best run of each counts."""
    turns = [
        (measure(name, path, rows, hours), measure(f"{name}, other", path, rows, hours, other))
        for _ in range(repeats)
    ]
    ours, theirs = zip(*turns, strict=True)
    wall, cpu, peak = (
        min(getattr(run, figure) for run in ours) / min(getattr(run, figure) for run in theirs)
        for figure in ("seconds", "cpu_seconds", "megabytes")
    )
    print(f"| {name}, this over other | {wall:.2f} | {cpu:.2f} | {peak:.2f} | ratios |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder of public data sets")
    parser.add_argument("--rows", type=int, nargs="*", default=[200_000, 2_000_000])
    parser.add_argument("--against", type=Path, help="a checkout to compare reading times with")
    parser.add_argument("--repeats", type=int, default=3, help="of each comparison")
    arguments = parser.parse_args()
    print("| Input | Wall s | CPU s | Peak MB | Outcome |\n| --- | --- | --- | --- | --- |")
    if arguments.data:
        measure("SiP", arguments.data / "sip" / "Sip-task-info.csv", 12_299, 95_001.98)
        measure("CESAW", arguments.data / "cesaw" / "time_log.csv", 74_943, 50_788.85)
    with tempfile.TemporaryDirectory() as scratch:
        for form in FORMS:
            for rows in arguments.rows:
                path = Path(scratch, "timesheet.csv")
                case = f"Generated, {form}", path, rows, write_timesheet(path, form, rows)
                if arguments.against:
                    compare(*case, arguments.against, arguments.repeats)
                else:
                    measure(*case)
        for name, write in () if arguments.against else REFUSALS.items():
            write(path := Path(scratch, name))
            run = run_command("ingest", path, "--json")
            if run.status != 2 or "over the limit" not in run.err:
                raise SystemExit(f"{name} was not refused for its size: {run.err}")
            show(name, run, "refused")
            path.unlink()


if __name__ == "__main__":
    main()
