"""Making a valid roster fairer, by passing work from those with too much to those with room."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.assessing import assess_roster
from solvers.core.budget import Run
from solvers.core.dataset import Assessment
from solvers.core.freezing import touches_past
from solvers.core.handovers import Offer, Offers, pick
from solvers.core.sheet import patched

MOST_TRIES, TRIES_A_PERSON = 40, 2  # In a round.
PATIENCE, PATIENCE_AFTER_A_KICK = 25, 4  # Rounds without a gain.
KICKS_TO_SETTLE, MOST_MOVES_A_KICK = 150, 4
_SHARE_BEFORE_EXACT, _CONFLICTS_FOR_FAIRNESS = 0.2, 5000
_LEAST_GAIN = 1e-9


def made_fair(plan: Assessment, run: Run, bound: float | None) -> Assessment:
    """A small instance goes on from the levelled plan to an integer programme."""
    data, exact = plan.data, plan.data.kind.fair_programme
    if not (exact and exact.suits(data.instance)) or run.budget.freeze_before:
        return levelled(plan, run, bound)
    plan = levelled(plan, run.part(_SHARE_BEFORE_EXACT, speaks=True), bound)
    if not plan.score.meets(bound):
        rest = run.overtime(_CONFLICTS_FOR_FAIRNESS)
        for roster in import_module(exact.module).rosters(data.instance, plan.roster, rest):
            found = assess_roster(data, roster, plan.tables)
            plan = max(plan, found, key=lambda own: own.score.worth)
    return plan


def levelled(plan: Assessment, run: Run, bound: float | None) -> Assessment:
    """Iterated local search: a kick passes work at a loss, to get past the costs of starting."""
    search = _Levelling(plan, run, bound)
    search.descend(plan, PATIENCE)
    fruitless = 0
    while fruitless < KICKS_TO_SETTLE and not (run.over or search.best.score.meets(bound)):
        before = search.best
        search.descend(search.kicked(before), PATIENCE_AFTER_A_KICK)
        fruitless = fruitless + 1 if search.best is before else 0
    return search.best


class _Levelling:
    def __init__(self, plan: Assessment, run: Run, bound: float | None) -> None:
        self.best, self._run, self._bound = plan, run, bound
        self._chance = np.random.default_rng(run.budget.seed)

    def descend(self, plan: Assessment, patience: int) -> None:
        """A round makes many changes, each to other people, before the plan is scored again."""
        self._note(plan)
        fruitless = 0
        while fruitless < patience and not self.best.score.meets(self._bound):
            if not self._run.next_slice():
                return
            if not fruitless:
                offers, excess = _offers_in(plan), _excess_in(plan)
            found = self._gains(plan, offers, excess)
            fruitless += 1
            for made in (found, found[:1])[: len(found)]:
                if (new := _changed(plan, made)).score.worth > plan.score.worth:
                    plan, fruitless = new, 0
                    self._note(plan)
                    break

    def kicked(self, plan: Assessment) -> Assessment:
        people = len(_excess_in(plan))
        for _ in range(people and self._chance.integers(1, MOST_MOVES_A_KICK + 1)):
            if self._run.interrupted:
                break
            giver = int(self._chance.integers(people))
            found = [*self._sound(plan, _offers_in(plan), giver, np.ones(people))]
            if found:
                plan = _changed(plan, [found[self._chance.integers(len(found))]])
        return plan

    def _note(self, plan: Assessment) -> None:
        score = plan.score
        if score.worth > self.best.score.worth:
            self.best, roster = plan, partial(getattr, plan, "roster")
            self._run.report(score.objective, score.feasible, self._bound, roster)

    def _gains(self, plan: Assessment, offers: Offers, excess: Floats) -> list[Offer]:
        scale = 0.1 * abs(excess).sum() / max(1, len(excess)) + 1e-9
        givers, room = excess.clip(0) + scale, (-excess).clip(0) + scale
        found, touched = list[Offer](), set[int]()
        for _ in range(min(MOST_TRIES, TRIES_A_PERSON * len(excess))):
            if self._run.interrupted or (giver := pick(givers, self._chance)) is None:
                break
            gains = (
                offer
                for offer in self._sound(plan, offers, giver, room, _LEAST_GAIN)
                if not offer.people & touched
            )
            if best := max(gains, key=lambda offer: offer.change.gain, default=None):
                found.append(best)
                touched |= best.people
                givers[[*touched]] = room[[*touched]] = 0
        return sorted(found, key=lambda offer: -offer.change.gain)

    def _sound(
        self, plan: Assessment, offers: Offers, giver: int, room: Floats, gain: float = -np.inf
    ) -> Iterator[Offer]:
        """Those that gain more than this, break no rule and leave a frozen past alone."""
        day = self._run.budget.freeze_before
        for offer in offers(giver, room * (np.arange(len(room)) != giver), self._chance):
            if offer.change.broken or offer.change.gain <= gain:
                continue
            if not (day and touches_past(plan.tables, offer.patch(plan.tables), day)):
                yield offer


def _offers_in(plan: Assessment) -> Offers:
    assert plan.data.kind.handovers
    return plan.data.kind.handovers(plan.data.instance, plan.roster)


def _excess_in(plan: Assessment) -> Floats:
    load = plan.data.kind.loads(plan.data.instance, plan.roster)[0]
    return load.amounts - load.fair


def _changed(plan: Assessment, offers: list[Offer]) -> Assessment:
    """The plan itself if the offers together break a rule. A frozen past may already have."""
    tables = plan.tables
    for offer in offers:
        tables = patched(tables, offer.patch(tables))
    new = plan.data.assess(tables)
    return new if {*new.score.violations} <= {*plan.score.violations} else plan
