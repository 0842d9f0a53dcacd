"""A roster that is being mended, with the start that its changes are counted from."""

import math

import numpy as np

from solvers.core.arrays import Ints, records
from solvers.core.chance import Dice
from solvers.tasks.methods.replan.chains import (
    LONGEST_CHAIN,
    MOST_PUSHED,
    NONE,
    Board,
    anneal,
    load,
)
from solvers.tasks.model import Instance, Roster
from solvers.tasks.parts import open_choices


class Mender:
    def __init__(self, instance: Instance, start: Roster, change_cost: float, dice: Dice) -> None:
        self._instance, self._pins = instance, tuple(item for item in start if item.pinned)
        by_window, demand, _, pinned = open_choices(instance, self._pins)
        task = np.concatenate([np.zeros(0, np.int64), *by_window])
        order = np.argsort(task, kind="stable")
        self._task = task = task[order]
        choices = records(len(task), "window is_home")
        choices["window"] = np.repeat(np.arange(len(by_window)), [*map(len, by_window)])[order]
        self._employee = instance.window_columns[0][choices["window"]]
        self._keys = task * len(instance.employees) + self._employee  # They rise.
        choices["is_home"] = np.isin(self._keys, self._keys_of(start))

        tasks = records(len(demand), "start end first stop")
        tasks["start"], tasks["end"] = instance.start, instance.end
        for edge, side in (("first", "left"), ("stop", "right")):
            tasks[edge] = task.searchsorted(np.arange(len(tasks)), side)  # type: ignore[call-overload]
        places = records(int(demand.sum()), "task choice next move")
        places["task"], places["choice"] = np.repeat(np.arange(len(tasks)), demand), NONE
        windows = records(len(by_window), "first pinned")
        windows["first"], windows["pinned"] = NONE, pinned
        totals = records(1, "open changes shifts move logged queued", "best_open best_cost")
        totals["open"], totals["best_open"] = len(places), math.inf
        room = (2 + MOST_PUSHED) * (len(places) + LONGEST_CHAIN)
        self._board = Board(
            tasks,
            choices,
            places,
            windows,
            totals,
            np.zeros((room, 2), np.int64),
            np.zeros(room, np.int64),
            places["choice"].copy(),
            float(change_cost),
            dice,
        )
        self.best = 0.0, 0.0  # The open places, and the cost. It is replaced only when beaten.
        self.take(start)
        self._kept_at_first = self._kept()

    @property
    def has_places(self) -> bool:
        return bool(len(self._board.places))

    @property
    def moves_others(self) -> bool:
        """Whether the best roster takes any work from someone who could have kept it."""
        return self._kept() < self._kept_at_first

    @property
    def open_tasks(self) -> Ints:
        """Those of the best roster that lack someone who could come."""
        return np.unique(self._board.places["task"][self._board.best == NONE])

    def take(self, roster: Roster) -> None:
        """Go on from as much of this roster as is valid."""
        board, instance = self._board, self._instance
        numbers = np.flatnonzero(np.isin(self._keys, self._keys_of(roster)))
        spare = board.places["task"].searchsorted(np.arange(len(board.tasks) + 1)).tolist()
        stop, chosen, busy_until = spare[1:], np.full(len(board.places), NONE), dict[int, int]()
        for number in numbers[
            np.argsort(instance.end[self._task[numbers]], kind="stable")
        ].tolist():
            task, window = self._task[number], board.choices["window"][number]
            if (
                spare[task] < stop[task]
                and busy_until.get(window, -math.inf) <= instance.start[task]
            ):
                chosen[spare[task]], busy_until[window] = number, instance.end[task]
                spare[task] += 1
        load(board, chosen)
        self._notice()

    def return_to_best(self) -> None:
        load(self._board, self._board.best.copy())

    def anneal(self, heat: float, moves: int) -> None:
        anneal(self._board, float(heat), moves)
        self._notice()

    def roster(self) -> Roster:
        chosen = self._board.best[self._board.best != NONE]
        columns = self._task[chosen].tolist(), self._employee[chosen].tolist()
        return (*self._pins, *map(self._instance.assignment, *columns))

    def _kept(self) -> int:
        best = self._board.best
        return int(self._board.choices["is_home"][best[best != NONE]].sum())

    def _notice(self) -> None:
        if (figures := self._board.totals[["best_open", "best_cost"]].item(0)) != self.best:
            self.best = figures

    def _keys_of(self, roster: Roster) -> list[int]:
        return [item.task * len(self._instance.employees) + item.employee for item in roster]
