"""All-day events as an iCalendar file (RFC 5545)."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_LINE_OCTETS = 75
_FIRST_REVISION = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)


class Event(NamedTuple):
    uid: str
    first_day: dt.date
    last_day: dt.date
    title: str
    description: str


def calendar_bytes(name: str, events: Iterable[Event], now: dt.datetime) -> bytes:
    """The events leave the person's time free, so that meetings can still be booked."""
    # A calendar program replaces an event only by one with a higher revision.
    revision = max((now - _FIRST_REVISION) // dt.timedelta(minutes=1), 0)
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Workbench//Plan//EN"]
    lines.append(f"X-WR-CALNAME:{_escaped(name)}")
    for event in events:
        lines += [
            "BEGIN:VEVENT",
            f"UID:{event.uid}",
            f"DTSTAMP:{now.astimezone(dt.UTC):%Y%m%dT%H%M%SZ}",
            f"SEQUENCE:{revision}",
            f"DTSTART;VALUE=DATE:{event.first_day:%Y%m%d}",
            f"DTEND;VALUE=DATE:{event.last_day + dt.timedelta(days=1):%Y%m%d}",
            f"SUMMARY:{_escaped(event.title)}",
            f"DESCRIPTION:{_escaped(event.description)}",
            "TRANSP:TRANSPARENT",
            "END:VEVENT",
        ]
    lines.append("END:VCALENDAR")
    return b"".join(part + b"\r\n" for line in lines for part in _folded(line))


def _escaped(text: str) -> str:
    text = re.sub(r"\r\n?|\n", r"\\n", re.sub(r"([\\;,])", r"\\\1", text))
    return re.sub(r"[\x00-\x08\x0a-\x1f\x7f]", " ", text)


def _folded(line: str) -> Iterator[bytes]:
    """A long line goes on after a space, and is never cut inside a character."""
    part = b""
    for character in line:
        octets = character.encode(errors="replace")
        if len(part) + len(octets) > _LINE_OCTETS:
            yield part
            part = b" "
        part += octets
    yield part
