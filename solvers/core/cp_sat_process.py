"""Solving a programme with CP-SAT. An iteration is a conflict, and takes one thread to repeat."""

from itertools import pairwise
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from solvers.core.solver_process import serve, tell

_FAR = 2**53


class _Teller(cp_model.CpSolverSolutionCallback):
    def on_solution_callback(self) -> None:
        tell(solution=np.array(self.response_proto.solution, float))


def solve(arrays: Any, start: Any, seed: int, most_conflicts: int | None, threads: int) -> None:
    whole = {
        name: values.clip(-_FAR, _FAR).astype(np.int64).tolist()
        for name, values in arrays.items()
        if name != "value"
    }
    model, total = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
    columns = [
        model.new_int_var(*edges, "") for edges in zip(whole["lower"], whole["upper"], strict=True)
    ]
    entries = pairwise([*whole["first"], len(whole["column"])])
    for (first, stop), floor, limit in zip(entries, whole["floor"], whole["limit"], strict=True):
        used = [columns[number] for number in whole["column"][first:stop]]
        model.add_linear_constraint(total(used, whole["factor"][first:stop]), floor, limit)
    values = arrays["value"]
    model.maximize(
        total(columns, (values if (values % 1).any() else values.astype(np.int64)).tolist())
    )
    for number, value in zip(*start, strict=True):
        model.add_hint(columns[number], int(value))

    if len(start[0]):
        _complete_hint(model, columns)

    solver = _solver()
    parameters = solver.parameters
    parameters.random_seed, parameters.num_workers = seed, threads
    parameters.absolute_gap_limit = 1e-6
    if most_conflicts is not None:
        parameters.num_workers, parameters.max_number_of_conflicts = 1, most_conflicts
    solver.best_bound_callback = lambda bound: tell(bound=bound)
    status = solver.solve(model, _Teller())
    if status == cp_model.OPTIMAL:
        tell(solution=np.array(solver.response_proto.solution, float), optimal=True)
    elif status == cp_model.MODEL_INVALID:
        raise ValueError(solver.solution_info())


def _solver() -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False
    # On these models, a thorough presolve takes seconds and gains little.
    solver.parameters.cp_model_probing_level, solver.parameters.max_presolve_iterations = 0, 1
    return solver


def _complete_hint(model: cp_model.CpModel, columns: list[cp_model.IntVar]) -> None:
    """CP-SAT starts from a hint only if it gives every column."""
    solver = _solver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, 1
    if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        model.clear_hints()  # type: ignore[no-untyped-call]
        for column in columns:
            model.add_hint(column, solver.value(column))


if __name__ == "__main__":
    serve(solve)
