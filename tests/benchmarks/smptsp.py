"""A method on the public `tasks` instances. The optima are used only to judge the results."""

import csv
from collections import defaultdict
from pathlib import Path
from statistics import mean, median

import click

from app import api
from tests.benchmarks.common import refereed


@click.command(help=__doc__)
@click.argument("folder", type=Path)
@click.option("--referee", type=Path, help="An independent scorer to check each roster with.")
@click.option("--seconds", default=5.0)
@click.option("--seeds", default=1)
@click.option("--method", default="auto")
@click.option("--hard", is_flag=True, help="Only the hard ones.")
def main(folder, referee, seconds, seeds, method, hard):
    with (folder / "optima.csv").open() as file:
        instances = [row for row in csv.DictReader(file) if row["hard"] == "yes" or not hard]
    runs = defaultdict(list)
    for row in instances:
        path, optimum = folder / row["file"], int(row["optimum"])
        for seed in range(seeds):
            result = api.solve(api.load(path), method=method, seconds=seconds, seed=seed)
            value = result.score.objective if result.score.feasible else None
            if referee and value:
                assert refereed(referee, path, result.roster) == value
            reached, above = value == optimum, value and value / optimum - 1
            run = result.seconds, path.stem, reached, reached and result.proven_optimal, above
            for group in (path.parent.name, "all", *(["hard"] * (row["hard"] == "yes"))):
                runs[group].append(run)
    print("| set | runs | valid | optimal | proven | mean excess | median | slowest |")
    for group, found in runs.items():
        times, _, reached, proven, above = zip(*found, strict=True)
        valid = [own for own in above if own is not None]
        counts = f"{len(found)} | {len(valid)} | {sum(reached)} | {sum(proven)}"
        counts += f" | {mean(valid or [0]):.1%}"
        print(
            f"| {group} | {counts} | {median(times):.2f} s | {max(times):.2f} s {max(found)[1]} |"
        )
    for time, name, *_ in runs["fl"]:
        if name.startswith("data_0089"):
            print(f"FL 89: {time:.2f} s")


if __name__ == "__main__":
    main()
