"""An instance as the ward's kernels read it: the rows, and what each choice costs by itself.

A **choice** is OFF, or an option times `roles` plus the place of a role among the employee's.
"""

from typing import Any, NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, Records, records
from solvers.shifts.loads import MEASURES, is_night
from solvers.shifts.model import Instance
from solvers.shifts.score import wish_costs
from solvers.shifts.search.problem import OFF, Model, Problem
from solvers.shifts.ward.contracts import Contracts, build_contracts

NO_ROW = -1
FREE = -2  # Of a day that is not fixed.


class Layout(NamedTuple):
    """Where each sort of row begins, or NO_ROW."""

    slots: int  # By skill and slot.
    cover: int  # By day and rule.
    rules: int
    fairness: int  # By employee and measure.


class Facts(NamedTuple):
    model: Model
    contracts: Contracts
    wishes: Floats  # By employee, day and rule, with a day off last.
    is_night: Flags  # By option.
    layout: Layout
    roles: int
    slot_hours: float


def build_facts(problem: Problem) -> tuple[Facts, Records]:
    """Also the rows: each costs `under` for every unit below `low`, and `over` above `high`."""
    instance, model = problem.instance, problem.model
    weights, cover, count = instance.weights, instance.cover, len(instance.employees)
    decisive = 2 * instance.days * (shift_worth(instance) + model.weights.change)
    has_slots = model.weights.surplus or (model.weights.uncovered and model.demand.any())
    is_counted = (model.rules["least"] > 0) | (model.rules["most"] < count * instance.days)
    fair = weights["fairness"] * np.tile([*MEASURES.values()], count)
    sorts: tuple[tuple[Any, ...], ...] = (
        (has_slots, model.demand, model.demand, model.weights.uncovered, model.weights.surplus),
        (
            True,
            cover.people,
            cover.people,
            weights["cover"] * cover.under,
            weights["cover"] * cover.over,
        ),
        (is_counted.any(), model.rules["least"], model.rules["most"], decisive, decisive),
        (weights["fairness"], 0 * fair, 0 * fair, fair, fair),
    )
    rows, starts = records(0, "", "low high under over stiffness"), []
    for is_used, *columns in sorts:
        starts.append(len(rows) if is_used else NO_ROW)
        own: Records = np.zeros(np.size(columns[0]) * bool(is_used), rows.dtype)
        for name, column in zip(("low", "high", "under", "over"), columns, strict=True):
            own[name] = np.ravel(column) if is_used else 0
        rows = np.concatenate((rows, own), dtype=rows.dtype)
    times = model.options[["wall_start", "wall_end"]].tolist()
    facts = Facts(
        model,
        build_contracts(problem),
        wish_costs(instance),
        np.array([is_night(*own) for own in times], bool),
        Layout(*starts),
        int((model.employees["stop_role"] - model.employees["first_role"]).max(initial=1)),
        instance.slot_hours,
    )
    return facts, rows


def shift_worth(instance: Instance) -> float:
    """About the most that one shift can change in the objective."""
    weights = instance.weights
    hours = instance.longest_shift / 60
    on_slots = hours * (weights["uncovered"] * bool(instance.demand.any()) + weights["surplus"])
    on_cover = weights["cover"] * (instance.cover.under + instance.cover.over).max(initial=0)
    wished = max((own.weight for e in instance.employees for own in e.requests), default=0)
    own = weights["requests"] * wished + weights["split_rest"] + weights["second_skill"]
    return float(on_slots + on_cover + own + weights["fairness"] * hours) or 1.0


def choices_of(facts: Facts, option: Ints, role: Ints) -> Ints:
    """By employee and day, as are the arguments."""
    first = facts.model.employees["first_role"][:, None]
    return np.where(option < 0, option, option * facts.roles + role - first)


def options_and_roles(facts: Facts, choices: Ints) -> tuple[Ints, Ints]:
    option, place = np.divmod(choices, facts.roles)
    return np.where(choices == OFF, OFF, option), facts.model.employees["first_role"][
        :, None
    ] + place
