"""Lists of people and of shift types as people type them, which only the known names can settle."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from solvers.core.cells import NOT
from solvers.core.schema import Column
from solvers.shifts.data.lists import ANY_SHIFT, DAY_OFF

_SYNONYMS = {"all": ANY_SHIFT, "any shift": ANY_SHIFT, "day off": DAY_OFF}
_EVERYONE = ("all", "any", "anyone", "everyone", "everybody")
_SEPARATOR = re.compile(r"([,|\r\n])")
_NOT = re.compile(r"^\s*(?:not|except)\s+", re.IGNORECASE)
_MOST_PIECES = 9  # Of one name, with the separators between them.


class Speller:
    """What cannot be understood is left as it is, for the checks to refuse."""

    def __init__(self, column: Column, names: Iterable[str], folded: Callable[[str], str]) -> None:
        self._column, self._known = column, {*names, *column.type.choices}
        self._fold = folded
        self._spellings = defaultdict[str, list[str]](list)
        for name in self._known:
            self._spellings[self._folded(name)].append(name)
        for word, meant in _SYNONYMS.items():
            if meant in column.type.choices:
                self._spellings.setdefault(word, [meant])

    def spelled(self, cell: Any) -> Any:
        if not cell:
            return cell
        if isinstance(cell[0], tuple):
            return tuple(map(self.spelled, cell))
        if len(cell) == 1 and self._is_everyone(cell[0]):
            return None
        return tuple(dict.fromkeys(item for text in cell for item in self._items(text)))

    def _folded(self, name: str) -> str:
        return self._fold(name).replace(", ", ",").replace(" ,", ",")

    def _is_everyone(self, text: str) -> bool:
        key = self._folded(text)
        return self._column.optional and key in _EVERYONE and not self._spellings.get(key)

    def _items(self, text: str) -> list[str]:
        items = list(self._longest_first(_SEPARATOR.split(text)))
        barring = [item.startswith(NOT) for item in items]
        # `not Ada, Ben` may or may not take out Ben.
        return items if items and barring == sorted(barring) else [text]

    def _longest_first(self, pieces: list[str]) -> Iterator[str]:
        """A separator inside a known name, as in `Smith, Ada`, is part of it."""
        while pieces:
            sizes = range(min(len(pieces), _MOST_PIECES), 0, -2)
            found = ((n, item) for n in sizes if (item := self._item("".join(pieces[:n]).strip())))
            size, item = next(found, (1, _NOT.sub(NOT, pieces[0]).strip()))
            if item:
                yield item
            pieces = pieces[size + 1 :]

    def _item(self, text: str) -> str | None:
        if name := self._name(text):
            return name
        if (barred := _NOT.match(text)) and (name := self._name(text[barred.end() :])):
            return NOT + name
        return None

    def _name(self, text: str) -> str | None:
        matches = [text] if text in self._known else self._spellings.get(self._folded(text), [])
        return matches[0] if len(matches) == 1 else None
