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
from solvers.shifts.conflicts.finding import Verdict, find_conflict
from solvers.shifts.engine import bounding
from solvers.shifts.engine.best import Best
from solvers.shifts.engine.fairness import with_fairness, without_idle_shifts
from solvers.shifts.engine.improver import FINISH_BY, NO_ROSTER, Improver
from solvers.shifts.engine.master import Master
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
ROUNDS_BEFORE_SWEEPS, MOST_SWEEPS = 60, T("msw", 500)
FEWEST_ROUNDS_TO_DIVE = T("few", 150)
SWEEPS_BEFORE_CONFLICTS, SHARE_BEFORE_CONFLICTS, SHARE_FOR_CONFLICTS = 30, 0.1, 0.8
LAST_PART = 0.8  # From here on, all threads work on the best roster.
DECISIVE = 20  # Times what a shift is worth: a change that costs so much never pays.
CHANGES_FOR_COVER = 50  # A refill makes up to this many changes for each unit of cover.

# These count fruitless revisits.
TRIES_BEFORE_RESTARTING = T("restart", 50)
TRIES_BEFORE_CONFLICTS, TRIES_BEFORE_EXACT, TRIES_TO_SETTLE = 5, 10, 14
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
        self.best, self._is_solved = Best(self.problem, start, run), False
        self._verdict: Verdict | None = None
        self.improver = self._improver(0, self.problem.nearest(self._homes))
        if self._change_cost:
            self.improver.share_fairly()
        self.improver.construct()
        if self._change_cost:
            self.improver.conclude(self.improver.is_open)
        self.best.tighten(0.0)

    def improve(self) -> None:
        first = self.improver.choices
        if not self.improver.is_open.any():
            self.explain_breaches(self.improver)
            if self.best.feasible:
                self.best.tighten(self.best.value)
            return

        def work(thread: int) -> None:
            improver = self._improver(thread, first) if thread else self.improver
            LOG and print("first", self._run.seconds, improver.standing)
            if not (self._is_mending or self.best.proven):
                self._plan_all(improver, thread)
            self._revisit(improver, is_first=not thread)

        on_each_thread(self._run, work)

    def find_bound(self, improver: Improver, share: float) -> int:
        """Gives the rounds that it took."""
        run = self._run
        rounds = improver.relax(MOST_ROUNDS, run.spent + share)
        LOG and print("relaxed", rounds, self._run.seconds, improver.master.estimate())
        if not (self._change_cost or self.best.proven):
            for bound in bounding.lagrangian_bounds(improver.master, run, run.spent + share / 3):
                self.best.tighten(bound)
        LOG and print("bound", self._run.seconds, self.best.bound)
        return rounds

    def explain_breaches(self, improver: Improver) -> None:
        """Where no valid roster is known, CP-SAT either finds one or names a conflict."""
        best, run = self.best, self._run
        if self._verdict or run.interrupted or (best.feasible and not self._rules.has_faulty_pins):
            return
        broken = self.problem.decoded(improver.choices if best.found is None else best.found)
        self._verdict = find_conflict(
            self._rules,
            broken,
            run.part(SHARE_FOR_CONFLICTS) if run.budget.iterations is None else run,
        )
        if self._verdict.choices:
            self._adopt(improver, self._verdict.choices)

    @property
    def is_infeasible(self) -> bool:
        return bool(self._verdict and self._verdict.conflict)

    def _plan_all(self, improver: Improver, thread: int) -> None:
        run, is_alone = self._run, self._run.budget.workers == 1
        if not thread and (not self.best.feasible or self._rules.has_faulty_pins):
            improver.sweep(
                improver.is_open, SWEEPS_BEFORE_CONFLICTS, run.spent + SHARE_BEFORE_CONFLICTS
            )
            self.explain_breaches(improver)
        began = run.spent
        if thread % 2:
            rounds = improver.relax(ROUNDS_BEFORE_SWEEPS, began + SHARE_FOR_RELAXING / 3)
        elif thread:
            rounds = improver.relax(MOST_ROUNDS, began + SHARE_FOR_RELAXING)
        else:
            rounds = self.find_bound(improver, SHARE_FOR_RELAXING)
        rounds_left = rounds * (1 - run.spent) / max(1e-9, run.spent - began)
        is_hurried = rounds_left < FEWEST_ROUNDS_TO_DIVE
        if not (thread % 2 or is_hurried or self.best.proven):
            improver.dive_on(run.spent + (FINISH_BY - run.spent) / (1 + is_alone))
            LOG and print("dived", run.seconds, improver.standing)
        if (thread % 2 or is_hurried or is_alone) and not self.best.proven:
            improver.share_fairly()
            improver.sweep(
                improver.is_open,
                MOST_SWEEPS,
                run.spent + (FINISH_BY - run.spent) * (0.9 if is_hurried else 0.6),
            )
            LOG and print("swept", run.seconds, improver.standing)

    def prove(self, improver: Improver, run: Run) -> None:
        best = self.best
        hint = self._homes if best.found is None else self.problem.decoded(best.found)
        for found in solutions(
            self._primitives, run, hint, homes=self._homes, change_cost=self._change_cost
        ):
            if found.choices:
                self._adopt(improver, found.choices)
            if found.bound is not None:
                best.tighten(found.bound)
            self._is_solved |= found.optimal

    def outcome(self) -> Outcome[Roster]:
        outcome, rules = self.best.outcome(), self._rules.instance.rules
        if self._verdict and (self.is_infeasible or not self.best.feasible):
            outcome = replace(
                outcome, conflict=self._verdict.conflict, remarks=self._verdict.reasons
            )
        dropped = sum(rules[s.rule].by_hand for s in self._start)
        dropped -= sum(rules[s.rule].by_hand for s in outcome.roster)
        if dropped:
            remark = f"{counted(dropped, 'shift')} of a type given by hand had no pin, and went."
            outcome = replace(outcome, remarks=(*outcome.remarks, remark))
        return outcome

    def _adopt(self, improver: Improver, choices: Choices) -> None:
        if self._rules.instance.weights["fairness"] and not self._change_cost:
            choices = without_idle_shifts(self._rules, choices)
        improver.adopt(self.problem.nearest(choices))

    def _improver(self, thread: int, choices: Ints) -> Improver:
        seed = self._run.budget.seed
        master = Master(self.problem, new_dice(seed, thread))
        return Improver(
            master, choices, self.best, self._run, np.random.default_rng((seed, thread))
        )

    def _revisit(self, improver: Improver, is_first: bool) -> None:
        run, best, fruitless, restarts = self._run, self.best, 0, int(not is_first)
        parts, model = Neighbourhoods(improver, self._is_mending), self.problem.model
        is_small = len(model.options) * model.sizes.roles <= MOST_CHOICES_TO_PROVE
        may_prove = is_first and is_small and run.budget.iterations is None
        tries = 0
        while not (run.over or best.proven or self._is_solved):
            t = run.seconds
            improver.share_fairly()
            fruitless = 0 if parts.revisit() else fruitless + 1
            tries += 1
            if LOG and (not fruitless or LOG > 1):
                print(
                    f"  {tries} {run.seconds:.2f} {run.seconds - t:.3f}",
                    *parts.last,
                    improver.standing,
                )
            if is_first and (
                fruitless >= TRIES_BEFORE_CONFLICTS or run.spent > SHARE_BEFORE_CONFLICTS
            ):
                self.explain_breaches(improver)
            is_settled = self.is_infeasible or (self._change_cost and best.feasible)
            if may_prove and fruitless == TRIES_BEFORE_EXACT and not self.is_infeasible:
                may_prove, seconds = (
                    False,
                    SECONDS_TO_PROVE_A_REPLAN if self._change_cost else math.inf,
                )
                self.prove(improver, run.part(SHARE_FOR_EXACT, seconds))
            elif is_settled and fruitless >= TRIES_TO_SETTLE:
                return
            elif (
                best.standing < improver.standing
                and run.spent > LAST_PART
                and best.found is not None
            ):
                improver.adopt(best.found)
            elif fruitless >= TRIES_BEFORE_RESTARTING and run.spent < LAST_PART:
                improver.standing, fruitless, restarts = NO_ROSTER, 0, restarts + 1
                if restarts % 2:
                    improver.sweep(improver.is_open, MOST_SWEEPS)
                else:
                    improver.dive(improver.is_open)
                LOG and print("restart", restarts % 2, run.seconds, improver.standing)
        LOG and print("tries", tries)
