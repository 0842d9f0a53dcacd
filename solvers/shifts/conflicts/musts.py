"""Every must as sums, each with the row that it is from. Pins and bars are sums of one term.

History and a frozen past are facts: they have no row, and no relaxation lets go of them.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.shifts.data.statements import Source
from solvers.shifts.primitives.model import MUST, ChoiceCost, Choices, Counter, Primitives, Row
from solvers.shifts.primitives.shapes import DAY_OFF
from solvers.shifts.programme.options import Options
from solvers.shifts.programme.sums import NONE, Grounding, Sums


class Scope(NamedTuple):
    people: Flags
    days: range

    @property
    def size(self) -> int:
        return int(self.people.sum()) * len(self.days)


class Part(NamedTuple):
    """Some sums, and the options of the cells that they read."""

    sums: Sums
    options: Options


class Places(NamedTuple):
    """By sum."""

    source: Ints  # A place in `Musts.sources`.
    person: Ints  # NONE where it counts several people.
    first: Ints
    stop: Ints


@dataclass(frozen=True)
class Musts:
    """`roster` has only options that its cells allow. `origins` are the sums' primitives."""

    primitives: Primitives
    roster: Choices
    sums: Sums
    places: Places
    sources: list[Source]
    origins: list[object]
    is_frozen: Flags  # By cell.

    def present(self) -> list[Source]:
        return [self.sources[number] for number in np.unique(self.places.source).tolist()]

    def where(self, kept: Flags) -> "Musts":
        places = Places._make(column[kept] for column in self.places)
        return replace(self, sums=self.sums.where(kept), places=places)

    def only(self, sources: Collection[Source]) -> "Musts":
        chosen = {*sources}
        is_chosen = np.array([own in chosen for own in self.sources], bool)
        return self.where(is_chosen[self.places.source])

    def of_type(self, primitive: type) -> Flags:
        """By sum."""
        return np.array([isinstance(own, primitive) for own in self.origins], bool)[
            self.sums.limits.origin
        ]

    def broken(self, roster: Choices) -> Flags:
        levels, limits = self.sums.added(self.sums.values(roster)), self.sums.limits
        return (levels < limits.low) | (levels > limits.high)

    def scope_of(self, chosen: Flags) -> Scope:
        """The people and days of these sums."""
        people, days = self.roster.shapes.shape
        cells = self.sums.terms.cell[chosen[self.sums.terms.sum]]
        first, stop = self.places.first[chosen].min(), self.places.stop[chosen].max()
        return Scope(np.bincount(cells // days, minlength=people) > 0, range(first, stop))

    def cells_of(self, scope: Scope) -> Flags:
        inside = np.zeros(self.roster.shapes.shape, bool)
        inside[scope.people, scope.days.start : scope.days.stop] = True
        return inside.ravel()

    def relaxed(self, scope: Scope) -> "Musts":
        """Outside the scope, each term may be whatever suits its sum."""
        places = self.places
        is_near = (places.first < scope.days.stop) & (places.stop > scope.days.start)
        near = self.where(is_near & np.append(scope.people, True)[places.person])
        terms, known = near.sums.terms, self.cells_of(scope) | self.is_frozen
        return near.with_only(known[terms.cell] & known[terms.cell - (terms.after != NONE)])

    def with_only(self, is_kept: Flags) -> "Musts":
        """A relaxation that reads only these terms. Sums that no longer bind are left out."""
        sums, terms, limits = self.sums, self.sums.terms, self.sums.limits
        reach = terms.factor * sums.tables.weights.max(axis=1, initial=0)[terms.table]
        low = limits.low - sums.added(reach.clip(0) * ~is_kept)
        high = limits.high - sums.added(reach.clip(max=0) * ~is_kept)
        binds = low > sums.added(reach.clip(max=0) * is_kept)
        binds |= high < sums.added(reach.clip(0) * is_kept)
        cut = Sums(sums.tables, terms.where(is_kept), limits._replace(low=low, high=high))
        return replace(self, sums=cut).where(binds)

    def part(self, roster: Choices, free: Flags | None = None) -> Part:
        """With `free`, the sums that read those cells, and all other cells are as in `roster`."""
        sums, is_open = self.sums, ~self.is_frozen
        if free is not None:
            is_open &= free
            terms = sums.terms
            moves = is_open[terms.cell] | is_open[terms.cell - (terms.after != NONE)]
            sums = sums.where(sums.added(moves) > 0)
        is_read = np.zeros(len(is_open), bool)
        is_read[sums.terms.cell] = is_read[sums.terms.cell[sums.terms.after != NONE] - 1] = True
        read = np.flatnonzero(is_read)
        held = np.array([read, roster.shapes.ravel()[read], roster.skills.ravel()[read]])
        cell, shape, skill = np.hstack([held, *self._others(sums, is_read & is_open)])
        options = Options(cell, shape, skill, np.zeros(len(cell)))
        return Part(sums, options.where(cell.argsort(kind="stable")))

    def _others(self, sums: Sums, is_open: Flags) -> Iterator[Ints]:
        """Cells, shapes and skills. Of the shapes that no table tells apart, one stands for all."""
        primitives, terms = self.primitives, sums.terms
        used = np.zeros(len(sums.tables.skills) + 1, bool)
        used[terms.table] = used[terms.after] = True
        numbers: dict[bytes, int] = {}
        by_shape = np.ascontiguousarray(sums.tables.weights[used[:-1]].T)
        classes = np.array([numbers.setdefault(own.tobytes(), len(numbers)) for own in by_shape])
        days, shapes = np.nonzero(primitives.shapes.offered)
        firsts = np.unique(days * len(classes) + classes[shapes], return_index=True)[1]
        days, shapes = days[firsts], shapes[firsts]
        most = None if (sums.tables.skills[used[:-1]] != NONE).any() else 1
        roles = [(n, skill) for n, own in enumerate(primitives.roles) for skill in [*own][:most]]
        people, skills = np.array(roles, np.int64).reshape(-1, 2).T
        role, place = np.nonzero(is_open.reshape(self.roster.shapes.shape)[people][:, days])
        cells = people[role] * primitives.instance.days + days[place]
        yield np.array([cells, shapes[place], skills[role]])
        cells = np.flatnonzero(is_open)  # The first roster has the pins and what is given by hand.
        yield np.array(
            [cells, self.roster.shapes.ravel()[cells], self.roster.skills.ravel()[cells]]
        )


def musts_of(
    primitives: Primitives,
    roster: Choices,
    sources: Collection[Source] | None = None,
    people: range | None = None,
) -> Musts:
    """With `people`, only their own musts, and none that counts several people."""
    shape, grounding = roster.shapes.shape, Grounding(primitives)
    chosen, is_frozen = range(shape[0]) if people is None else people, np.zeros(shape, bool)
    for cell, pin in primitives.pins.items():
        is_frozen[cell] = pin.source is None

    def wanted(source: Source | None, cost: float) -> bool:
        return cost == MUST and (sources is None or source in sources)

    for bar in primitives.choice_costs:
        if wanted(bar.source, bar.cost):
            _add_bar(
                grounding, bar._replace(people=[n for n in bar.people if n in chosen]), is_frozen
            )
    for bar, skill in _pins_as_bars(primitives):
        if wanted(bar.source, MUST) and bar.people[0] in chosen:
            _add_bar(grounding, bar, is_frozen, skill)
    grounding.add(
        (
            own._replace(people=[n for n in own.people if n in chosen])
            for own in primitives.patterns
            if wanted(own.source, own.cost)
        ),
        (_for(own, chosen) for own in primitives.counters if wanted(own.source, own.under)),
        (own for own in primitives.rows if people is None and wanted(own.source, own.under[0])),
    )
    sums = grounding.sums()
    places, found = _places(sums, grounding.origins, shape[1])
    allowed = _allowed(primitives, roster)
    return Musts(primitives, allowed, sums, places, found, grounding.origins, is_frozen.ravel())


def terms_per_person(primitives: Primitives) -> float:
    """About how many `musts_of` would make."""
    steps = sum(len(p.people) * len(p.steps) for p in primitives.patterns if p.cost == MUST)
    steps += sum(len(own.people) for own in primitives.counters if own.under == MUST)
    return primitives.instance.days * steps / max(1, len(primitives.roles))


def _for(counter: Counter, people: range) -> Counter:
    kept = [place for place, person in enumerate(counter.people) if person in people]
    low, high = (own[kept] for own in np.broadcast_arrays(counter.low, counter.high))
    return counter._replace(people=[counter.people[n] for n in kept], low=low, high=high)


def _pins_as_bars(primitives: Primitives) -> Iterator[tuple[ChoiceCost, int | None]]:
    """A pin demands its shape and skill. Its shift type may not allow the pin's day or times."""
    shapes = primitives.shapes
    for (person, day), pin in primitives.pins.items():
        if pin.source:
            is_own, rule = np.arange(len(shapes)) == pin.shape, int(shapes.rule[pin.shape])
            bar = ChoiceCost([person], np.array([day]), is_own, MUST, pin.source)
            yield bar, pin.skill
            if not (shapes.offered[day, pin.shape] or primitives.instance.rules[rule].by_hand):
                yield bar._replace(source=Source("shift_rules", rule + 1)), None


def _add_bar(
    grounding: Grounding, bar: ChoiceCost, is_frozen: Flags, demanded: int | None = None
) -> None:
    """With a `demanded` skill it is the opposite of a bar."""
    people, barred = np.array(bar.people, np.int64), bar.amounts > 0
    tables = np.array([grounding.table(own, demanded) for own in np.atleast_2d(barred)], np.int64)
    place, day = np.nonzero(~is_frozen[people][:, bar.days])
    low, high = (-np.inf, 0) if demanded is None else (1, np.inf)
    sums = grounding.limits(bar, np.full(len(day), low), high, MUST, MUST)
    cells = people[place] * is_frozen.shape[1] + bar.days[day]
    grounding.terms(sums, cells, tables[day * (barred.ndim - 1)])


def _places(sums: Sums, origins: list[object], days: int) -> tuple[Places, list[Source]]:
    source, person, first, stop = np.zeros((4, sums.size), np.int64)
    first += days
    person[sums.terms.sum] = sums.terms.cell // days
    np.minimum.at(first, sums.terms.sum, sums.terms.cell % days)
    np.maximum.at(stop, sums.terms.sum, sums.terms.cell % days + 1)
    numbers: dict[Source, int] = {}
    edges = sums.limits.origin.searchsorted(np.arange(len(origins) + 1)).tolist()
    for origin, own in zip(origins, map(slice, edges, edges[1:]), strict=True):
        source[own] = numbers.setdefault(origin.source, len(numbers))  # type: ignore[attr-defined]
        if isinstance(origin, Counter | Row):  # These may have no terms to tell where they are.
            people = np.array(origin.people if isinstance(origin, Counter) else [NONE], np.int64)
            person[own] = people.repeat(len(origin.windows))
            first[own], stop[own] = np.tile(origin.windows.clip(0), (len(people), 1)).T
    return Places(source, person, first, stop), [*numbers]


def _allowed(primitives: Primitives, roster: Choices) -> Choices:
    """With its pins, and without shifts that neither a solver nor a planner could give out."""
    shapes, days = primitives.shapes, np.arange(roster.shapes.shape[1])
    by_hand = np.array([*(rule.by_hand for rule in primitives.instance.rules), False])
    may_stay = shapes.offered[days, roster.shapes] | by_hand[shapes.rule[roster.shapes]]
    allowed = Choices(np.where(may_stay, roster.shapes, DAY_OFF), roster.skills.copy())
    for cell, pin in primitives.pins.items():
        allowed.shapes[cell], allowed.skills[cell] = pin.shape, pin.skill
    return allowed
