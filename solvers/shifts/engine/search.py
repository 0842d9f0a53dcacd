"""The course of a solve: a first roster, the relaxation and its bound, a dive, and then revisits."""

import math
from collections.abc import Callable

import numpy as np

from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.parallel import on_each_thread
from solvers.shifts.engine.best import Best
from solvers.shifts.engine.diving import Diver
from solvers.shifts.engine.fairness import with_fairness
from solvers.shifts.engine.master import Master, Standing
from solvers.shifts.engine.pricing import Effort
from solvers.shifts.engine.problem import build_problem
from solvers.shifts.engine.scales import scales_of
from solvers.shifts.engine.T import T
from solvers.shifts.model import Instance, Roster
from solvers.shifts.primitives.compiler import choices_of, compile_rules

MOST_ROUNDS = T("rounds", 300)
SHARE_FOR_RELAXING = T("relax", 0.3)
SLACK = T("slack", 0.5)  # Of a typical cost: how much dearer than the roster a dive may look, and go on.
TRIES_BEFORE_RESTARTING = T("restart", 50)  # Fruitless ones.
LAST_PART = 0.8  # From here on, all threads work on the best roster.
LOG = T("log", 0)


class Search:
    """Once made, it has offered `best` a first roster."""

    def __init__(self, instance: Instance, start: Roster, run: Run) -> None:
        self.primitives = compile_rules(instance, start, run.budget.freeze_before)
        homes, self._run = choices_of(self.primitives, start), run
        primitives = with_fairness(self.primitives)
        self.problem = build_problem(primitives, scales_of(primitives), homes)
        self.best = Best(self.problem, start, run)
        self.diver = self._diver(0, self.problem.nearest(homes))
        self._everything = np.ones(homes.shapes.shape, bool)
        self.diver.conclude(self._everything, 30)
        self.best.tighten(0.0)

    def improve(self) -> None:
        first, run = self.diver.choices, self._run

        def work(thread: int) -> None:
            diver = self._diver(thread, first) if thread else self.diver
            LOG and print("first", run.seconds, diver.standing)
            diver.relax(MOST_ROUNDS, SHARE_FOR_RELAXING)
            LOG and print("relaxed", run.seconds, diver.master.estimate())
            if not thread:
                self.best.tighten(diver.master.bound(Effort(T("bb", 256), 2), run))
            LOG and print("bound", run.seconds, self.best.bound)
            diver.dive(self._everything)
            LOG and print("dived", run.seconds, diver.standing)
            self._revisit(diver)

        on_each_thread(run, work)

    def _diver(self, thread: int, choices) -> Diver:
        seed = self._run.budget.seed
        master = Master(self.problem, choices, new_dice(seed, thread))
        return Diver(master, self.best, self._run, np.random.default_rng((seed, thread)))

    def _revisit(self, diver: Diver) -> None:
        run, best, fruitless = self._run, self.best, 0
        tries = 0
        while not diver.is_over:
            before, t = diver.standing, run.seconds
            diver.share_fairly()
            diver.revisit(diver.neighbourhood(), SLACK * self.problem.scales.typical)
            tries += 1
            if LOG and (diver.standing < before or LOG > 1):
                print(f"  {tries} {run.seconds:.2f} {run.seconds - t:.3f}", diver.last, diver.standing)
            fruitless = 0 if diver.standing < before else fruitless + 1
            if best.standing < diver.standing and run.spent > LAST_PART and best.found is not None:
                diver.adopt(best.found)
            elif fruitless >= TRIES_BEFORE_RESTARTING and run.spent < LAST_PART:
                diver.standing, fruitless = Standing(math.inf, math.inf), 0
                diver.revisit(self._everything, math.inf)
                LOG and print("restart", run.seconds, diver.standing)
        LOG and print("tries", tries)
