"""How much searching `auto` gets done in the same time, on one thread and on two, in turn."""

from pathlib import Path
from unittest.mock import patch

import click

from app import api
from solvers.engagements.methods.auto import annealer as engagements
from solvers.shifts.methods.auto import planner as shifts
from solvers.supervision.methods.auto import annealer as supervision
from solvers.tasks.search import moves as tasks

# Each kind's search kernel, and the work that a call's arguments ask for.
KERNELS = {
    "tasks": (tasks, "improve", lambda arguments: arguments[1]),
    "supervision": (supervision, "anneal", lambda arguments: arguments[-1]),
    "engagements": (engagements, "anneal", lambda arguments: arguments[-1]),
    "shifts": (shifts, "sweep", lambda arguments: len(arguments[4]) * arguments[5]),
}


def work_done(data, seconds, threads, seed):
    module, name, work_of = KERNELS[data.kind.name]
    kernel, done = getattr(module, name), []

    def counting(*arguments):
        done.append(work_of(arguments))
        return kernel(*arguments)

    with patch.object(module, name, counting):
        api.solve(data, seconds=seconds, threads=threads, seed=seed)
    return sum(done)


@click.command(help=__doc__)
@click.argument("cases", nargs=-1, type=Path)
@click.option("--seconds", default=3.0)
@click.option("--seeds", default=2)
def main(cases, seconds, seeds):
    for case in cases:
        data = api.load(case)
        data.method("auto").compiled()
        runs = [[work_done(data, seconds, n, seed) for n in (1, 2)] for seed in range(seeds)]
        one, two = map(sum, zip(*runs, strict=True))
        print(f"| `{data.kind.name}` `{case.name}` | {two / one:.2f} |", flush=True)


if __name__ == "__main__":
    main()
