"""Each kind's hand-written instance and roster, for tests that hold for all kinds."""

from functools import cache

import pytest

from app import api
from solvers.kinds import KINDS
from tests.solvers.engagements.instances import FIRM, FIRM_ROSTER
from tests.solvers.shifts.instances import WARD, WARD_ROSTER
from tests.solvers.shifts.wards import NURSES, NURSES_ROSTER
from tests.solvers.supervision.instances import DESK, DESK_ROSTER, roster_of
from tests.solvers.tasks.rounds import VISITS, VISITS_ROSTER
from tests.support import RAMP, RAMP_ROSTER, dataset

CASES = {
    "tasks": (RAMP, {"assignments": RAMP_ROSTER}),
    "flexible tasks": (VISITS, {"assignments": VISITS_ROSTER}),
    "supervision": (DESK, DESK_ROSTER),
    "engagements": (FIRM, {"assignments": FIRM_ROSTER}),
    "shifts": (WARD, {"assignments": WARD_ROSTER}),
    "working time": (NURSES, {"assignments": NURSES_ROSTER}),
}
each_case = pytest.mark.parametrize("kind", CASES)
each_kind = pytest.mark.parametrize("kind", KINDS)


def plan_of(kind):
    data = dataset(CASES[kind][0])
    return data.assess(data.checked_roster(roster_of(data, CASES[kind][1])))


@cache
def solved_sample(sample):
    """Its data and a result. Tests share them, so none may change them."""
    data = api.load(sample.folder)
    return data, api.solve(data, iterations=150, threads=1)


def contents(tables):
    """What some tables say, whatever the order of their rows."""
    return {
        name: sorted(zip(*(sheet.texts(c.name) for c in sheet.table.columns), strict=True))
        for name, sheet in tables.items()
    }
