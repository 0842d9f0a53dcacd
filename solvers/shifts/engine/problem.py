"""Laying out an instance's primitives as the engine's model."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, Records, laid_end_to_end, records
from solvers.shifts.engine import model as layout
from solvers.shifts.engine.automata import Automaton, Matcher
from solvers.shifts.engine.model import ANY_ROLE, NO_CHOICE, UNLIMITED, Model, Sizes
from solvers.shifts.engine.scales import Scales
from solvers.shifts.primitives.model import MUST, Choices, Primitives
from solvers.shifts.primitives.shapes import DAY_OFF

_ROW_PENALTY = 0.8  # Of a person's own, so that of two breaches a row's is chosen.


@dataclass(frozen=True, eq=False)
class Problem:
    """Each thread works on copies of `counters` and `rows`."""

    primitives: Primitives
    scales: Scales
    model: Model
    counters: Records  # Of COUNTER, person by person.
    counter_origins: Ints  # For each, its place among the primitives' counters.
    rows: Records  # Of ROW
    _keys: Ints  # Of the options, rising: the menu's number times the shapes, plus the shape.

    @cached_property
    def is_open(self) -> Flags:
        """(people, days): where there is more than one choice."""
        return np.diff(self.model.menus).reshape(self.model.homes.shape) > 1

    def encoded(self, choices: Choices) -> Ints:
        """(people, days). NO_CHOICE where the menu lacks it."""
        model, cells = self.model, np.arange(choices.shapes.size).reshape(choices.shapes.shape)
        wanted = cells * len(model.shapes) + choices.shapes
        found = self._keys.searchsorted(wanted).clip(max=len(self._keys) - 1)
        serves = model.roles["skill"][:, None] == choices.skills[..., None]
        works = choices.shapes != DAY_OFF
        own = (found - model.menus[cells]) * model.sizes.roles + serves.argmax(axis=2) * works
        return np.where(
            (self._keys[found] == wanted) & (serves.any(axis=2) | ~works), own, NO_CHOICE
        )

    def decoded(self, choices: Ints) -> Choices:
        places, roles = np.divmod(choices, self.model.sizes.roles)
        shapes = self.model.options["shape"][self.model.menus[:-1].reshape(choices.shape) + places]
        return Choices(shapes, np.take_along_axis(self.model.roles["skill"], roles, axis=1))

    def nearest(self, choices: Choices) -> Ints:
        """What the menus lack becomes their first: the pin, or else the day off."""
        own = self.encoded(choices)
        first = self.model.options["role"][self.model.menus[:-1]].clip(0).reshape(own.shape)
        return np.where(own == NO_CHOICE, first, own)


class _Menus(NamedTuple):
    starts: Ints
    options: Records
    keys: Ints
    usable: Flags  # (people, shapes)


def build_problem(
    primitives: Primitives, scales: Scales, homes: Choices | None = None, change_cost: float = 0.0
) -> Problem:
    """With `homes`, each day that differs from it costs `change_cost`."""
    instance, shapes = primitives.instance, primitives.shapes
    people = records(len(instance.employees), layout.PERSON)
    people["yesterday"] = primitives.past[:, -1] if primitives.past.size else DAY_OFF
    roles = _roles(primitives, people)
    menus = _menus(primitives, roles, homes)
    automata = _automata(primitives, menus, people)
    counters, origins, weights, counted = _counters(primitives, scales, menus.usable, people)
    rows = _rows(primitives, scales)
    by_skill = any(row.skill is not None for row in primitives.rows)
    sizes = Sizes(
        instance.days,
        roles.shape[1],
        len(instance.rules) + 1,
        1 + len(primitives.skills) * by_skill,
        instance.demand.shape[1],
        instance.demand.shape[1] * len(primitives.skills),
        len(primitives.demands),
        float(change_cost),
        scales.penalty,
    )
    own = records(len(shapes), "rule first pause resume stop")
    own["rule"] = shapes.rule + 1
    own["first"], own["pause"], own["resume"], own["stop"] = shapes.duty.T

    def joined(field: str, dtype: Any) -> Any:
        parts = (getattr(automaton, field).ravel() for automaton in automata)
        return np.concatenate([np.zeros(0), *parts]).astype(dtype)

    model = Model(
        sizes,
        people,
        menus.starts,
        menus.options,
        roles,
        np.full((len(people), instance.days), NO_CHOICE),
        own,
        primitives.day_slots,
        joined("successors", np.uint32),
        joined("costs", float) + scales.penalty * joined("breaches", float),
        joined("breaches", np.int64),
        joined("contexts", np.uint32),
        joined("context_shapes", np.int64),
        joined("day_types", np.int64).reshape(-1, instance.days),
        weights,
        counted,
        *_entries(primitives, sizes, people),
    )
    problem = Problem(primitives, scales, model, counters, origins, rows, menus.keys)
    if homes:
        model.homes[:] = problem.encoded(homes)
    return problem


def _roles(primitives: Primitives, people: Records) -> Records:
    people["roles"] = [*map(len, primitives.roles)]
    width = int(people["roles"].max(initial=1))
    roles = records(len(people) * width, "skill", "cost").reshape(-1, width)
    roles["skill"] = -1
    for row, own in zip(roles, primitives.roles, strict=True):
        row[: len(own)] = [*own.items()]
    return roles


def _menus(primitives: Primitives, roles: Records, homes: Choices | None) -> _Menus:
    count, (days, shapes) = len(roles), primitives.shapes.offered.shape
    keys, costs, usable = [np.zeros(0, np.int64)], [np.zeros(0)], np.zeros((count, shapes), bool)
    for person in range(count):
        own = primitives.costs_of(person, homes.shapes[person] if homes else None)
        keys.append(np.flatnonzero(np.isfinite(own)) + person * own.size)
        costs.append(own[np.isfinite(own)])
        usable[person] = np.isfinite(own).any(axis=0)
    key = np.concatenate(keys)
    options, starts = records(len(key), *layout.OPTION), np.arange(count * days + 1) * shapes
    options["shape"], options["cost"], options["role"] = (
        key % shapes,
        np.concatenate(costs),
        ANY_ROLE,
    )
    starts = key.searchsorted(starts)
    for (person, day), pin in primitives.pins.items():
        if pin.shape != DAY_OFF:
            options["role"][starts[person * days + day]] = [*primitives.roles[person]].index(
                pin.skill
            )
    return _Menus(starts, options, key, usable)


def _automata(primitives: Primitives, menus: _Menus, people: Records) -> list[Automaton]:
    """People with the same patterns and shapes share one."""
    days, shapes = primitives.shapes.offered.shape
    patterns, afters, distinct = defaultdict(dict), defaultdict(dict), dict[object, int]()  # type: ignore[var-annotated]
    for pattern in primitives.patterns:
        key = (
            b"".join(step.tobytes() for step in pattern.steps),
            pattern.ends.tobytes(),
            pattern.cost,
        )
        number = distinct.setdefault(key, len(distinct))
        for person in pattern.people:
            # A wish that is stated twice costs twice.
            patterns[person][number, 0 if pattern.cost == MUST else len(patterns[person])] = pattern
    for counter in primitives.counters:
        for person in counter.people if counter.after is not None else ():
            afters[person][counter.after.tobytes()] = counter.after  # type: ignore[union-attr]
    alike = defaultdict[object, defaultdict[bytes, list[int]]](lambda: defaultdict(list))
    for person, usable in enumerate(menus.usable):
        alike[(*patterns[person], *afters[person])][usable.tobytes()].append(person)

    automata, offsets = list[Automaton](), np.zeros(4, np.int64)
    for groups in alike.values():
        one = next(iter(groups.values()))[0]
        matcher = Matcher([*patterns[one].values()], [*afters[one].values()], shapes, days)
        for group in groups.values():
            starts = [matcher.state_after(history) for history in primitives.past[group].tolist()]
            own = matcher.automaton(menus.usable[group[0]], starts)
            for person, start in zip(group, own.starts.tolist(), strict=True):
                size = *own.successors.shape[::-1], own.depth, len(automata)
                fields = layout.PERSON[layout.PERSON.index("start") :].split()
                people[fields][person] = start, *size, *offsets, len(own.context_shapes)
                options = menus.options[
                    menus.starts[person * days] : menus.starts[(person + 1) * days]
                ]
                options["symbol"] = own.symbols[options["shape"]]
            offsets += (
                own.successors.size,
                own.costs.size,
                len(own.contexts),
                len(own.context_shapes),
            )
            automata.append(own)
    return automata


def _counters(
    primitives: Primitives, scales: Scales, usable: Flags, people: Records
) -> tuple[Records, Ints, Floats, Any]:
    """Also each one's origin, and the vectors that they refer to. Slack ones are left out."""
    days, shapes = primitives.shapes.offered.shape
    weights, counted, parts = dict[bytes, int](), dict[bytes, int](), [np.zeros((13, 0))]
    for origin, own in enumerate(primitives.counters):
        modes = own.counted * (1 if own.depends is None else 1 + own.depends)
        after = own.weights if own.after is None else own.after
        numbers = (
            weights.setdefault(own.weights.astype(float).tobytes(), len(weights)),
            counted.setdefault(modes.astype(np.int8).tobytes(), len(counted)),
            weights.setdefault(after.astype(float).tobytes(), len(weights)),
        )
        persons, (first, stop) = np.array(own.people, np.int64), own.windows.clip(0).T
        unit, so_far = (
            (usable[persons] * own.weights).max(axis=1),
            np.append(0, own.counted.cumsum()),
        )
        most = np.outer(unit, so_far[stop] - so_far[first])
        who, where = np.nonzero((own.low > 0) | (own.high < most))
        part = np.empty((13, len(who)))
        part[:4] = persons[who], first[where], stop[where], own.windows[where, 0]
        part[4:7] = own.low[who, where], own.high[who, where], unit[who].clip(1)
        part[7:] = np.array([*numbers, own.under, own.over, origin])[:, None]
        parts.append(part)
    table = np.hstack(parts)
    table = table[:, table[0].argsort(kind="stable")]
    counters = records(table.shape[1], *layout.COUNTER)
    names = (
        "first",
        "stop",
        "opens",
        "low",
        "high",
        "unit",
        "weights",
        "days",
        "after",
        "under",
        "over",
    )
    for name, column in zip(names, table[1:-1], strict=True):
        counters[name] = column.clip(-UNLIMITED, UNLIMITED) if name in ("low", "high") else column
    counters["is_must"] = is_must = counters["over"] == MUST
    for side in ("under", "over"):
        counters[side][is_must] = scales.penalty / counters["unit"][is_must]
    edges = table[0].searchsorted(np.arange(len(people) + 1))
    people["first_counter"], people["stop_counter"] = edges[:-1], edges[1:]
    return (
        counters,
        table[-1].astype(np.int64),
        np.frombuffer(b"".join(weights)).reshape(-1, shapes).copy(),
        np.frombuffer(b"".join(counted), np.int8).reshape(-1, days).copy(),
    )


