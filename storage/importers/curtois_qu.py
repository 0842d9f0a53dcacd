"""The files of Curtois and Qu's shift scheduling benchmark."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from solvers.core.clock import DAY, HOUR, WEEK, to_date
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, refuse
from solvers.core.schema import SETTINGS
from solvers.core.words import quoted
from solvers.shifts.checks import SLOTS
from storage.importers.benchmark_rows import Made, dataset_of
from storage.importers.encoding import read_text

SUFFIX = ".txt"
SKILL = "staff"
START = "08:00"  # The files have no times of day.
_CELLS = {
    "HORIZON": 1,
    "SHIFTS": 3,
    "STAFF": 8,
    "DAYS_OFF": None,
    "SHIFT_ON_REQUESTS": 4,
    "SHIFT_OFF_REQUESTS": 4,
    "COVER": 5,
}
_LIMITS = "max_minutes", "min_minutes", "max_run", "min_run", "min_days_off", "max_weekends"

Lines = Mapping[str, list[tuple[int, list[str]]]]
_Row = tuple[str, int, dict[str, str]]
"""A table's name, the line of the file, and a row's texts."""


def read_dataset(path: Path) -> Dataset:
    notes, faults = list[str](), list[Fault]()
    lines = _sections(read_text(path, notes), path.name, faults)
    refuse(faults)
    rows = _rows(lines, path.name, faults)
    return dataset_of((Made(name, path.name, n, texts) for name, n, texts in rows), faults, notes)


def _sections(text: str, source: str, faults: list[Fault]) -> Lines:
    lines, name = {name: list[tuple[int, list[str]]]() for name in _CELLS}, ""
    for number, line in enumerate((own.partition("#")[0].strip() for own in text.splitlines()), 1):
        cells = [cell.strip() for cell in line.split(",")]
        if line.startswith("SECTION_") and line.removeprefix("SECTION_") in _CELLS:
            name = line.removeprefix("SECTION_")
        elif line and (not name or line.startswith("SECTION_")):
            expected = "a section of a Curtois and Qu file, such as `SECTION_HORIZON`"
            faults.append(Fault(f"Found {quoted(line)}; expected {expected}.", source, number))
            return lines
        elif line and _CELLS[name] not in (None, len(cells)):
            faults.append(Fault(f"A line of {name} has {_CELLS[name]} cells.", source, number))
        elif line:
            lines[name].append((number, cells))
    missing = (name for name in ("HORIZON", "SHIFTS", "STAFF", "COVER") if not lines[name])
    faults += (Fault(f"`SECTION_{name}` is missing, or empty.", source) for name in missing)
    return lines


def _rows(lines: Lines, source: str, faults: list[Fault]) -> Iterator[_Row]:
    def whole(text: str, number: int, most: int, what: str) -> int:
        if not (text.isascii() and text.isdecimal() and len(text) < 9 and int(text) <= most):
            faults.append(
                Fault(f"Found {quoted(text)}; expected {what} up to {most:,}.", source, number)
            )
            return 0
        return int(text)

    first, (horizon,) = lines["HORIZON"][0]
    days = whole(horizon, first, 156 * 7, "a number of days")
    if days % 7:
        faults.append(Fault(f"The horizon must be whole weeks, not {days} days.", source, first))

    def day(text: str, number: int) -> str:
        return str(to_date(whole(text, number, days - 1, "a day")))

    lengths = [whole(cells[1], number, DAY, "minutes") for number, cells in lines["SHIFTS"]]
    if not (slots := [slot for slot in SLOTS if not any(length % slot for length in lengths)]):
        cause = f"Shifts must last multiples of {min(SLOTS)} minutes."
        faults.append(Fault(cause, source, lines["SHIFTS"][0][0]))
    settings = {
        "first_day": to_date(0),
        "weeks": days // 7,
        "slot_minutes": max(slots, default=HOUR),
        "w_split_rest": 0,
    }
    for key, value in settings.items():
        yield SETTINGS.name, first, {"key": key, "value": str(value)}
    for number, (rule, length, barred) in lines["SHIFTS"]:
        times = {"earliest_start": START, "latest_start": START}
        yield (
            "shift_rules",
            number,
            {"rule": rule, **times, "min_minutes": length, "max_minutes": length},
        )
        for later in filter(None, barred.split("|")):
            yield "successions", number, {"rule": rule, "not_followed_by": later}
    for number, (name, counts, *limits) in lines["STAFF"]:
        contract = {"skills": SKILL, "max_week_minutes": str(WEEK), "min_rest_minutes": "0"}
        yield "employees", number, {"employee": name, **contract}
        yield "working_time", number, {"employee": name, **dict(zip(_LIMITS, limits, strict=True))}
        for rule, _, most in (pair.partition("=") for pair in filter(None, counts.split("|"))):
            yield "rule_limits", number, {"employee": name, "rule": rule, "max": most}
    for number, (name, *off) in lines["DAYS_OFF"]:
        for own in (day(text, number) for text in filter(None, off)):
            yield (
                "absences",
                number,
                {"employee": name, "first_day": own, "last_day": own, "paid": "no"},
            )
    for section, wanted in (("SHIFT_ON_REQUESTS", "yes"), ("SHIFT_OFF_REQUESTS", "no")):
        for number, (name, text, rule, weight) in lines[section]:
            wish = {"rule": rule, "wanted": wanted, "weight": weight}
            yield "requests", number, {"employee": name, "day": day(text, number), **wish}
    for number, (text, *cells) in lines["COVER"]:
        wanted_then = dict(zip(("rule", "people", "under", "over"), cells, strict=True))
        yield "cover", number, {"day": day(text, number), **wanted_then}
