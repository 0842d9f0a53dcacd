"""The course of a solve: a first roster, the relaxation and its bound, a dive, and then revisits."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.method import Outcome
from solvers.core.parallel import on_each_thread
from solvers.core.words import counted
from solvers.shifts.engine import bounding
from solvers.shifts.engine.best import Best
from solvers.shifts.engine.diving import Diver
from solvers.shifts.engine.fairness import with_fairness, without_idle_shifts
from solvers.shifts.engine.master import Master, Standing
from solvers.shifts.engine.neighbourhoods import Neighbourhoods
from solvers.shifts.engine.problem import build_problem
from solvers.shifts.engine.scales import scales_of
from solvers.shifts.engine.T import T
from solvers.shifts.model import Instance, Roster
from solvers.shifts.primitives.compiler import choices_of, compile_rules
from solvers.shifts.primitives.model import Choices, Primitives
from solvers.shifts.primitives.refilling import with_cover_restored
from solvers.shifts.programme.solving import solutions

MOST_ROUNDS = T("rounds", 300)
SHARE_FOR_RELAXING = T("relax", 0.3)
FIRST_REPAIR_SWEEPS = 30
SLACK = T(
    "slack", 0.5
)  # Of a typical cost: how much dearer than the roster a dive may look, and go on.
LAST_PART = 0.8  # From here on, all threads work on the best roster.
DECISIVE = 20  # Times what a shift is worth: a change that costs so much never pays.
CHANGES_FOR_COVER = 50  # A refill makes up to this many changes for each unit of cover.

# These count fruitless revisits.
TRIES_BEFORE_RESTARTING = T("restart", 50)
TRIES_BEFORE_EXACT, TRIES_TO_SETTLE = 10, 14
MOST_CHOICES_TO_PROVE, SHARE_FOR_EXACT, SECONDS_TO_PROVE_A_REPLAN = 1000, 0.3, 2.0
LOG = T("log", 0)


class Search:
    """Once made, it has offered `best` a first roster. `check` may refuse the primitives first."""

    def __init__(
        self,
        instance: Instance,
        start: Roster,
        run: Run,
        check: Callable[[Primitives], None] = lambda primitives: None,
    ) -> None:
        budget, self._start, self._run = run.budget, start, run
        self._rules = self._primitives = compile_rules(instance, start, budget.freeze_before)
        check(self._rules)
        self._homes, scales = choices_of(self._rules, start), scales_of(with_fairness(self._rules))
        decisive = DECISIVE * scales.worth
        self._change_cost = decisive if budget.refill else min(budget.change_cost or 0.0, decisive)
        self._is_mending = self._change_cost == decisive
        if budget.refill:
            self._primitives = with_cover_restored(
                self._rules, self._homes, CHANGES_FOR_COVER * decisive
            )
        primitives = with_fairness(self._primitives)
        if self._change_cost:
            scales = scales.with_changes(
                self._change_cost, scales_of(primitives, self._change_cost)
            )
        self.problem = build_problem(primitives, scales, self._homes, self._change_cost)
        self.best, self.is_infeasible, self._is_solved = (
            Best(self.problem, start, run),
            False,
            False,
        )
        self.diver = self._diver(0, self.problem.nearest(self._homes))
        if self._change_cost:
            self.diver.share_fairly()
        self.diver.conclude(self.diver.is_open, FIRST_REPAIR_SWEEPS)
        self.best.tighten(0.0)

    def improve(self) -> None:
        first = self.diver.choices

        def work(thread: int) -> None:
            diver = self._diver(thread, first) if thread else self.diver
            LOG and print("first", self._run.seconds, diver.standing)
            if not self._is_mending:
                if thread:
                    diver.relax(MOST_ROUNDS, SHARE_FOR_RELAXING)
                else:
                    self.find_bound(diver, SHARE_FOR_RELAXING)
                diver.dive(diver.is_open)
            LOG and print("dived", self._run.seconds, diver.standing)
            self._revisit(diver, is_first=not thread)

        if self.diver.is_open.any():
            on_each_thread(self._run, work)
        elif self.best.feasible:
            self.best.tighten(self.best.value)

    def find_bound(self, diver: Diver, share: float) -> None:
        diver.relax(MOST_ROUNDS, share)
        LOG and print("relaxed", self._run.seconds, diver.master.estimate())
        if not (self._change_cost or self.best.proven):
            for bound in bounding.lagrangian_bounds(diver.master, self._run, self._run.spent + share / 2):
                self.best.tighten(bound)
        LOG and print("bound", self._run.seconds, self.best.bound)

    def explain_breaches(self, diver: Diver) -> None:
        pass

    def prove(self, diver: Diver, run: Run) -> None:
        best = self.best
        hint = self._homes if best.found is None else self.problem.decoded(best.found)
        for found in solutions(
            self._primitives, run, hint, homes=self._homes, change_cost=self._change_cost
        ):
            if found.choices:
                self._adopt(diver, found.choices)
            if found.bound is not None:
                best.tighten(found.bound)
            self._is_solved |= found.optimal

    def outcome(self) -> Outcome[Roster]:
        outcome, rules = self.best.outcome(), self._rules.instance.rules
        dropped = sum(rules[s.rule].by_hand for s in self._start)
        dropped -= sum(rules[s.rule].by_hand for s in outcome.roster)
        if dropped:
            remark = f"{counted(dropped, 'shift')} of a type given by hand had no pin, and went."
            outcome = replace(outcome, remarks=(*outcome.remarks, remark))
        return outcome

    def _adopt(self, diver: Diver, choices: Choices) -> None:
        if self._rules.instance.weights["fairness"] and not self._change_cost:
            choices = without_idle_shifts(self._rules, choices)
        diver.adopt(self.problem.nearest(choices))

    def _diver(self, thread: int, choices: Ints) -> Diver:
        seed = self._run.budget.seed
        master = Master(self.problem, new_dice(seed, thread))
        return Diver(master, choices, self.best, self._run, np.random.default_rng((seed, thread)))

    def _revisit(self, diver: Diver, is_first: bool) -> None:
        run, best, fruitless, tries = self._run, self.best, 0, 0
        parts = Neighbourhoods(diver, self._is_mending)
        is_small = (
            len(self.problem.model.options) * self.problem.model.sizes.roles
            <= MOST_CHOICES_TO_PROVE
        )
        may_prove = is_first and is_small and run.budget.iterations is None
        while not (diver.is_over or self._is_solved):
            before, t = diver.standing, run.seconds
            diver.share_fairly()
            is_free = parts.draw()
            diver.revisit(is_free, SLACK * self.problem.scales.must)
            tries += 1
            if LOG and (diver.standing < before or LOG > 1):
                print(
                    f"  {tries} {run.seconds:.2f} {run.seconds - t:.3f}",
                    is_free.any(axis=1).sum(),
                    is_free.any(axis=0).sum(),
                    diver.standing,
                )
            fruitless = 0 if diver.standing < before else fruitless + 1
            if may_prove and fruitless == TRIES_BEFORE_EXACT:
                may_prove, seconds = (
                    False,
                    SECONDS_TO_PROVE_A_REPLAN if self._change_cost else math.inf,
                )
                self.prove(diver, run.part(SHARE_FOR_EXACT, seconds))
            elif fruitless >= TRIES_TO_SETTLE and (
                self.is_infeasible or (self._change_cost and best.feasible)
            ):
                return
            elif (
                best.standing < diver.standing and run.spent > LAST_PART and best.found is not None
            ):
                diver.adopt(best.found)
            elif fruitless >= TRIES_BEFORE_RESTARTING and run.spent < LAST_PART:
                diver.standing, fruitless = Standing(math.inf, math.inf), 0
                diver.revisit(diver.is_open, math.inf)
                LOG and print("restart", run.seconds, diver.standing)
        LOG and print("tries", tries)
