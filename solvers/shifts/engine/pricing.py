"""The pricing problem: one person's column of least reduced cost.

A counter is left out until some path breaks it (decremental state-space relaxation, after Righini
and Salani 2008). Each try also moves the counters' multipliers by a subgradient step of Polyak's
length, so they follow the duals from one call to the next.
"""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.chance import uniform
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.engine.completions import best_offer, fill_completions, successor_of
from solvers.shifts.engine.costing import own_cost
from solvers.shifts.engine.labelling import search_labels
from solvers.shifts.engine.model import UNLIMITED, Model
from solvers.shifts.engine.offers import list_offers, list_resources
from solvers.shifts.engine.workspace import Workspace

TRIED, BEST = 0, 1  # In `paths`.
_MOST_TRIES = 12  # While the best path breaks a must.


class Effort(NamedTuple):
    beam: int
    tries: int = 1
    noise: float = 0.0  # Each shift costs up to this much more, at random.


@kernel_part
def price(
    model: Model,
    space: Workspace,
    duals: Floats,
    fixed: Ints,
    guide: Ints,
    effort: Effort,
    ceiling: float,
) -> bool:
    """Whether a path below the ceiling was found; it is then the workspace's best.

    The `call` names the person and the days, and in `base` the guide's own cost. Other days stay
    as the guide has them, and are not priced. Afterwards `call.lower` is a bound on all paths.
    """
    call, person, priced_until = space.call[0], space.call[0].person, space.call[0].stop
    call.stop = min(model.sizes.days, call.stop + model.people[person].depth)
    call.base -= own_cost(model, space, person, guide, call.first, call.stop)
    breach = call.breach
    for day in range(len(guide)):
        space.paths[TRIED, day] = guide[day]
    list_offers(model, space, duals, fixed, priced_until, effort.noise)
    call.value, lower, beam = ceiling, -np.inf, effort.beam
    for turn in range(_MOST_TRIES + effort.tries):
        curvature = (
            space.curvatures[call.set, person] * call.trust * 9 ** (uniform(space.dice) - 0.5)
        )
        list_resources(model, space, curvature)
        fill_completions(model, space)
        call.estimate = (
            call.base + space.completions[call.first, call.state] + space.days[call.first].future
        )
        lower, state, priced = max(lower, call.estimate), call.state, 0.0
        for day in range(call.first, call.stop):
            offer = best_offer(model, space, day, state)
            space.paths[TRIED, day], priced = (
                space.offers[offer].choice,
                priced + space.offers[offer].priced,
            )
            state = successor_of(model, space, state, offer)
        breach = _try(model, space, priced, breach)
        if call.value <= lower + call.tolerance:
            break
        length, weighted = _note_subgradient(model, space)
        while True:
            if call.steps:
                list_resources(model, space, curvature)
            end, call.steps = search_labels(model, space, beam, call.value - call.tolerance), 0
            lower = max(lower, call.lower)
            if end:
                breach = _try(model, space, _trace(space, end), breach)
            if not call.steps:
                break
        is_settled = call.value <= lower + 2 * call.tolerance
        _step(model, space, length, weighted, breach > 0 and not is_settled)
        if is_settled or (turn + 1 >= effort.tries and not breach):
            break
        beam = min(call.widest, beam + beam // 2) if breach else beam
    call.lower = lower
    return bool(call.value < ceiling)


@kernel_part
def _try(model: Model, space: Workspace, priced: float, breach: float) -> float:
    """Keep the tried path if it is the best. Gives the best one's breach."""
    call, call.steps = space.call[0], 0
    value = (
        call.base
        + priced
        + own_cost(model, space, call.person, space.paths[TRIED], call.first, call.stop)
    )
    if value >= call.value:
        return breach
    call.value = value
    for day in range(space.paths.shape[1]):
        space.paths[BEST, day] = space.paths[TRIED, day]
    return float(call.breach)


@inlined
def _trace(space: Workspace, end: int) -> float:
    """Make the path that ends there the tried one. Gives the part of its cost that is duals."""
    call, priced = space.call[0], 0.0
    for day in range(call.stop - 1, call.first - 1, -1):
        offer, end = space.offers[space.trail[end].offer], space.trail[end].parent
        space.paths[TRIED, day], priced = offer.choice, priced + offer.priced
    return priced


@inlined
def _note_subgradient(model: Model, space: Workspace) -> tuple[float, float]:
    """At the tried path, in shifts. Gives its squared length, also with each part over its days."""
    call, own, length, weighted = space.call[0], model.people[space.call[0].person], 0.0, 0.0
    for number in range(own.first_counter, own.stop_counter):
        counter, multiplier, slope = (
            space.counters[number],
            space.multipliers[call.set, number],
            0.0,
        )
        days = min(call.stop, counter.stop) - max(call.first, counter.first)
        if days > 0:
            above, below = counter.level - counter.high, counter.level - counter.low
            slope = (
                above
                if multiplier > 0
                else below
                if multiplier < 0
                else max(0.0, above) + min(0.0, below)
            )
            if (slope > 0 and multiplier >= counter.over) or (
                slope < 0 and multiplier <= -counter.under
            ):
                slope = 0.0
            slope /= counter.unit
            length, weighted = length + slope * slope, weighted + slope * slope / days
        space.slopes[number] = slope
    return length, weighted


@inlined
def _step(model: Model, space: Workspace, length: float, weighted: float, is_lost: bool) -> None:
    call, own = space.call[0], model.people[space.call[0].person]
    curvature, gap = space.curvatures[call.set, call.person], call.value - call.estimate
    if not length:
        return
    if is_lost:  # The gap is a penalty, and says nothing of the multipliers.
        curvature = min(3 * curvature, model.sizes.penalty)
        gap = min(gap, curvature * weighted)
    else:
        curvature *= min(4.0, max(0.25, gap / weighted / curvature)) ** 0.5
    space.curvatures[call.set, call.person] = curvature
    for number in range(own.first_counter, own.stop_counter):
        counter, old = space.counters[number], space.multipliers[call.set, number]
        new = old + call.step * gap / length * space.slopes[number] / counter.unit
        least = -counter.under if counter.low > -UNLIMITED and old <= 0 else 0.0
        most = counter.over if counter.high < UNLIMITED and old >= 0 else 0.0
        space.multipliers[call.set, number] = min(most, max(least, new))
