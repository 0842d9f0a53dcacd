"""The far end of `finding.find_conflict`. Each thing that it tells replaces the one before."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from solvers.core.sheet import Sheet
from solvers.core.solver_process import serve, tell
from solvers.shifts.conflicts.leave import with_leave_settled
from solvers.shifts.conflicts.measuring import measured, setting_of
from solvers.shifts.conflicts.musts import musts_of, terms_per_person
from solvers.shifts.conflicts.search import OutOfRoundsError, Proof, minimal, settle
from solvers.shifts.primitives.model import Choices, Primitives
from solvers.shifts.tables import TABLES

_MOST_TERMS = 3_000_000  # About 400 MB, while they are worked on.


def search(
    primitives: Primitives, roster: Choices, rounds: int, threads: int
) -> Iterator[dict[str, Any]]:
    people = len(primitives.roles)
    step = max(1, int(_MOST_TERMS / (1 + terms_per_person(primitives))))
    # Where all the musts are too many to hold, only conflicts in people's own musts are sought.
    batches = [None] if step >= people else [range(n, n + step) for n in range(0, people, step)]
    for batch in batches:
        musts = musts_of(primitives, roster, people=batch)
        found = settle(musts, musts.roster, rounds)
        if isinstance(found, Proof):
            break
        roster = found
    else:
        if batch is None:
            yield {"choices": roster}
        return
    yield {"setting": setting_of(found)}
    if batch is not None:
        musts = musts_of(primitives, roster, {*found.musts.present()})
    rows, proof = with_leave_settled(minimal(musts, found, rounds, threads), rounds)
    yield {"rows": rows, "setting": setting_of(proof)}
    yield {"rows": rows, "setting": measured(proof)}


def _solve(
    primitives: Primitives, columns: Mapping[str, Any], roster: Choices, rounds: int, threads: int
) -> None:
    tables = {table.name: Sheet.from_columns(table, columns[table.name]) for table in TABLES}
    whole = replace(primitives, instance=replace(primitives.instance, tables=tables))
    with suppress(OutOfRoundsError):
        for finding in search(whole, roster, rounds, threads):
            tell(**finding)


if __name__ == "__main__":
    serve(_solve)
