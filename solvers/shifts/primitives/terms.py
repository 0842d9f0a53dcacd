"""Compiling the terms that have no table of rules: cover, requests, pay, rest days and demand."""

from collections.abc import Iterator

import numpy as np

from solvers.core.clock import HOUR
from solvers.shifts.data.statements import Source
from solvers.shifts.primitives.frame import Frame
from solvers.shifts.primitives.model import ChoiceCost, Counter, Primitive

COVER = Source("cover", 0)  # It stands for all of the table's rows.


def plain_terms(frame: Frame) -> Iterator[Primitive]:
    instance, shapes, weights = frame.instance, frame.shapes, frame.instance.weights
    everyone, every_day = range(len(instance.employees)), np.arange(instance.days)
    if weights["surplus"]:
        # Surplus is all slots on duty, less demand, plus what is uncovered.
        cost = weights["surplus"] * instance.slot_hours
        yield ChoiceCost(everyone, every_day, shapes.slots.astype(float), cost, None)
    for person, employee in enumerate(instance.employees):
        if rate := weights["pay"] * employee.hourly_pay:
            yield ChoiceCost([person], every_day, shapes.paid / HOUR, rate, None)
        for day, rule, wanted, weight in employee.requests:
            matches = frame.works if rule is None else frame.of_rules(frozenset([rule]))
            cost = weights["requests"] * weight
            yield ChoiceCost([person], np.array([day]), matches != wanted, cost, None)
    people, under, over = instance.cover
    for rule in range(len(instance.rules)):
        if len(days := np.flatnonzero(under[:, rule] + over[:, rule])):
            limits = people[days, rule], people[days, rule]
            costs = weights["cover"] * under[days, rule], weights["cover"] * over[days, rule]
            own = frame.of_rules(frozenset([rule]))
            yield frame.row(frame.factors(everyone), own, days, limits, costs, COVER)
    if weights["split_rest"]:
        yield _split_rest(frame)


def _split_rest(frame: Frame) -> Counter:
    """At least one day from Tuesday to Sunday is off after a day off."""
    instance, off = frame.instance, ~frame.works
    weeks = [own for own in map(instance.week_days, range(instance.weeks)) if own.start >= 0]
    counter = frame.counter(
        range(len(instance.employees)),
        off,
        weeks,
        (1, np.inf),
        None,
        on=frame.weekdays > 0,
        cost=instance.weights["split_rest"],
    )
    return counter._replace(depends=counter.counted, after=off)
