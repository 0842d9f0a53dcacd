"""Passing a method's roster through its tables and the plain scorer, as a user's would go."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from weakref import WeakValueDictionary

from solvers.core.dataset import Assessment, Dataset
from solvers.core.sheet import Sheet, Tables

_scoring = threading.Lock()  # A thread waits for another's score, which may be the one it needs.
_last_scored = WeakValueDictionary[int, Assessment]()  # By the identity of its data.


def assess_roster(data: Dataset, roster: object, start: Tables) -> Assessment:
    """A solve often ends on the best that is already on show, which is not scored twice."""
    with _scoring, _collection_paused():
        tables = data.kind.tabulate(data.instance, roster)
        tables = {name: _with_extras(tables[name], start[name]) for name in tables}
        found = _last_scored.get(id(data))
        if found is None or found.tables != tables:
            found = _last_scored[id(data)] = data.assess(tables)
        return found


@contextmanager
def _collection_paused() -> Iterator[None]:
    """Scoring makes many objects and no garbage, while the user waits for Stop."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def _with_extras(sheet: Sheet, start: Sheet) -> Sheet:
    """Rows that the method kept from its start keep the user's own columns."""
    if not start.extra_columns:
        return sheet
    required = [column.name for column in sheet.table.columns if not column.optional]
    before = {tuple(row[name] for name in required): row for row in start.rows()}
    kept = [before.get(tuple(cells), {}) for _, *cells in sheet.records(*required)]
    extras = {name: [row.get(name) for row in kept] for name in start.extra_columns}
    return Sheet.from_columns(sheet.table, {**sheet.columns, **extras})
