"""The integer programme: who does what, with a row for each maximal clique of a window's tasks.

A flexible task adds a column for its start. Two tasks that could clash in other ways than by a
certain overlap get a column for each order that they could be in.
"""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.budget import Run
from solvers.core.programme import CP_SAT, HIGHS, Finding, Programme, findings
from solvers.tasks.model import by_task
from solvers.tasks.search.problem import NONE, Problem, Timetable


def size(problem: Problem) -> int:
    """Choices, with the pairs of them that travel, flexible tasks or versatility relate."""
    facts = problem.facts
    counts = np.bincount(facts.choices, minlength=len(facts.windows))
    pairs = 0 if problem.instance.is_plain else (counts**2).sum() // 2
    return int(len(facts.choices) * (1 + facts.is_versatile * len(facts.windows)) + pairs)


class Model:
    """Decides the open places of `base` and those in these windows. Times count from the first."""

    def __init__(
        self, problem: Problem, base: Timetable, windows: Flags, change_cost: float = 0.0
    ) -> None:
        facts, self._problem, self._base = problem.facts, problem, base
        tasks, frames, of_task = facts.tasks, facts.windows, facts.places["task"]
        self._is_inside = inside = (base.window == NONE) | windows[base.window]
        first, last, self._length = tasks["first"].copy(), tasks["last"].copy(), tasks["length"]
        first[of_task[~inside]] = last[of_task[~inside]] = base.start[~inside]
        self._origin, self._slot = int(first.min()), facts.slot
        self._first, self._last = first - self._origin, last - self._origin
        self._horizon = int((self._last + self._length).max())
        self._opens, self._closes = (
            (frames[edge] - self._origin).clip(0, self._horizon) for edge in ("opens", "closes")
        )
        self._limit = frames["limit"].clip(max=self._horizon)
        demand = np.bincount(of_task[inside], minlength=len(tasks))
        task = np.repeat(np.arange(len(tasks)), tasks["stop_choice"] - tasks["first_choice"])
        is_wanted = windows[facts.choices] & (demand[task] > 0)
        self._task, self._window = task[is_wanted], facts.choices[is_wanted]

        self._programme = programme = Programme()
        shift_cost = len(frames) if facts.is_versatile else 1
        self._takes = programme.columns(
            np.zeros(len(self._task)), lower=self._held_by(problem.pins), whole=True
        )
        self._used = programme.columns(
            -shift_cost * windows, lower=frames["pinned"] * windows, whole=True
        )
        self._steps = programme.columns(0.0 * first, (last - first) // facts.slot, whole=True)
        gap_cost = shift_cost * len(frames) + change_cost * len(problem.start) + 1
        gaps = programme.columns(0.0 * first - gap_cost, demand, whole=True)
        covered = programme.rows(demand, demand)
        programme.add(covered[self._task], self._takes)
        programme.add(covered, gaps)
        self._keep_inside_windows()
        for hole in problem.holes:
            self._add_hole(*hole)
        if change_cost:
            self._add_homes(change_cost)
        orders = None if problem.instance.is_plain else problem.instance.quick_travel
        for window in np.unique(self._window).tolist():
            own = np.flatnonzero(self._window == window)
            self._add_cliques(window, own)
            if orders is not None:
                self._add_orders(own, orders)
        self._solver = CP_SAT if facts.is_versatile or not problem.instance.is_plain else HIGHS
        if self._solver == CP_SAT:
            self._add_extents()

    def findings(self, run: Run) -> Iterator[Finding]:
        starts, placed = self._first.copy(), self._base.window != NONE
        starts[self._problem.facts.places["task"][placed]] = self._base.start[placed] - self._origin
        values = self._held_by(self._base), (starts - self._first) // self._slot
        hint = np.concatenate((self._takes, self._steps)), np.concatenate(values).astype(float)
        return findings(self._programme, self._solver, run, hint)

    def timetable(self, finding: Finding) -> Timetable:
        assert finding.solution is not None
        places, pins = self._problem.facts.places, self._problem.pins
        is_free = self._is_inside & (pins.window == NONE)
        window = np.where(is_free, NONE, self._base.window)
        taken = (finding.solution[self._takes] > 0.5) & ~self._held_by(pins)
        task, free = self._task[taken], np.flatnonzero(is_free)
        copy = np.arange(len(task)) - task.searchsorted(task)
        window[free[places["task"][free].searchsorted(task) + copy]] = self._window[taken]
        steps = finding.solution[self._steps].round().astype(np.int64)
        return Timetable(window, (self._origin + self._first + self._slot * steps)[places["task"]])

    def _held_by(self, timetable: Timetable) -> Flags:
        count = len(self._limit)
        keys = self._problem.facts.places["task"] * count + timetable.window
        return np.isin(self._task * count + self._window, keys[timetable.window != NONE])

    def _keep_inside_windows(self) -> None:
        task, require = self._task, self._programme.require
        early = self._opens[self._window] - self._first[task]
        late = self._last[task] + self._length[task] - self._closes[self._window]
        own = early > 0
        require(0, (early[own], self._takes[own]), (-self._slot, self._steps[task[own]]))
        own, room = late > 0, (self._last - self._first)[task]
        require(room[own], (late[own], self._takes[own]), (self._slot, self._steps[task[own]]))

    def _step_of(self, task: int, start: int) -> int:
        return int(start - self._origin - self._first[task]) // self._slot

    def _add_hole(self, task: int, before: int, after: int) -> None:
        """A task starts by `before`, or from `after`."""
        is_after, steps = self._programme.columns([0.0], whole=True), self._steps[task]
        most = self._last[task] - self._first[task]
        self._programme.require(self._step_of(task, before), (1, steps), (-most, is_after))
        self._programme.require(0, (-1, steps), (self._step_of(task, after), is_after))

    def _add_homes(self, value: float) -> None:
        """A row of the start earns this if it keeps its window and its start."""
        programme, problem = self._programme, self._problem
        for task, crew in by_task(problem.start).items():
            steps, most = self._steps[task], self._last[task] - self._first[task]
            for window, start in dict.fromkeys(problem.options_in(crew)):
                stays, step = programme.columns([value], whole=True), self._step_of(task, start)
                takes = self._takes[(self._task == task) & (self._window == window)]
                programme.add(programme.require(0, (1, stays)), takes, -1)
                programme.require(step + most, (1, steps), (most, stays))
                programme.require(0, (-1, steps), (step, stays))

    def _add_cliques(self, window: int, own: Ints) -> None:
        """Of the parts of tasks that run whenever they start. A task with none is one by itself."""
        starts, ends = self._last[self._task[own]], (self._first + self._length)[self._task[own]]
        is_sure = starts < ends
        edges = np.concatenate((ends[is_sure], starts[is_sure]))
        order = np.argsort(edges, kind="stable")
        is_start = order >= is_sure.sum()
        peaks = edges[order][:-1][is_start[:-1] & ~is_start[1:]]
        clique, member = ((starts <= peaks[:, None]) & (peaks[:, None] < ends)).nonzero()
        rows = self._programme.require(np.zeros(len(peaks)), (-1, self._used[window]))
        self._programme.add(rows[clique], self._takes[own[member]])
        self._programme.require(0, (1, self._takes[own[~is_sure]]), (-1, self._used[window]))

    def _add_orders(self, own: Ints, quick: Ints) -> None:
        """Travel counts between neighbours alone, so a task on the way may excuse a short gap."""
        instance, tasks, programme = self._problem.instance, self._task[own], self._programme
        first, last, length = self._first[tasks], self._last[tasks], self._length[tasks]
        sites = np.ix_(instance.site[tasks], instance.site[tasks])
        direct, least = length[:, None] + instance.travel[sites], length[:, None] + quick[sites]
        may = first[:, None] + least <= last
        for later, task in enumerate(tasks.tolist()):
            may[np.isin(tasks, [*instance.successors.get(task, ())]), later] = False
        is_sure = may & (last[:, None] + direct <= first)
        do_overlap = (last[:, None] < first + length) & (last < (first + length)[:, None])
        do_overlap &= np.outer(last < first + length, last < first + length)
        one, other = np.triu(~(is_sure | is_sure.T | do_overlap), 1).nonzero()
        takes = self._takes[own]
        rows = programme.require(1, (1, takes[one]), (1, takes[other]))
        for before, after in ((one, other), (other, one)):
            pair = np.flatnonzero(may[before, after])
            before, after = before[pair], after[pair]
            order = programme.columns(np.zeros(len(pair)), whole=True)
            programme.add(rows[pair], order, -1)
            self._put_apart(order, tasks[before], tasks[after], direct[before, after])
            short = np.flatnonzero(least[before, after] < direct[before, after])
            before, after = before[short], after[short]
            is_quicker = least[before] + least[:, after].T < direct[before, after][:, None]
            which, between = (is_quicker & may[before] & may[:, after].T).nonzero()
            order = programme.columns(np.zeros(len(which)), whole=True)
            programme.add(rows[pair[short[which]]], order, -1)
            programme.require(0, (1, order), (-1, takes[between]))
            for a, b in ((before[which], between), (between, after[which])):
                self._put_apart(order, tasks[a], tasks[b], least[a, b])

    def _put_apart(self, switches: Ints, before: Ints, after: Ints, minutes: Ints) -> None:
        """Where a switch is on, one task starts at least this long after another."""
        most = self._last[before] + minutes - self._first[after]
        room = self._last[before] - self._first[before]
        steps = (self._slot, self._steps[before]), (-self._slot, self._steps[after])
        self._programme.require(room, (most.clip(0), switches), *steps)

    def _add_extents(self) -> None:
        """Each shift's first start and last end, for its limit and for who else could take it."""
        programme, far, task, count = self._programme, self._horizon, self._task, len(self._limit)
        begins, ends = (programme.columns(np.zeros(count), far, whole=True) for _ in range(2))
        takes, steps, first = (far, self._takes), self._steps[task], self._first[task]
        programme.require(far + first, takes, (1, begins[self._window]), (-self._slot, steps))
        room = far - first - self._length[task]
        programme.require(room, takes, (-1, ends[self._window]), (self._slot, steps))
        programme.require(self._limit, (1, ends), (-1, begins))
        if not self._problem.facts.is_versatile:
            return
        shift, other = np.divmod(np.arange(count * count), count)
        fits = programme.columns(np.ones(count * count), whole=True)
        programme.require(0, (1, fits), (-1, self._used[shift]))
        programme.require(0, (self._opens[other], fits), (-1, begins[shift]))
        programme.require(far, (far - self._closes[other], fits), (1, ends[shift]))
        programme.require(
            far + self._limit[other], (far, fits), (1, ends[shift]), (-1, begins[shift])
        )
        able = np.unpackbits(self._problem.facts.able.view(np.uint8), 1, count, "little")
        choice, unable = (able[task] == 0).nonzero()
        programme.require(
            1, (1, self._takes[choice]), (1, fits[self._window[choice] * count + unable])
        )
