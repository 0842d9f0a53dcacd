"""`auto` on the public `tasks` instances. The optima are used only to judge the results."""

import csv
from collections import defaultdict
from pathlib import Path
from statistics import median

import click

from app import api
from tests.benchmarks.common import refereed


@click.command(help=__doc__)
@click.argument("folder", type=Path)
@click.option("--referee", type=Path, help="An independent scorer to check each roster with.")
@click.option("--seconds", default=5.0)
@click.option("--seeds", default=1)
def main(folder, referee, seconds, seeds):
    with (folder / "optima.csv").open() as file:
        instances = list(csv.DictReader(file))
    runs = defaultdict(list)
    for row in instances:
        path, optimum = folder / row["file"], int(row["optimum"])
        for seed in range(seeds):
            result = api.solve(api.load(path), seconds=seconds, seed=seed)
            value = refereed(referee, path, result.roster) if referee else result.score.objective
            reached = result.score.feasible and value == optimum
            run = result.seconds, path.stem, reached, reached and result.proven_optimal
            for group in (path.parent.name, "all", *(["hard"] * (row["hard"] == "yes"))):
                runs[group].append(run)
    print("| set | runs | optimal | proven | median | slowest |")
    for group, found in runs.items():
        times, _, reached, proven = zip(*found, strict=True)
        counts = f"{len(found)} | {sum(reached)} | {sum(proven)}"
        print(
            f"| {group} | {counts} | {median(times):.2f} s | {max(times):.2f} s {max(found)[1]} |"
        )
    for time, name, *_ in runs["fl"]:
        if name.startswith("data_0089"):
            print(f"FL 89: {time:.2f} s")


if __name__ == "__main__":
    main()
