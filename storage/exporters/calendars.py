"""A calendar for each person, and one of everyone."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime
from functools import partial
from itertools import chain
from pathlib import Path
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event

from solvers.core.clock import to_moment
from solvers.core.dataset import Assessment
from solvers.core.diary import Entry, times_text
from storage.exporters.day_grid import DayGrid
from storage.files import safe_name, write_files


def folder_beside(path: Path) -> Path:
    return path.with_name(f"{path.stem} calendars")


def write_calendars(plan: Assessment, path: Path, identity: str) -> None:
    """Someone with no work gets an empty one, so that none from an earlier export stays."""
    grid, taken = DayGrid.of(plan), set[str]()
    calendar = partial(_calendar, zone=plan.data.settings["timezone"], identity=identity)
    own = {person: list[Entry]() for person in grid.people}
    for (person, _), entries in grid.cells.items():
        own.get(person, []).extend(entries)
    everyone = calendar(path.stem, chain.from_iterable(own.values()), with_names=True)
    files = [
        (
            folder_beside(path) / f"{safe_name(person, taken)}.ics",
            calendar(person, entries, with_names=False),
        )
        for person, entries in own.items()
    ]
    write_files([(path, everyone), *files])


def _calendar(
    name: str, entries: Iterable[Entry], zone: str | None, identity: str, with_names: bool
) -> bytes:
    calendar, now, seen = Calendar(), datetime.now(UTC).replace(microsecond=0), Counter[str]()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Shiftwright//Roster//EN")
    calendar.add("x-wr-calname", _text(name))
    for entry in _events(entries):
        event, key = Event(), repr((entry.person, to_moment(entry.start).date()))
        seen[key] += 1  # The same project, person, day and turn is the same event in each export.
        digest = hashlib.sha256(f"{identity}{key} {seen[key]}".encode()).hexdigest()
        event.add("uid", f"{digest[:32]}@shiftwright")
        event.add("dtstamp", now)
        event.add("dtstart", _when(entry.start, entry, zone))
        event.add("dtend", _when(entry.end, entry, zone))
        event.add("summary", _text(f"{entry.person}: {entry.title}" if with_names else entry.title))
        parts = (f"{times_text(part.start, part.end)} {part.title}" for part in entry.parts)
        if lines := [*filter(None, (entry.note, *parts))]:
            event.add("description", "\n".join(map(_text, lines)))
        if entry.place:
            event.add("location", _text(entry.place))
        calendar.add_component(event)
    content: bytes = calendar.to_ical()
    return content


def _events(entries: Iterable[Entry]) -> Iterator[Entry]:
    for entry in entries:
        yield from entry.parts if entry.is_only_its_parts else [entry]


def _when(minute: int, entry: Entry, zone: str | None) -> date:
    """With a time zone it is in UTC, which every calendar takes. Without, it is local anywhere."""
    moment = to_moment(minute)
    if entry.is_whole_day:
        return moment.date()
    return moment.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC) if zone else moment


def _text(text: str) -> str:
    """A calendar may hold no control character."""
    return "".join(letter if letter >= " " and letter != "\x7f" else " " for letter in text)
