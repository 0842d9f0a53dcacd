"""One thread's roster, and the ways to plan a part of it anew."""

import math

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.budget import Run
from solvers.shifts.engine.fairness import Fairness
from solvers.shifts.engine.master.restricted import Master, Standing
from solvers.shifts.engine.pricing.offers import FREE
from solvers.shifts.engine.search import diving, responding, sweeping
from solvers.shifts.engine.search.best import Best
from solvers.shifts.primitives.shapes import DAY_OFF

SLIGHT_GAIN = 0.02  # Of a typical cost, for each person in a round.
LATE_BEAM, LATE_STIFFNESS = 32, 3.0
STIFFNESSES = (1.0, 0.3, 0.1)  # A slack master tells small costs apart; a stiff one moves sooner.
FEWEST_ROUNDS, MORE_ROUNDS = 8, 30  # Before a dive on a part; the second, if that is the whole.
STEADY, NEARLY_STEADY = 0.002, 0.3  # In units of a row.
DIVE_NOISES = (0.05, 1.0, 3.0, 3.0)  # In choosing the days to fix, so that dives differ.
SLACK = 0.5  # Of a must's scale: how much dearer than the roster a dive may look, and go on.
FIRST_REPAIR_SWEEPS, REPAIR_SWEEPS = 30, 12
NEAR = 5  # Days on either side of a change.
FINISH_BY = 0.92  # Of the budget.
NO_ROSTER = Standing(math.inf, math.inf)


