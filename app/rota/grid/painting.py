"""Drawing the grid."""

from functools import cache
from itertools import groupby

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from app.look import theme
from app.look.text import LEFT, RIGHT
from app.rota.grid.layout import TOTALS, Layout, Part, Row
from app.rota.grid.state import Light, Selection, State
from app.rota.grid.tiles import CENTRE, MISSED, Tiles
from app.rota.headcounts import HOURS_SHORT
from app.rota.month import Absence, Cell
from solvers.core.cells import WEEKDAY_NAMES

_SATURDAY = 5
_INDENT = 8
_HANDLE = 7


def selection_rect(layout: Layout, selection: Selection) -> QRect:
    corners = (layout.rect(layout.people[row], day) for row, day in selection)
    return QRect.united(*corners)


def fill_handle(layout: Layout, selection: Selection) -> QRect:
    handle = QRect(0, 0, _HANDLE, _HANDLE)
    handle.moveCenter(selection_rect(layout, selection).bottomRight())
    return handle


@cache
def _tint(ink: str, share: float, ground: str) -> QColor:
    """A solid colour fills many times faster than one that is seen through."""
    pairs = zip(bytes.fromhex(ink[1:]), bytes.fromhex(ground[1:]), strict=True)
    return QColor(*(round(share * one + (1 - share) * other) for one, other in pairs))


