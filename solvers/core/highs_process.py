"""Solving a programme with HiGHS, on one thread. An iteration is a node."""

import math
from typing import Any

import highspy
import numpy as np

from solvers.core.solver_process import serve, tell


def solve(model: Any, start: Any, seed: int, most_nodes: int | None, threads: int) -> None:
    start_columns, start_values = start
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {
        "output_flag": False,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 1e-8,
        "random_seed": seed,
        "threads": 1,
    }
    if most_nodes is not None:
        options["mip_max_nodes"] = min(most_nodes, 2**31 - 1)
    for name, value in options.items():
        highs.setOptionValue(name, value)
    columns, rows = len(model["value"]), len(model["limit"])
    highs.addVars(columns, model["lower"], model["upper"])
    highs.changeColsCost(columns, np.arange(columns, dtype=np.int32), -model["value"])
    highs.changeColsIntegrality(
        columns, np.arange(columns, dtype=np.int32), model["whole"].astype(np.uint8)
    )
    entries = model["first"].astype(np.int32), model["column"].astype(np.int32), model["factor"]
    highs.addRows(rows, model["floor"], model["limit"], len(model["factor"]), *entries)
    highs.setSolution(len(start_columns), start_columns.astype(np.int32), start_values)

    least = [math.inf]

    def tell_bound(event: Any) -> None:
        if -math.inf < (bound := -event.data_out.mip_dual_bound) < least[0]:
            least[0] = bound
            tell(bound=bound)

    highs.cbMipInterrupt += tell_bound
    highs.cbMipImprovingSolution += lambda event: tell(
        solution=np.array(event.data_out.mip_solution)
    )
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        info, solution = highs.getInfo(), np.array(highs.getSolution().col_value)
        least_cost = min(info.mip_dual_bound, info.objective_function_value)
        tell(solution=solution, bound=-least_cost, optimal=True)


if __name__ == "__main__":
    serve(solve)
