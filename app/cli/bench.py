"""`shiftwright bench`."""

import json
from pathlib import Path
from typing import Any

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from app.cli import report, shared
from app.cli.reading import reading_options
from app.cli.running import stop_on_interrupt
from solvers.core import solving
from solvers.core.budget import Budget
from solvers.core.words import figure
from storage.importers.reading import Reading
from storage.importers.sources import read_dataset


@click.command()
@click.argument("sources", metavar="SOURCE...", type=shared.PATH, nargs=-1, required=True)
@click.option(
    "--method", "methods", multiple=True, default=["auto"], metavar="M", help="Repeatable."
)
@shared.seconds_option
@shared.threads_option
@shared.seed_option
@shared.json_option
@reading_options
def bench(
    reading: Reading,
    sources: tuple[Path, ...],
    methods: tuple[str, ...],
    seconds: float | None,
    threads: int | None,
    seed: int,
    as_json: bool,
) -> None:
    """Run methods on instances, one after another, and compare them. Nothing is stored."""
    budget = Budget(seconds, None, threads, seed)
    for source in sources:  # Bad input must not surface an hour into the run.
        kind = shared.load(source, reading)[0].kind
        for method in methods:
            kind.method(method)

    runs: list[dict[str, Any]] = []
    with stop_on_interrupt() as stop:
        for source, method in ((source, method) for source in sources for method in methods):
            click.echo(f"{len(runs) + 1} of {len(sources) * len(methods)}: {source}", err=True)
            result = solving.solve(read_dataset(source), method, budget, stop=stop)
            found = report.summary(result.assessment, result.seconds, result)
            runs.append({"source": str(source), **found})
            if stop.is_set():
                break
    if as_json:
        click.echo(json.dumps({"runs": runs}))
    else:
        console = Console()
        (console if console.is_terminal else Console(width=1000)).print(_table(runs))
    raise click.exceptions.Exit(0 if all(run["feasible"] for run in runs) else 1)


def _table(runs: list[dict[str, Any]]) -> Table:
    table = Table("Source", "Method", box=box.SIMPLE_HEAD)
    table.columns[0].overflow = "fold"
    for title in ("Objective", "Bound", "Seconds"):
        table.add_column(title, justify="right")
    table.add_column("Roster")
    for run in runs:
        table.add_row(
            Text(Path(run["source"]).name or run["source"]),
            run["method"],
            figure(run["objective"]),
            "" if run["bound"] is None else figure(run["bound"]),
            f"{run['seconds']:.2f}",
            "optimal" if run["proven_optimal"] else "valid" if run["feasible"] else "breaks rules",
        )
    return table
