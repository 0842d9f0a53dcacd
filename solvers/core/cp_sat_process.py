"""Solving a programme with CP-SAT. An iteration is a conflict, and takes one thread to repeat.

It uses the layer under `cp_model`, which loads without pandas and so a second sooner.
"""

from itertools import pairwise
from typing import Any

import numpy as np
from ortools.sat.python import cp_model_helper as sat

from solvers.core.solver_process import serve, tell

_FAR = 2**53


class _Teller(sat.SolutionCallback):
    def OnSolutionCallback(self) -> None:  # noqa: N802
        response: Any = self.Response()  # type: ignore[no-untyped-call]
        tell(solution=np.array(response.solution, float))


def solve(arrays: Any, start: Any, seed: int, most_conflicts: int | None, threads: int) -> None:
    model = model_of(arrays, start)
    if 0 < len(start[0]) < len(arrays["value"]):
        _complete_hint(model)
    settings = {"random_seed": seed, "num_workers": threads, "absolute_gap_limit": 1e-6}
    if most_conflicts is not None:
        settings |= {"num_workers": 1, "max_number_of_conflicts": most_conflicts}
    try:
        response = _search(model, settings)
    except IndexError:  # Its presolve can fail at moving a hint along a symmetry.
        response = _search(model, settings | {"symmetry_level": 0})
    if response.status == sat.OPTIMAL:
        solution = np.array(response.solution, float)
        tell(solution=solution, bound=float(arrays["value"] @ solution), optimal=True)
    elif response.status == sat.MODEL_INVALID:
        raise ValueError(response.solution_info)


def _search(model: Any, settings: dict[str, Any]) -> Any:
    solver, teller = new_solver(**settings), _Teller()
    solver.add_best_bound_callback(lambda bound: tell(bound=bound))
    solver.add_solution_callback(teller)
    return solver.solve(model)


def model_of(arrays: Any, start: Any) -> Any:
    whole = {
        name: values.clip(-_FAR, _FAR).astype(np.int64).tolist()
        for name, values in arrays.items()
        if name != "value"
    }
    model = sat.CpModelProto()
    variables, constraints = model.variables, model.constraints
    for edges in zip(whole["lower"], whole["upper"], strict=True):
        variables.add().domain.extend(edges)
    entries = pairwise([*whole["first"], len(whole["column"])])
    for (first, stop), floor, limit in zip(entries, whole["floor"], whole["limit"], strict=True):
        linear = constraints.add().linear
        linear.vars.extend(whole["column"][first:stop])
        linear.coeffs.extend(whole["factor"][first:stop])
        linear.domain.extend((floor, limit) if floor <= limit else ())
    if len(used := np.flatnonzero(arrays["value"])):
        model.objective.vars.extend(used.tolist())
        model.objective.coeffs.extend((-arrays["value"][used]).astype(np.int64).tolist())
        model.objective.scaling_factor = -1
    _hint(model, *start)
    return model


def new_solver(**settings: object) -> Any:
    # On these models, a thorough presolve takes seconds and gains little.
    brief = {"cp_model_probing_level": 0, "max_presolve_iterations": 1}
    parameters, solver = sat.SatParameters(), sat.SolveWrapper()
    for name, value in ({"catch_sigint_signal": False} | brief | settings).items():
        setattr(parameters, name, value)
    solver.set_parameters(parameters)
    return solver


def _hint(model: Any, columns: Any, values: Any) -> None:
    model.clear_solution_hint()
    if len(columns):
        model.solution_hint.vars.extend(np.asarray(columns, np.int64).tolist())
        model.solution_hint.values.extend(np.asarray(values, np.int64).tolist())


def _complete_hint(model: Any) -> None:
    """CP-SAT starts from a hint only if it gives every column."""
    solver = new_solver(
        fix_variables_to_their_hinted_value=True, num_workers=1, max_deterministic_time=1
    )
    response = solver.solve(model)  # Its fields are views, which do not keep it from being freed.
    if solution := list(response.solution):
        _hint(model, range(len(solution)), solution)


if __name__ == "__main__":
    serve(solve)
