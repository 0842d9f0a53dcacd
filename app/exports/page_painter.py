"""One page of the board, in black on white. Lengths are in quarters of a point."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from app.board.picture import Bar, Look
from app.exports.pages import Line, Page
from app.exports.pen import FAINT, INK, LEFT, MARGIN, MIDDLE, RIGHT, Pen, hatch, rule
from app.look.changes import not_valid
from app.look.colours import WORK, is_dark, on_paper
from app.view import View
from solvers.core.clock import DAY, HOUR, day_text, period_text, time_text, to_moment, week_text

HEAD, RULER, FOOT, GAP = 100, 60, 90, 12
_GUTTER = 380
_SHADE, _AWAY = QColor("#f1f2f5"), QColor("#dfe2e8")
_OUTSIDE = QColor("#a9b0bc")
_SIZES = 32, 28, 24, 21  # Of a bar's label: the largest that fits.


def lane_height(view: View) -> int:
    return 42 if view.presenter.thin_lanes else 54 if view.presenter.days_a_page else 84


def height_around_rows() -> int:
    return 2 * MARGIN + HEAD + RULER + FOOT


class PagePainter:
    def __init__(self, painter: QPainter, size: QSizeF, view: View, page: Page, pen: Pen) -> None:
        self._painter, self._view, self._page, self._pen = painter, view, page, pen
        self._write, self._rule = partial(pen.write, painter), partial(rule, painter)
        self._area = QRectF(MARGIN, MARGIN, size.width() - 2 * MARGIN, size.height() - 2 * MARGIN)
        self._left, self._top = self._area.left() + _GUTTER, self._area.top() + HEAD + RULER
        room, lanes = size.height() - height_around_rows(), sum(line.lanes for line in page.lines)
        self._lane = min(lane_height(view), (room - GAP * len(page.lines)) / max(1, lanes))
        self._bottom = self._top + lanes * self._lane + GAP * len(page.lines)

    def paint(self, title: str, number: str) -> None:
        area, (start, end) = self._area, self._page.span
        when = f"{period_text(start, end)}  ·  {to_moment(start).year}"
        if self._view.presenter.days_a_page:
            when = f"{'–'.join(dict.fromkeys((week_text(start), week_text(end - 1))))}  ·  {when}"
        half = area.width() / 2
        self._write(QRectF(area.left(), area.top(), half, HEAD - 20), title, 56, bold=True)
        self._write(QRectF(area.left() + half, area.top(), half, HEAD - 20), when, 46, RIGHT)
        self._paint_ruler()
        top = self._top
        for line in self._page.lines:
            self._paint_line(line, top)
            top += line.lanes * self._lane + GAP
        self._paint_foot(number)

    def _x(self, minute: int) -> float:
        start, end = self._page.span
        return self._left + (self._area.right() - self._left) * min(
            max((minute - start) / (end - start), 0), 1
        )

    def _box(self, start: int, end: int, top: float, height: float) -> QRectF:
        return QRectF(self._x(start), top, self._x(end) - self._x(start), height)

    def _paint_ruler(self) -> None:
        by_days = bool(self._view.presenter.days_a_page)
        step, outside = DAY if by_days else HOUR, self._days_outside()
        for minute in range(*self._page.span, step):
            column = self._box(
                minute, minute + step, self._top - RULER, self._bottom - self._top + RULER
            )
            if by_days and minute // DAY % 7 >= 5:
                self._painter.fillRect(column, _SHADE)
            if minute in outside:
                hatch(self._painter, column.adjusted(0, RULER, 0, 0), _OUTSIDE)
            self._rule(column.left(), column.top(), column.left(), column.bottom())
            text = day_text(minute) if by_days or not minute % DAY else time_text(minute)
            self._write(
                QRectF(column.left() + 8, column.top(), column.width() - 10, RULER),
                text,
                30,
                MIDDLE if by_days else LEFT,
                bold=True,
            )
        self._rule(self._area.right(), self._top - RULER, self._area.right(), self._bottom)
        self._rule(self._area.left(), self._top, self._area.right(), self._top, INK)

    def _days_outside(self) -> list[int]:
        """The page's days that the plan says nothing about. Left blank, they would read as off."""
        presenter = self._view.presenter
        bars = [bar for line in self._page.lines for bar in line.bars]
        return [
            day
            for day in (range(*self._page.span, DAY) if presenter.days_a_page else ())
            if not presenter.span.start < day + DAY <= presenter.span.end
            and not any(bar.start < day + DAY and day < bar.end for bar in bars)
        ]

    def _paint_line(self, line: Line, top: float) -> None:
        presenter, height = self._view.presenter, line.lanes * self._lane + GAP
        for start, end in line.unavailable:
            self._painter.fillRect(self._box(start, end, top + 1, height - 2), _AWAY)
        self._write(
            QRectF(self._area.left(), top, _GUTTER - 16, height),
            presenter.rows[line.row].name,
            34,
            bold=True,
        )
        for bar in line.bars:
            lane, lanes = bar.lane, 1
            if bar.look is Look.BREAK and line.lanes > 1:
                lane, lanes = 1, line.lanes - 1  # Below the shift, whose times stay in sight.
            box = self._box(
                bar.start, bar.end, top + GAP / 2 + lane * self._lane, lanes * self._lane
            )
            self._paint_bar(bar, box.adjusted(2, 1, -2, -1) if box.width() > 8 else box)
        self._rule(self._area.left(), top + height, self._area.right(), top + height)

    def _paint_bar(self, bar: Bar, box: QRectF) -> None:
        painter, label = self._painter, bar.label
        if bar.look is Look.BREAK:
            label = f"Break {time_text(bar.start)}"
        elif bar.look is Look.SHIFT:
            label = f"{time_text(bar.start)}–{time_text(bar.end)}"
        fill = {Look.WORK: on_paper(bar.colour), Look.SHIFT: "#ffffff", Look.BREAK: "#d0d4dc"}[
            bar.look
        ]
        painter.setBrush(QColor(fill))
        painter.setPen(QPen(QColor("#c42b2b"), 6) if bar.problem else QPen(FAINT, 1.5))
        painter.drawRoundedRect(box, 6, 6)
        ink = QColor("#ffffff") if is_dark(fill) else INK
        room, flags = box.adjusted(5, 0, -4, 0), MIDDLE.value | Qt.TextFlag.TextWordWrap.value
        for size in _SIZES:
            needed = QFontMetricsF(self._pen.font(size)).boundingRect(room, flags, label)
            if needed.width() <= room.width() and needed.height() <= room.height():
                painter.setPen(ink)
                painter.setFont(self._pen.font(size))
                painter.drawText(room, flags, label)
                return
        self._write(room, label, _SIZES[-1], MIDDLE, colour=ink)

    def _paint_foot(self, number: str) -> None:
        area, score = self._area, self._view.assessment.score
        foot = QRectF(area.left(), area.bottom() - FOOT + 30, area.width(), FOOT - 30)
        state = "" if score.feasible else not_valid(score)
        closing = "  ·  ".join(filter(None, (state, number)))
        self._write(foot, closing, 30, RIGHT, colour=FAINT)
        metrics = QFontMetricsF(self._pen.font(30))
        left, right = foot.left(), foot.right() - metrics.horizontalAdvance(closing) - 40
        for colour, meaning in self._key():
            if left + (width := metrics.horizontalAdvance(meaning) + 90) < right:
                swatch = QRectF(left, foot.center().y() - 16, 32, 32)
                if colour is _OUTSIDE:
                    hatch(self._painter, swatch, _OUTSIDE)
                else:
                    self._painter.fillRect(swatch, colour)
                box = QRectF(left + 44, foot.top(), width, foot.height())
                self._write(box, meaning, 30, colour=FAINT)
                left += width

    def _key(self) -> Iterator[tuple[QColor, str]]:
        """What this page's colours mean. Where two meanings share a colour, they are left out."""
        presenter = self._view.presenter
        if self._days_outside():
            yield _OUTSIDE, "Outside the period"
        if any(line.unavailable for line in self._page.lines):
            yield _AWAY, "Not available"
        if 1 < len(presenter.legend) <= len(WORK):
            shown = {b.colour for own in self._page.lines for b in own.bars if b.look is Look.WORK}
            for swatch in presenter.legend:
                if swatch.colour in shown:
                    yield QColor(on_paper(swatch.colour)), swatch.text
