"""The people wanted on each day's shifts, by `cover` and by `staffing`, and how many are short."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solvers.shifts.model import OFF, Instance
from solvers.shifts.scoring.stated import Staffing, rulebook
from solvers.shifts.scoring.views import Duty

Types = tuple[int, ...]
"""Shift types whose people are counted as one."""


class Need(NamedTuple):
    """`wanted` of `people`, serving `skill` if there is one. `whom` is empty if all count."""

    types: Types
    people: frozenset[int]
    skill: str | None
    whom: str
    wanted: int
    rows: tuple[int, ...] = ()  # Those of `staffing` that ask for it.

    def short(self, duty: Duty) -> int:
        missing = self.wanted
        for type in self.types:
            missing -= len(self.people & duty.on(type, self.skill))
        return max(0, missing)


@lru_cache(maxsize=2)
def needs_of(instance: Instance) -> list[list[Need]]:
    """By day. Of rows that count the same people on the same shifts, the highest stands."""
    days: list[dict[object, Need]] = [{} for _ in range(instance.days)]

    def add(day: int, need: Need) -> None:
        if other := days[day].get(need[:3]):
            need = need._replace(wanted=max(need.wanted, other.wanted), rows=other.rows + need.rows)
        days[day][need[:3]] = need

    everyone = frozenset(range(len(instance.employees)))
    for day, type in np.argwhere(instance.cover.people).tolist():
        add(day, Need((type,), everyone, None, "", int(instance.cover.people[day, type])))
    for check in rulebook(instance).daily:
        if isinstance(check, Staffing) and check.cells["min"] and check.cost != 0:
            counted = check.able, check.cells["skill"], check.whom(), check.cells["min"]
            for day, groups in check.groups.items():
                for types in (own for own in groups if OFF not in own):
                    add(day, Need(types, *counted, (check.source.row,)))
    return [[*needs.values()] for needs in days]


def fewest_to_add(gaps: Iterable[tuple[Need, int]]) -> dict[Types, int]:
    """The fewest people who could fill these needs of a day, each by its amount.

    One person may fill several needs of a shift, but serves only one skill.
    """
    most = defaultdict[Types, dict[str | None, int]](dict)
    for need, amount in gaps:
        most[need.types][need.skill] = max(amount, most[need.types].get(need.skill, 0))
    return {types: max(own.pop(None, 0), sum(own.values())) for types, own in most.items()}


def in_all(amounts: dict[Types, int]) -> int:
    """People on one shift type also count for the groups that it is in, and so only once."""
    blocks: list[tuple[set[int], int]] = []
    for types in sorted(amounts, key=len):
        shared: Sequence[tuple[set[int], int]] = [b for b in blocks if b[0].intersection(types)]
        joined = set(types).union(*(own for own, _ in shared))
        blocks = [block for block in blocks if block not in shared]
        blocks.append((joined, max(amounts[types], sum(amount for _, amount in shared))))
    return sum(amount for _, amount in blocks)
