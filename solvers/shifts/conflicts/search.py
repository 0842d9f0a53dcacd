"""Finding a scope in which the musts cannot hold, and shrinking its rows by deletion.

Both questions start at what a roster still breaks. To refute, the scope grows around a breach
until its relaxation is infeasible. To mend, the cells around all breaches are planned again.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, groupby
from operator import attrgetter
from typing import NamedTuple, TypeVar

import numpy as np

from solvers.core.arrays import Flags
from solvers.shifts.conflicts.deciding import Answer, count, decide, reduced
from solvers.shifts.conflicts.musts import Musts, Scope
from solvers.shifts.data.statements import Source
from solvers.shifts.primitives.model import Choices, Counter, Row

ItemT = TypeVar("ItemT")
FIRST_EFFORT = 0.1  # In CP-SAT's deterministic seconds. Each round has four times the last one's.
_BREACHES = 3  # How many are looked at in the first round.
_TINY, _SMALL = 100, 1500  # In cells.
# Where there is a choice, a conflict keeps the rows that say most about what went wrong.
_DROPPED_FIRST, _DROPPED_LAST = ("employees",), ("absences", "assignments")


class OutOfRoundsError(Exception):
    """Neither a proof nor a roster was found."""


class Proof(NamedTuple):
    """The musts are relaxed to the scope, and cannot hold."""

    musts: Musts
    scope: Scope
    is_counted: bool
    effort: float

    def test(self, musts: Musts, roster: Choices) -> Choices | Answer:
        """The same argument, for other musts."""
        if self.is_counted:
            return count(musts, self.effort)
        return decide(musts.part(roster), roster, self.effort)


def settle(musts: Musts, roster: Choices, rounds: int, seeks: bool = False) -> Choices | Proof:
    """A roster that keeps all the musts, or a proof that none does. `seeks` expects the first."""
    if not (broken := musts.broken(roster)).any():
        return roster
    for number in range(rounds):
        effort = FIRST_EFFORT * 4**number
        mends = _mends(musts, roster, broken, effort)
        proofs = _proofs(musts, roster, broken, effort, _BREACHES << number)
        if found := next(
            filter(None, chain(mends, proofs) if seeks else chain(proofs, mends)), None
        ):
            return found
    raise OutOfRoundsError


def minimal(musts: Musts, proof: Proof, rounds: int, threads: int) -> Proof:
    """Its rows are a minimal conflict. A row that is needed stays so as others are dropped."""
    needed, roster = set[Source](), musts.roster
    proof, near_misses = shrunk(proof, needed)

    def without(source: Source) -> Choices | Proof:
        others = musts.only({*proof.musts.present()} - {source})
        return settle(others, near_misses.get(source, roster), rounds, seeks=True)

    with ThreadPoolExecutor(threads) as pool:
        while batch := [own for own in proof.musts.present() if own not in needed][:threads]:
            musts, smaller = musts.only(proof.musts.present()), None
            for source, found in zip(batch, [*pool.map(without, batch)], strict=True):
                if isinstance(found, Proof):
                    smaller = smaller or found
                else:  # It breaks only one row, so it is a good start for the next.
                    needed.add(source)
                    roster = found
            if smaller:
                proof, near_misses = shrunk(smaller, needed)
    return proof


def shrunk(proof: Proof, needed: set[Source]) -> tuple[Proof, dict[Source, Choices]]:
    """Within its scope. Also, for a row that stays, a roster that breaks no other row there."""
    musts, roster, near_misses = proof.musts, proof.musts.roster, {}

    def can_drop(sources: Sequence[Source]) -> bool:
        nonlocal musts
        rest = musts.only({*musts.present()} - {*sources})
        found = proof.test(rest, roster)
        if found is Answer.INFEASIBLE:
            musts = rest
        elif isinstance(found, Choices) and len(sources) == 1:
            near_misses[sources[0]] = found
        return found is Answer.INFEASIBLE

    # Dropping the rows that ask for little leaves fewer, and more room when one is left out.
    asked = np.bincount(musts.places.source, musts.sums.limits.low.clip(0), len(musts.sources))
    amounts = dict(zip(musts.sources, asked.tolist(), strict=True))

    def order(source: Source) -> tuple[int, str, float, int]:
        rank = (source.table in _DROPPED_LAST) - (source.table in _DROPPED_FIRST)
        return rank, source.table, amounts[source], source.row

    open_rows = sorted({*musts.present()} - needed, key=order)
    for _, rows in groupby(open_rows, lambda source: source.table):
        drop_in_runs([*rows], can_drop)
    return proof._replace(musts=musts), near_misses


def drop_in_runs(items: Sequence[ItemT], can_drop: Callable[[Sequence[ItemT]], bool]) -> None:
    """Offer all at once, and then runs that shrink on a refusal and grow on a success."""
    size = len(items)
    while items:
        run = items[:size]
        is_dropped = can_drop(run)
        items = items[len(run) :] if is_dropped or len(run) == 1 else items
        size = 2 * len(run) if is_dropped else max(1, len(run) // 4)


def _mends(musts: Musts, roster: Choices, broken: Flags, effort: float) -> Iterator[Choices | None]:
    """First the cells of the breaches, then those people on the days around, then everyone."""
    cells, days = np.zeros(roster.shapes.shape, bool), np.arange(roster.shapes.shape[1])
    cells.flat[musts.sums.terms.cell[broken[musts.sums.terms.sum]]] = True
    so_far, tried = np.pad(cells.cumsum(axis=1), ((0, 0), (1, 0))), set()
    for margin, is_everyone in ((0, False), (3, False), (7, True), (len(days), True)):
        first, stop = (days - margin).clip(0), (days + margin + 1).clip(max=len(days))
        free = so_far[:, stop] > so_far[:, first]
        free |= free.any(axis=0) & is_everyone
        if free.tobytes() not in tried:
            tried.add(free.tobytes())
            found = decide(musts.part(roster, free.ravel()), roster, effort, seeks=True)
            yield found if isinstance(found, Choices) and not musts.broken(found).any() else None


def _proofs(
    musts: Musts, roster: Choices, broken: Flags, effort: float, most: int
) -> Iterator[Proof | None]:
    tried = set()
    for scope, is_counted in _scopes(musts, roster, broken, most, _SMALL * effort / FIRST_EFFORT):
        if (key := (scope.people.tobytes(), scope.days, is_counted)) not in tried:
            tried.add(key)
            proof = Proof(musts.relaxed(scope), scope, is_counted, effort)
            yield proof if proof.test(proof.musts, roster) is Answer.INFEASIBLE else None


def _scopes(
    musts: Musts, roster: Choices, broken: Flags, most: int, largest: float
) -> Iterator[tuple[Scope, bool]]:
    """Ever larger ones around `most` breaches, each with whether it is only to be counted."""
    (people, days), places = roster.shapes.shape, musts.places
    everyone, numbers = np.ones(people, bool), np.arange(len(broken))
    for seed in np.flatnonzero(reduced(musts.part(roster)).is_hopeless)[:1]:
        yield musts.scope_of(numbers == seed), False
    # Taking each row's first breach before any row's second keeps one row from using all turns.
    seeds = numbers[broken][places.source[broken].argsort(kind="stable")]
    turn = np.arange(len(seeds)) - places.source[seeds].searchsorted(places.source[seeds])
    around = [musts.scope_of(numbers == seed) for seed in seeds[turn.argsort(kind="stable")][:most]]
    is_shared, is_counter = musts.of_type(Row).any(), musts.of_type(Counter)

    def grown(margin: int, largest: float = largest) -> Iterator[tuple[Scope, bool]]:
        scopes = (
            Scope(who, range(max(0, span.start - margin), min(days, span.stop + margin)))
            for own, span in around
            for who in (own, everyone)[: 1 + int(is_shared)]
        )
        return (
            (own, False) for own in sorted(scopes, key=attrgetter("size")) if own.size <= largest
        )

    def windows(day: int) -> Iterator[range]:
        """Each counter's longest window that has the day: totals add up over those."""
        holds = numbers[is_counter & (places.first <= day) & (day < places.stop)]
        holds = holds[(places.first - places.stop)[holds].argsort(kind="stable")]
        holds = holds[np.unique(musts.sums.limits.origin[holds], return_index=True)[1]]
        return map(range, places.first[holds].tolist(), places.stop[holds].tolist())

    yield from chain(grown(0, _TINY), grown(3, _TINY), grown(7, _TINY), grown(0), grown(1))
    if is_shared:
        spans = {range(days), *(span for own in around for span in windows(own.days.start))}
        for number in np.unique(musts.sums.limits.origin[is_counter]).tolist():
            if isinstance(own := musts.origins[number], Counter) and len(own.windows) <= most:
                spans.update(range(*edges) for edges in own.windows.clip(0).tolist())
        for span in sorted(spans, key=lambda span: (len(span), span.start)):
            yield Scope(everyone, span), True
    yield from chain(grown(3), grown(7), grown(days))
    if people * days <= 2 * largest:
        yield Scope(everyone, range(days)), False
