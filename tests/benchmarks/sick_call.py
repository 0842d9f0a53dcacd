"""On a case's `best` roster: sick calls to refill, Stop during a solve, and a conflict to name."""

import random
import resource
import threading
import time
from datetime import timedelta
from pathlib import Path

import click

from app import api
from solvers.core.routines import Away, appended
from solvers.core.sheet import patched
from tests.benchmarks.common import milliseconds

COVER = "uncovered", "cover", "staffing"


def changed(data, patch):
    return type(data).checked(data.kind, patched(data.tables, patch))


def sick_calls(data, roster, times, chance):
    for row in chance.sample(roster["assignments"].rows(), times):
        days, first = chance.choice((1, 1, 3, 5)), row["start"].replace(hour=0, minute=0)
        away = Away(row["employee"], first, first + timedelta(days))
        now = changed(data, data.kind.routines.absent(data.tables, [away]))
        began = time.perf_counter()
        result = api.solve(now, start=roster, freeze_before=first.date(), refill=True)
        took, before = time.perf_counter() - began, api.score(now, roster)
        lost = sum(result.score.terms[term] - before.terms[term] for term in COVER)
        print(
            f"{days} days off: {took:.2f} s, valid {result.score.feasible}, "
            f"{result.changes} changes, cover {lost:+g}",
            flush=True,
        )


def stops(data, chance):
    for seed in range(10):
        stop, asked = threading.Event(), []
        timer = threading.Timer(
            chance.uniform(0.5, 6), lambda s=stop, a=asked: (a.append(time.perf_counter()), s.set())
        )
        timer.start()
        api.solve(data, seconds=30, seed=seed, stop=stop)
        yield time.perf_counter() - asked[0]


def conflict(data, seconds):
    """The first must of `staffing` with a least is raised to more than half of the people."""
    sheet = data.tables["staffing"]
    row = next(row for row in sheet.rows() if row["cost"] is None and row["min"])
    more = row | {
        "min": len(data.tables["employees"]) // 2,
        "max": None,
        "skill": None,
        "shifts": None,
    }
    result = api.solve(changed(data, {"staffing": appended(sheet, [more])}), seconds=seconds)
    print(f"conflict: {len(result.conflict)} rows after {result.seconds:.1f} s. {result.reasons}")


@click.command(help=__doc__)
@click.argument("folder", type=Path)
@click.option("--times", default=8)
@click.option("--only", type=click.Choice(["calls", "stops", "conflict"]))
def main(folder, times, only):
    data, chance = api.load(folder), random.Random(0)
    data.method("auto").compiled()
    if only in (None, "calls"):
        sick_calls(data, api.load_roster(data, folder / "best"), times, chance)
    if only in (None, "stops"):
        print("stop, to a scored result:", milliseconds(list(stops(data, chance))))
    if only in (None, "conflict"):
        conflict(data, 10)
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
