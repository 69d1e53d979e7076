"""A program written against the first release. ``python -m tests.release.usage`` records it.

``files/`` was written by that release (a9e80bd) and must never be written again.
"""

import contextlib
import datetime as dt
import inspect
import io
import json
import tempfile
from pathlib import Path

import typer

import workbench as wb
from workbench.cli.main import build, main

FILES = Path(__file__).parent / "files"
QUESTIONS = {
    "team.xlsx": ("allocate", "select", "roadmap", "schedule"),
    "team": ("allocate",),
    "schedule.xlsx": ("schedule",),
    "size.xlsx": ("size",),
    "support.xlsx": ("support",),
}


def plain(value):
    return json.loads(json.dumps(value, default=str))


def records(frame):
    return json.loads(frame.to_json(orient="records", date_format="iso", default_handler=str))


def command(*arguments):
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as ended:
            status = ended.code or 0
    return status, printed.getvalue()


def signatures():
    """Each public callable's parameters, as name, kind and default."""
    homes = {"": wb, "whatif.": wb.whatif, "charts.": wb.charts, "widgets.": wb.widgets}
    found = {}
    for prefix, home in homes.items():
        for name in home.__all__:
            thing = getattr(home, name)
            if callable(thing) and name not in ("Plan", "Change") and not name.endswith("Error"):
                found[prefix + name] = [
                    [p.name, p.kind.name, p.default is not p.empty]
                    for p in inspect.signature(thing).parameters.values()
                ]
    return found


def flags():
    commands = typer.main.get_command(build()).commands
    return {
        name: sorted(flag for p in each.params for flag in p.opts if flag.startswith("--"))
        for name, each in commands.items()
    }


def tables():
    names = (*QUESTIONS, "history.xlsx", "plan.json")
    studies = {name: wb.load(FILES / name) for name in names}
    return {
        name: {table: records(frame.head(40)) for table, frame in study.tables.items()}
        for name, study in studies.items()
    }


def answers():
    """Figures that one optimum fixes, whichever of several equal plans is found."""
    found = {}
    for name, questions in QUESTIONS.items():
        for question in questions:
            status, printed = command("solve", FILES / name, "--question", question, "--json")
            answer = json.loads(printed)
            kept = ("question", "goal", "status", "objective", "bound")
            found[f"{name} {question}"] = [status, {key: answer[key] for key in kept}]
    return found


def script():
    w = wb.whatif
    study = wb.load(FILES / "team.xlsx")
    plan = wb.solve(study, "allocate", engine="cbc", time_limit=60, threads=1, seed=1)
    answer, saved = plan.to_dict(), wb.load_plan(FILES / "plan.json").to_dict()
    scenarios = w.load_scenarios(FILES / "scenarios.json")
    compared = w.compare(study, scenarios, "allocate", time_limit=60)
    swept = w.sweep(study, {"rate:Ana": [0.5, 3]}, "allocate", time_limit=60)
    cheap = wb.solve(study, "schedule", deadline=9)
    late = wb.solve(study.with_settings(deadline=dt.date(2027, 1, 11)), "allocate")
    return plain(
        {
            "assignments": answer["assignments"],
            "projects": answer["projects"],
            "savings": {k: v for k, v in answer["savings"].items() if k != "verdict"},
            "figures": [plan.found, plan.cost, plan.end_offset, len(plan.assignments)],
            "saved": saved,
            "scenarios": {name: each.objective for name, each in compared.plans.items()},
            "sweep": swept.table["objective"].tolist(),
            "cheap": [cheap.goal, cheap.objective],
            "late": [late.status, late.conflicts[0].activities, late.partial.found],
        }
    )


def shapes():
    """Answers whose figures may improve, but whose fields and types may not change."""
    history, study = FILES / "timesheets.csv", wb.load(FILES / "history.xlsx")
    plan = wb.solve(study, "allocate")
    risk, ingested = wb.risk(plan, draws=200, seed=0), wb.ingest([history])
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        team = FILES / "team.xlsx"
        report = command("report", team, "--out", out / "r.html", "--json")[1]
        command("forecast", history, FILES / "tasks.csv", "--out", out / "f.csv")
        command("sweep", team, "--vary", "rate=1,2", "--processes", 1, "--out", out / "s.csv")
        command("solve", team, "--out", out / "p.csv")
        headers = {
            name: dict.fromkeys((out / name).read_text("utf-8-sig").splitlines()[0].split(","), 0)
            for name in ("f.csv", "s.csv", "p.csv")
        }
    late = command("solve", FILES / "team.xlsx", "--deadline", "2027-01-11", "--json")[1]
    return plain(
        {
            "solve": plan.to_dict(),
            "infeasible": json.loads(late),
            "report": json.loads(report),
            "backtest": json.loads(command("backtest", history, "--json")[1]),
            "headers": headers,
            "forecast": records(wb.forecast(history, FILES / "tasks.csv")),
            "ingest": [records(ingested.table.head(3)), len(ingested.skipped)],
            "risk": {
                "cost": [risk.p10, risk.p50, risk.p90, float(risk.costs[0])],
                "activities": records(risk.activities.head(3)),
            },
        }
    )


PARTS = (signatures, flags, tables, answers, script, shapes)

if __name__ == "__main__":
    for part in PARTS:
        (FILES / f"{part.__name__}.json").write_text(json.dumps(part(), sort_keys=True) + "\n")
