"""One page of the board, in black on white. Lengths are in quarters of a point."""

from collections.abc import Iterator

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from app.board.picture import Bar, Look, Span
from app.exports.pages import Line, Page
from app.look.changes import not_valid
from app.look.colours import WORK, is_dark, on_paper
from app.view import View
from solvers.core.clock import DAY, HOUR, day_text, period_text, time_text, to_moment, week_text

UNITS_A_POINT = 4
MARGIN, HEAD, RULER, FOOT, GAP = 100, 100, 60, 90, 12
_GUTTER = 380
_INK, _FAINT, _RULE, _SHADE, _AWAY = map(
    QColor, ("#10151f", "#555d6b", "#c5cad3", "#f1f2f5", "#dfe2e8")
)
_OUTSIDE = QColor("#a9b0bc")
_Align = Qt.AlignmentFlag
_LEFT, _MIDDLE, _RIGHT = (
    _Align.AlignVCenter | side
    for side in (_Align.AlignLeft, _Align.AlignHCenter, _Align.AlignRight)
)
_SIZES = 32, 28, 24, 21  # Of a bar's label: the largest that fits.


def lane_height(view: View) -> int:
    return 42 if view.presenter.thin_lanes else 54 if view.presenter.days_a_page else 84


def height_around_rows() -> int:
    return 2 * MARGIN + HEAD + RULER + FOOT


class PagePainter:
    def __init__(self, painter: QPainter, size: QSizeF, view: View, page: Page) -> None:
        self._painter, self._view, self._page = painter, view, page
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
        self._write(QRectF(area.left() + half, area.top(), half, HEAD - 20), when, 46, _RIGHT)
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
                self._hatch(column.adjusted(0, RULER, 0, 0))
            self._rule(column.left(), column.top(), column.left(), column.bottom())
            text = day_text(minute) if by_days or not minute % DAY else time_text(minute)
            self._write(
                QRectF(column.left() + 8, column.top(), column.width() - 10, RULER),
                text,
                30,
                _MIDDLE if by_days else _LEFT,
                bold=True,
            )
        self._rule(self._area.right(), self._top - RULER, self._area.right(), self._bottom)
        self._rule(self._area.left(), self._top, self._area.right(), self._top, _INK)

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

    def _hatch(self, box: QRectF) -> None:
        self._painter.save()
        self._painter.setClipRect(box)
        for x in range(int(box.left() - box.height()) // 16 * 16, int(box.right()), 16):
            self._rule(x, box.bottom(), x + box.height(), box.top(), _OUTSIDE)
        self._painter.restore()

    def _paint_line(self, line: Line, top: float) -> None:
        presenter, height = self._view.presenter, line.lanes * self._lane + GAP
        for start, end in self._away(line):
            self._painter.fillRect(self._box(start, end, top + 1, height - 2), _AWAY)
        for start, end, text in line.captions:
            if (box := self._box(start, end, top, height)).width():
                self._write(box, text, _SIZES[1], _MIDDLE, colour=_FAINT)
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

    def _away(self, line: Line) -> list[Span]:
        """A page by days has no place for a part of one."""
        by_days = self._view.presenter.days_a_page
        return [own for own in line.unavailable if not by_days or own.end - own.start >= DAY]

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
        painter.setPen(QPen(QColor("#c42b2b"), 6) if bar.problem else QPen(_FAINT, 1.5))
        painter.drawRoundedRect(box, 6, 6)
        ink = QColor("#ffffff") if is_dark(fill) else _INK
        room, flags = box.adjusted(5, 0, -4, 0), _MIDDLE.value | Qt.TextFlag.TextWordWrap.value
        for size in _SIZES:
            needed = QFontMetricsF(self._font(size)).boundingRect(room, flags, label)
            if needed.width() <= room.width() and needed.height() <= room.height():
                painter.setPen(ink)
                painter.drawText(room, flags, label)
                return
        self._write(room, label, _SIZES[-1], _MIDDLE, colour=ink)

    def _paint_foot(self, number: str) -> None:
        area, score = self._area, self._view.assessment.score
        foot = QRectF(area.left(), area.bottom() - FOOT + 30, area.width(), FOOT - 30)
        state = "" if score.feasible else not_valid(score)
        closing = "  ·  ".join(filter(None, (state, number)))
        self._write(foot, closing, 30, _RIGHT, colour=_FAINT)
        metrics = QFontMetricsF(self._font(30))
        left, right = foot.left(), foot.right() - metrics.horizontalAdvance(closing) - 40
        for colour, meaning in self._key():
            if left + (width := metrics.horizontalAdvance(meaning) + 90) < right:
                swatch = QRectF(left, foot.center().y() - 16, 32, 32)
                if colour is _OUTSIDE:
                    self._hatch(swatch)
                else:
                    self._painter.fillRect(swatch, colour)
                box = QRectF(left + 44, foot.top(), width, foot.height())
                self._write(box, meaning, 30, colour=_FAINT)
                left += width

    def _key(self) -> Iterator[tuple[QColor, str]]:
        """What this page's colours mean. Where two meanings share a colour, they are left out."""
        presenter = self._view.presenter
        if self._days_outside():
            yield _OUTSIDE, "Outside the period"
        if any(map(self._away, self._page.lines)):
            yield _AWAY, "Not available"
        if 1 < len(presenter.legend) <= len(WORK):
            shown = {b.colour for own in self._page.lines for b in own.bars if b.look is Look.WORK}
            for swatch in presenter.legend:
                if swatch.colour in shown:
                    yield QColor(on_paper(swatch.colour)), swatch.text

    def _rule(self, x: float, y: float, to_x: float, to_y: float, colour: QColor = _RULE) -> None:
        self._painter.setPen(QPen(colour, 2))
        self._painter.drawLine(round(x), round(y), round(to_x), round(to_y))

    def _font(self, size: int, bold: bool = False) -> QFont:
        font = self._painter.font()
        font.setPixelSize(size)
        font.setBold(bold)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        font.setFeature(QFont.Tag("liga"), 0)  # A search of the PDF must find "Kofi".
        self._painter.setFont(font)
        return font

    def _write(
        self,
        box: QRectF,
        text: str,
        size: int,
        align: Qt.AlignmentFlag = _LEFT,
        bold: bool = False,
        colour: QColor = _INK,
    ) -> None:
        """On one line, a little smaller or else cut short if it is too long."""
        text = " ".join(text.splitlines())
        width = QFontMetricsF(self._font(size, bold)).horizontalAdvance(text)
        size = (
            max(round(0.8 * size), min(size, int(size * box.width() / max(1, width))))
            if size > _SIZES[-1]
            else size
        )
        text = QFontMetricsF(self._font(size, bold)).elidedText(
            text, Qt.TextElideMode.ElideRight, box.width() + 1
        )
        self._painter.setPen(colour)
        self._painter.drawText(box, align.value | Qt.TextFlag.TextDontClip.value, text)
