"""One paint event of a board view, from the ground up."""

from collections.abc import Callable, Sequence
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPen

from app.board import painting, strips
from app.board.axis import GUTTER
from app.board.bars import BarPainter
from app.board.lines import Line
from app.board.picture import Bar, Row, RowContent, Span
from app.board.stage import Stage
from app.look import theme
from app.look.icons import icon
from app.look.text import resized
from app.look.writer import writer_for
from solvers.core.clock import WEEK

_MOST_WEEKS_NOTED = 3


class LineInView(NamedTuple):
    line: Line
    top: int
    height: int


class Scene:
    def __init__(self, painter: QPainter, stage: Stage, area: QRect, lane_height: int) -> None:
        self._painter, self._stage, self._axis = painter, stage, stage.axis
        self._area, self._lane_height = area, lane_height
        self._timeline = area.adjusted(GUTTER, 0, 0, 0)
        self._colours, self._font = theme.current(), painter.font()
        self._writer = writer_for(painter, self._font)

    def paint_ground(self, lines: Sequence[LineInView]) -> None:
        painter = self._painter
        painter.fillRect(self._area, theme.colour(self._colours.surface))
        people = [(line.row, top, height) for line, top, height in lines if line.row is not None]
        self._paint_row_grounds(people)
        for row, top, _ in people:
            self._paint_name(self._stage.presenter.rows[row], top)
        painter.fillRect(GUTTER - 1, 0, 1, self._area.height(), theme.colour(self._colours.line))
        if lines:
            strips.paint_calendar(painter, self._axis, self._area.height())

    def paint_hint(self, hint: str) -> None:
        self._painter.setPen(theme.colour(self._colours.faint))
        self._painter.drawText(self._timeline, Qt.AlignmentFlag.AlignCenter, hint)

    def paint_work(self, lines: Sequence[LineInView], takes_unplanned: bool) -> None:
        painter, stage, axis = self._painter, self._stage, self._axis
        painter.setClipRect(self._timeline)
        middle = painting.BAR_INSET + self._lane_height // 2 - 1
        threads = (
            painting.span_rects(axis, line.content().threads, top + middle, 2)
            for line, top, _ in lines
        )
        painting.fill_all(painter, list(chain(*threads)), theme.colour(self._colours.faint, 0.4))

        self._paint_captions(lines)
        self._paint_trips(lines)
        self._paint_shifts(lines)
        bars = BarPainter(painter, resized(self._font, 0.85), self._lane_height - 1)
        for line, top, _ in lines:
            bars.paint_line(axis, line, top)
            sought, marked = self._sought_in_labels(line), line.row in stage.selected_rows
            boxes = painting.bar_boxes(
                axis, line.bars(axis) if sought or marked else (), top, self._lane_height
            )
            for bar, *place in boxes:
                if sought not in bar.label.casefold():
                    bars.veil(*place)
            if marked:
                self._mark_selection(bars, boxes)
                if not stage.proposal:
                    self._paint_leeway(
                        [b for b in line.bars(axis) if b.keys[0] in stage.selected], top
                    )

        self._paint_wishes(lines)

        if stage.proposal:
            tops: dict[int | None, int] = (
                {None: 0} if takes_unplanned else {line.row: top for line, top, *_ in lines}
            )
            for row, bar in stage.proposal.ghosts:
                if row in tops:
                    self._paint_leeway(
                        [bar] if bar.keys[0] in stage.proposal.keys else [], tops[row]
                    )
                    shown = bar.as_day() if bar.fills_day and not axis.shows_hours else bar
                    for box in painting.bar_boxes(axis, [shown], tops[row], self._lane_height):
                        bars.paint_ghost(box, row is None or not stage.proposal.change.broken)

    def _paint_captions(self, lines: Sequence[LineInView]) -> None:
        """Each stays in view while some of its span is."""
        painter, axis = self._painter, self._axis
        for line, top, _ in lines:
            for start, end, text in line.content().captions:
                left, right = axis.x(max(start, axis.left)) + 4, axis.x(min(end, axis.right))
                if right - left > 14:
                    writer = writer_for(painter, resized(self._font, 0.85))
                    middle = top + painting.BAR_INSET + self._lane_height // 2
                    painter.setPen(theme.colour(self._colours.faint))
                    writer.write(painter, left, middle, writer.elided(text, int(right - left)))

    def _paint_wishes(self, lines: Sequence[LineInView]) -> None:
        """With a tick or a cross, so that colour is not all that tells them apart."""
        painter, colours, axis = self._painter, self._colours, self._axis
        writer = writer_for(painter, resized(self._font, 0.8))
        for line, top, height in lines:
            middle = top + height - painting.BAR_INSET - self._lane_height // 2
            for start, end, text, is_granted in line.content().wishes:
                if start < axis.right and axis.left < end:
                    left, width = axis.x(start) + 1, (end - start) * axis.scale - 2
                    tone = colours.good if is_granted else colours.bad
                    box = QRectF(
                        left, middle - writer.height / 2 - 1, max(1, width), writer.height + 2
                    )
                    painter.fillRect(box, theme.colour(tone, 0.14 if width > 14 else 0.7))
                    if width > 14:
                        painter.setPen(theme.colour(tone))
                        said = f"{'✓' if is_granted else '✗'} {text}"
                        writer.write(
                            painter,
                            left + 3,
                            middle,
                            writer.elided(said, int(width) - 4) if width > 34 else said[0],
                        )

    def _paint_trips(self, lines: Sequence[LineInView]) -> None:
        inset, height = painting.BAR_INSET + self._lane_height // 4, self._lane_height // 2
        trips = (
            painting.span_rects(self._axis, line.content().trips, top + inset, height)
            for line, top, _ in (lines if self._axis.shows_hours else ())
        )
        hatching = QBrush(theme.colour(self._colours.faint), Qt.BrushStyle.BDiagPattern)
        painting.fill_all(self._painter, list(chain(*trips)), hatching)

    def _paint_leeway(self, bars: Sequence[Bar], top: int) -> None:
        painter, accent = self._painter, self._colours.accent
        for bar in bars:
            own = top + 1 + bar.lane * self._lane_height, self._lane_height + 2
            painter.setPen(QPen(theme.colour(accent), 1, Qt.PenStyle.DashLine))
            painter.setBrush(theme.colour(accent, 0.12))
            for rect in painting.span_rects(self._axis, filter(None, [bar.leeway]), *own):
                painter.drawRect(rect)
        painter.setBrush(Qt.BrushStyle.NoBrush)

    def _paint_shifts(self, lines: Sequence[LineInView]) -> None:
        """Frames, with their breaks shaded and the preparation after those hatched."""
        painter, colours, inset = self._painter, self._colours, painting.BAR_INSET

        def rects(spans: Callable[[RowContent], Sequence[Span]]) -> list[QRect]:
            return [
                rect
                for line, top, height in lines
                for rect in painting.span_rects(
                    self._axis, spans(line.content()), top + inset, height - 2 * inset
                )
            ]

        if frames := [rect.adjusted(0, 0, -2, 0) for rect in rects(attrgetter("frames"))]:
            painting.fill_all(painter, frames, theme.colour(colours.accent, 0.07))
            painting.fill_all(
                painter, rects(attrgetter("breaks")), theme.colour(colours.faint, 0.3)
            )
            hatching = QBrush(theme.colour(colours.faint, 0.6), Qt.BrushStyle.BDiagPattern)
            painting.fill_all(painter, rects(attrgetter("preparations")), hatching)
            painter.setPen(theme.colour(colours.accent, 0.45))
            painter.drawRects(frames)

    def _mark_selection(self, bars: BarPainter, boxes: Sequence[painting.Box]) -> None:
        """Frame it or, while it is being dragged, veil it."""
        selected, dragging = self._stage.selected, self._stage.takers is not None
        last = next(reversed(selected))
        for bar, left, top, width in boxes:
            if not (chosen := [place for place, key in enumerate(bar.keys) if key in selected]):
                continue
            box = width / len(bar.keys)
            if bar.block and last in bar.keys and len(selected) > 1:
                bars.point_at(left + box * (bar.keys.index(last) + 0.5), top)
            first, end = (chosen[0], chosen[-1] + 1) if bar.block else (0, len(bar.keys))
            (bars.veil if dragging else bars.frame)(left + box * first, top, box * (end - first))

    def paint_band(self, band: QRectF) -> None:
        self._painter.setPen(theme.colour(self._colours.accent))
        self._painter.setBrush(theme.colour(self._colours.accent, 0.12))
        self._painter.drawRect(band)

    def _sought_in_labels(self, line: Line) -> str:
        """In a row that Find kept only for some of its work, the other work fades."""
        sought = self._stage.sought
        if not sought or line.row is None or line.bars(self._axis) is not line.content().bars:
            return ""
        return "" if sought in self._stage.presenter.search_text(line.row).casefold() else sought

    def _paint_row_grounds(self, people: Sequence[tuple[int, int, int]]) -> None:
        painter, stage, colours = self._painter, self._stage, self._colours
        width = self._area.width()
        unavailable: list[QRect] = []
        for row, top, height in people:
            if stage.takers is not None and row in stage.takers:
                painter.fillRect(0, top, width, height, theme.colour(colours.good, 0.2))
            elif row == stage.selected_row:
                painter.fillRect(0, top, GUTTER, height, theme.colour(colours.accent, 0.16))
            unavailable += painting.span_rects(
                self._axis, stage.presenter.content(row).unavailable, top, height
            )
        painting.fill_all(painter, unavailable, theme.colour(colours.unavailable))
        rules = [QRect(0, top + height - 1, width, 1) for _, top, height in people]
        painting.fill_all(painter, rules, theme.colour(colours.line, 0.6))

    def _weekly_note(self, person: Row) -> str:
        """For each week that is mostly in view, if that leaves room for the name."""
        first, last = (round(edge / WEEK) for edge in (self._axis.left, self._axis.right))
        middle = int((self._axis.left + self._axis.minutes / 2) // WEEK)
        notes = [
            person.weekly[week] for week in range(first, last) or [middle] if week in person.weekly
        ]
        if len(notes) == 1:
            return f"{notes[0]} h"
        fits = self._writer.width(" ".join(notes)) + self._writer.width(person.name) < GUTTER - 28
        return " ".join(notes) if 0 < len(notes) <= _MOST_WEEKS_NOTED and fits else person.note

    def _paint_name(self, person: Row, top: int) -> None:
        painter, colours, writer = self._painter, self._colours, self._writer
        middle = top + painting.BAR_INSET + self._lane_height // 2
        note = self._weekly_note(person) if person.weekly else person.note
        right = GUTTER - 8 - writer.width(note)
        painter.setPen(theme.colour(colours.faint))
        writer.write(painter, right, middle, note)
        if person.problem:
            right -= 18
            icon("problem", colours.bad).paint(painter, right, middle - 7, 14, 14)
        painter.setPen(theme.colour(colours.text if person.load else colours.faint))
        writer.write(painter, 12, middle, writer.elided(person.name, right - 18))
        if person.facts:
            small = writer_for(painter, resized(self._font, 0.85))
            painter.setPen(theme.colour(colours.faint))
            for lane, (label, value) in enumerate(person.facts, 1):
                small.write(painter, 12, middle + lane * self._lane_height, label)
                small.write(
                    painter,
                    GUTTER - 8 - small.width(value),
                    middle + lane * self._lane_height,
                    value,
                )
            painter.setFont(writer.font)
