"""Finding good prices, by an augmented Lagrangian with pairwise Frank-Wolfe steps."""

from copy import deepcopy
from functools import partial

import numpy as np

from solvers.core.arrays import Floats, Ints, Records, records
from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.parallel import Together
from solvers.shifts.bound.mixes import SCHEDULES_A_MIX, Mixes, Pulls, respond
from solvers.shifts.search.best import Best
from solvers.shifts.search.dealing import Dealer
from solvers.shifts.search.moves import new_desk
from solvers.shifts.search.pricing import Prices
from solvers.shifts.search.problem import Problem
from solvers.shifts.search.start import middle_prices
from solvers.shifts.search.state import cost_of_dropping_all

# Of what a slot costs, and of what an hour does. That of rules falls as more people share them.
PULLS = Pulls(slots=0.08, rules=0.3, weekdays=0.2)
FIRST_HASTE, SWEEPS_TO_HALVE_HASTE = 4.0, 10  # A strong pull gets near soon; a weak one, close.
MEMORY = 0.88  # Of the mean prices, at which the bound is taken.
MOVES_A_VISIT = 5
MOST_SWEEPS = 300
SWEEPS_A_CHECK = 20
FEWEST_WEEKS_A_THREAD = 80  # Of employees.


class Relaxation:
    def __init__(self, problem: Problem, run: Run, together: Together) -> None:
        model, count = problem.model, len(problem.model.employees)
        self._model, self._run, self._together = model, run, together
        self._chance = np.random.default_rng(run.budget.seed)
        self._dealer = Dealer(problem, run.budget.workers, FEWEST_WEEKS_A_THREAD, self._chance)
        hour = problem.hour_cost
        self._pulls = Pulls(
            PULLS.slots * hour * problem.instance.slot_hours,
            PULLS.rules * hour / max(1, model.due.size) ** 0.75,
            PULLS.weekdays * hour,
        )
        self._prices = middle_prices(problem)
        self.means, self.sweeps = deepcopy(self._prices), 0
        self._desks = [new_desk(model, new_dice(0)) for _ in range(self._dealer.threads)]
        schedules = records(model.due.size * SCHEDULES_A_MIX * 7, "option role").reshape(
            -1, SCHEDULES_A_MIX, 7
        )
        shares = records(model.due.size * SCHEDULES_A_MIX, "", "weight cost").reshape(
            -1, SCHEDULES_A_MIX
        )
        shares["cost"] = np.inf
        self._mixes = Mixes(
            schedules, shares, np.zeros((count, 7)), model.demand.copy(), np.zeros(len(model.rules))
        )

    def sweep(self) -> None:
        haste = 1 + FIRST_HASTE * 0.5 ** (self.sweeps / SWEEPS_TO_HALVE_HASTE)
        model, mixes = self._model, self._mixes
        pulls = self._pulls._replace(slots=haste * self._pulls.slots)
        # Until everyone has a schedule, the counts say nothing.
        self._respond(
            self._prices, pulls if self.sweeps else Pulls(pulls.slots, 0.0, 0.0), MOVES_A_VISIT
        )
        leaning = (
            self._allowed(self._prices.slots + pulls.slots * mixes.short),
            _leaning(self._prices.rules, pulls.rules, mixes.rule_counts, model.rules),
            _leaning(self._prices.weekdays, pulls.weekdays, mixes.weekday_counts, model.weekdays),
        )
        self.sweeps += 1
        for prices, means, now in zip(self._prices, self.means, leaning, strict=True):
            prices[:] = now
            means += max(1 - MEMORY, 7 / (6 + self.sweeps)) * (now - means) + 1e-30  # No denormals.

    def bound(self) -> float | None:
        """At the mean prices. None if the run ended first."""
        model, prices = self._model, self.means._replace(slots=self._allowed(self.means.slots))
        if (total := self._respond(prices, Pulls(0.0, 0.0, 0.0), 0)) is None:
            return None
        total += cost_of_dropping_all(model)
        on_demand = prices.slots * model.demand
        for price, limits in ((prices.rules, model.rules), (prices.weekdays, model.weekdays)):
            total -= float((price * np.where(price > 0, limits["most"], limits["least"])).sum())
        return total + float(on_demand.sum() - 1e-12 * abs(on_demand).sum())

    def _allowed(self, prices: Floats) -> Floats:
        return prices.clip(-self._model.weights.surplus, self._model.weights.uncovered)

    def _respond(self, prices: Prices, pulls: Pulls, moves: int) -> float | None:
        mixes, threads = self._mixes, self._dealer.threads
        costs = [0.0] * threads

        def work(thread: int, view: Mixes, jobs: Ints) -> None:
            costs[thread] += respond(
                self._model, view, prices, pulls, jobs, moves, threads, self._desks[thread]
            )

        for batch in self._dealer.deal():
            if self._run.interrupted:
                return None
            views = [
                mixes._replace(short=mixes.short.copy(), rule_counts=mixes.rule_counts.copy())
                for _ in batch
            ]
            self._together(
                [
                    partial(work, n, views[n], self._chance.permutation(jobs))
                    for n, jobs in enumerate(batch)
                ]
            )
            mixes.short[:] += sum(view.short - mixes.short for view in views)
            mixes.rule_counts[:] = sum(view.rule_counts for view in views) / threads
        return sum(costs)


def find_prices(problem: Problem, share: float, run: Run, best: Best, together: Together) -> Prices:
    """It ends once about this share of the budget is spent."""
    relaxation, until, is_last = Relaxation(problem, run, together), run.spent + share, False
    while not (is_last or best.proven) and run.next_slice():
        relaxation.sweep()
        is_last = run.spent >= until or relaxation.sweeps == MOST_SWEEPS
        if (is_last or relaxation.sweeps % SWEEPS_A_CHECK == 0) and (
            bound := relaxation.bound()
        ) is not None:
            best.tighten(0.0 if problem.unmet else bound)  # It says nothing of uneased contracts.
    return relaxation.means


def _leaning(prices: Floats, pull: float, counts: Floats, limits: Records) -> Floats:
    above, below = (prices + pull * (counts - limits[edge]) for edge in ("most", "least"))
    leaning: Floats = above.clip(min=0) + below.clip(max=0)
    return leaning
