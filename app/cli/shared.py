"""Options and inputs that several commands have in common."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.sheet import Tables
from solvers.core.words import quoted
from storage.files import exists
from storage.header import is_project
from storage.importers import sources
from storage.importers.tables import with_typed_settings
from storage.project import Project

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


def load(source: Path) -> tuple[Dataset, Project | None]:
    project = Project.open(source) if is_project(source) else None
    data = project.read_dataset() if project else sources.read_dataset(source)
    print_notes(data.notes)
    return data, project


def load_roster(name: Path, data: Dataset, project: Project | None) -> tuple[Dataset, Tables]:
    """Read a roster's files, or else the project's plan of that name, with its settings."""
    if project and not exists(name):
        plan = project.plan_named(str(name))
        return data.with_settings(plan.settings, plan.name), project.read_roster(plan, data)
    notes: list[str] = []
    roster = sources.read_roster(name, data, notes)
    print_notes(notes)
    return data, roster


def with_settings(data: Dataset, pairs: Sequence[str]) -> Dataset:
    typed = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        typed[key] = text
        if not equals:
            raise InputError(Fault(f"Found {quoted(pair)}; expected KEY=VALUE.", "--set"))
    return with_typed_settings(data, typed, "--set")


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
