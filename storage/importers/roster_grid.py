"""A roster that comes as people by dates."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import copy
from typing import NamedTuple

from solvers.core.dataset import Dataset
from solvers.core.diary import AWAY, NEXT_DAY
from solvers.core.errors import Fault
from solvers.core.references import names_in
from solvers.core.schema import Table
from solvers.core.sheet import FIRST_ROW
from solvers.core.words import did_you_mean, quoted
from storage.formulas import unmarked
from storage.importers.conventions import period_of
from storage.importers.dates import AmbiguousError, read_day, read_time
from storage.importers.layout import Raw
from storage.importers.matrices import TIME_RANGE, Found, become, filled_cells, first_as
from storage.importers.spelling import folded

_NO_WORK = ("off", "free", "rest", "leave", "holiday", "absent", "away", "sick")


class Said(NamedTuple):
    """What one cell holds."""

    names: dict[str, list[str]]  # By column.
    shifts: list[dict[str, str]]
    breaks: list[dict[str, str]]
    starts: dict[str, str]  # Of work that is written as `Visit @8:30`.
    no_work: list[str]  # Words for a day off or away.


def unfolded(
    raw: Raw, data: Dataset, tables: Mapping[str, Table], faults: list[Fault]
) -> list[Raw]:
    """The roster's tables, or just this one if it is no grid."""
    person = data.kind.people.columns[0].name
    headers = raw.extras if person in raw.columns else raw.extras[1:]
    days = {header: day for header in headers if (day := _day_in(header, data))}
    if not days:
        return [raw]
    first_as(raw, person)
    if person not in raw.columns:
        return [raw]
    known = {
        column.name: {
            folded(name): name
            for cell in {*data.tables[column.refers.table].columns[column.refers.column]}
            for name in names_in(cell)
        }
        for column in raw.table.columns
        if column.refers and column.name != person
    }
    codes, reasons = _codes(raw.table, data), _reasons(data)
    for code, (column, name) in codes.items():
        if sum(folded(other) == folded(code) for other in codes) == 1:
            known[column].setdefault(folded(code), name)
    reasons.difference_update(*known.values())
    found: dict[str, list[Found]] = {name: [] for name in tables}
    for place, header, text in filled_cells(raw, days, person):
        if text not in codes and (text.startswith(AWAY) or folded(text) in reasons):
            continue
        try:
            for name, texts in _rows(read_cell(unmarked(text), known, codes), tables):
                found[name].append(Found(place, header, {"date": days[header], **texts}))
        except LookupError as error:
            names = [name for own in known.values() for name in own.values()]
            word, expected = error.args[0], " or ".join(known)
            cause = f"{quoted(word)} is no time, nor a known {expected}.{did_you_mean(word, names)}"
            faults.append(Fault(cause, raw.source, raw.numbers[place], header))
    made = []
    first = raw.numbers[-1] + 1 if raw.numbers else FIRST_ROW  # Apart from the grid's own rows.
    for name, table in tables.items():
        made.append(own := copy(raw))
        own.table = table
        become(own, found[name], days, [person], first)
        first += len(own.numbers)
        if "start" not in own.columns and table.column("date").optional:
            own.columns.pop("date", None)
    return made


def _codes(table: Table, data: Dataset) -> dict[str, tuple[str, str]]:
    """Each short name that has one meaning, with the column and the name that it stands for."""
    found, names = [], set[str]()
    for column in table.columns:
        if refers := column.refers:
            sheet = data.tables[refers.table]
            if any(own.name == "code" for own in sheet.table.columns):
                records = sheet.records("code", refers.column)
                found += [(code, column.name, name) for _, code, name in records if code]
            if refers.loose or refers.table != data.kind.people.name:
                names.update(*map(names_in, sheet.columns[refers.column]))
    counts = Counter(code for code, _, _ in found)
    return {
        code: (column, name)
        for code, column, name in found
        if counts[code] == 1 and (code == name or code not in names)
    }


def _reasons(data: Dataset) -> set[str]:
    """Of absence. An exported grid shows them on days with no work."""
    cells = data.tables["absences"].columns.get("reason", ()) if "absences" in data.tables else ()
    return {folded(cell) for cell in cells if cell}


def _day_in(header: str, data: Dataset) -> str | None:
    """One with no year gets that which puts it in the period."""
    try:
        read_day(header)
    except AmbiguousError:
        pass
    except (ValueError, OverflowError):
        first, last = period_of(data) or (None, None)
        days = []
        for year in range(first.year, last.year + 1) if first and last else ():
            with suppress(ValueError):
                days.append(read_day(f"{header} {year}"))
        inside = [day for day in days if first and last and first <= day <= last] or days
        return str(inside[0]) if len(inside) == 1 else None
    return header


def read_cell(
    text: str, known: Mapping[str, Mapping[str, str]], codes: Mapping[str, tuple[str, str]]
) -> Said:
    """Raises LookupError with a word that it does not know."""
    said = Said({column: [] for column in known}, [], [], {}, [])

    def take(words: str, splitters: tuple[str, ...]) -> None:
        columns = [column for column, names in known.items() if folded(words) in names]
        if words in codes:
            said.names[codes[words][0]].append(codes[words][1])
        elif columns:
            column = min(columns, key=lambda own: len(said.names[own]))
            said.names[column].append(known[column][folded(words)])
        elif found := TIME_RANGE.fullmatch(re.sub(r"(?i)^break\s*", "", words)):
            spans = said.breaks if words.casefold().startswith("break") else said.shifts
            spans.append({"start": found[1], "end": found[2]})
        elif (found := re.fullmatch(r"([^;\r\n]+?)\s*@\s*([\d:.+ apm]+)", words)) and (
            name := next(iter(known.values())).get(folded(found[1]))
        ):
            said.starts[name] = found[2]
            take(name, ())
        elif splitters:
            for piece in filter(None, map(str.strip, re.split(splitters[0], words))):
                take(piece, splitters[1:])
        elif words.casefold() in _NO_WORK:
            said.no_work.append(words)
        else:
            raise LookupError(words)

    a_range = re.sub(r"\((?!\?)", "(?:", TIME_RANGE.pattern)
    take(
        text,
        (r"[\r\n]", ";", rf"(?i)^((?:break\s*)?{a_range})(?!\S)", r"[,·|/]|\((?=.*\)$)|\)$", r"\s"),
    )
    return said


def _rows(said: Said, tables: Mapping[str, Table]) -> Iterator[tuple[str, dict[str, str]]]:
    work = next(iter(said.names))
    if tables["assignments"].column(work).derived:  # Then a row is a shift, not a piece of work.
        for place in range(max(len(said.shifts), *map(len, said.names.values()))):
            names = {column: own[place] for column, own in said.names.items() if place < len(own)}
            yield (
                "assignments",
                names
                | (
                    said.shifts[place] if place < len(said.shifts) else {"start": "0:00", "end": ""}
                ),
            )
        return
    for name in said.names[work]:
        yield (
            "assignments",
            {work: name} | ({"start": said.starts[name]} if name in said.starts else {}),
        )
    for table, spans in (("shifts", said.shifts), ("breaks", said.breaks)):
        for span in spans if table in tables else ():
            yield table, span | _next_day_if_before(span, said.shifts)


def _next_day_if_before(span: Mapping[str, str], shifts: list[dict[str, str]]) -> dict[str, str]:
    """A night shift's break may begin after midnight."""
    with suppress(ValueError):
        if (
            span not in shifts
            and shifts
            and read_time(span["start"]) < read_time(shifts[0]["start"])
        ):
            return {"start": span["start"] + NEXT_DAY}
    return {}
