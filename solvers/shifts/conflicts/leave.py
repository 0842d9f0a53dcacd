"""Paid absence lowers what is due, so deleting a row of `absences` changes other rows' limits.

A conflict should still be one when a planner deletes the rows that it does not list.
"""

from collections.abc import Collection
from dataclasses import replace

from solvers.shifts.conflicts.musts import Musts, musts_of
from solvers.shifts.conflicts.search import Proof, drop_in_runs, settle
from solvers.shifts.data.statements import Source, Vocabulary
from solvers.shifts.primitives.frame import Frame
from solvers.shifts.primitives.freezing import with_past_forgiven
from solvers.shifts.primitives.model import Choices, Counter, Primitives
from solvers.shifts.primitives.stated import COMPILERS
from solvers.shifts.reading import with_absences


def with_leave_settled(proof: Proof, rounds: int) -> tuple[list[Source], Proof]:
    """The rows of a conflict that is minimal in that sense too, and the proof to tell it by.

    Rows other than leave are only dropped while all the leave is there. Otherwise the limits of
    someone who is not on leave could make a conflict that the planner does not have.
    """
    primitives, roster, rows = proof.musts.primitives, proof.musts.roster, proof.musts.present()
    leave = _leave_that_counts(primitives, rows)
    if not leave:
        return rows, proof
    kept = {*rows, *leave}

    def verdict(sources: Collection[Source], seeks: bool) -> Choices | Proof:
        return settle(_as_if_alone(primitives, roster, sources), roster, rounds, seeks)

    def can_drop(sources: Collection[Source]) -> bool:
        rest = kept - {*sources}
        if not isinstance(verdict(rest, {*sources} <= {*rows}), Proof):
            return False
        others = (source for source in rest if source.table != "absences")
        if any(isinstance(verdict(rest - {source}, True), Proof) for source in others):
            return False
        kept.difference_update(sources)
        return True

    before = None
    while (
        before != kept
    ):  # Leave can ease a conflict as well as cause it, so one pass is not enough.
        before = {*kept}
        drop_in_runs(sorted((kept & leave) - {*rows}), can_drop)
        for source in sorted(kept & leave & {*rows}):
            can_drop([source])
    if kept >= {*rows}:
        return sorted(kept), proof
    found = verdict(kept, False)
    assert isinstance(found, Proof)
    return sorted(kept), found


def _leave_that_counts(primitives: Primitives, rows: Collection[Source]) -> set[Source]:
    """The paid absences of those for whom one of the rows sets an amount that is due."""
    instance = primitives.instance

    def sets_due(counter: Counter) -> bool:
        assert counter.source
        table, place = counter.source.table, counter.source.row - 1
        if table == "totals":
            return bool(instance.tables[table].columns["count"][place] == "balance")
        if table == "employees":
            return bool(instance.employees[place].due)
        return table == "working_time"

    counters = (own for own in primitives.counters if own.source in rows and sets_due(own))
    people = (instance.employees[person] for own in counters for person in own.people)
    names = {employee.name for employee in people if employee.credited}
    absences = enumerate(instance.tables["absences"].records("employee", "paid"), 1)
    return {Source("absences", row) for row, (_, name, paid) in absences if paid and name in names}


def _as_if_alone(primitives: Primitives, roster: Choices, sources: Collection[Source]) -> Musts:
    """The musts of these rows, with the limits that they would have without any other absence."""
    sheet = primitives.instance.tables["absences"]
    gone = (n for row, n in enumerate(sheet.numbers, 1) if Source("absences", row) not in sources)
    instance = with_absences(primitives.instance, sheet.changed(dict.fromkeys(gone)))
    frame, vocabulary = Frame(instance, primitives.shapes, primitives.past), Vocabulary(instance)
    tables = {
        own.source.table for own in primitives.counters if own.source and own.source in sources
    }
    counters = [
        own
        for table in sorted(tables)
        for row in vocabulary.statements(instance.tables[table])
        if row.source in sources
        for own in COMPILERS[table](frame, row)
        if isinstance(own, Counter) and own.low.size
    ]
    changed = replace(primitives, counters=counters)
    if frozen := sum(not pin.source for (person, _), pin in primitives.pins.items() if not person):
        changed = with_past_forgiven(changed, frozen)
    return musts_of(changed, roster, sources)
