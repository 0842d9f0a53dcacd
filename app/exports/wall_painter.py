"""One page of a rota for the wall, made to be read in black and white too."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, groupby

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from app.exports.pen import ALARM, FAINT, INK, MARGIN, MIDDLE, RIGHT, WHITE, Pen, hatch, rule
from app.exports.wall import Wall
from app.exports.wall_pages import (
    CELL_PADDING,
    FOOT,
    HEADER,
    KEY_GAP,
    TEXT_A_ROW,
    TITLE,
    Line,
    Placed,
    Sign,
    Sort,
    WallPage,
    text_lines,
)
from app.look.colours import is_dark
from app.rota.headcounts import HOURS_SHORT
from storage.exporters.as_exported import ON_DUTY

_WEEKEND, _WEEKEND_HEAD, _HEADING, _HATCH, _EDGE = map(
    QColor, ("#eceef2", "#d3d7df", "#dfe3ea", "#b4bac5", "#7b8391")
)
_MONTHS = 30  # The height of their names, at the top of the header.
_NOTE_LINE = 84
_LARGEST_CODE = 52


class WallPainter:
    def __init__(
        self, painter: QPainter, size: QSizeF, wall: Wall, page: WallPage, pen: Pen
    ) -> None:
        self._painter, self._wall, self._page, self._pen = painter, wall, page, pen
        self._write, self._rule = partial(pen.write, painter), partial(rule, painter)
        self._area = area = QRectF(0, 0, size.width(), size.height()).adjusted(
            MARGIN, MARGIN, -MARGIN, -MARGIN
        )
        self._left = area.left() + page.columns.names
        self._right = area.right() - sum(page.columns.totals)
        self._day = (self._right - self._left) / len(page.days)
        heights = (line.height(page.row) for line in page.lines)
        self._tops = [*accumulate(heights, initial=area.top() + TITLE + HEADER)]
        self._text_size = min(page.columns.text_size, 0.68 * page.row)
        self._code_size = min(_LARGEST_CODE, 0.66 * page.row, 0.56 * self._day)
        self._times_size = self._size_of_times()

    def paint(self, number: str) -> None:
        self._paint_title()
        self._paint_header()
        self._paint_lattice()
        for line, top in zip(self._page.lines, self._tops, strict=False):
            box = QRectF(self._area.left(), top, self._area.width(), line.height(self._page.row))
            if line.sort is Sort.HEADING:
                self._paint_heading(line, box)
            elif line.sort is Sort.PERSON:
                self._paint_person(line, box)
            else:
                self._paint_counts(line, box)
        for y in (self._tops[0], self._tops[-1]):
            self._rule(self._area.left(), y, self._area.right(), y, INK, 4)
        for placed in self._page.key.entries:
            self._paint_entry(placed)
        self._paint_foot(number)

    def _box(self, days: range, line: QRectF) -> QRectF:
        left = self._left + (days.start - self._page.days.start) * self._day
        return QRectF(left, line.top(), len(days) * self._day, line.height())

    def _cell(self, day: int, line: QRectF) -> QRectF:
        return self._box(range(day, day + 1), line)

    def _total_boxes(self, line: QRectF) -> Iterator[QRectF]:
        widths = self._page.columns.totals
        for left, width in zip(accumulate(widths, initial=self._right), widths, strict=False):
            yield QRectF(left, line.top(), width - 8, line.height())

    def _plate(
        self, box: QRectF, fill: QColor | None, edge: QColor | None = None, width: float = 2
    ) -> None:
        self._painter.setBrush(fill or Qt.BrushStyle.NoBrush)
        self._painter.setPen(QPen(edge, width) if edge else QPen(Qt.PenStyle.NoPen))
        self._painter.drawRoundedRect(box, 7, 7)

    def _paint_title(self) -> None:
        wall, days, area = self._wall, self._page.days, self._area
        box = QRectF(area.left(), area.top(), area.width(), TITLE - 24)
        title = wall.month.title_of(days)
        self._write(box, title, 72, bold=True)
        box.setLeft(box.left() + self._pen.width(title, 72, True) + 50)
        if wall.warning:
            plate = box.adjusted(0, 12, 0, -12)
            plate.setWidth(self._pen.width(wall.warning, 36, True) + 50)
            self._plate(plate, ALARM)
            self._write(plate, wall.warning, 36, MIDDLE, True, WHITE)
            box.setLeft(plate.right() + 50)
        self._write(box, wall.name, 44, RIGHT, colour=FAINT)

    def _paint_header(self) -> None:
        wall, days, top = self._wall, self._page.days, self._tops[0]
        months = QRectF(0, top - HEADER, 0, _MONTHS)
        head = QRectF(0, months.bottom(), 0, HEADER - _MONTHS)
        runs = [[*own] for _, own in groupby(days, lambda day: wall.month.date(day).month)]
        for run in runs if runs[1:] else ():
            box, date = self._box(range(run[0], run[-1] + 1), months), wall.month.date(run[0])
            name = f"{date:%B}" if len(run) > 3 else f"{date:%b}"
            self._write(box.adjusted(6, -6, 0, 0), name, 26, bold=True)
        for day in days:
            box, date = self._cell(day, head), wall.month.date(day)
            is_holiday = day in wall.month.holidays
            if is_holiday or wall.is_weekend(day):
                self._painter.fillRect(box, INK if is_holiday else _WEEKEND_HEAD)
                column = QRectF(box.left(), top, box.width(), self._tops[-1] - top)
                self._painter.fillRect(column, _WEEKEND)
            ink, weekday = WHITE if is_holiday else INK, f"{date:%a}"[: 3 if self._day > 100 else 2]
            self._write(box.adjusted(0, 2, 0, -42), weekday, 25, MIDDLE, colour=ink)
            size = min(38, 0.52 * self._day)
            self._write(box.adjusted(0, 28, 0, -2), str(date.day), size, MIDDLE, True, ink)
        size = self._page.columns.text_size * 4 // 5
        for total, box in zip(wall.totals, self._total_boxes(head), strict=True):
            self._write(box.adjusted(0, 28, 0, 0), total.title, size, RIGHT)
        if days != wall.days:
            above = QRectF(self._right, head.top() - 4, self._area.right() - self._right, 36)
            self._write(above, "Whole period", min(size, 26), MIDDLE, colour=FAINT)

    def _paint_lattice(self) -> None:
        """A heavier line parts the weeks."""
        area, days, bottom = self._area, self._page.days, self._tops[-1]
        for y in self._tops:
            self._rule(area.left(), y, area.right(), y)
        for place, day in enumerate((*days, days.stop)):
            x, top = self._left + place * self._day, self._tops[0] - HEADER + _MONTHS
            if day in (days.start, days.stop) or not self._wall.instance.weekday(day):
                self._rule(x, top, x, bottom, _EDGE, 3)
            else:
                self._rule(x, top, x, bottom, width=1.5)

    def _paint_heading(self, line: Line, box: QRectF) -> None:
        self._painter.fillRect(box, _HEADING)
        is_counts = line.text == ON_DUTY
        edge = (INK, 4) if is_counts else (_EDGE, 2)
        self._rule(box.left(), box.top(), box.right(), box.top(), *edge)
        text = line.text + ", counting everyone" * (is_counts and not self._page.has_everyone)
        self._write(box.adjusted(8, 0, 0, 0), text, min(34, 0.7 * box.height()), bold=True)

    def _paint_name(self, text: str, line: QRectF, size: float, bold: bool) -> QRectF:
        box = QRectF(line.left() + 8, line.top(), self._page.columns.names - 16, line.height())
        self._write(box, text, size, bold=bold, shrink=0.7)
        return box

    def _paint_person(self, line: Line, box: QRectF) -> None:
        wall, person, days = self._wall, line.number, self._page.days
        name = self._paint_name(line.text, box, self._text_size, True)
        if wall.month.problems_of(person):
            self._plate(name.adjusted(-6, 3, 4, -3), None, ALARM, 5)
        for stretch, label in wall.bands(person, days):
            self._paint_band(self._box(stretch, box), label)
        for day in (day for day in days if day in wall.work[person]):
            self._paint_work(person, day, self._cell(day, box))
        for total, cell in zip(wall.totals, self._total_boxes(box), strict=True):
            self._write(cell, total.texts[person], self._text_size, RIGHT)

    def _inset(self, box: QRectF) -> QRectF:
        across, down = 3 + self._day / 80, 2 + box.height() / 28
        return box.adjusted(across, down, -across, -down)

    def _paint_band(self, cells: QRectF, label: str) -> None:
        """One with no label is outside their employment."""
        box, size = self._inset(cells), min(self._text_size, 36)
        if label:
            self._plate(box, WHITE)
            hatch(self._painter, box.adjusted(1, 1, -1, -1), _HATCH)
        else:
            self._rule(box.left(), box.center().y(), box.right(), box.center().y(), _EDGE)
        text = label or "Not employed"
        spare = box.width() - self._pen.width(text, int(size)) - 20
        if label or spare > 0:
            across, down = max(0, spare / 2), max(2, box.height() / 2 - 0.7 * size)
            self._painter.fillRect(box.adjusted(across, down, -across, -down), WHITE)
            room, ink = box.adjusted(2, 0, -2, 0), INK if label else FAINT
            self._write(room, text, size, MIDDLE, colour=ink, shrink=0)
        if label:
            self._plate(box, None, _EDGE)

    def _size_of_times(self) -> float:
        """One size for all the page's times, since a mixture looks restless."""
        wall, page = self._wall, self._page
        people = [line.number for line in page.lines if line.sort is Sort.PERSON]
        cells = [(person, day) for person in people for day in page.days]
        texts = {text for cell in cells if "–" in (text := wall.brief_text(*cell))}
        is_marked = any(wall.skill_mark(s) for p, day in cells for s in wall.work[p].get(day, ()))
        room = self._day - CELL_PADDING * (1 + is_marked) - self._day / 20
        size = min(42, page.row * TEXT_A_ROW[page.is_stacked])
        parts = {part for text in texts for part in text_lines(text, page.is_stacked)}
        return min((self._pen.size_for(part, room, size) for part in parts), default=size)

    def _paint_work(self, person: int, day: int, cell: QRectF) -> None:
        wall, box = self._wall, self._inset(cell)
        shifts, text = wall.work[person][day], wall.brief_text(person, day)
        fill = wall.fill(shifts[0].rule)
        ink = WHITE if is_dark(fill) else INK
        self._plate(
            box, QColor(fill), QColor(fill).darker(125), 1.5
        )  # A pale one shows in grey too.
        if wall.month.cells(person)[day].is_broken:
            self._plate(box, None, WHITE, 11)
            self._plate(box.adjusted(-2, -1, 2, 1), None, ALARM, 6)
        if mark := "".join(dict.fromkeys(map(wall.skill_mark, shifts))):
            size = int(max(20, 0.6 * self._code_size))
            width = min(self._pen.width(mark, size), box.width() / 2)
            corner = QRectF(box.right() - width - 4, box.top(), width, 1.1 * size)
            self._write(corner, mark, size, MIDDLE, colour=ink)
            box.setRight(corner.left() + 2)
        if "–" not in text:
            self._write(box, text, self._code_size, MIDDLE, True, ink, 0)
            return
        parts, step = text_lines(text, self._page.is_stacked), 1.1 * self._times_size
        for place, part in enumerate(parts):
            own = box.translated(0, step * (place - (len(parts) - 1) / 2))
            self._write(own, part, self._times_size, MIDDLE, colour=ink, shrink=0)

    def _paint_counts(self, line: Line, box: QRectF) -> None:
        counts, size = self._wall.month.headcounts, min(self._text_size, 0.68 * box.height())
        self._paint_name(line.text, box, size, True)
        for day in self._page.days:
            count, cell = counts.on(day)[line.number], self._inset(self._cell(day, box))
            if count.reasons:
                self._paint_wrong(cell, count.text, size, count.is_must)
            else:
                ink = _EDGE if count.text == "0" else INK
                self._write(cell, count.text, size, MIDDLE, colour=ink, shrink=0)
        if line.number != HOURS_SHORT:
            after = QRectF(
                self._right + 14, box.top(), box.right() - self._right - 14, box.height()
            )
            self._write(after, counts.needed(line.number), 0.9 * size, colour=FAINT)

    def _paint_wrong(self, box: QRectF, text: str, size: float, is_must: bool) -> None:
        self._plate(box, ALARM if is_must else WHITE, ALARM, 3)
        self._write(box, text, size, MIDDLE, True, WHITE if is_must else ALARM, 0)

    def _paint_entry(self, placed: Placed) -> None:
        key, (sign, text, mark, fill) = self._page.key, placed.entry
        left = self._area.left() + placed.left
        top = self._tops[-1] + KEY_GAP + placed.line * key.line_height
        box = QRectF(left, top + 5, placed.sign_width, key.line_height - 10)
        if sign in (Sign.MUST, Sign.WISH):
            self._paint_wrong(box, mark, key.size, sign is Sign.MUST)
        elif sign is Sign.BROKEN:
            self._plate(box, None, ALARM, 6)
        elif sign is Sign.SKILL:
            self._plate(box, None, _HATCH)
            self._write(box.adjusted(0, 0, -6, -10), mark, 0.8 * key.size, RIGHT)
        elif sign is not Sign.NONE:
            colour = QColor(fill) if fill else INK
            self._plate(box, colour)
            self._write(box, mark, key.size, MIDDLE, True, WHITE if is_dark(colour.name()) else INK)
        left = box.right() + 12
        self._write(QRectF(left, top, self._area.right() - left, key.line_height), text, key.size)

    def _paint_foot(self, number: str) -> None:
        """What a few people leave of the page is ruled, for writing on."""
        area = self._area
        foot = QRectF(area.left(), area.bottom() - FOOT, area.width(), FOOT)
        self._write(foot, number, 26, RIGHT, colour=FAINT)
        top = self._tops[-1] + self._page.key.height + 30
        if (lines := int((foot.top() - top) / _NOTE_LINE)) >= 2:
            self._write(QRectF(area.left(), top, area.width(), _NOTE_LINE), "Notes", 34, bold=True)
            for y in (top + _NOTE_LINE * line for line in range(1, lines + 1)):
                self._rule(area.left(), y, area.right(), y)
