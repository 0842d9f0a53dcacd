"""Sharing a rota out over as few pages as stay legible. Lengths are in quarters of a point."""

import math
import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QSizeF

from app.exports.pen import MARGIN, Pen
from app.exports.wall import BROKEN, MUST, WISH, Wall
from storage.exporters.as_exported import ON_DUTY

TITLE, HEADER, KEY_GAP, FOOT = 110, 104, 22, 36
CELL_PADDING = 14
_LEAST_ROW, _LEAST_TALL_ROW, _MOST_ROW = 41, 66, 150  # A tall one has two lines of text.
TEXT_A_ROW = 0.66, 0.4  # The size of text for a row's height: on one line, and on two.
_LEAST_DAY, _LEAST_TEXT, _EASY_TEXT = 58, 26, 34
_MONTH = 31
_MOST_REPEATED_COUNTS = 8
_KEY_SIZES = 30, 27, 24, 21
_MOST_KEY_LINES = 3  # Before its text gets smaller.


class Sort(Enum):
    HEADING = auto()
    PERSON = auto()
    COUNT = auto()


class Line(NamedTuple):
    sort: Sort
    text: str
    number: int = 0  # The person, or the row of the headcounts.

    def height(self, row: float) -> float:
        """Given that of a person's."""
        if self.sort is Sort.HEADING:
            return min(0.85 * row, 30 + row / 5)
        return row if self.sort is Sort.PERSON else min(row, 30 + row / 2.5)


class Sign(Enum):
    """What stands before an entry of the legend."""

    NONE = auto()
    SHIFT = auto()
    SKILL = auto()
    HOLIDAY = auto()
    BROKEN = auto()
    MUST = auto()
    WISH = auto()


class Entry(NamedTuple):
    sign: Sign
    text: str
    mark: str = ""
    fill: str = ""


class Placed(NamedTuple):
    entry: Entry
    line: int
    left: float
    sign_width: float


class Key(NamedTuple):
    entries: Sequence[Placed]
    size: int

    @property
    def line_height(self) -> float:
        return 1.65 * self.size

    @property
    def height(self) -> float:
        return KEY_GAP + self.line_height * (1 + max((e.line for e in self.entries), default=0))


class Columns(NamedTuple):
    names: float
    totals: Sequence[float]
    text_size: float  # The most that names and totals have room for.


class WallPage(NamedTuple):
    days: range
    lines: Sequence[Line]
    row: float  # The height of a person's.
    columns: Columns
    key: Key
    is_stacked: bool  # Whether a cell's times take two lines.
    has_everyone: bool


def text_lines(text: str, is_stacked: bool) -> list[str]:
    """`9–17` is stacked as `9–` over `17`, and two shifts as one over the other."""
    for place in (r"(?<=\S\+)(?!\d$)", r"(?<=\S) (?=\d+[:–])", r"(?<=\d–)") if is_stacked else ():
        if len(parts := re.split(place, text, maxsplit=1)) > 1 and all(parts):
            return parts
    return [text]


def wall_pages(wall: Wall, days: range, size: QSizeF, pen: Pen) -> list[WallPage]:
    """Times go on two lines if that saves pages or, with as many, makes them larger."""
    layout = _Layout(wall, days, size, pen)
    ways = (False, True) if any(text_lines(text, True)[1:] for text in layout.texts) else (False,)
    choices = map(layout.pages, ways)
    return min(choices, key=lambda pages: (len(pages), -layout.room_for_times(pages[0])))


