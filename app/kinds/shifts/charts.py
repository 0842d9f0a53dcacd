"""People wanted against people on shift: by the hour for each skill, and by day for each type."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from app.board.picture import Chart, Role, Series
from solvers.core.arrays import Ints
from solvers.core.clock import DAY
from solvers.core.words import figure
from solvers.shifts.edits import Edit, Editor
from solvers.shifts.model import Instance
from solvers.shifts.needs import Types, fewest_to_add, in_all, needs_of
from solvers.shifts.scoring.views import Duty

_LABELS = ("Demand", Role.NEED), ("Short", Role.SHORTFALL), ("On shift", Role.SUPPLY)


@lru_cache(maxsize=2)
def slot_times(instance: Instance) -> Ints:
    """Each slot's start on the board, and the last one's end. They wait in a repeated hour."""
    slots = range(instance.first_slot, instance.first_slot + instance.demand.shape[1] + 1)
    return np.maximum.accumulate([*map(instance.grid.wall, slots)])


class CoverChart:
    """Its parts are the skills, if there is demand by the hour, and then the types with needs."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._instance = editor, editor.instance
        self._has_demand = "uncovered" not in editor.instance.idle_terms
        self._skills = editor.instance.skills if self._has_demand else ()

    @cached_property
    def shown(self) -> Chart:
        return self._chart(self._editor.cover, self._by_day)

    def after(self, edit: Edit) -> Chart:
        cover, by_day = self._editor.cover.copy(), self._by_day.copy()
        for skill, changes in self._editor.cover_changes(edit).items():
            cover[skill, list(changes)] += np.array(list(changes.values()), np.int64)
        for duty in self._editor.duties_after(edit) if self._groups else ():
            lacking = [need.short(duty) for need in needs_of(self._instance)[duty.day]]
            by_day[:, :, duty.day] = self._count(duty, lacking)
        return self._chart(cover, by_day)

    def focus(self, skill: str | None, types: Types) -> int | None:
        """The part that a shift or a gap belongs to."""
        if skill is not None and skill in self._skills:
            return self._skills.index(skill)
        within = (n for n, own in enumerate(self._groups) if types and {*types} <= {*own})
        return next((len(self._skills) + place for place in within), None)

    @cached_property
    def _groups(self) -> list[Types]:
        return _wanted(self._instance)[0]

    @cached_property
    def _by_day(self) -> Ints:
        """Those short and those on shift, each by group and day. The last group is the whole."""
        counts = np.zeros((2, len(self._groups) + 1, self._instance.days), np.int64)
        for day in range(self._instance.days) if self._groups else ():
            counts[:, :, day] = self._count(self._editor.duty(day), self._editor.shortfalls(day))
        return counts

    @cached_property
    def _every_type(self) -> set[int]:
        given = (n for n, rule in enumerate(self._instance.rules) if not rule.by_hand)
        return {*given}.union(*self._groups)

    def _count(self, duty: Duty, lacking: Sequence[int]) -> tuple[list[int], list[int]]:
        """One day of `_by_day`. `lacking` has an amount for each of its needs."""
        gaps = zip(needs_of(self._instance)[duty.day], lacking, strict=True)
        short, groups = fewest_to_add(gaps) if any(lacking) else {}, self._groups
        there = {type: len(duty.on(type)) for type in self._every_type}
        return (
            [*(short.get(own, 0) for own in groups), in_all(short)],
            [sum(map(there.__getitem__, own)) for own in (*groups, there)],
        )

    def _chart(self, cover: Ints, by_day: Ints) -> Chart:
        instance = self._instance
        days = instance.midnight(0) + DAY * np.arange(instance.days + 1)
        titles = (" + ".join(instance.rules[n].name for n in own) for own in self._groups)
        *parts, whole = (
            _chart(title, days, counts, 1, "")
            for title, *counts in zip(
                (*titles, "All shifts"), _wanted(instance)[1], *by_day, strict=True
            )
        )
        if self._has_demand:
            by_hour = np.array([instance.demand, (instance.demand - cover).clip(min=0), cover])
            times, size = slot_times(instance), instance.slot_hours
            parts[:0] = (
                _chart(name or "By the hour", times, by_hour[:, row], size, " h")
                for row, name in enumerate(instance.skills)
            )
            title = "By the hour" if instance.skills == [""] else "All skills"
            whole = _chart(title, times, by_hour.sum(axis=1), size, " h")
        return whole._replace(parts=parts)


@lru_cache(maxsize=2)
def _wanted(instance: Instance) -> tuple[list[Types], Ints]:
    """The groups of shift types, and the people wanted by group and day, with the whole last."""
    days = [fewest_to_add((need, need.wanted) for need in own) for own in needs_of(instance)]
    capped = ((rule,) for rule in np.flatnonzero(instance.cover.over.any(axis=0)).tolist())
    groups = sorted({*capped}.union(*days), key=lambda types: (len(types), types))
    wanted = [[*(day.get(types, 0) for types in groups), in_all(day)] for day in days]
    return groups, np.array(wanted, np.int64).T


def _chart(title: str, times: Ints, counts: Iterable[Ints], size: float, unit: str) -> Chart:
    """`counts` are those wanted, those short and those on shift."""
    series = [
        Series(*label, times, np.append(own, 0.0))
        for label, own in zip(_LABELS, counts, strict=True)
    ]
    short = series[1].values.sum()
    return Chart(title, series, f"{figure(short * size)}{unit} short" if short else "met")
