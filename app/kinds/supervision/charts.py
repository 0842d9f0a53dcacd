"""The bandwidth of one operator and of the team, as it is and as an edit would make it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from app.board.picture import Chart, Role, Series
from app.kinds.steps import changing, plus, summed
from app.kinds.supervision.bars import on_board
from solvers.core.words import named
from solvers.supervision.edits import Edit, Editor
from solvers.supervision.model import FULL, Assignment, Roster

Heights = list[tuple[int, int, float]]
NOBODY = Chart("Shift", (), "Select a shift to see how its bandwidth is used.", unit="%")
_TEAM_HINT = "The bandwidth of all operators appears here, counted in people."


class BandwidthCharts:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._instance = editor, editor.instance

    def of_operator(self, operator: int, edit: Edit | None = None) -> Chart:
        before = self._editor.parts[operator]
        after = edit[operator] if edit else before
        now = _series("Used", Role.NEED, self._used(after.assignments, 100))
        used = [now]
        if edit:
            used = changing(_series("", Role.NEED, self._used(before.assignments, 100)), now)
        over = replace(
            now, label="", role=Role.SHORTFALL, values=now.values * (now.values > 100.001)
        )
        capacity = _series("Capacity", Role.SUPPLY, self._capacity([after], 100))
        name = named("Operator", self._instance.operators[operator].name)
        return Chart(name, [*used, over, capacity], unit="%")

    @cached_property
    def of_team(self) -> Chart:
        parts = self._editor.parts
        used = self._used((item for part in parts for item in part.assignments), 1)
        capacity = _series("Capacity", Role.SUPPLY, self._capacity(parts, 1))
        return Chart("Team", [_series("Used", Role.NEED, used), capacity], _TEAM_HINT)

    def of_team_after(self, edit: Edit) -> Chart:
        used, capacity = self.of_team.series
        before = [self._editor.parts[operator] for operator in edit]
        old, new = (
            {item for part in parts for item in part.assignments}
            for parts in (before, edit.values())
        )
        work = self._used(old - new, -1) + self._used(new - old, 1)
        hours = self._capacity(before, -1) + self._capacity(edit.values(), 1)
        after = plus(used, _series("", Role.NEED, work))
        return Chart(
            "Team", [*changing(used, after), plus(capacity, _series("", Role.SUPPLY, hours))]
        )

    def _used(self, assignments: Iterable[Assignment], scale: int) -> Heights:
        instance = self._instance
        work = (
            (instance.tasks[item.task], instance.operators[item.operator]) for item in assignments
        )
        return [
            (*on_board(instance, task.start, task.end), scale * who.bandwidth(task) / FULL)
            for task, who in work
        ]

    def _capacity(self, parts: Iterable[Roster], scale: int) -> Heights:
        return [
            (*on_board(self._instance, stint.start, stint.end), sign * scale)
            for part in parts
            for sign, stints in ((1, part.shifts), (-1, part.breaks))
            for stint in stints
        ]


def _series(label: str, role: Role, heights: Heights) -> Series:
    return summed(label, role, *np.array(heights, float).reshape(-1, 3).T)
