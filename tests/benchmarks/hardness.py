"""The hardness indicators of the hard public instances, beside Nurmi and Kyngäs's Tables 1 to 3.

PAPER is the article as text, with the tables' cells between tabs.
"""

import csv
import re
from collections import defaultdict
from pathlib import Path
from statistics import mean

import click

from app import api
from solvers.core.indicators import indicators

COLUMNS = (
    *("least_shifts", "employees", "tasks", "tasks_a_shift", "shift_tightness", "task_skill_level"),
    *("shift_skill_level", "overlap", "placed_by_construction", "pairs_a_shift"),
)


@click.command(help=__doc__)
@click.argument("folder", type=Path)
@click.argument("paper", type=Path)
def main(folder, paper):
    published, pairs = published_in(paper), defaultdict(list)
    with (folder / "optima.csv").open() as file:
        paths = [folder / row["file"] for row in csv.DictReader(file) if row["hard"] == "yes"]
    print("| instance |", " | ".join(COLUMNS), "|")
    for path in paths:
        group, number = path.parent.name, int(re.search(r"\d+", path.stem)[0])
        own = {found.name: found.value for found in indicators(api.load(path))}
        both = [
            (own[name], theirs)
            for name, theirs in zip(COLUMNS, published[group, number], strict=True)
        ]
        pairs[group].append(both)
        print(
            f"| {group} {number} |", " | ".join(f"{a:.4g}, {b:g}" for a, b in both), "|", flush=True
        )
    for group, rows in pairs.items():
        cells = (
            f"{mean(a for a, _ in own):.3g}, {mean(b for _, b in own):.3g} "
            f"(off by {max(abs(a - b) for a, b in own):.2g} at most)"
            for own in zip(*rows, strict=True)
        )
        print(f"| {group}, mean |", " | ".join(cells), "|")


def published_in(paper):
    rows, group = {}, None
    for line in re.sub(r"</?b>|\*", "", paper.read_text()).splitlines():
        cells = line.split("\t")
        if cells[0].endswith("#"):
            group = cells[0].removesuffix("#").lower()
        elif cells[0].isdigit() and len(cells) == 1 + len(COLUMNS) and all(cells):
            rows.setdefault((group, int(cells[0])), [float(cell) for cell in cells[1:]])
    return rows


if __name__ == "__main__":
    main()
