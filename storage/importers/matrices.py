"""Tables that come as matrices, unfolded into a row for each filled cell."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from solvers.core.cells import FLAG, TIME
from solvers.core.clock import DAY, HOUR
from solvers.core.sheet import FIRST_ROW
from storage.importers.dates import read_long_time
from storage.importers.grid import Numeral, plain
from storage.importers.layout import Raw
from storage.importers.tidy import tidy
from storage.importers.units import unit_in

EMPTY = ("", "-", "–", ".")
TOTALS = ("total", "totals", "sum")
_TIME = r"\d[\d:.h]*\s*(?:[ap]\.?m\.?)?(?:\+\d+)?"
TIME_RANGE = re.compile(rf"({_TIME})\s*(?:-|–|—|to)\s*({_TIME})", re.IGNORECASE)


class Found(NamedTuple):
    """A row made from the cell at `place` under `header`."""

    place: int
    header: str
    texts: Mapping[str, str]


def become(
    raw: Raw,
    found: Iterable[Found],
    headers: Iterable[str],
    kept: Sequence[str],
    first: int = FIRST_ROW,
) -> None:
    """`headers` are the columns that were read. The `kept` ones are repeated for each cell."""
    used = {*kept, *(header for header in headers if plain(header) not in TOTALS)}
    raw.dropped = [name for name in raw.columns if name not in used]
    rows = sorted(found, key=lambda row: row.place)
    names = dict.fromkeys(name for row in rows for name in row.texts)
    columns: dict[str, Sequence[str]] = {
        name: [raw.columns[name][row.place] for row in rows] for name in kept
    }
    columns |= {name: [row.texts.get(name, "") for row in rows] for name in names}
    raw.origins = {
        n: (raw.numbers[row.place], raw.titles.get(row.header, row.header))
        for n, row in enumerate(rows, first)
    }
    raw.numbers = range(first, first + len(rows))
    raw.columns = {c.name: [] for c in raw.table.columns if not rows} | columns


def filled_cells(raw: Raw, headers: Iterable[str], side: str) -> Iterator[tuple[int, str, str]]:
    """Each one's place, header and text, apart from any row or column of totals."""
    for header in (header for header in headers if plain(header) not in TOTALS):
        for place, cell in enumerate(raw.columns[header]):
            if cell.strip() not in EMPTY and plain(raw.columns[side][place]) not in TOTALS:
                yield place, header, cell if isinstance(cell, Numeral) else cell.strip()


def first_as(raw: Raw, name: str) -> None:
    """A matrix's corner may be blank, or say anything."""
    if name not in raw.columns and (first := next(iter(raw.columns), None)) in raw.extras:
        raw.columns = {name if own == first else own: cells for own, cells in raw.columns.items()}


def unfold(raw: Raw, notes: list[str]) -> None:
    matrix, side = raw.table.matrix, raw.table.columns[0].name
    corner = next(iter(raw.columns), "")
    if matrix and (corner,) == matrix.cells[:1] and {side, matrix.across}.isdisjoint(raw.columns):
        # The corner says what the cells hold, and perhaps their unit.
        raw.columns = {side if own == corner else own: cells for own, cells in raw.columns.items()}
    if (
        not matrix
        or not raw.extras
        or any(name in raw.columns for name in (matrix.across, *matrix.cells[:1]))
    ):
        return
    if side in raw.columns and plain(corner) in raw.table.column(side).aliases:
        # Beside `Date`, a header `Day` is a shift type.
        title = raw.titles[side] if raw.titles[side] != side else f"{side} "
        raw.columns = {title if own == side else own: cells for own, cells in raw.columns.items()}
    first_as(raw, side)
    if side not in raw.columns:
        return
    cells = [name for name in matrix.cells if name not in raw.columns]
    filled = [*filled_cells(raw, raw.extras, side)]
    if not cells:
        filled = [cell for cell in filled if not is_flag(cell[2], False)]
    elif "level" in cells and len(filled) == len(raw.numbers) * len(raw.extras):
        filled, count = [cell for cell in filled if cell[2] != "0"], len(filled)
        if len(filled) < count:
            notes.append(
                f"{raw.source}: no cell is blank, so `0` was read as having no such skill."
            )
    found = (
        Found(place, header, {matrix.across: header, **_shared_out(text, cells)})
        for place, header, text in filled
    )
    if cells and unit_in(written := raw.titles.get(corner, "")):
        raw.titles = {**raw.titles, cells[0]: written}  # The corner may name the cells' unit.
    become(raw, found, raw.extras, [name for name in raw.columns if name not in raw.extras])


def unfold_demand(raw: Raw, skill: str | None) -> None:
    """Days by hours, or hours by days. `skill` is that of a table with no column for it."""
    if not raw.columns or "people" in raw.columns or "end" in raw.columns:
        return
    side = "start" if "start" in raw.columns else raw.extra_named("date")
    side = side or next(iter(raw.extras), "")
    headers = [name for name in raw.extras if name != side and plain(name) not in TOTALS]
    if spans := _spans(headers):
        found = [
            Found(
                place, header, {"date": raw.columns[side][place], **spans[header], "people": text}
            )
            for place, header, text in filled_cells(raw, spans, side)
        ]
    elif side and headers and (spans := _spans([*dict.fromkeys(raw.columns[side])])):
        found = [
            Found(
                place,
                header,
                {"date": header, **spans.get(raw.columns[side][place], {}), "people": text},
            )
            for place, header, text in filled_cells(raw, headers, side)
        ]
    else:
        return
    needed = (row for row in found if row.texts["people"] != "0")
    become(raw, needed, [side, *headers], [*{"skill"} & raw.columns.keys()])
    if skill and "skill" not in raw.columns:
        raw.columns["skill"] = [skill] * len(raw.numbers)


def _shared_out(text: str, cells: Sequence[str]) -> dict[str, str]:
    pieces = text.split("/", len(cells) - 1) if len(cells) > 1 else [text]
    return dict(zip(cells, [*pieces, *[""] * len(cells)], strict=False))


def is_flag(text: str, value: bool | None) -> bool:
    with suppress(ValueError):
        return value in (None, FLAG.parse(tidy(FLAG, text)))
    return False


def _spans(labels: Sequence[str]) -> dict[str, dict[str, str]]:
    """The start and end of each, if all are times. A lone time lasts as long as the least step."""
    edges: dict[str, list[int]] = {}
    for label in (label for label in labels if plain(label) not in TOTALS):
        try:
            both = TIME_RANGE.fullmatch(label.strip())
            edges[label] = [read_long_time(text) for text in (both.groups() if both else (label,))]
        except ValueError:
            return {}
    starts = sorted({own[0] for own in edges.values()})
    step = min((later - earlier for earlier, later in pairwise(starts)), default=HOUR)
    return {
        label: {
            "start": TIME.format(own[0]),
            "end": TIME.format(own[1] if own[1:] else (own[0] + step) % DAY),
        }
        for label, own in edges.items()
    }
