"""Options and inputs that several commands have in common."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import NamedTuple

import click

from app import cluster
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.runs import Workers
from solvers.core.sheet import Tables
from solvers.core.words import quoted
from storage.exporters.csv_tables import SEPARATORS
from storage.files import exists
from storage.header import is_project
from storage.importers import sources
from storage.importers.reading import Reading
from storage.importers.settings import with_typed_settings
from storage.project import Project
from storage.scenarios import Scenarios

PATH = click.Path(path_type=Path, readable=False)

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
seconds_option = click.option(
    "--seconds", type=float, metavar="S", help="Time limit; 30 if there is no other limit."
)
threads_option = click.option("--threads", type=int, metavar="N", help="Default: all cores.")
seed_option = click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="N", help="Of the random choices."
)
set_option = click.option(
    "--set", "settings", multiple=True, metavar="KEY=VALUE", help="Replace a setting; repeatable."
)
scenario_option = click.option(
    "--scenario", metavar="NAME", help="Of a project; by default the plan's own, or else today's."
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="A Dask scheduler, whose workers make the runs."
)
separator_option = click.option(
    "--separator",
    type=click.Choice(list(SEPARATORS)),
    default="comma",
    callback=lambda _, __, name: SEPARATORS[name],
    help="Of CSV; semicolons bring decimal commas.",
)


class Loaded(NamedTuple):
    data: Dataset
    project: Project | None = None
    scenario: int | None = None
    roster: Tables | None = None


def load(
    source: Path,
    reading: Reading,
    roster: Path | None = None,
    scenario: str | None = None,
    warns: bool = True,
) -> Loaded:
    """`roster` is its files, or else the name of a project's plan, which brings its settings.

    Settings can raise a warning or settle one, so a caller of `with_settings` leaves them to that.
    """
    project = Project.open(source) if is_project(source) else None
    if scenario and not project:
        raise InputError(Fault("Only a project has scenarios.", "--scenario"))
    plan = project.plan_named(str(roster)) if project and roster and not exists(roster) else None
    chosen = plan.scenario if plan else None
    if project and scenario:
        chosen = Scenarios(project).named(scenario).id
    data = (
        sources.sound_dataset(project, chosen) if project else sources.read_dataset(source, reading)
    )
    notes, tables = list[str](), None
    if project and plan:
        data, tables = data.for_plan(plan.settings), project.read_roster(plan)
    elif roster:
        tables = sources.read_roster(roster, data, notes, reading)
    print_notes(dict.fromkeys((*data.notes, *(data.warnings if warns else ()), *notes)))
    return Loaded(data, project, chosen, tables)


def workers(scheduler: str | None, here: int) -> AbstractContextManager[Workers]:
    """Without a scheduler, this machine makes `here` runs at a time."""
    return nullcontext(Workers(here)) if scheduler is None else cluster.workers_at(scheduler)


def with_settings(data: Dataset, pairs: Sequence[str]) -> Dataset:
    typed = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        typed[key] = text
        if not equals:
            raise InputError(Fault(f"Found {quoted(pair)}; expected KEY=VALUE.", "--set"))
    changed = with_typed_settings(data, typed, "--set")
    print_notes(changed.warnings)
    return changed


def numbers_by_name(pairs: Sequence[str], option: str) -> dict[str, list[float]]:
    found = {}
    for pair in pairs:
        name, _, text = pair.partition("=")
        try:
            found[name.strip()] = [float(number) for number in text.split(",")]
        except ValueError:
            raise InputError(
                Fault(f"Found {quoted(pair)}; expected NAME=NUMBER.", option)
            ) from None
    return found


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(f"Note: {note}", err=True)
