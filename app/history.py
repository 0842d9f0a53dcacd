"""Undo and redo. Unlike Qt's stack, it stays as it was when a step fails to save."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial


@dataclass(frozen=True)
class Step:
    title: str
    undo: Callable[[], object]
    redo: Callable[[], object]


class History:
    def __init__(self) -> None:
        self._done: list[Step] = []
        self._undone: list[Step] = []

    @property
    def undo_title(self) -> str | None:
        return self._done[-1].title if self._done else None

    @property
    def redo_title(self) -> str | None:
        return self._undone[-1].title if self._undone else None

    def record(self, step: Step) -> None:
        """Note a step that has just been made."""
        self._done.append(step)
        self._undone.clear()

    @contextmanager
    def as_one(self, title: str) -> Iterator[None]:
        """The steps made within become one. If one of them fails, those before it are undone."""
        first, undone = len(self._done), [*self._undone]
        try:
            yield
        except Exception:
            while len(self._done) > first:
                self._done.pop().undo()
            self._undone = undone
            raise
        if steps := self._done[first:]:
            back = [Step(own.title, own.redo, own.undo) for own in reversed(steps)]
            self._done[first:] = [Step(title, partial(_make_all, back), partial(_make_all, steps))]

    def undo(self) -> None:
        if self._done:
            self._done[-1].undo()
            self._undone.append(self._done.pop())

    def redo(self) -> None:
        if self._undone:
            self._undone[-1].redo()
            self._done.append(self._undone.pop())


def _make_all(steps: Sequence[Step]) -> None:
    for place, step in enumerate(steps):
        try:
            step.redo()
        except Exception:
            for made in reversed(steps[:place]):
                made.undo()
            raise
