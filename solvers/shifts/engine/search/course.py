"""The course of `auto`: the whole roster by a dive and by sweeps, and then one part after another.

The first thread solves the relaxation, proves the bound and dives. The second sweeps from rough
prices. Parts are then planned mostly in the way that did better. Each thread has a roster of its
own, until the last part of the budget.
"""

import math

from solvers.core.parallel import on_each_thread
from solvers.shifts.engine.search.improver import FINISH_BY, NO_ROSTER, Improver
from solvers.shifts.engine.search.neighbourhoods import Neighbourhoods
from solvers.shifts.engine.search.solve import Search

SHARE_FOR_RELAXING, SHARE_FOR_RELAXING_ALONE = 0.45, 0.25
SHARE_FOR_A_LAGGING_BOUND = 0.6  # Of what is left.
ROUGH_ROUNDS, ROUGH_SHARE = 60, 0.1
MOST_SWEEPS, SWEEPS_SHARE = 400, 0.6
FEWEST_ROUNDS_TO_DIVE = 120  # That the budget has room for.
SWEEPS_WIN_BY = 3.0  # A dive's excess over the relaxation, as a multiple of theirs.
LAST_PART = 0.7

# These count fruitless revisits.
TRIES_BEFORE_CONFLICTS, TRIES_BEFORE_EXACT, TRIES_TO_SETTLE = 5, 6, 10
TRIES_BEFORE_DIVING_AFRESH, TRIES_BEFORE_SWEEPING_AFRESH = 50, 12

SHARE_BEFORE_CONFLICTS = 0.1
MOST_CHOICES_TO_PROVE, SHARE_FOR_EXACT, SECONDS_TO_PROVE_A_REPLAN = 1000, 0.3, 2.0


class Course:
    def __init__(self, search: Search) -> None:
        self._search, self._run, self._first = search, search.run, search.improver.choices
        self._dived = self._swept = NO_ROSTER
        self._relaxed = -math.inf

    def follow(self) -> None:
        search = self._search
        is_mended = search.is_mending and search.has_only_forced_changes
        if search.improver.is_open.any() and not is_mended:
            on_each_thread(self._run, self._work)
        elif search.needs_explaining:
            search.explain_breaches()
        elif not is_mended:
            search.best.tighten(search.best.value)  # There is no other roster.

    @property
    def _prefers_sweeps(self) -> bool:
        if self._search.is_mending or self._swept == NO_ROSTER:
            return False
        if self._dived.breach != self._swept.breach:
            return self._dived.breach > self._swept.breach
        return self._dived.cost - self._relaxed > SWEEPS_WIN_BY * (self._swept.cost - self._relaxed)

    @property
    def _patience(self) -> int:
        return TRIES_BEFORE_SWEEPING_AFRESH if self._prefers_sweeps else TRIES_BEFORE_DIVING_AFRESH

    def _work(self, thread: int) -> None:
        search, is_alone = self._search, self._run.budget.workers == 1
        improver = search.new_improver(thread, self._first) if thread else search.improver
        if search.change_cost:
            improver.share_fairly()
        if not search.is_mending:
            if search.change_cost:
                improver.conclude(improver.is_open)
            if thread % 2 or is_alone:
                search.rehearse(improver)
            if not thread:
                search.explain_breaches()
            has_dived = not (thread % 2 or search.is_over) and self._dive(improver, thread)
            if (is_alone or not has_dived) and not search.is_over:
                self._sweep(improver)
            elif improver.share_fairly() and not search.is_over:
                improver.relax(ROUGH_ROUNDS, self._run.spent + ROUGH_SHARE)
                improver.adopt(improver.choices)
        self._revisit(improver, thread)

    def _dive(self, improver: Improver, thread: int) -> bool:
        """False if there is no time for a dive. The master's solution is then still fractional."""
        run, search, is_alone = self._run, self._search, self._run.budget.workers == 1
        if thread or search.is_infeasible or search.change_cost:
            improver.relax(ROUGH_ROUNDS, run.spent + ROUGH_SHARE)
        else:
            search.find_bound(SHARE_FOR_RELAXING_ALONE if is_alone else SHARE_FOR_RELAXING)
            if not (is_alone or search.is_over) and search.bound_lags:
                search.find_bound(SHARE_FOR_A_LAGGING_BOUND * (1 - run.spent))
            self._relaxed = improver.master.estimate()
        if (1 - run.spent) < FEWEST_ROUNDS_TO_DIVE * improver.round_cost or search.is_over:
            return False
        self._dived = improver.dive_on(run.spent + (FINISH_BY - run.spent) / 2)
        return True

    def _sweep(self, improver: Improver) -> None:
        run = self._run
        if improver.share_fairly() or improver is not self._search.improver:
            improver.relax(ROUGH_ROUNDS, run.spent + ROUGH_SHARE)
        is_hurried = 1 - run.spent < FEWEST_ROUNDS_TO_DIVE * improver.round_cost
        share = 1.0 if is_hurried else SWEEPS_SHARE
        self._swept = improver.sweep(
            improver.is_open, MOST_SWEEPS, run.spent + share * (FINISH_BY - run.spent)
        )

    def _revisit(self, improver: Improver, thread: int) -> None:
        run, search, best, fruitless = self._run, self._search, self._search.best, 0
        parts, model = Neighbourhoods(improver, search.is_mending), search.problem.model
        is_small = len(model.options) * model.sizes.roles <= MOST_CHOICES_TO_PROVE
        may_prove = is_small and not thread and run.budget.iterations is None
        while not search.is_over:
            improver.share_fairly()
            if self._relaxed > -math.inf:
                improver.prices = search.improver.prices
            fruitless = 0 if parts.revisit(self._prefers_sweeps) else fruitless + 1
            is_due = fruitless >= TRIES_BEFORE_CONFLICTS or run.spent > SHARE_BEFORE_CONFLICTS
            if is_due and not thread:
                search.explain_breaches()
            is_settled = search.is_infeasible or (search.change_cost and best.feasible)
            if may_prove and fruitless == TRIES_BEFORE_EXACT and not search.is_infeasible:
                most_seconds = SECONDS_TO_PROVE_A_REPLAN if search.change_cost else math.inf
                search.prove(run.part(SHARE_FOR_EXACT, most_seconds))
                may_prove = False
            elif is_settled and fruitless >= TRIES_TO_SETTLE:
                return
            elif (
                best.standing < improver.standing
                and best.found is not None
                and (run.spent > LAST_PART or is_settled)
            ):
                improver.adopt(best.found)
            elif fruitless >= self._patience and run.spent < LAST_PART:
                improver.standing, fruitless = NO_ROSTER, 0
                if self._prefers_sweeps:
                    improver.sweep(improver.is_open, MOST_SWEEPS)
                else:
                    improver.dive(improver.is_open)
