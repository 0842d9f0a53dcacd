"""Rows that are worked out when they are first asked for. A hidden board asks for few."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from app.board.picture import Row


class LazyRows(Sequence[Row]):
    def __init__(self, count: int, make: Callable[[int], Row]) -> None:
        self._numbers, self._row = range(count), cache(make)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, place: Any) -> Any:
        found = self._numbers[place]
        return self._row(found) if isinstance(found, int) else [*map(self._row, found)]
