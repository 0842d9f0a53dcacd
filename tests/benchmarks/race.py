"""`auto` against another program at equal time, and two threads against one, as means over seeds.

COMMAND is the other program's, with {case}, {seconds}, {seed} and {out}, a folder for its roster.
Runs on one thread go two at a time, so that both sides meet the same machine.
"""

import shlex
import subprocess
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import click

from app import api
from solvers.core.words import figure
from tests.benchmarks.common import checked

LONGER = 1.6


def theirs(case, seconds, seed, command):
    with TemporaryDirectory() as out:
        blanks = {"case": case, "seconds": seconds, "seed": seed, "out": out}
        words = [word.format(**blanks) for word in shlex.split(command)]
        if subprocess.run(words, capture_output=True).returncode:
            return None
        data = api.load(case)
        score = api.score(data, api.load_roster(data, out))
    return score.objective if score.feasible else None


def ours(case, seconds, seed, threads, referee):
    result = api.solve(api.load(case), seconds=seconds, seed=seed, threads=threads)
    return checked(result, case, referee)


def summary(objectives):
    valid = [objective for objective in objectives if objective is not None]
    failed = len(objectives) - len(valid)
    said = [figure(round(mean(valid), 1))] if valid else []
    return ", ".join(said + [f"{failed} not valid"] * bool(failed))


@click.command(help=__doc__)
@click.argument("cases", nargs=-1, type=Path)
@click.option("--rival", metavar="COMMAND", required=True)
@click.option("--referee", type=Path, help="An independent scorer to check each roster with.")
@click.option("--seconds", default=5.0)
@click.option("--seeds", default=3)
def main(cases, rival, referee, seconds, seeds):
    print(f"| case | the rival | one thread | one thread, {LONGER} times as long | two threads |")
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for case in cases:
            api.load(case).method("auto").compiled()
            singles = [
                (
                    pool.submit(theirs, case, seconds, seed, rival),
                    pool.submit(ours, case, seconds, seed, 1, referee),
                    pool.submit(ours, case, LONGER * seconds, seed, 1, referee),
                )
                for seed in range(seeds)
            ]
            columns = [[run.result() for run in runs] for runs in zip(*singles, strict=True)]
            columns.append([ours(case, seconds, seed, 2, referee) for seed in range(seeds)])
            print("|", " | ".join((f"`{case.name}`", *map(summary, columns))), "|", flush=True)


if __name__ == "__main__":
    main()
