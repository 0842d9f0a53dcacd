"""From an instance and the roster that a solve starts from, to primitives."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.clock import DAY, to_day
from solvers.shifts.data.statements import Source, Vocabulary
from solvers.shifts.model import Instance, Roster
from solvers.shifts.primitives import freezing, stated, terms
from solvers.shifts.primitives.frame import Frame
from solvers.shifts.primitives.model import (
    ChoiceCost,
    Choices,
    Counter,
    Demand,
    Pattern,
    Pin,
    Primitives,
    Row,
)
from solvers.shifts.primitives.shapes import DAY_OFF, Shapes, build_shapes, shape_of
from solvers.shifts.tables import LONGEST_SHIFT


def compile_rules(
    instance: Instance, start: Roster = (), freeze_before: date | None = None
) -> Primitives:
    """Fairness is left out, since its targets depend on the roster."""
    frozen = 0 if freeze_before is None else instance.day_of(to_day(freeze_before) * DAY)
    placeable = [shift for shift in start if _has_place(instance, shift.start, shift.end)]
    history = [shift for employee in instance.employees for shift in employee.history]
    shapes = build_shapes(instance, chain(history, placeable))
    frame = Frame(instance, shapes, _past(instance, shapes, history))
    vocabulary, made = Vocabulary(instance), defaultdict[type, list[Any]](list)
    compiled = (
        primitive
        for table, compiler in stated.COMPILERS.items()
        for row in vocabulary.statements(instance.tables[table])
        for primitive in compiler(frame, row)
    )
    for primitive in chain(compiled, terms.plain_terms(frame)):
        made[type(primitive)].append(primitive)
    skills = list(dict.fromkeys((*instance.skills, *(shift.skill for shift in placeable))))
    weights, hours = instance.weights, instance.slot_hours
    shortfall = (weights["uncovered"] + weights["surplus"]) * hours
    demand = np.pad(instance.demand, ((0, len(skills) - len(instance.skills)), (0, 0)))
    primitives = Primitives(
        instance,
        shapes,
        skills,
        _roles(instance, skills, placeable, made[Row]),
        frame.past,
        np.array([instance.slot_of(instance.midnight(day)) for day in range(instance.days)]),
        *_pins(instance, shapes, skills, start, frozen if freeze_before else None),
        [own for own in made[ChoiceCost] if own.cost],
        [own for own in made[Pattern] if own.cost and own.ends.any()],
        [own for own in made[Counter] if own.under and own.low.size],
        [own for own in made[Row] if len(own.windows)],
        [Demand(demand, shortfall)] if shortfall and demand.any() else [],
        -weights["surplus"] * hours * float(demand.sum()),
    )
    return freezing.with_past_forgiven(primitives, frozen) if frozen > 0 else primitives


def choices_of(primitives: Primitives, roster: Roster) -> Choices:
    """The roster is the start, or has only offered shapes. Of two on a day, a pin or the last."""
    instance = primitives.instance
    shapes, skills = np.zeros((2, len(instance.employees), instance.days), np.int64)
    numbers = {skill: number for number, skill in enumerate(primitives.skills)}
    for shift in sorted(roster):
        if _has_place(instance, shift.start, shift.end):
            cell = shift.employee, instance.day_of(shift.start)
            shapes[cell] = primitives.shapes.numbers[shape_of(instance, shift)]
            skills[cell] = numbers[shift.skill]
    for cell, pin in primitives.pins.items():
        shapes[cell], skills[cell] = pin.shape, pin.skill
    return Choices(shapes, skills)


def _has_place(instance: Instance, start: int, end: int) -> bool:
    is_inside = 0 <= instance.day_of(start) < instance.days
    return is_inside and 0 < instance.elapsed(start, end) <= LONGEST_SHIFT


def _past(instance: Instance, shapes: Shapes, history: Roster) -> Ints:
    past = np.full((len(instance.employees), -instance.known.start), DAY_OFF)
    for shift in history:
        past[shift.employee, instance.day_of(shift.start)] = shapes.numbers[
            shape_of(instance, shift)
        ]
    return past


def _pins(
    instance: Instance, shapes: Shapes, skills: Sequence[str], start: Roster, frozen: int | None
) -> tuple[dict[tuple[int, int], Pin], Roster]:
    """Also the shifts that must stay but have no place. `frozen` is the first day that is not."""
    pins, unplaced = dict[tuple[int, int], Pin](), []
    for place, shift in sorted(enumerate(start, 1), key=lambda pair: -pair[1].end):
        day = instance.day_of(shift.start)
        is_frozen = frozen is not None and day < frozen
        if not (shift.pinned or is_frozen):
            continue
        if (shift.employee, day) in pins or not _has_place(instance, shift.start, shift.end):
            unplaced.append(shift)
            continue
        shape, skill = shapes.numbers[shape_of(instance, shift)], skills.index(shift.skill)
        source = None if is_frozen else Source("assignments", place)
        pins[shift.employee, day] = Pin(shape, skill, source, shift)
    for person in range(len(instance.employees)):
        for day in range(min(frozen or 0, instance.days)):
            pins.setdefault((person, day), Pin(DAY_OFF, 0, None, None))
    return pins, unplaced


def _roles(
    instance: Instance, skills: Sequence[str], start: Roster, rows: Sequence[Row]
) -> list[dict[int, float]]:
    """A skill that someone lacks is left out, unless the start has it or it could be of use."""
    weights = instance.weights
    untrained = weights["second_skill"] + weights["unskilled"]
    on_demand = (weights["uncovered"] + weights["surplus"]) * (instance.longest_shift / 60 + 1)
    gain = on_demand * bool(instance.demand.any())
    # Serving another skill is also a way to work without counting toward a limit on one's own.
    dodged = np.zeros(instance.days)
    for row in (row for row in rows if row.skill is not None):
        dodged[row.windows[:, 0]] += np.where(np.isfinite(row.high + row.over), row.over, 0)
    gain += dodged.max() + weights["second_skill"] * dodged.any()
    capped = defaultdict(set)  # By person: the skills on which a must sets a most.
    for row in rows:
        if row.skill is not None and np.isinf(row.over[np.isfinite(row.high)]).any():
            for person in np.flatnonzero(row.factors).tolist():
                capped[person].add(skills[row.skill])
    others = [
        instance.skills if untrained < gain or capped[person].issuperset(employee.skills) else ()
        for person, employee in enumerate(instance.employees)
    ]
    served = defaultdict(list)
    for shift in start:
        served[shift.employee].append(shift.skill)
    numbers = {skill: number for number, skill in enumerate(skills)}
    return [
        {
            numbers[skill]: weights["second_skill"] * (place > 0) if skill in own else untrained
            for place, skill in enumerate(dict.fromkeys((*own, *others[person], *served[person])))
        }
        for person, own in enumerate(employee.skills for employee in instance.employees)
    ]
