"""`shiftwright tune`."""

import json
from pathlib import Path

import click
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from app.cli import shared, tuning_report
from app.cli.reading import reading_options
from app.cli.running import stop_on_interrupt
from solvers.core.budget import Budget
from solvers.core.errors import Fault, InputError
from solvers.core.tuning.experiment import Experiment, factors_of
from solvers.core.words import counted, quoted
from storage.importers.reading import Reading

SECONDS_A_RUN = 2.0


@click.command()
@click.argument("source", type=shared.PATH)
@click.option("--method", default="auto", show_default=True, metavar="M", help="The one to tune.")
@click.option(
    "--seconds", type=float, metavar="S", help="For each run; 2 if there is no other limit."
)
@click.option("--iterations", type=int, metavar="N", help="For each run; it repeats exactly.")
@click.option(
    "--repeats",
    type=click.IntRange(1, 1000),
    default=5,
    show_default=True,
    metavar="N",
    help="Runs of each setting.",
)
@shared.threads_option
@shared.scheduler_option
@shared.seed_option
@shared.set_option
@click.option(
    "--levels",
    multiple=True,
    metavar="NAME=A,B",
    help="One to four values to try for a parameter; repeatable.",
)
@click.option("--switches", is_flag=True, help="Also try each weighted term on and off.")
@click.option(
    "--response",
    default="objective",
    show_default=True,
    metavar="R",
    help="What to judge: also `seconds`, or a method's own measure.",
)
@click.option("--save", metavar="NAME", help="Keep the best setting in the project.")
@shared.json_option
@reading_options
def tune(
    reading: Reading,
    source: Path,
    method: str,
    seconds: float | None,
    iterations: int | None,
    repeats: int,
    threads: int | None,
    scheduler: str | None,
    seed: int,
    settings: tuple[str, ...],
    levels: tuple[str, ...],
    switches: bool,
    response: str,
    save: str | None,
    as_json: bool,
) -> None:
    """Try a method's parameters in a Taguchi experiment, and find their best setting."""
    budget = Budget(
        SECONDS_A_RUN if seconds is None and iterations is None else seconds,
        iterations,
        threads,
        seed,
    )
    data, project, *_ = shared.load(source, reading, warns=False)
    data = shared.with_settings(data, settings)
    if save is not None:
        if not (project and save.strip()):
            raise InputError(
                Fault(
                    "It needs a name, and a project as SOURCE: see `shiftwright import`.", "--save"
                )
            )
        project.require_writable()
    factors = factors_of(data, method, shared.numbers_by_name(levels, "--levels"), switches)
    experiment = Experiment(data, method, factors, budget, repeats, response)
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    with (
        shared.workers(scheduler, budget.workers) as workers,
        stop_on_interrupt() as stop,
        Progress(
            *columns, console=Console(stderr=True), transient=True, auto_refresh=False
        ) as progress,
    ):
        click.echo(f"{counted(experiment.runs, 'run')}, {workers.count} at a time.", err=True)
        bar = progress.add_task("Tuning", total=experiment.runs)
        report = experiment.run(
            workers, stop, lambda: progress.update(bar, advance=1, refresh=True)
        )
    if not report:
        raise KeyboardInterrupt  # Part of an orthogonal array says nothing.

    best = report.trials[report.best]
    is_valid = None not in best.responses
    if as_json:
        click.echo(
            json.dumps(
                {
                    "kind": data.kind.name,
                    "method": method,
                    "response": response,
                    **tuning_report.summary(report),
                }
            )
        )
    else:
        tuning_report.show(report, response)
    if not is_valid:
        click.echo("No setting kept every hard rule in all its runs.", err=True)
    elif project and save:
        project.save_tuning(save.strip(), best.tuning)
        click.echo(f"Saved in {source} as {quoted(save)}.", err=True)
    raise click.exceptions.Exit(0 if is_valid else 1)
