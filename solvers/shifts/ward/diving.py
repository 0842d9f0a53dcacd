"""From mixes to a roster: fix the days that are nearest to decided, price again, and so on."""

import math

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.budget import Run
from solvers.shifts.search.best import Best
from solvers.shifts.ward.facts import FREE, options_and_roles
from solvers.shifts.ward.pool import Pool

SWEEPS = 30  # Of settling, after each round of new lines.
DECIDED = 0.97
NOISES = (0.05, 1.0, 3.0, 3.0)  # In choosing the days to fix, so that dives differ.
STIFF_ROUNDS = 150
STIFFNESSES = (1.0, 0.3, 0.1)  # Slack prices tell small costs apart, and stiff ones move sooner.
SLOWEST, FASTEST = 0.05, 0.5  # The share of the undecided days that a step fixes.
STEPS_AT_FULL_SPEED = 5  # A dive takes about this many, over its speed.
ROUNDS_A_STEP = 2
FINISH_BY = 0.9  # Of the budget.
SMALLEST_SHARE, MOST_DAYS_FREED = 0.1, 2500


class Diver:
    """`choices` is the roster that it goes on from, and `standing` that roster's."""

    def __init__(
        self, pool: Pool, people: Ints, best: Best, run: Run, seed: tuple[int, ...]
    ) -> None:
        self._pool, self._people, self._best, self._run = pool, people, best, run
        self._chance, self._round_cost = np.random.default_rng(seed), 0.0
        self._prices = pool.mixes.price.copy()
        self.choices, self.standing = pool.leaders(), (math.inf, math.inf)
        self._conclude(people[:0])

    @property
    def is_over(self) -> bool:
        return self._run.over or self._best.proven

    def relax(self, most_rounds: int, until: float) -> None:
        """With nothing fixed, until no line gains or this share of the budget is spent."""
        for turn in range(most_rounds):
            self._pool.stiffen(1.0 if turn < STIFF_ROUNDS else 0.3)
            is_settled = not self._round(self._people) and self._pool.is_steady()
            if is_settled or self._run.spent > until or self.is_over:
                break
        self._prices = self._pool.mixes.price.copy()

    def dive(self, people: Ints, ceiling: float = math.inf, noise: float = NOISES[0]) -> None:
        """It gives up where the mixes cost more than the ceiling."""
        pool, fixed, active = self._pool, self._pool.mixes.fixed, people
        while len(active := active[(fixed[active] == FREE).any(axis=1)]) and not self.is_over:
            leaders, is_free = pool.leaders(), fixed[active] == FREE
            agreed = pool.agreement(active, leaders)
            if not (is_open := is_free & (agreed < DECIDED)).any():
                break
            rounds_left = (FINISH_BY - self._run.spent) / max(1e-9, self._round_cost)
            speed = min(FASTEST, max(SLOWEST, STEPS_AT_FULL_SPEED / max(1.0, rounds_left)))
            agreed += noise * self._chance.random(agreed.shape)
            is_next = is_open & (agreed >= np.quantile(agreed[is_open], 1 - speed, method="higher"))
            is_next |= is_free & ~is_open & (self._chance.random(agreed.shape) < speed)
            fixed[active] = np.where(is_next, leaders[active], fixed[active])
            pool.strike_out(active)
            for _ in range(ROUNDS_A_STEP if speed == SLOWEST and rounds_left > 400 else 1):
                self._round(active)
            if pool.estimate() > ceiling:
                fixed[:] = FREE
                pool.hold(self.choices, people, keeps_others=True)
                return
        self._conclude(people)

    def polish(self) -> None:
        self._conclude(self._people)

    def restart(self) -> None:
        """Dive through the whole roster, and go on from the result even if it is worse."""
        is_free = np.zeros(self.choices.shape, bool)
        is_free[self._people], self.standing = True, (math.inf, math.inf)
        self.revisit(math.inf, is_free)

    def revisit(self, slack: float, is_free: Flags | None = None) -> None:
        """Free some people's days, and dive again."""
        pool, is_free = self._pool, self._neighbourhood() if is_free is None else is_free
        people = np.flatnonzero(is_free.any(axis=1))
        pool.mixes.fixed[:] = np.where(is_free, FREE, self.choices)
        pool.mixes.price[:] = self._prices
        pool.stiffen(self._chance.choice(STIFFNESSES))
        pool.strike_out(people)
        for turn in range(8 + int(30 * is_free.mean())):
            if (not self._round(people) and turn > 3) or self.is_over:
                break
        ceiling = math.inf if self.standing[0] else self.standing[1] + slack
        self.dive(people, ceiling, self._chance.choice(NOISES))

    def adopt(self, choices: Ints) -> None:
        self._pool.hold(choices, keeps_others=True)
        self.choices, self.standing = choices, self._pool.standing()

    def _neighbourhood(self) -> Flags:
        (count, days), chance = self.choices.shape, self._chance
        largest = min(1.0, MOST_DAYS_FREED / (len(self._people) * days))
        share = largest * SMALLEST_SHARE ** chance.random() ** 1.5
        by_days = share ** chance.choice([0.0, 0.5, 1.0])
        length = min(days, max(5, round(by_days * days)))
        first = min(max(0, chance.integers(-length // 2, days - length // 2)), days - length)
        people = chance.permutation(self._people)[
            : max(3, round(share / by_days * len(self._people)))
        ]
        is_free = np.zeros((count, days), bool)
        is_free[people, first : first + length] = True
        return is_free

    def _round(self, people: Ints) -> int:
        """Counts those who gained by a new line."""
        began, gained = self._run.spent, 0
        for batch in self._pool.batches(self._chance.permutation(people)):
            if not self._run.next_slice():
                return gained
            gained += self._pool.add_lines(batch)
        self._pool.settle(people, SWEEPS)
        self._round_cost += 0.3 * (self._run.spent - began - self._round_cost)
        return gained

    def _conclude(self, people: Ints) -> None:
        """Each takes their heaviest line, and then answers the others while that gains."""
        pool = self._pool
        pool.mixes.fixed[:] = FREE
        pool.hold(pool.leaders(), people, keeps_others=True)
        pool.standing()
        while sum(
            pool.respond(batch) for batch in pool.batches(people) if not self._run.interrupted
        ):
            pass
        if (standing := pool.standing()) <= self.standing:
            self.choices, self.standing = pool.leaders(), standing
            self._best.offer_choices(*standing, options_and_roles(pool.facts, self.choices))
        else:
            pool.hold(self.choices, people, keeps_others=True)
