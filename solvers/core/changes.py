"""Counting how far one roster is from another."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable

from solvers.core.sheet import Sheet, Tables

Placements = Callable[[Sheet], Iterable[tuple[Hashable, Hashable]]]
"""For each assignment: what it decides, such as a task or someone's day, and how."""


def by_columns(unit: tuple[str, ...], decision: tuple[str, ...]) -> Placements:
    def placements(sheet: Sheet) -> Iterable[tuple[Hashable, Hashable]]:
        units, decisions = (
            zip(*map(sheet.values, names), strict=True) for names in (unit, decision)
        )
        return zip(units, decisions, strict=True)

    return placements


def count_changes(placements: Placements, before: Tables, after: Tables) -> int:
    """An assignment that is added, dropped, or replaced by another of its unit is one change."""
    old, new = (Counter(placements(roster["assignments"])) for roster in (before, after))
    dropped, added = (
        Counter(unit for unit, _ in only.elements()) for only in (old - new, new - old)
    )
    return (dropped | added).total()
