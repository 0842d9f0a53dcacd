"""The grid's commands. Each works out its changes and offers them, to be saved in one step."""

from collections.abc import Mapping
from functools import cache

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from app.look.blocks import Block, block_in, block_text
from app.rota.cells import gestures
from app.rota.cells.changes import CellChanges
from app.rota.cells.entries import Entry, Reader
from app.rota.grid.state import Misentries, Misentry, Selection
from app.rota.grid.view import Grid
from app.rota.month import Place
from solvers.core.errors import InputError
from solvers.core.words import counted, listed, quoted

_MOST_CELLS_PREVIEWED = 400


class Editing(QObject):
    changed = Signal(object, object)  # CellChanges, and the Misentries that then remain.
    previewed = Signal()
    refused = Signal(str)

    def __init__(self, grid: Grid) -> None:
        super().__init__(grid)
        self._grid, self._state = grid, grid.state

    def preview(self, changes: CellChanges | None, target: Selection | None = None) -> None:
        is_large = changes and len(changes.removed) + len(changes.added) > _MOST_CELLS_PREVIEWED
        self._state.preview, self._state.target = None if is_large else changes, target
        self._grid.viewport().update()
        self.previewed.emit()

    def typing(self, text: str) -> CellChanges:
        """Into all of the selection. Raises ValueError, with a sentence."""
        entry = Reader(self._grid.month).read(text)
        return gestures.entering(self._grid.month, dict.fromkeys(self._grid.places, entry))

    def type(self, text: str) -> bool:
        """Whether it could be read."""
        try:
            self._offer(self.typing(text), self._grid.places)
        except ValueError:
            self._write({place: text for place in [self._grid.current] if place}, "Type")
            return False
        return True

    def enter(self, entries: Mapping[Place, Entry], verb: str = "") -> None:
        self._offer(gestures.entering(self._grid.month, entries, verb), [*entries])

    def clear(self) -> None:
        """A wrong entry goes first, and leaves what lies under it."""
        month, places = self._grid.month, self._grid.places
        if len(self._without(places)) < len(self._state.misentries):
            self._offer(CellChanges(month, "Clear what could not be read"), places)
        else:
            self._offer(gestures.clearing(month, places), places)

    def toggle_pins(self) -> None:
        month, places = self._grid.month, self._grid.places
        self._offer(gestures.pinning(month, places, not gestures.are_pinned(month, places)), [])

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(block_text(self._texts(self._state.selection)))

    def cut(self) -> None:
        self.copy()
        self.clear()

    def paste(self) -> None:
        """A block repeats over a larger selection. With names beside it, it goes to those."""
        try:
            block = block_in(QGuiApplication.clipboard().text())
        except InputError as error:
            self.refused.emit(str(error))
            return
        grid, (rows, days) = self._grid, (self._state.selection.rows, self._state.selection.days)
        if not (block and grid.shape.people):
            return
        numbers, reader = (
            {grid.month.name(own).casefold(): own for own in grid.shape.people},
            Reader(grid.month),
        )
        names = [row[0].strip().casefold() for row in block]
        if len(block[0]) > 1 and any(name in numbers and not _read(reader, name) for name in names):
            if unknown := [
                quoted(row[0]) for row in block if row[0].strip().casefold() not in numbers
            ]:
                self.refused.emit(
                    f"Nothing was pasted: nobody here is called {listed(unknown, 'or')}."
                )
                return
            people, block = [numbers[name] for name in names], [row[1:] for row in block]
        else:
            height = len(rows) if len(rows) % len(block) == 0 else len(block)
            people = grid.shape.people[rows.start : rows.start + height]
        width = len(days) if len(days) % len(block[0]) == 0 else len(block[0])
        lacking = {
            "row": len(block) - len(people),
            "day": days.start + width - grid.month.instance.days,
        }
        if too_many := [counted(count, noun) for noun, count in lacking.items() if count > 0]:
            self.refused.emit(f"Nothing was pasted: it has {' and '.join(too_many)} too many.")
        else:
            self._write(_tiled(block, people, range(days.start, days.start + width)), "Paste")

    def fill(self, is_down: bool) -> None:
        """From the selection's first row or day or, if it has only one, from the one before."""
        rows, days = self._state.selection.rows, self._state.selection.days
        top = rows[0] - (is_down and len(rows) == 1)
        left = days[0] - (not is_down and len(days) == 1)
        if self._grid.current and top >= 0 and left >= 0:
            corner = (top, days[-1]) if is_down else (rows[-1], left)
            self.repeat(
                Selection((top, left), corner), Selection((top, left), (rows[-1], days[-1]))
            )

    def repeating(self, source: Selection, target: Selection) -> CellChanges:
        reader = Reader(self._grid.month)
        texts = self._repeated(source, target)
        entries = {place: own for place in texts if (own := _read(reader, texts[place]))}
        return gestures.entering(self._grid.month, entries, "Fill")

    def repeat(self, source: Selection, target: Selection) -> None:
        self._write(self._repeated(source, target), "Fill")

    def swapping(self, target: Selection) -> CellChanges:
        pairs = zip(self._grid.places, self._grid.places_in(target), strict=True)
        return gestures.swapping(self._grid.month, dict(pairs))

    def swap(self, target: Selection) -> None:
        self._offer(self.swapping(target), [])
        self._grid.select(target)

    def text_in(self, place: Place) -> str:
        return self._texts_of([place])[0]

    def _repeated(self, source: Selection, target: Selection) -> dict[Place, str]:
        block, people = self._texts(source), self._grid.shape.people
        return {
            (people[row], day): texts[(day - source.days.start) % len(texts)]
            for row in target.rows
            for texts in [block[(row - source.rows.start) % len(block)]]
            for day in target.days
            if not source.holds(row, day)
        }

    def _texts(self, selection: Selection) -> Block:
        texts, width = self._texts_of(self._grid.places_in(selection)), len(selection.days)
        return [texts[first : first + width] for first in range(0, len(texts), width)]

    def _texts_of(self, places: list[Place]) -> list[str]:
        month, reader = self._grid.month, Reader(self._grid.month)
        wrong = (self._state.misentries.get((month.name(p), month.date(d))) for p, d in places)
        return [
            own.text if own else reader.text_in(*place)
            for place, own in zip(places, wrong, strict=True)
        ]

    def _write(self, texts: Mapping[Place, str], verb: str) -> None:
        """What cannot be read stays in its cell, and the rest is entered."""
        month, entries, wrong = self._grid.month, dict[Place, Entry](), Misentries()
        read = cache(Reader(month).read)
        for (person, day), text in texts.items():
            try:
                entries[person, day] = read(text)
            except ValueError as error:
                wrong[month.name(person), month.date(day)] = Misentry(text.strip(), str(error))
        changes = gestures.entering(month, entries, verb)
        changes.title = f"{verb}: {gestures.places_text(month, texts)}"
        self.preview(None)
        self.changed.emit(changes, self._without([*texts]) | wrong)

    def _offer(self, changes: CellChanges, overwritten: list[Place]) -> None:
        self.preview(None)
        self.changed.emit(changes, self._without(overwritten))

    def _without(self, places: list[Place]) -> Misentries:
        month, wrong = self._grid.month, self._state.misentries
        gone = {(month.name(person), month.date(day)) for person, day in places if wrong}
        return {place: own for place, own in wrong.items() if place not in gone}


def _read(reader: Reader, text: str) -> Entry | None:
    try:
        return reader.read(text)
    except ValueError:
        return None


def _tiled(block: Block, people: list[int], days: range) -> dict[Place, str]:
    return {
        (person, day): block[row % len(block)][column % len(block[0])]
        for row, person in enumerate(people)
        for column, day in enumerate(days)
    }
