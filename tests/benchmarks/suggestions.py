"""How long it takes to rank everyone for a piece of work, in each FOLDER's `best` plan.

Each question is the first about a fresh picture of the plan, and includes a screenful of reasons.
"""

import gc
import random
import time
from pathlib import Path

import click

from app import api
from app.board.picture import Look
from app.board.suggestions import reason, suggestions
from app.view import View
from app.window.application import COLLECTION_THRESHOLDS
from tests.benchmarks.common import milliseconds

ROWS_IN_VIEW = 12


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, type=Path)
@click.option("--times", default=40)
def main(folders, times):
    gc.set_threshold(*COLLECTION_THRESHOLDS)  # As in the window.
    for folder in folders:
        data, chance = api.load(folder), random.Random(0)
        data.method("auto").compiled()
        plan = data.assess(data.checked_roster(api.load_roster(data, folder / "best")))
        shown = View.unstored(plan).presenter
        planned = [
            b
            for row in range(len(shown.rows))
            for b in shown.content(row).bars
            if b.look is Look.WORK
        ]
        for name, bars in (("planned", planned), ("unplanned", shown.unplanned())):
            seconds, able = [], 0
            for bar in chance.sample(bars, min(times, len(bars))):
                presenter, keys = View.unstored(plan).presenter, bar.block or bar.keys
                presenter.unplanned()  # The board has drawn it.
                gc.collect()  # The earlier pictures are this benchmark's own garbage.
                began = time.perf_counter()
                found = suggestions(presenter, keys)
                for each in found[:ROWS_IN_VIEW]:
                    _ = each.ways or each.obstacle or reason(presenter, keys, each.row)
                seconds.append(time.perf_counter() - began)
                able += sum(bool(each.ways) for each in found)
            if seconds:
                could = f"{able / len(seconds):.1f} of {len(shown.rows)} people could"
                print(f"{folder.name}, {name}: {milliseconds(seconds)}; {could}")


if __name__ == "__main__":
    main()
