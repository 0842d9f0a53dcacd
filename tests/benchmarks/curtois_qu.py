"""A method on Curtois and Qu's instances. The best known costs only judge the results.

FOLDER has a `best_known.csv` with the columns `file` and `best_known`. NUMBERS default to all.
"""

import csv
import resource
from pathlib import Path
from statistics import mean

import click

from app import api
from solvers.core.budget import Budget
from solvers.core.solving import solve
from tests.benchmarks.common import refereed


@click.command(help=__doc__)
@click.argument("folder", type=Path)
@click.argument("numbers", nargs=-1)
@click.option("--referee", type=Path, help="An independent scorer to check each roster with.")
@click.option("--method", default="auto")
@click.option("--seconds", default=60.0)
@click.option("--seed", default=0)
def main(folder, numbers, referee, method, seconds, seed):
    with (folder / "best_known.csv").open() as file:
        known = {row["file"]: int(row["best_known"]) for row in csv.DictReader(file)}
    print("| instance | cost | best known | gap | bound | valid at | last gain at | took |")
    gaps = []
    for name in [f"Instance{number}.txt" for number in numbers] or known:
        seen = []
        result = solve(
            api.load(folder / name), method, Budget(seconds, seed=seed), on_progress=seen.append
        )
        cost, times = result.score.objective, [p.seconds for p in seen if p.feasible]
        assert result.score.feasible
        assert not referee or refereed(referee, folder / name, result.roster) == cost
        gaps.append(cost / known[name] - 1)
        found = min(p.seconds for p in seen if p.feasible and p.objective == cost)
        print(
            f"| {name} | {cost:,.0f} | {known[name]:,} | {gaps[-1]:.2%} | {result.bound:,.0f} "
            f"| {times[0]:.2f} s | {found:.1f} s | {result.seconds:.1f} s |",
            flush=True,
        )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"mean gap {mean(gaps):.2%}; peak memory {peak:.0f} MB")


if __name__ == "__main__":
    main()
