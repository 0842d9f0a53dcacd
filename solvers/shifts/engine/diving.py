"""From the master's fractional solution to a roster: fix the days nearest to decided, price again,
and so on. A large neighbourhood search then frees a part of the roster, and dives again.
"""

import math

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.budget import Run
from solvers.shifts.engine import responding
from solvers.shifts.engine.best import Best
from solvers.shifts.engine.fairness import Fairness
from solvers.shifts.engine.generation import ADDING
from solvers.shifts.engine.master import Master, Standing
from solvers.shifts.engine.offers import FREE
from solvers.shifts.engine.pricing import Effort
from solvers.shifts.engine.T import T

BEAM = T("beam", 12)
SWEEPS = T("sw", 30)  # Of settling, after each round of pricing.
DECIDED = 0.97
NOISES = (0.05, 1.0, 3.0, 3.0)  # In choosing the days to fix, so that dives differ.
STIFF_ROUNDS = 150
STIFFNESSES = (
    1.0,
    0.3,
    0.1,
)  # A slack master tells small costs apart, and a stiff one moves sooner.
SLOWEST, FASTEST = T("slow", 0.05), 0.5  # The share of the undecided days that a step fixes.
STEPS_AT_FULL_SPEED = 5  # A dive takes about this many, over its speed.
ROUNDS_A_STEP = T("rps", 2)
FINISH_BY = 0.9  # Of the budget.
REPAIR_SWEEPS = 12


class Diver:
    """`choices` is the roster that it goes on from, and `standing` that roster's."""

    def __init__(
        self, master: Master, choices: Ints, best: Best, run: Run, rng: np.random.Generator
    ) -> None:
        self.master, self._best, self._run, self.rng = master, best, run, rng
        problem, self._round_cost = master.problem, 0.0
        is_weighed = problem.primitives.instance.weights["fairness"]
        self._fairness = Fairness(problem, master.space.counters) if is_weighed else None
        self._prices, self.choices = master.columns.prices.copy(), choices
        self.is_open, self._people = problem.is_open, master.everyone
        master.assign(self.choices, master.everyone)
        self.standing = Standing(math.inf, math.inf)
        self.accept(self._people)

    @property
    def is_over(self) -> bool:
        return self._run.over or self._best.proven

    def relax(self, most_rounds: int, until: float) -> None:
        """With nothing fixed, until no column gains or this share of the budget is spent."""
        self._confine(self.choices, self.is_open)
        for turn in range(most_rounds):
            self.master.stiffen(1.0 if turn < STIFF_ROUNDS else 0.3)
            is_settled = self._round(self._people) and self.master.is_steady()
            if is_settled or self._run.spent > until or self.is_over:
                break
        self._prices = self.master.columns.prices.copy()

    def dive(self, is_free: Flags, ceiling: float = math.inf, noise: float = NOISES[0]) -> None:
        """It gives up where the master's solution costs more than the ceiling."""
        master, fixed, rng = self.master, self.master.columns.fixed, self.rng
        active = people = np.flatnonzero(is_free.any(axis=1))
        while len(active := active[(fixed[active] == FREE).any(axis=1)]) and not self.is_over:
            (leaders, agreed), is_loose = master.agreement(active), fixed[active] == FREE
            if not (is_open := is_loose & (agreed < DECIDED)).any():
                break
            rounds_left = (FINISH_BY - self._run.spent) / max(1e-9, self._round_cost)
            speed = min(FASTEST, max(SLOWEST, STEPS_AT_FULL_SPEED / max(1.0, rounds_left)))
            agreed += noise * rng.random(agreed.shape)
            undecided = agreed[is_open]
            place = math.ceil((1 - speed) * (len(undecided) - 1))
            is_next = is_open & (agreed >= np.partition(undecided, place)[place])
            is_next |= is_loose & ~is_open & (rng.random(agreed.shape) < speed)
            fixed[active] = np.where(is_next, leaders, fixed[active])
            master.restrict(active)
            for _ in range(ROUNDS_A_STEP if speed == SLOWEST and rounds_left > 400 else 1):
                self._round(active)
            if master.estimate() > ceiling:
                master.assign(self.choices, people)
                return
        self.conclude(is_free)

    def revisit(self, is_free: Flags, slack: float) -> None:
        """Free these days, and dive again."""
        master, people = self.master, np.flatnonzero(is_free.any(axis=1))
        self._confine(self.choices, is_free)
        master.columns.prices[:] = self._prices
        master.stiffen(self.rng.choice(STIFFNESSES))
        master.settle(people[:0], 1, 0.0)
        for turn in range(T("pre", 8) + int(30 * is_free.mean())):
            if (self._round(people) and turn > 3) or self.is_over:
                break
        is_bounded = not (self.standing.breach or self._fairness)
        self.dive(
            is_free, self.standing.cost + slack if is_bounded else math.inf, self.rng.choice(NOISES)
        )

    def conclude(self, is_free: Flags, repair_sweeps: int = REPAIR_SWEEPS) -> None:
        """Each takes their heaviest column, and then their best response while that gains."""
        master, people = self.master, np.flatnonzero(is_free.any(axis=1))
        master.assign(leaders := master.leaders(), people)
        self._confine(leaders, is_free)
        responding.repair(master, people, repair_sweeps, self.rng, self._run)
        if self.standing.breach:
            self._offer()
        responding.descend(master, people, self._run)
        self.accept(people)

    def accept(self, people: Ints) -> None:
        """Go on from the master's roster if it is no worse; otherwise put these people back."""
        standing, choices = self._offer()
        if standing <= self.standing:
            self.choices, self.standing = choices, standing
        self.master.assign(self.choices, people)

    def adopt(self, choices: Ints) -> None:
        self.master.assign(choices, self.master.everyone)
        self.standing, self.choices = self._offer()

    def share_fairly(self) -> None:
        if self._fairness and self._fairness.share_out(self.choices):
            self.master.columns.held["is_held"] = self.master.columns.held["weight"] > 0
            self.master.assign(self.choices, self.master.everyone)

    def _offer(self) -> tuple[Standing, Ints]:
        (breach, cost), choices = self.master.standing(), self.master.leaders()
        cost += self._fairness.correction(choices) if self._fairness else 0
        self._best.offer_choices(standing := Standing(breach, round(cost, 9)), choices)
        return standing, choices

    def _confine(self, choices: Ints, is_free: Flags) -> None:
        people = np.flatnonzero(is_free.any(axis=1))
        self.master.columns.fixed[people] = np.where(is_free[people], FREE, choices[people])
        self.master.restrict(people)

    def _round(self, people: Ints) -> bool:
        """Whether nobody gained by a new column."""
        began, master = self._run.spent, self.master
        gain = master.generate(self.rng.permutation(people), ADDING, Effort(BEAM), self._run)
        if gain is not None:
            master.settle(people, SWEEPS)
        self._round_cost += 0.3 * (self._run.spent - began - self._round_cost)
        return not gain or gain < 1e-3 * master.problem.scales.typical
