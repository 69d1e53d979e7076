from hypothesis import strategies as st

from workbench.formats.msproject import read_project


def links(study):
    return {
        (k.predecessor, k.successor, k.type, round(k.least, 6)) for k in study.facts.written_links
    }


def contents(study):
    return {name: table.to_csv() for name, table in study.tables.items()}


def noted(notes, *words):
    return any(all(word in note for word in words) for note in notes)


@st.composite
def damaged(draw, data):
    """The bytes of a file with a few stretches removed, repeated or overwritten."""
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        cut = data[at : at + draw(st.integers(0, 30))]
        patch = draw(
            st.sampled_from([b"", cut * 2, b"-", b"9" * 30, b"\n"]) | st.binary(max_size=4)
        )
        data = data[:at] + patch + data[at + len(cut) :]
    return data


def xml(tag, *parts, **values):
    inner = "".join(f"<{name}>{value}</{name}>" for name, value in values.items())
    return f"<{tag}>{inner}{''.join(parts)}</{tag}>\n"


def at(day, hour=8):
    """A moment in March 2027, which starts on a Monday."""
    return f"2027-03-{day:02}T{hour:02}:00:00"


def task(uid, *parts, day=1, hours=8, **values):
    usual = {"UID": uid, "Name": f"T{uid}", "Start": at(day), "Duration": f"PT{hours}H0M0S"}
    return xml("Task", *parts, **usual | values)


def after(uid, **values):
    return xml("PredecessorLink", PredecessorUID=uid, **values)


def resource(uid, name, *parts, **values):
    return xml("Resource", *parts, UID=uid, Name=name, **values)


def assignment(task, resource, hours, *parts, **values):
    work = f"PT{hours}H0M0S"
    return xml("Assignment", *parts, TaskUID=task, ResourceUID=resource, Work=work, **values)


def calendar(uid, *exceptions, week="", **values):
    return xml("Calendar", xml("WeekDays", week), xml("Exceptions", *exceptions), UID=uid, **values)


def times(*shifts):
    clock = [{"FromTime": f"{a:02}:00:00", "ToTime": f"{b:02}:00:00"} for a, b in shifts]
    return xml("WorkingTimes", *(xml("WorkingTime", **shift) for shift in clock))


def week(weekdays, *shifts):
    """All seven days, of which those listed, with Monday as 0, are worked."""
    days = {(day + 1) % 7 + 1: int(day in weekdays) for day in range(7)}
    return "".join(
        xml("WeekDay", times(*shifts), DayType=n, DayWorking=on) for n, on in days.items()
    )


def days_off(first, last, **values):
    period = xml("TimePeriod", FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")
    return xml("Exception", period, **{"DayWorking": 0} | values)


def project(tasks, resources=(), assignments=(), calendars=(), **values):
    sections = {
        "Calendars": calendars,
        "Tasks": tasks,
        "Resources": resources,
        "Assignments": assignments,
    }
    body = [xml(tag, *parts) for tag, parts in sections.items()]
    text = xml("Project", *body, **{"StartDate": at(1), "CalendarUID": 1} | values)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + text.replace(
        "<Project>", '<Project xmlns="http://schemas.microsoft.com/project">'
    )


def opened(folder, text, encoding="utf-8"):
    path = folder / "plan.xml"
    path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
    return read_project(path)
