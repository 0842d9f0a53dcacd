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
from solvers.shifts.engine.model import UNLIMITED, Model
from solvers.shifts.engine.pricing.completions import best_offer, fill_completions, successor_of
from solvers.shifts.engine.pricing.costing import own_cost
from solvers.shifts.engine.pricing.labelling import search_labels
from solvers.shifts.engine.pricing.offers import list_offers, list_resources
from solvers.shifts.engine.pricing.workspace import Workspace

TRIED, BEST = 0, 1  # In `paths`.
_MOST_IDLE_CALLS = 20  # With no multiplier, after which a counter is left out again.
_SPREAD = 9.0  # The curvature varies by this factor, so that calls find different columns.


class Effort(NamedTuple):
    beam: int
    steps: int = 0  # Of the multipliers alone, before any labelling. The best are then taken.
    noise: float = 0.0  # Each shift costs up to this much more, at random.
    trust: float = 1.0  # In rollouts. With none, labels rank by their estimates, as a bound wants.
    retries: int = 0  # With ever wider beams, while the best path breaks a must.
    least_pace: float = 0.02  # The shortest step of a multiplier, as a share of Polyak's.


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
    own, multipliers = model.people[person], space.multipliers
    call.stop = min(model.sizes.days, call.stop + own.depth)
    for number in range(own.first_counter, own.stop_counter):
        counter = space.counters[number]
        if counter.is_tracked and counter.first < call.stop and call.first < counter.stop:
            counter.idle = 0 if multipliers[call.set, number].value else counter.idle + 1
            counter.is_tracked = counter.idle <= _MOST_IDLE_CALLS or not effort.trust
    call.base -= own_cost(model, space, person, guide, call.first, call.stop)
    breach = call.breach
    for day in range(len(guide)):
        space.paths[TRIED, day] = guide[day]
    list_offers(model, space, duals, fixed, priced_until, effort.noise)
    call.value, lower, beam = ceiling, -np.inf, effort.beam
    for turn in range(effort.steps + 1 + effort.retries):
        for number in range(own.first_counter, own.stop_counter if 0 < turn == effort.steps else 0):
            multipliers[call.set, number].value = multipliers[call.set, number].best
        spread = _SPREAD ** (uniform(space.dice) - 0.5)
        curvature = space.curvatures[call.set, person] * effort.trust * spread
        list_resources(model, space, curvature)
        breach = _try(model, space, _relax(model, space), breach)
        for number in range(own.first_counter, own.stop_counter if call.estimate > lower else 0):
            multipliers[call.set, number].best = multipliers[call.set, number].value
        lower = max(lower, call.estimate)
        if call.value <= lower + call.tolerance:
            break
        length, weighted = _note_subgradient(model, space)
        while turn >= effort.steps:
            if call.newly_tracked:
                list_resources(model, space, curvature)
            end, call.newly_tracked = (
                search_labels(model, space, beam, call.value - call.tolerance),
                0,
            )
            lower = max(lower, call.lower)
            if end:
                breach = _try(model, space, _trace(space, end), breach)
            if not call.newly_tracked:
                break
        is_lost = breach > 0 and call.value > lower + 2 * call.tolerance
        if effort.trust or turn < effort.steps:
            _step(model, space, length, weighted, is_lost, effort.least_pace)
        if turn >= effort.steps:
            if not is_lost:
                break
            beam = min(call.widest, beam + beam // 2)
    call.lower = lower
    return bool(call.value < ceiling)


@inlined
def _relax(model: Model, space: Workspace) -> float:
    """Make the relaxation's shortest path the tried one. Gives the duals' part of its cost."""
    call, state, priced = space.call[0], space.call[0].state, 0.0
    fill_completions(model, space)
    call.estimate = call.base + space.completions[call.first, state] + space.days[call.first].future
    for day in range(call.first, call.stop):
        offer = best_offer(model, space, day, state)
        space.paths[TRIED, day] = space.offers[offer].choice
        state, priced = (
            successor_of(model, space, state, offer),
            priced + space.offers[offer].priced,
        )
    return priced


@kernel_part
def _try(model: Model, space: Workspace, priced: float, breach: float) -> float:
    """Keep the tried path if it is the best. Gives the best one's breach."""
    call, call.newly_tracked = space.call[0], 0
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
            space.multipliers[call.set, number].value,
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
def _step(
    model: Model, space: Workspace, length: float, weighted: float, is_lost: bool, least_pace: float
) -> None:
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
        counter, multiplier = space.counters[number], space.multipliers[call.set, number]
        if not space.slopes[number]:
            continue
        slope, old = space.slopes[number], multiplier.value
        pace = multiplier.pace * (1.3 if slope * multiplier.slope >= 0 else 0.6)
        multiplier.pace, multiplier.slope = max(least_pace, min(1.0, pace)), slope
        least = -counter.under if counter.low > -UNLIMITED and old <= 0 else 0.0
        most = counter.over if counter.high < UNLIMITED and old >= 0 else 0.0
        moved = old + multiplier.pace * gap / length * slope / counter.unit
        multiplier.value = min(most, max(least, moved))
