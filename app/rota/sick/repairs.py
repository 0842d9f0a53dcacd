"""Different ways to bring cover back after an absence.

Each is a refill with the past frozen. After one is found, a stand-in's day is held as it was, so
that the next must differ. This is a greedy form of Lawler's (1972) partitioning for the k best.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from app.rota.cells import gestures
from app.rota.cells.changes import CellChanges
from app.rota.cells.entries import Away
from app.rota.month import Month, Place
from solvers.core.clock import day_text
from solvers.core.dataset import Assessment, Dataset
from solvers.core.diary import times_text
from solvers.core.sheet import Patch, Tables, patched
from solvers.core.words import listed
from solvers.shifts.edits import Edit
from solvers.shifts.model import Shift

SICK = Away("Sick")


class Difference(NamedTuple):
    place: Place
    before: Sequence[Shift]
    after: Sequence[Shift]


@dataclass(frozen=True)
class Repair:
    """`differences` are those of other people. `patch` changes the roster as it was before."""

    differences: Sequence[Difference]
    patch: Patch
    plan: Assessment

    @property
    def people(self) -> list[int]:
        return [*dict.fromkeys(own.place[0] for own in self.differences)]

    @property
    def rank(self) -> tuple[int, int, float]:
        score = self.plan.score
        return len(score.violations), len(self.differences), score.objective


class SickCall:
    def __init__(self, month: Month, person: int, days: range) -> None:
        self.month, self.person, self.days = month, person, days
        self.absence = gestures.entering(month, {(person, day): SICK for day in days})
        self.data = _with(month.assessment.data, self.absence.data_patch())
        # Someone who is ill is not the one to ask for an extra shift.
        later = range(days.stop, month.instance.days)
        self._held = [(person, day) for day in later if not month.editor.on_day(person, day)]

    @property
    def first_day(self) -> date:
        return self.month.date(self.days.start)

    def left_open(self) -> Repair:
        return self._repair([], self.absence.edit)

    def next_problem(self) -> tuple[Dataset, Tables]:
        """The data and the start for the next refill."""
        holding = gestures.pinning(self.month, self._held, True)
        start = patched(self.month.assessment.tables, holding.roster_patch())
        days_off = CellChanges(self.month, days_off=self.absence.days_off | holding.days_off)
        return _with(self.data, days_off.data_patch()), start

    def repair_from(self, found: Assessment) -> Repair:
        """It also holds one of the days that this changes, for the next."""
        was, now = (
            _by_place(self.month, self.month.editor.roster),
            _by_place(self.month, found.roster),
        )
        differences = [
            Difference(place, was.get(place, ()), now.get(place, ()))
            for place in sorted(was.keys() | now.keys())
            if _shapes(was.get(place, ())) != _shapes(now.get(place, ()))
        ]
        removed = [shift for own in differences for shift in own.before]
        added = [shift._replace(row=0, pinned=False) for own in differences for shift in own.after]
        others = [
            own
            for own in differences
            if own.place[0] != self.person or own.place[1] not in self.days
        ]
        stand_ins = sorted(others, key=lambda own: (not own.after, own.place[1] not in self.days))
        self._held += [own.place for own in stand_ins[:1]]
        return self._repair(others, Edit(removed, added))

    def _repair(self, differences: Sequence[Difference], edit: Edit) -> Repair:
        tables = self.month.assessment.tables
        patch = self.month.editor.patch(edit, tables)
        return Repair(differences, patch, self.data.assess(patched(tables, patch)))


def messages(month: Month, repair: Repair, with_times: bool = True) -> list[tuple[str, str]]:
    """Whom to tell, and what."""

    def said(shifts: Sequence[Shift]) -> str:
        return listed(
            month.instance.rules[own.rule].name
            + f" ({times_text(own.start, own.end)})"
            * (with_times or month.text_of(own) not in month.codes)
            + f" as {own.skill}" * (len(month.instance.employees[own.employee].skills) > 1)
            for own in shifts
        )

    def change(own: Difference) -> str:
        when = day_text(month.instance.midnight(own.place[1]))
        return f"{when}: {said(own.after) or 'off'} instead of {said(own.before) or 'a day off'}."

    return [
        (
            month.name(person),
            " ".join(change(own) for own in repair.differences if own.place[0] == person),
        )
        for person in repair.people
    ]


def _with(data: Dataset, patch: Patch) -> Dataset:
    return Dataset.checked(data.kind, patched(data.tables, patch)) if patch else data


def _by_place(month: Month, roster: Sequence[Shift]) -> dict[Place, list[Shift]]:
    found: dict[Place, list[Shift]] = {}
    for shift in sorted(roster):
        found.setdefault((shift.employee, month.instance.day_of(shift.start)), []).append(shift)
    return found


def _shapes(shifts: Sequence[Shift]) -> list[tuple[int, int, int, str]]:
    return [(own.start, own.end, own.rule, own.skill) for own in shifts]
