"""The integer programme with fairness in it, for CP-SAT to finish a small instance.

With contracts c that add up to C, C times a person's distance from their fair share is
|C * own - c * all|, which is whole in quarter hours. The programme leaves out pairs that can earn
nothing, so it gives no bound.
"""

from collections.abc import Iterator

import numpy as np

from solvers.core.budget import Run
from solvers.core.programme import CP_SAT, findings
from solvers.engagements.loads import loads
from solvers.engagements.methods.exact import QUARTERS, Formulation
from solvers.engagements.model import Instance, Roster
from solvers.engagements.search.problem import build_problem


def rosters(instance: Instance, start: Roster, run: Run) -> Iterator[Roster]:
    """Ever better ones. They keep the pins of `start`."""
    problem = build_problem(instance, start)
    contracts = QUARTERS * loads(instance, ())[0].contracts
    if not (total := contracts.sum()) or not problem.useful.any():
        return
    model = Formulation(problem)
    programme, people = model.programme, model.days.employee
    a_day = QUARTERS * problem.values.regular[people]
    cost = instance.fairness / (QUARTERS * total)
    distance = programme.columns(np.full(len(contracts), -cost), total * a_day.sum(), whole=True)
    programme.denominator = int(QUARTERS * total)
    for sign in (1, -1):
        rows = programme.require(0, (-1, distance))
        programme.add(rows[people], model.booked, sign * total * a_day)
        for row, contract in zip(rows, contracts, strict=True):
            programme.add(np.full(len(people), row), model.booked, -sign * contract * a_day)
    for finding in findings(programme, CP_SAT, run, model.hint(problem.grid(start))):
        if finding.solution is not None:
            yield problem.roster(model.grid(finding.solution))
