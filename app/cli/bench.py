"""`shiftwright bench`."""

import json
from itertools import product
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
@shared.scheduler_option
@shared.seed_option
@shared.json_option
@reading_options
def bench(
    reading: Reading,
    sources: tuple[Path, ...],
    methods: tuple[str, ...],
    seconds: float | None,
    threads: int | None,
    scheduler: str | None,
    seed: int,
    as_json: bool,
) -> None:
    """Run methods on instances, and compare them. Nothing is stored."""
    budget = Budget(seconds, None, threads, seed)
    for source in sources:  # Bad input must not surface an hour into the run.
        kind = shared.load(source, reading)[0].kind
        for method in methods:
            kind.method(method)

    orders = list(product(sources, methods))
    with shared.workers(scheduler, here=1) as workers, stop_on_interrupt() as stop:

        def run(number: int) -> dict[str, Any]:
            source, method = orders[number]
            click.echo(f"{number + 1} of {len(orders)}: {source}", err=True)
            result = workers.solve(read_dataset(source, reading), method, budget, stop=stop)
            found = report.summary(result.assessment, result.seconds, result)
            return {"source": str(source), **found}

        runs = [*filter(None, workers.each(run, range(len(orders)), stop))]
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