class Improver:
    """`choices` is the roster that it goes on from, and `standing` that roster's."""

    def __init__(
        self, master: Master, choices: Ints, best: Best, run: Run, rng: np.random.Generator
    ) -> None:
        self.master, self.rng, self._best, self._run = master, rng, best, run
        is_weighed = master.problem.primitives.instance.weights["fairness"]
        self._fairness = Fairness(master.problem, master.space.counters) if is_weighed else None
        self.prices, self.is_open = master.columns.prices.copy(), master.problem.is_open
        self.round_cost = 0.0  # The share of the budget that a round of the relaxation takes.
        self.adopt(choices)

    def construct(self, is_mending: bool) -> None:
        """A first roster, as soon as can be: each person's own musts, and then the rows'."""
        master, held = self.master, self.master.columns.held
        is_unplanned = (master.problem.decoded(self.choices).shapes == DAY_OFF).all(axis=1)
        is_broken = (held["breach"] * held["weight"]).sum(axis=1) > 0
        self._confine(self.choices, self.is_open)
        responding.start(
            master,
            np.flatnonzero(is_broken | (is_unplanned & (not is_mending))),
            self.rng,
            self._run,
        )
        if is_mending:
            master.assign(leaders := master.leaders(), master.everyone)
            near = np.convolve(self.trouble(leaders).any(axis=0), np.ones(2 * NEAR + 1))[NEAR:-NEAR]
            self._confine(leaders, is_near := self.is_open & (near > 0))
            responding.best_first(master, np.flatnonzero(is_near.any(axis=1)), self._run)
        responding.repair(master, master.everyone, FIRST_REPAIR_SWEEPS, self.rng, self._run)
        self._keep_if_no_worse(master.everyone)

    def relax(self, most_rounds: int, until: float, steady: float = STEADY) -> None:
        """With nothing fixed, until no column gains or this share of the budget is spent.

        Once gains are slight, the beam widens and the master stiffens, to end the slow tail.
        """
        master, run, beam = self.master, self._run, diving.BEAM
        self._confine(self.choices, self.is_open)
        for turn in range(most_rounds):
            began, is_late = run.spent, beam > diving.BEAM
            master.stiffen(LATE_STIFFNESS if is_late else 1.0)
            gain = diving.price_and_settle(master, master.everyone, self.rng, run, beam)
            if not is_late:
                self.round_cost += max(0.1, 1 / (turn + 1)) * (run.spent - began - self.round_cost)
            if (is_late and not gain and master.is_steady(steady)) or run.spent > until or run.over:
                break
            if gain < SLIGHT_GAIN * len(master.everyone) and turn > 3:
                beam = LATE_BEAM
        self.prices = master.columns.prices.copy()

    def dive_on(self, until: float) -> Standing:
        """From the relaxation, as it stands."""
        master = self.master
        master.stiffen(1.0)
        diving.dive(master, master.everyone, until, math.inf, DIVE_NOISES[0], self.rng, self._run)
        return self.conclude(self.is_open)

    def dive(self, is_free: Flags) -> None:
        master, people, rng = self.master, self._free(is_free), self.rng
        master.stiffen(rng.choice(STIFFNESSES))
        master.settle(people[:0], 1, 0.0)
        for turn in range(FEWEST_ROUNDS + int(MORE_ROUNDS * is_free.mean())):
            gain = diving.price_and_settle(master, people, rng, self._run)
            if (not gain and turn > 3 and master.is_steady(NEARLY_STEADY)) or self._run.over:
                break
        ceiling = self.standing.cost + SLACK * master.problem.scales.must
        ceiling = math.inf if self.standing.breach or self._fairness else ceiling
        if diving.dive(master, people, FINISH_BY, ceiling, rng.choice(DIVE_NOISES), rng, self._run):
            self.conclude(is_free)
        else:
            master.assign(self.choices, people)

    def sweep(self, is_free: Flags, sweeps: int, until: float = FINISH_BY) -> Standing:
        master = self.master
        master.assign(master.leaders(), np.flatnonzero(is_free.any(axis=1)))
        people = self._free(is_free, master.leaders())
        sweeping.sweep(master, people, sweeps, until, self.rng, self._run)
        return self.conclude(is_free)

    def conclude(self, is_free: Flags) -> Standing:
        """Each takes their heaviest column, and then their best response while that gains.

        The result is kept if it is no worse. Gives its standing either way.
        """
        master, people = self.master, np.flatnonzero(is_free.any(axis=1))
        master.assign(leaders := master.leaders(), people)
        self._confine(leaders, is_free)
        responding.repair(master, people, REPAIR_SWEEPS, self.rng, self._run)
        if self.standing.breach:
            self._offer()
        responding.descend(master, people, self._run)
        return self._keep_if_no_worse(people)

    def trouble(self, choices: Ints) -> Flags:
        """(people + 1, days): where the master's roster has a change or breaks a must.

        The last row is for the rows of musts, and for those that outrank a change.
        """
        master, model = self.master, self.master.problem.model
        held, rows = master.columns.held, master.columns.rows
        trouble = np.zeros((len(held) + 1, choices.shape[1]), bool)
        trouble[:-1] = ((held["breach"] * held["weight"]).sum(axis=1) > 0)[:, None]
        if model.sizes.change_cost:
            trouble[:-1] |= choices != model.homes
        is_urgent = np.maximum(rows["under"], rows["over"]) > master.problem.scales.dearest
        is_missed = is_urgent & (abs(master.misses()) > 0.5)
        trouble[-1, rows["day"][is_missed]] = True
        trouble[-1] |= (is_missed & (rows["is_long"] > 0)).any()
        return trouble

    def adopt(self, choices: Ints) -> None:
        self.master.assign(choices, self.master.everyone)
        self.standing, self.choices = self._offer()

    def share_fairly(self) -> bool:
        """Whether there is a weight on fairness, and the fair shares have changed."""
        if not (self._fairness and self._fairness.share_out(self.choices)):
            return False
        self.master.columns.held["is_held"] = self.master.columns.held["weight"] > 0
        self.master.assign(self.choices, self.master.everyone)
        return True

    def _keep_if_no_worse(self, people: Ints) -> Standing:
        standing, choices = self._offer()
        if standing <= self.standing:
            self.choices, self.standing = choices, standing
        self.master.assign(self.choices, people)
        return standing

    def _free(self, is_free: Flags, choices: Ints | None = None) -> Ints:
        """Gives the people concerned."""
        self._confine(self.choices if choices is None else choices, is_free)
        self.master.columns.prices[:] = self.prices
        return np.flatnonzero(is_free.any(axis=1))

    def _offer(self) -> tuple[Standing, Ints]:
        (breach, cost), choices = self.master.standing(), self.master.leaders()
        cost += self._fairness.correction(choices) if self._fairness else 0
        self._best.offer_choices(standing := Standing(breach, round(cost, 9)), choices)
        return standing, choices

    def _confine(self, choices: Ints, is_free: Flags) -> None:
        people = np.flatnonzero(is_free.any(axis=1))
        self.master.columns.fixed[people] = np.where(is_free[people], FREE, choices[people])
        self.master.restrict(people)