class _Layout:
    def __init__(self, wall: Wall, days: range, size: QSizeF, pen: Pen) -> None:
        self._wall, self._days, self._pen = wall, days, pen
        self._width = size.width() - 2 * MARGIN
        self._height = size.height() - 2 * MARGIN - TITLE - HEADER - FOOT
        self._people = range(len(wall.work))
        self.texts = {
            wall.brief_text(person, day)
            for person in self._people
            for day in wall.work[person]
            if day in days
        }
        counts = wall.month.headcounts
        self._counts = [Line(Sort.COUNT, counts.name(row), row) for row in wall.counted_rows]

    def pages(self, is_stacked: bool) -> list[WallPage]:
        wall, pen = self._wall, self._pen
        parts = {part for text in self.texts for part in text_lines(text, is_stacked)}
        widest = max((pen.width(part, _LEAST_TEXT) for part in parts), default=0)
        # A long code gets smaller rather than take the month onto a second page.
        is_coded = not any("–" in part for part in parts) and widest < 1.4 * _LEAST_DAY
        day = _LEAST_DAY if is_coded else max(_LEAST_DAY, widest + CELL_PADDING)
        day += CELL_PADDING * (not is_coded and any(map(wall.skill_mark, wall.shifts)))
        least = self._columns(28)
        most_days = max(1, int((self._width - least.names - sum(least.totals)) / day))
        pages = []
        for days in _stretches(wall, self._days, most_days):
            room = self._height - self._key(self._people, days).height
            groups = self._groups(room, _LEAST_TALL_ROW if is_stacked else _LEAST_ROW)
            row = min(_row_that_fills(lines, room) for lines in groups)
            columns = self._roomiest(row, len(days) * 1.25 * day) or least
            for lines in groups:
                people = [line.number for line in lines if line.sort is Sort.PERSON]
                key = self._key(people, days)
                pages.append(WallPage(days, lines, row, columns, key, is_stacked, not groups[1:]))
        return pages

    def room_for_times(self, page: WallPage) -> float:
        """About the size of text that they can have. Any that reads easily is as good."""
        day = (self._width - page.columns.names - sum(page.columns.totals)) / len(page.days)
        parts = (part for text in self.texts for part in text_lines(text, page.is_stacked))
        most = min(_EASY_TEXT, page.row * TEXT_A_ROW[page.is_stacked])
        return min((self._pen.size_for(p, day - CELL_PADDING, most) for p in parts), default=most)

    def _roomiest(self, row: float, for_days: float) -> Columns | None:
        choices = (self._columns(size) for size in range(int(min(46, 18 + row / 4)), 28, -2))
        return next((c for c in choices if c.names + sum(c.totals) + for_days <= self._width), None)

    def _columns(self, size: int) -> Columns:
        wall, width = self._wall, self._pen.width
        names = [width(wall.month.name(person), size, True) for person in self._people]
        names += (width(line.text, size, True) for line in self._counts)
        totals = [
            max(width(own.title, size * 4 // 5), *(width(text, size) for text in {"", *own.texts}))
            for own in wall.totals
        ]
        widest = min(max(8 * size, *names, 0) + 24, self._width * size / 175)
        return Columns(widest, [own + 0.85 * size for own in totals], size)

    def _groups(self, room: float, row: float) -> list[list[Line]]:
        """Each page's lines, about as many on each. Headcounts are on all, unless they are many."""
        month = self._wall.month
        counts = [Line(Sort.HEADING, ON_DUTY), *self._counts] if self._counts else []
        repeated = counts if len(self._counts) <= _MOST_REPEATED_COUNTS else []
        flowing = [
            (title, Line(Sort.PERSON, month.name(person), person))
            for title, people in month.sections
            for person in people
        ]
        flowing += ((ON_DUTY, line) for line in ([] if repeated else self._counts))
        room -= sum(line.height(row) for line in repeated)

        def filled(most: int) -> list[list[Line]]:
            pages: list[list[Line]] = [[]]
            used, count, last = 0.0, 0, ""
            for title, line in flowing:
                heading = [Line(Sort.HEADING, title)] if title else []
                new = [*heading * (title != last), line]
                if count and (count == most or used + sum(n.height(row) for n in new) > room):
                    pages.append([])
                    used, count, new = 0.0, 0, [*heading, line]
                pages[-1] += new
                used, count, last = used + sum(n.height(row) for n in new), count + 1, title
            return pages

        fewest = len(filled(len(flowing)))
        evenly = map(filled, range(math.ceil(len(flowing) / fewest), len(flowing) + 1))
        return [[*own, *repeated] for own in next(p for p in evenly if len(p) == fewest)]

    def _key(self, people: Sequence[int], days: range) -> Key:
        entries = [*_entries(self._wall, people, days)]
        for size in _KEY_SIZES:
            placed, line, left = [], 0, 0.0
            for entry in entries:
                sign = max(1.7 * size, self._pen.width(entry.mark, size, True) + 16)
                sign *= entry.sign is not Sign.NONE
                width = sign + 12 + self._pen.width(entry.text, size)
                if left and left + width > self._width:
                    line, left = line + 1, 0.0
                placed.append(Placed(entry, line, left, sign))
                left += width + 1.3 * size
            if line < _MOST_KEY_LINES:
                break
        return Key(placed, size)


def _entries(wall: Wall, people: Sequence[int], days: range) -> Iterator[Entry]:
    """The legend of what these people do on these days."""
    month = wall.month
    cells = [(person, day) for person in people for day in wall.work[person] if day in days]
    shifts = [shift for person, day in cells for shift in wall.work[person][day]]
    for code, fill, text in map(wall.meaning, sorted({shift.rule for shift in shifts})):
        yield Entry(Sign.SHIFT, text, code, fill)
    for mark, skill in wall.skills_in(shifts):
        yield Entry(Sign.SKILL, f"as {skill}", mark)
    for day, name in wall.holidays(days):
        yield Entry(Sign.HOLIDAY, f"{name}, {wall.day_name(day)}", str(month.date(day).day))
    counts = [month.headcounts.on(day)[row] for day in days for row in wall.counted_rows]
    for is_must, sign, text in ((True, Sign.MUST, MUST), (False, Sign.WISH, WISH)):
        if wrong := [own for own in counts if own.reasons and own.is_must == is_must]:
            yield Entry(sign, text, wrong[0].text)
    if any(month.cells(p)[day].is_broken for p, day in cells) or any(
        map(month.problems_of, people)
    ):
        yield Entry(Sign.BROKEN, BROKEN)
    for text in (*wall.footnotes(shifts), *wall.remarks):
        yield Entry(Sign.NONE, text)


def _stretches(wall: Wall, days: range, most: int) -> list[range]:
    """Calendar months, whole weeks or equal parts: the first of these that suits the period."""
    if len(days) <= most:
        return [days]
    months = [[*own] for _, own in groupby(days, lambda day: wall.month.date(day).month)]
    if most >= _MONTH and min(map(len, months)) >= 28:
        return [range(own[0], own[-1] + 1) for own in months]
    step = 7 if most >= 7 and not len(days) % 7 else 1
    steps = len(days) // step
    pages = math.ceil(steps / (most // step))
    edges = [step * math.ceil(steps * page / pages) for page in range(pages + 1)]
    return [days[edges[page] : edges[page + 1]] for page in range(pages)]


def _row_that_fills(lines: Sequence[Line], room: float) -> float:
    low, high = 1.0, float(_MOST_ROW)
    while high - low > 0.05:
        row = (low + high) / 2
        low, high = (row, high) if sum(own.height(row) for own in lines) <= room else (low, row)
    return low