def _rows(primitives: Primitives, scales: Scales) -> Records:
    parts = [np.zeros((6, 0))]
    for demand in primitives.demands:
        people, slots = (
            demand.people.ravel(),
            np.arange(demand.people.size) % demand.people.shape[1],
        )
        days = (primitives.day_slots.searchsorted(slots, side="right") - 1).clip(0)
        parts.append(
            np.array(np.broadcast_arrays(people, np.inf, demand.cost * (people > 0), 0, 0, days))
        )
    for own in primitives.rows:
        first, stop = own.windows.T
        parts.append(np.array([own.low, own.high, own.under, own.over, stop - first > 1, first]))
    low, high, under, over, is_long, days = np.hstack(parts)
    rows, is_must = records(len(low), *layout.ROW), under == MUST
    rows["low"], rows["high"] = low.clip(-UNLIMITED), high.clip(max=UNLIMITED)
    rows["is_must"], rows["is_long"], rows["day"] = is_must, is_long, days
    for side, cost, limit in (("under", under, low), ("over", over, high)):
        rows[side] = np.where(is_must, _ROW_PENALTY * scales.penalty, cost) * np.isfinite(limit)
    rows["scale"] = np.where(
        is_must, scales.must, (rows["under"] + rows["over"]).clip(max=scales.dearest)
    )
    return rows


