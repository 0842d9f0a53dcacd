"""From mixes to a roster: fix the days that are nearest to decided, price again, and so on."""

import math

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.budget import Run
from solvers.shifts.search.best import Best
from solvers.shifts.ward.facts import FREE, NO_ROW, options_and_roles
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
LEANS, SWEEP_STEP = (0.1, 4.0), 0.33
SWEEPS_A_PERSON, SWEPT_BY = 15, 0.88
PUSHES = 0.01, 100.0, 16  # From, to and how many.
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
        self._meet_counts(people)
        self._conclude(people[:0])
        pool.mixes.price[:] = self._prices

    @property
    def is_over(self) -> bool:
        return self._run.over or self._best.proven

    @property
    def suits_sweeps(self) -> bool:
        """They beat a dive on demand by the hour, unless fairness makes a line's totals count."""
        return self._pool.facts.layout.fairness == NO_ROW and bool(
            self._pool.facts.model.demand.any()
        )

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

    def sweep(self) -> None:
        """Instead of a dive: all keep answering prices, which lean ever more toward what is short.

        With demand by the hour, mixes spread over too many like shifts for a dive to choose well.
        """
        pool, run, began, done, turns = self._pool, self._run, self._run.spent, 0.0, 0
        pool.hold(pool.leaders(), self._people)
        pool.mixes.price[:] = self._prices
        while done < 1 and not self.is_over:
            pool.stiffen(LEANS[0] * (LEANS[1] / LEANS[0]) ** done**1.5)
            for batch in pool.batches(self._chance.permutation(self._people)):
                if run.next_slice():
                    pool.lean(batch)
            pool.move_prices(SWEEP_STEP * min(1.0, 5 * (1 - done)) * (1 - 0.7 * done))
            turns += 1
            done = max(
                turns / (SWEEPS_A_PERSON * len(self._people)),
                (run.spent - began) / max(1e-9, SWEPT_BY - began),
            )
        self._conclude(self._people)

    def polish(self) -> None:
        self._conclude(self._people)

    def restart(self) -> None:
        """Make the whole roster afresh, and go on from the result even if it is worse."""
        is_free = np.zeros(self.choices.shape, bool)
        is_free[self._people], self.standing = True, (math.inf, math.inf)
        if self.suits_sweeps:
            self.sweep()
        else:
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
        self._meet_counts(people)
        while sum(
            pool.respond(batch) for batch in pool.batches(people) if not self._run.interrupted
        ):
            pass
        if (standing := pool.standing()) <= self.standing:
            self.choices, self.standing = pool.leaders(), standing
            self._best.offer_choices(*standing, options_and_roles(pool.facts, self.choices))
        else:
            pool.hold(self.choices, people, keeps_others=True)

    def _meet_counts(self, people: Ints) -> None:
        """The prices rise by steps, so that those who can change most cheaply do."""
        pool = self._pool
        for push in np.geomspace(*PUSHES):
            for batch in np.array_split(self._chance.permutation(people), 1 + len(people) // 4):
                if not pool.standing()[0] or self._run.interrupted:
                    return
                pool.push_counts(push * len(batch) / max(1, len(people)))
                pool.respond(batch)
