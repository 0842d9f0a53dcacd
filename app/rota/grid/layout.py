"""Where each row, day and cell lies. Names, dates, totals and headcounts stay in view."""

from bisect import bisect_right
from enum import Enum, auto
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtGui import QFontMetrics

from app.rota.month import Month

TOTALS = ("Hours", "Nights", "W/ends")
_MOST_FROZEN_HEADCOUNTS = 6
_WIDEST_GUTTER, _WIDEST_DAY, _WIDEST_TEXT = 200, 96, 110
_PADDING = 6


class Part(Enum):
    HEADING = auto()
    PERSON = auto()
    HEADCOUNT = auto()
    DATES = auto()


class Row(NamedTuple):
    part: Part
    number: int = 0  # Of the person, or the row of headcounts.
    title: str = ""


class Spot(NamedTuple):
    """`day` is None over a name or a total."""

    row: Row
    day: int | None


class Layout:
    """`scroll` moves the body. All that goes in or out is in the viewport's pixels."""

    def __init__(
        self, month: Month, sought: str, size: QSize, text: QFontMetrics, small: QFontMetrics
    ) -> None:
        self.month, self.size, self.scroll = month, size, QPoint()
        self.rows = _rows(month, sought)
        self.people = [row.number for row in self.rows if row.part is Part.PERSON]
        self._places = {r.number: n for n, r in enumerate(self.rows) if r.part is Part.PERSON}
        self.frozen = [Row(Part.HEADCOUNT, number) for number in month.headcounts.rows]
        if len(self.frozen) > _MOST_FROZEN_HEADCOUNTS:
            self.rows, self.frozen = (
                [*self.rows, Row(Part.HEADING, 0, "Headcounts"), *self.frozen],
                [],
            )
        self.header = text.height() + small.height() + 6
        self._share_height(text.height() + 2, small.height() + 2)
        self._share_width(text, small)
        self.body = QRect(
            self.gutter,
            self.header,
            max(0, min(self._lefts[-1], size.width() - self.gutter - sum(self.totals))),
            max(0, min(self._tops[-1], size.height() - self.header - self.footer)),
        )

    @property
    def footer(self) -> int:
        return len(self.frozen) * self.row_height + 3

    @property
    def overflow(self) -> QSize:
        return QSize(self._lefts[-1], self._tops[-1]) - self.body.size()

    def left(self, day: int) -> int:
        return self.gutter + self._lefts[day - self.month.days.start] - self.scroll.x()

    def width(self, day: int) -> int:
        return self.left(day + 1) - self.left(day)

    def top(self, place: int) -> int:
        """Of one of `rows`."""
        return self.header + self._tops[place] - self.scroll.y()

    def frozen_top(self, place: int) -> int:
        return self.body.bottom() + 4 + place * self.row_height

    def rect(self, person: int, day: int) -> QRect:
        return QRect(
            self.left(day), self.top(self._places[person]), self.width(day), self.row_height
        )

    def shows(self, person: int) -> bool:
        return person in self._places

    def days_in_view(self) -> range:
        return range(self.day_at(self.body.left()), self.day_at(self.body.right()) + 1)

    def rows_in_view(self) -> range:
        first, last = self._place_at(self.body.top()), self._place_at(self.body.bottom())
        return range(first, last + 1) if self.rows else range(0)

    def day_at(self, x: int) -> int:
        """The nearest."""
        place = bisect_right(self._lefts, x - self.gutter + self.scroll.x()) - 1
        return self.month.days[min(max(place, 0), len(self.month.days) - 1)]

    def person_at(self, y: int) -> int:
        """The place in `people` of the nearest."""
        return max(
            0, bisect_right(self.people, self._place_at(y), key=self._places.__getitem__) - 1
        )

    def spot(self, point: QPoint) -> Spot | None:
        x, y = point.x(), point.y()
        day = self.day_at(x) if self.body.left() <= x <= self.body.right() else None
        if x > self.body.right() + sum(self.totals):
            return None
        if y < self.header:
            return Spot(Row(Part.DATES), day)
        if y <= self.body.bottom():
            return Spot(self.rows[self._place_at(y)], day)
        place = max(0, y - self.frozen_top(0)) // self.row_height
        return Spot(self.frozen[place], day) if place < len(self.frozen) else None

    def _place_at(self, y: int) -> int:
        place = bisect_right(self._tops, y - self.header + self.scroll.y()) - 1
        return min(max(place, 0), len(self.rows) - 1)

    def _share_height(self, least: int, heading: int) -> None:
        headings = sum(row.part is Part.HEADING for row in self.rows)
        others = len(self.rows) - headings + len(self.frozen)
        room = self.size.height() - self.header - 4
        self.row_height = min(2 * least - 4, (room - headings * heading) // max(1, others))
        if self.row_height < least:  # It must scroll anyway.
            self.row_height = least + 3
        spare = max(0, room - headings * heading - others * self.row_height)
        heading += min(6, spare // max(1, headings))
        heights = (heading if row.part is Part.HEADING else self.row_height for row in self.rows)
        self._tops = [*accumulate(heights, initial=0)]

    def _share_width(self, text: QFontMetrics, small: QFontMetrics) -> None:
        month, counts = self.month, self.month.headcounts
        longest = max((own.name for own in month.instance.employees), key=len, default="")
        self.chip = max(
            [self.row_height - 3, *(small.horizontalAdvance(c) + 6 for c in month.codes)]
        )
        labels = (
            self.chip
            + 4
            + text.horizontalAdvance(counts.name(row))
            + small.horizontalAdvance(f" {counts.needed(row)}")
            for row in counts.rows
        )
        widths = (
            text.horizontalAdvance(longest) + 8,
            text.horizontalAdvance("September 8888 "),
            *labels,
        )
        self.gutter = min(_WIDEST_GUTTER, max(widths) + 2 * _PADDING)
        has_contracts = any(own.hours_per_week is not None for own in month.instance.employees)
        hours = "888.8 of 888.8" if has_contracts else "8,888.8"
        self.totals = [small.horizontalAdvance(own) + _PADDING for own in (hours, *TOTALS[1:])]
        self.totals[0] += _PADDING

        def fitting(words: str) -> int:
            return min(_WIDEST_TEXT, small.horizontalAdvance(words) + 5)

        least = max(text.horizontalAdvance("88") + 5, *map(fitting, month.usual_texts or [""]))
        least = max(least, fitting(str(len(month.instance.employees))))  # For a headcount.
        wanted = [max(least, fitting(month.odd_texts.get(day, ""))) for day in month.days]
        room = self.size.width() - self.gutter - sum(self.totals)
        extra = min(max(0, room - sum(wanted)) // len(wanted), max(0, _WIDEST_DAY - least))
        self._lefts = [*accumulate((width + extra for width in wanted), initial=0)]


def _rows(month: Month, sought: str) -> list[Row]:
    def matches(person: int) -> bool:
        own = month.instance.employees[person]
        return sought in " ".join((own.name, *own.groups, *own.skills)).casefold()

    rows = []
    for title, people in month.sections:
        found = [Row(Part.PERSON, person) for person in people if not sought or matches(person)]
        rows += [Row(Part.HEADING, 0, title)] * bool(title and found) + found
    return rows
