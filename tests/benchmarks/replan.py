"""Someone drops out of each FOLDER's plan: a replan with the fewest changes, and a fresh solve.

The plan is the folder's `best`, or else a solve. Those who drop out are drawn by the seed.
"""

import random
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from app import api
from app.view import View
from solvers.core.changes import count_changes
from solvers.core.clock import to_moment
from solvers.core.pins import rows_of_person
from solvers.core.routines import Away
from solvers.core.sheet import patched
from solvers.core.words import figure
from storage.exporters.csv_tables import write_folder
from tests.benchmarks.common import refereed


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, type=Path)
@click.option("--referee", type=Path, help="An independent scorer to check each roster with.")
@click.option("--people", default=5, help="How many drop out, one at a time.")
@click.option("--fresh", default=3.0, help="Seconds for the fresh solve.")
@click.option(
    "--cost", "costs", multiple=True, type=float, help="Also replan at this cost a change."
)
@click.option("--seed", default=0)
def main(folders, referee, people, fresh, costs, seed):
    print("| case | out | orphaned | how | took | changes | others changed | objective | referee |")
    for folder in folders:
        data = api.load(folder)
        best = folder / "best"
        plan = api.load_roster(data, best) if best.exists() else api.solve(data, seconds=10).roster
        plan = data.checked_roster(plan)
        data.kind.replanner.compiled()
        names = data.tables[data.kind.people.name].columns[data.kind.people.columns[0].name]
        busy = [name for name in names if own_rows(data, plan, name)]
        for name in random.Random(seed).sample(busy, people):
            after, orphaned = without(data, name), own_rows(data, plan, name)
            others = patched(plan, {"assignments": dict.fromkeys(orphaned)})["assignments"]
            ways = {"fewest changes": {"start": plan, "fewest_changes": True}}
            ways |= {
                f"cost {c:g}": {"start": plan, "change_cost": c, "seconds": fresh} for c in costs
            }
            for how, options in (ways | ({"fresh": {"seconds": fresh}} if fresh else {})).items():
                began = time.perf_counter()
                result = api.solve(after, **options)
                took, found = time.perf_counter() - began, result.roster["assignments"]
                lost = Counter(data.kind.placements(others)) - Counter(data.kind.placements(found))
                cells = (
                    *(folder.name, name, len(orphaned), how, f"{took:.2f} s"),
                    count_changes(data.kind.placements, plan, result.roster),
                    lost.total(),
                    figure(result.score.objective) if result.score.feasible else "not valid",
                    judged(referee, after, result.roster) if referee else "",
                    *result.reasons[-1:],
                )
                print("|", " | ".join(map(str, cells)), "|", flush=True)


def own_rows(data, plan, name):
    return rows_of_person(plan, data.kind.people.name, name)["assignments"]


def without(data, name):
    """The data with this person away for the whole period."""
    start, end = View.unstored(data.assess(data.blank_roster())).presenter.span
    away = Away(name, to_moment(start - 2880), to_moment(end + 2880))
    return api.Dataset.checked(
        data.kind, patched(data.tables, data.kind.routines.absent(data.tables, [away]))
    )


def judged(referee, data, roster):
    with TemporaryDirectory() as folder:
        write_folder(data.tables, Path(folder))
        return refereed(referee, folder, roster)


if __name__ == "__main__":
    main()