def _entries(primitives: Primitives, sizes: Sizes, people: Records) -> tuple[Ints, Any]:
    """People who count alike in every row are a team, and share their entries."""
    factors = np.array([np.zeros(len(people)), *(own.factors for own in primitives.rows)], np.int8)
    teams: dict[bytes, int] = {}
    people["team"] = [teams.setdefault(own.tobytes(), len(teams)) for own in factors.T]
    by_team = factors[1:, np.unique(people["team"], return_index=True)[1]]
    rules = np.zeros((len(primitives.rows), sizes.rules), bool)
    for flags, own in zip(rules, primitives.rows, strict=True):
        flags[primitives.shapes.rule[own.shapes] + 1] = True
    windows = np.vstack([np.zeros((0, 2), np.int64), *(own.windows for own in primitives.rows)])
    origins = np.repeat(np.arange(len(rules)), [len(own.windows) for own in primitives.rows])
    skills = np.array([0 if own.skill is None else own.skill + 1 for own in primitives.rows], int)

    row, day = laid_end_to_end(*windows.T)
    place, rule = np.nonzero(rules[origins[row]])
    row, day = row[place], day[place]
    place, team = np.nonzero(by_team[origins[row]])
    row, origin = row[place], origins[row[place]]
    cells = ((team * sizes.days + day[place]) * sizes.rules + rule[place]) * sizes.skills + skills[
        origin
    ]
    entries = 2 * (row + sizes.layer * sizes.layers) + (by_team[origin, team] < 0)
    counts = np.bincount(cells, minlength=len(teams) * sizes.days * sizes.rules * sizes.skills)
    return np.append(0, counts.cumsum()), entries[cells.argsort(kind="stable")].astype(np.uint32)