class Painting:
    """One frame."""

    def __init__(self, painter: QPainter, layout: Layout, state: State, tiles: Tiles) -> None:
        self._painter, self._layout, self._state, self._tiles = painter, layout, state, tiles
        self._month, self._colours, self._body = layout.month, theme.current(), layout.body
        self._columns = {
            day: (layout.left(day), layout.width(day)) for day in layout.days_in_view()
        }
        self._first_left = layout.left(first := next(iter(self._columns)))
        self._widths, self._history = tuple(own for _, own in self._columns.values()), -first
        self._rows = [
            (layout.rows[place], layout.top(place), layout.top(place + 1) - layout.top(place))
            for place in layout.rows_in_view()
        ]
        self._frozen = [
            (row, layout.frozen_top(place), layout.row_height)
            for place, row in enumerate(layout.frozen)
        ]
        box = selection_rect(layout, state.selection) if layout.people else QRect()
        self._chosen = range(box.top(), box.bottom())
        self._rule = _tint(self._colours.line, 0.5, self._colours.surface)
        self._right = self._body.right() + 1 + sum(layout.totals)
        self._bottom = self._body.bottom() + layout.footer

    def paint(self, has_focus: bool) -> None:
        painter, body = self._painter, self._body
        painter.fillRect(painter.viewport(), theme.colour(self._colours.surface))
        painter.setClipRect(body.left(), 0, body.width(), self._bottom + 1)
        self._days()
        for row, top, height in self._frozen:
            self._headcounts(row.number, top, height)
        painter.setClipRect(body)
        for row, top, height in self._rows:
            if row.part is Part.PERSON:
                self._cells(row.number, top, height)
            elif row.part is Part.HEADCOUNT:
                self._headcounts(row.number, top, height)
        painter.setClipRect(0, body.top(), self._right, body.height())
        for place in self._rows:
            self._edges(*place)
        painter.setClipping(False)
        for place in self._frozen:
            self._edges(*place)
        self._frame()
        if self._layout.people:
            painter.setClipRect(body.adjusted(-1, -1, 3, 3))
            self._selection(has_focus)

    def _write(self, text: str, font: str, ink: str, box: QRect, side: int = LEFT) -> None:
        picture = self._tiles.words(text, font, ink, box.width(), box.height(), side)
        self._painter.drawPixmap(box.x(), box.y(), picture)

    def _days(self) -> None:
        painter, colours, month = self._painter, self._colours, self._month
        upper, header = self._tiles.metrics["small"].height() + 3, self._layout.header
        for day, (left, width) in self._columns.items():
            when, is_holiday = month.date(day), day in month.holidays
            column = QRect(left, 0, width, self._bottom)
            if is_holiday:
                painter.fillRect(column, _tint(colours.accent, 0.14, colours.surface))
            elif when.weekday() >= _SATURDAY:
                painter.fillRect(column, _tint(colours.faint, 0.11, colours.surface))
            line = _tint(colours.line, 0.5 if when.weekday() else 1, colours.surface)
            is_after_history = not day and month.days.start
            painter.fillRect(
                left, 0, 1, self._bottom, theme.colour(colours.faint) if is_after_history else line
            )
            is_chosen = day in self._state.selection.days and self._layout.people
            ink = colours.accent if is_chosen or is_holiday else colours.text
            name = WEEKDAY_NAMES[when.weekday()][: 2 + (width > 34)]
            self._write(name, "small", colours.faint, QRect(left, 2, width, upper), CENTRE)
            number = f"{when.day} {when:%b}" if width > 56 else str(when.day)
            font = "bold" if is_chosen or when.day == 1 else "text"
            box = QRect(left, upper, width, header - upper - 2)
            self._write(number, font, colours.faint if day < 0 else ink, box, CENTRE)

    def _cells(self, person: int, top: int, height: int) -> None:
        painter, month, state = self._painter, self._month, self._state
        preview = state.preview
        wished = preview.wishes if preview else {}
        cells = (preview.cells if preview else {}).get(person, month.cells(person))
        painter.fillRect(0, top + height - 1, self._right, 1, self._rule)
        for absence in self._absences(person):
            self._absence(absence, top, height)
        if wished:
            days = (day for own, day in wished if own == person)
            cells = cells | {day: cells.get(day, Cell())._replace(is_granted=True) for day in days}
        shown = tuple(map(cells.get, self._columns))
        strip = self._tiles.strip(shown, self._widths, self._history, height)
        painter.drawPixmap(self._first_left, top, strip)
        if state.light:
            self._light(state.light, person, top, height)
        for day, (left, width) in self._columns.items() if state.misentries else ():
            if wrong := state.misentries.get((month.name(person), month.date(day))):
                inks = self._colours.bad, self._colours.surface
                painter.drawPixmap(left, top, self._tiles.badge(wrong.text, *inks, width, height))

    def _absences(self, person: int) -> list[Absence]:
        found, preview = [*self._month.absences(person)], self._state.preview
        new = sorted(
            (day, away.reason)
            for (own, day), away in (preview.absences.items() if preview else ())
            if own == person and away
        )
        for (_, reason), run in groupby(
            enumerate(new), lambda own: (own[1][0] - own[0], own[1][1])
        ):
            days = [day for _, (day, _) in run]
            found.append(Absence(range(days[0], days[-1] + 1), reason))
        return found

    def _absence(self, absence: Absence, top: int, height: int) -> None:
        days, colours = [day for day in absence.days if day in self._columns], self._colours
        if not days:
            return
        left = self._layout.left(days[0])
        width = self._layout.left(days[-1] + 1) - left
        if absence.reason:
            picture = self._tiles.badge(absence.reason, colours.pause, colours.text, width, height)
            self._painter.drawPixmap(left, top, picture)
        else:
            self._painter.fillRect(left, top, width, height, theme.colour(colours.unavailable))

    def _light(self, light: Light, person: int, top: int, height: int) -> None:
        veil = theme.colour(self._colours.surface, 0.8)
        for day, (left, width) in self._columns.items():
            if (person, day) in light.broken:
                self._outline(QRect(left, top, width, height), self._colours.bad)
            elif day < 0 or not light.is_about(person, day):
                self._painter.fillRect(left, top, width, height, veil)
            elif not self._month.cells(person).get(day, Cell()).text:
                self._painter.fillRect(
                    left, top, width, height, theme.colour(self._colours.accent, 0.18)
                )

    def _headcounts(self, row: int, top: int, height: int) -> None:
        month, colours, state = self._month, self._colours, self._state
        previewed = state.preview.headcounts if state.preview else {}
        for day, (left, width) in self._columns.items():
            if day < 0:
                continue
            now = month.headcounts.on(day)[row]
            count, box = previewed.get(day, {}).get(row, now), QRect(left, top, width, height)
            if count.reasons and not month.is_blank:
                fill = (colours.bad, colours.surface) if count.is_must else (MISSED, "#10151f")
                self._painter.drawPixmap(
                    left, top, self._tiles.badge(count.text, *fill, width, height)
                )
            elif count != now:
                self._write(count.text, "bold", colours.accent, box, CENTRE)
            else:
                ink = colours.faint if count.text == "0" else colours.text
                self._write(
                    count.text, "text" if len(count.text) < 3 else "small", ink, box, CENTRE
                )
            if state.light and (row, day) in state.light.headcounts:
                self._outline(box, colours.text)

    def _edges(self, row: Row, top: int, height: int) -> None:
        """What stands to the left and the right of a row's days."""
        colours, gutter = self._colours, self._layout.gutter
        if row.part is Part.HEADING:
            self._painter.fillRect(0, top, self._right, height, theme.colour(colours.window))
            box = QRect(_INDENT - 2, top, self._right // 2, height)
            self._write(row.title, "small bold", colours.faint, box)
        elif row.part is Part.PERSON:
            self._person(row.number, top, height)
        else:
            counts, chip, left = self._month.headcounts, self._layout.chip, _INDENT - 2
            if row.number != HOURS_SHORT:
                cell = Cell(self._month.codes[row.number], self._month.colours[row.number])
                self._painter.drawPixmap(left, top + 1, self._tiles.cell(cell, chip, height - 2))
                left += chip + 3
            needed = counts.needed(row.number)
            taken = self._tiles.metrics["small"].horizontalAdvance(needed) + 2
            box = QRect(left, top, gutter - left - 4, height)
            self._write(
                counts.name(row.number), "text", colours.text, box.adjusted(0, 0, -taken, 0)
            )
            self._write(needed, "small", colours.faint, box, RIGHT)

    def _person(self, person: int, top: int, height: int) -> None:
        month, colours, layout, preview = (
            self._month,
            self._colours,
            self._layout,
            self._state.preview,
        )
        is_chosen, has_problems = top in self._chosen, bool(month.problems_of(person))
        ink = colours.bad if has_problems else colours.accent if is_chosen else colours.text
        box = QRect(_INDENT + 4, top, layout.gutter - _INDENT - 6, height)
        self._write(month.name(person), "text", ink, box)
        line = preview.lines.get(person) if preview else None
        totals = month.totals(line or month.editor.lines[person])
        if preview and any(own == person for own, _ in preview.absences):
            totals = totals._replace(due=None)  # Leave changes it too.
        ink = colours.accent if line else colours.bad if has_problems else colours.text
        self._totals(
            (totals.hours_text, str(totals.nights), str(totals.weekends)), ink, top, height
        )

    def _totals(self, texts: tuple[str, ...], ink: str, top: int, height: int) -> None:
        left = self._body.right() + 1
        for text, width in zip(texts, self._layout.totals, strict=True):
            is_first = left == self._body.right() + 1
            box = QRect(left, top, width - 6 * is_first, height)
            self._write(text, "small", ink, box, RIGHT if is_first else CENTRE)
            left += width

    def _frame(self) -> None:
        painter, body, colours = self._painter, self._body, self._colours
        line = theme.colour(colours.line)
        for y in (body.top() - 1, body.bottom() + 1):
            painter.fillRect(0, y, self._right, 1, theme.colour(colours.faint, 0.6))
        for x in (body.left() - 1, body.right() + 1):
            painter.fillRect(x, 0, 1, self._bottom, line)
        half = self._layout.header // 2
        self._totals(TOTALS, colours.faint, half - 2, half)
        days = [day for day in self._columns if day >= 0] or [0]
        first, last = self._month.date(days[0]), self._month.date(days[-1])
        title = f"{first:%b}–{last:%b %Y}" if first.month != last.month else f"{first:%B %Y}"
        corner = QRect(_INDENT - 2, 0, body.left() - _INDENT, body.top())
        self._write(title, "bold", colours.text, corner)

    def _selection(self, has_focus: bool) -> None:
        painter, layout, state = self._painter, self._layout, self._state
        ink = self._colours.accent if has_focus else self._colours.faint
        box = selection_rect(layout, state.selection)
        if state.selection.current != state.selection.corner:
            painter.fillRect(box, theme.colour(ink, 0.16))
        self._outline(box, ink)
        if state.target:
            self._outline(
                selection_rect(layout, state.target), self._colours.text, Qt.PenStyle.DashLine
            )
        elif has_focus:
            handle = fill_handle(layout, state.selection)
            painter.fillRect(handle, theme.colour(self._colours.surface))
            painter.fillRect(handle.adjusted(1, 1, -1, -1), theme.colour(ink))

    def _outline(self, box: QRect, ink: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        pen = QPen(theme.colour(ink), 2, style)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        self._painter.setPen(pen)
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        self._painter.drawRect(QRectF(box))
