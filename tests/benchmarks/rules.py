"""`auto` on stated rules, beside `exact` and another program. Each RUN is FOLDER:SECONDS.

The best known cost only judges the result. It is in the folder's `reference.json`, or in a
`best_known.csv` beside the folder. COMMAND is the other program's, with {case} and {seconds}; it
prints the case's name, its cost and its breaches. It and `exact` get a core each, at the same time.
"""

import csv
import json
import resource
import shlex
import subprocess
from pathlib import Path
from statistics import mean

import click

from app import api
from solvers.core.budget import Budget
from solvers.core.solving import solve
from solvers.core.words import figure
from tests.benchmarks.common import checked


def known(folder):
    if (folder / "reference.json").exists():
        return json.loads((folder / "reference.json").read_text())
    with (folder.parent / "best_known.csv").open() as file:
        rows = csv.DictReader(file)
        return next({"best": int(r["best_known"])} for r in rows if r["instance"] == folder.name)


def rivals(folder, seconds, command, referee):
    words = [word.format(case=folder, seconds=seconds) for word in shlex.split(command or "true")]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as other:
        try:
            result = api.solve(api.load(folder), method="exact", seconds=seconds, threads=1)
            exact = checked(result, folder, referee)
            exact = "not valid" if exact is None else figure(exact)
        except api.InputError:
            exact = "declined"
        said = other.communicate()[0].decode().split()
    theirs = "" if not said else figure(float(said[1])) if said[2] == "[]" else "not valid"
    return exact, theirs


@click.command(help=__doc__)
@click.argument("runs", nargs=-1)
@click.option("--referee", type=Path, help="An independent scorer to check each roster with.")
@click.option("--rival", metavar="COMMAND")
@click.option("--alone", is_flag=True, help="Run `auto` only.")
@click.option("--seed", default=0)
def main(runs, referee, rival, alone, seed):
    print("| case | limit | best known | `auto` | against it | bound | known bound | valid at |")
    gaps, slacks = [], []
    for run in runs:
        name, seconds = run.rsplit(":", 1)
        folder, seen = Path(name), []
        result = solve(
            api.load(folder), "auto", Budget(float(seconds), seed=seed), None, None, seen.append
        )
        cost, reference = checked(result, folder, referee), known(folder)
        gaps.append(cost / reference["best"] - 1)
        slacks.append(1 - result.bound / reference["best"])
        cells = (
            *(f"`{folder.name}`", f"{seconds} s", figure(reference["best"]), figure(cost)),
            *(f"{gaps[-1]:+.2%}", figure(result.bound), figure(reference.get("bound", 0))),
            f"{next(own.seconds for own in seen if own.feasible):.2f} s",
            *(() if alone else rivals(folder, float(seconds), rival, referee)),
        )
        print("|", " | ".join(cells), "|", flush=True)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"mean {mean(gaps):+.2%}; bounds {mean(slacks):.2%} below; peak memory {peak:.0f} MB")


if __name__ == "__main__":
    main()
