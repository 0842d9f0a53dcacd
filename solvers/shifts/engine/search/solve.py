"""One solve: its problem, its best roster and bound, and the calls on CP-SAT."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.method import Outcome
from solvers.core.words import counted
from solvers.shifts.conflicts.finding import Verdict, find_conflict
from solvers.shifts.conflicts.wording import NONE_FOUND
from solvers.shifts.engine.fairness import with_fairness, without_idle_shifts
from solvers.shifts.engine.master.bounding import lagrangian_bounds
from solvers.shifts.engine.master.restricted import Master
from solvers.shifts.engine.model import NO_CHOICE
from solvers.shifts.engine.problem import build_problem
from solvers.shifts.engine.scales import scales_of
from solvers.shifts.engine.search.best import Best
from solvers.shifts.engine.search.improver import Improver
from solvers.shifts.model import Instance, Roster
from solvers.shifts.primitives.compiler import choices_of, compile_rules
from solvers.shifts.primitives.model import Choices, Primitives
from solvers.shifts.primitives.refilling import with_cover_restored
from solvers.shifts.programme.solving import solutions

MOST_ROUNDS = 600
FIRST_ROUNDS, FIRST_SWEEPS, FIRST_SHARE = 10, 25, 0.05
STEADY = 2e-3, 1e-4, 1e-5  # In units of a row, for each try at the bound.
LAG = 0.15  # Of the roster's distance from the relaxation.
CLOSE_ENOUGH = 1e-3  # Of a typical cost, between the relaxation and its bound.
SHARE_FOR_PROVING_THE_BOUND = 0.2  # Of the share for relaxing.
SHARE_FOR_CONFLICTS, SHARE_FOR_CONFLICTS_ALONE = 0.95, 0.7
SECONDS_AFTER_A_CONFLICT = 2.0
DECISIVE = 20  # Times what a shift is worth: a change that costs so much never pays.
CHANGES_FOR_COVER = 50  # A refill makes up to this many changes for each unit of cover.


class Search:
    """Once made, it has offered `best` a first roster. `check` may refuse the primitives first."""

    def __init__(
        self,
        instance: Instance,
        start: Roster,
        run: Run,
        check: Callable[[Primitives], None] = lambda primitives: None,
    ) -> None:
        budget, self._start, self.run = run.budget, start, run
        self._rules = self._primitives = compile_rules(instance, start, budget.freeze_before)
        check(self._rules)
        self._homes, scales = choices_of(self._rules, start), scales_of(with_fairness(self._rules))
        decisive = DECISIVE * scales.worth
        self.change_cost = decisive if budget.refill else min(budget.change_cost or 0.0, decisive)
        self.is_mending = self.change_cost == decisive
        if budget.refill:
            least_cost = CHANGES_FOR_COVER * decisive
            self._primitives = with_cover_restored(self._rules, self._homes, least_cost)
        primitives = with_fairness(self._primitives)
        if self.change_cost:
            scales = scales.with_changes(self.change_cost, scales_of(primitives, self.change_cost))
        self.problem = build_problem(primitives, scales, self._homes, self.change_cost)
        self.best = Best(self.problem, start, run)
        self._verdict: Verdict | None = None
        self._is_solved = False
        self.improver = self.new_improver(0, self.problem.nearest(self._homes))
        if self.change_cost:
            self.improver.share_fairly()
        self.improver.construct(self.is_mending)
        self.best.tighten(0.0)

    @property
    def is_over(self) -> bool:
        return self.run.over or self.best.proven or self._is_solved

    @property
    def is_infeasible(self) -> bool:
        """Whether that is proven."""
        return bool(self._verdict and self._verdict.conflict)

    @property
    def needs_explaining(self) -> bool:
        return not self._verdict and (not self.best.feasible or self._rules.has_faulty_pins)

    @property
    def has_only_forced_changes(self) -> bool:
        """In a replan: whether all is well, with no change that could have been avoided."""
        improver, homes = self.improver, self.problem.model.homes
        is_open = np.vstack(((homes != NO_CHOICE), np.ones(homes.shape[1], bool)))
        trouble = improver.trouble(improver.choices)
        is_choice = (homes == NO_CHOICE) & self.problem.is_open
        return not (improver.standing.breach or (trouble & is_open).any() or is_choice.any())

    @property
    def bound_lags(self) -> bool:
        """Whether the bound, and not the roster, holds much of the gap open. Ask before a dive."""
        estimate, best = self.improver.master.estimate(), self.best
        return best.feasible and estimate - (best.bound or 0.0) > LAG * abs(best.value - estimate)

    def new_improver(self, thread: int, choices: Ints) -> Improver:
        seed = self.run.budget.seed
        master, rng = (
            Master(self.problem, new_dice(seed, thread)),
            np.random.default_rng((seed, thread)),
        )
        return Improver(master, choices, self.best, self.run, rng)

    def rehearse(self, improver: Improver, share: float = FIRST_SHARE) -> None:
        """A few sweeps at rough prices, so that an early end has a useful roster."""
        improver.relax(FIRST_ROUNDS, self.run.spent + share / 3)
        improver.sweep(improver.is_open, FIRST_SWEEPS, self.run.spent + share)

    def find_bound(self, share: float) -> None:
        """With about this share of the budget. Fairness must not yet have been shared out."""
        improver, run, until = self.improver, self.run, self.run.spent + share
        for steady in STEADY:  # Proving a bound finds columns that the beam missed.
            improver.relax(MOST_ROUNDS, until, steady)
            if self.change_cost or self.is_over:
                return
            last = max(until, run.spent + SHARE_FOR_PROVING_THE_BOUND * share)
            for bound in lagrangian_bounds(improver.master, run, last):
                self.best.tighten(bound)
            slack = improver.master.estimate() - (self.best.bound or 0.0)
            if slack < CLOSE_ENOUGH * self.problem.scales.typical or run.spent > until:
                return

    def explain_breaches(self) -> None:
        """Where no valid roster is known, CP-SAT either finds one or names a conflict."""
        best, run = self.best, self.run
        if not self.needs_explaining or run.interrupted:
            return
        broken = self.problem.decoded(self.improver.choices if best.found is None else best.found)
        share = SHARE_FOR_CONFLICTS if run.budget.workers > 1 else SHARE_FOR_CONFLICTS_ALONE
        part = run.part(share) if run.budget.iterations is None else run
        if part is not run and not self._rules.has_faulty_pins:
            best.on_valid = part.end  # Another thread has found a roster.
        self._verdict = find_conflict(self._rules, broken, part)
        if self._verdict.conflict:  # The planner must now change a rule, and should not wait.
            run.end_within(max(SECONDS_AFTER_A_CONFLICT, run.seconds / 2))
        if self._verdict.choices:
            self._adopt(self._verdict.choices)

    def prove(self, run: Run) -> None:
        best, homes = self.best, self._homes
        hint = homes if best.found is None else self.problem.decoded(best.found)
        for found in solutions(
            self._primitives, run, hint, homes=homes, change_cost=self.change_cost
        ):
            if found.choices:
                self._adopt(found.choices)
            if found.bound is not None:
                best.tighten(found.bound)
            self._is_solved |= found.optimal

    def outcome(self) -> Outcome[Roster]:
        outcome, rules, verdict = self.best.outcome(), self._rules.instance.rules, self._verdict
        if verdict and (verdict.conflict or not self.best.feasible):
            outcome = replace(outcome, conflict=verdict.conflict, remarks=verdict.reasons)
        elif not self.best.feasible:
            outcome = replace(outcome, remarks=(NONE_FOUND,))
        before, after = (
            sum(rules[s.rule].by_hand for s in own) for own in (self._start, outcome.roster)
        )
        if after < before:
            remark = (
                f"{counted(before - after, 'shift')} of a type given by hand had no pin, and went."
            )
            outcome = replace(outcome, remarks=(*outcome.remarks, remark))
        return outcome

    def _adopt(self, choices: Choices) -> None:
        if not self.change_cost:
            choices = without_idle_shifts(self._rules, choices)
        self.improver.adopt(self.problem.nearest(choices))
