"""Making a valid roster fairer, by passing work from those with too much to those with room."""

from collections.abc import Callable
from functools import partial

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.budget import Run
from solvers.core.dataset import Assessment
from solvers.core.freezing import touches_past
from solvers.core.handovers import Offer, Offers, pick
from solvers.core.sheet import patched

TRIES_A_ROUND = 40
PATIENCE = 25  # Rounds without a gain.
_LEAST_GAIN = 1e-9


def levelled(plan: Assessment, run: Run, bound: float | None) -> Assessment:
    """A round makes many changes, each to other people, before the plan is scored again."""
    data, chance, fruitless = plan.data, np.random.default_rng(run.budget.seed), 0
    assert data.kind.handovers
    day = run.budget.freeze_before

    def may_make(offer: Offer) -> bool:
        return not (day and touches_past(plan.tables, offer.patch(plan.tables), day))

    while fruitless < PATIENCE and plan.score.terms["fairness"] and run.next_slice():
        if not fruitless:
            offers = data.kind.handovers(data.instance, plan.roster)
            load = data.kind.loads(data.instance, plan.roster)[0]
        found = _gains(offers, load.amounts - load.fair, may_make, chance, run)
        fruitless += 1
        for made in (found, found[:1])[: len(found)]:
            tables = plan.tables
            for offer in made:
                tables = patched(tables, offer.patch(tables))
            new = data.assess(tables)
            is_sound = {*new.score.violations} <= {*plan.score.violations}  # A past may have some.
            if is_sound and new.score.worth > plan.score.worth:
                plan, fruitless = new, 0
                roster = partial(getattr, new, "roster")
                run.report(new.score.objective, new.score.feasible, bound, roster)
                break
    return plan


def _gains(
    offers: Offers,
    excess: Floats,
    may_make: Callable[[Offer], bool],
    chance: np.random.Generator,
    run: Run,
) -> list[Offer]:
    scale, found, touched = 0.1 * abs(excess).mean() + 1e-9, list[Offer](), set[int]()
    givers, room = excess.clip(0) + scale, (-excess).clip(0) + scale
    for _ in range(TRIES_A_ROUND):
        if run.interrupted or (giver := pick(givers, chance)) is None:
            break
        sound = (
            offer
            for offer in offers(giver, room * (np.arange(len(room)) != giver), chance)
            if not offer.change.broken
            and offer.change.gain > _LEAST_GAIN
            and not offer.people & touched
            and may_make(offer)
        )
        if best := max(sound, key=lambda offer: offer.change.gain, default=None):
            found.append(best)
            touched |= best.people
            givers[[*touched]] = room[[*touched]] = 0
    return sorted(found, key=lambda offer: -offer.change.gain)
