"""`shiftwright import`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from app.cli import shared
from app.cli.reading import reading_options
from solvers.core.dataset import Dataset
from solvers.core.schema import SETTINGS
from solvers.core.sheet import Tables
from solvers.core.words import counted, figure, quoted
from storage import revision
from storage.files import exists, file_error
from storage.importers import sources
from storage.importers.reading import Reading
from storage.plans import IMPORTED
from storage.project import Project
from storage.scenarios import Scenarios


@click.command("import")
@click.argument("source", type=shared.PATH)
@click.argument("path", metavar="PROJECT", type=shared.PATH)
@click.option("--refresh", is_flag=True, help="Replace a project's data, and keep its plans.")
@click.option("--plan", metavar="NAME", help="SOURCE is a roster: add it to the project as a plan.")
@reading_options
def import_(reading: Reading, source: Path, path: Path, refresh: bool, plan: str | None) -> None:
    """Make a project of an instance, or bring new data or a roster into one."""
    if refresh and plan:
        raise click.UsageError("Give --refresh or --plan, not both.")
    if plan:
        _add_plan(source, Project.open(path), reading, plan)
    elif refresh:
        _refresh(source, Project.open(path), reading)
    elif exists(path):
        raise file_error(path, "This already exists. Choose another name, or add --refresh.")
    else:
        data, roster = sources.read_with_any_roster(source, reading)
        warnings = data.assess(roster).warnings if roster else data.warnings
        shared.print_notes((*data.notes, *warnings))
        Project.create(path, data, roster).note_import(source, reading)
        click.echo(f"Made {path}, of the kind `{data.kind.name}`. {_rows(data)}")
        if roster:
            click.echo(f"Its roster is the plan {quoted(IMPORTED.name)}.")


def _add_plan(source: Path, project: Project, reading: Reading, name: str) -> None:
    data, notes = sources.sound_dataset(project, None), list[str]()
    roster = sources.read_roster(source, data, notes, reading)
    shared.print_notes((*notes, *data.assess(roster).warnings))
    plan = project.add_plan(replace(IMPORTED, name=name), roster)
    click.echo(_standing(plan.name, data, roster))


def _refresh(source: Path, project: Project, reading: Reading) -> None:
    if last := project.last_import():
        reading = reading.over(last[1])
    data, store = shared.load(source, reading).data, Scenarios(project)
    made = revision.refreshing(before := store.read(None), data)
    if before.drafts:
        cause = "It has rows that were typed in the window and not finished. Refresh it there."
        raise file_error(project.path, cause)
    shared.print_notes(revision.losses(before.data, data))
    store.revise(None, made.patch, {}, ())
    project.note_import(source, reading)
    click.echo(f"Refreshed {project.path}. {_rows(data)}")
    for line in standings(project, data):
        click.echo(line)


def standings(project: Project, data: Dataset) -> Iterator[str]:
    """How each plan of today's data scores."""
    for plan in (plan for plan in project.plans() if plan.scenario is None):
        yield _standing(plan.name, data.for_plan(plan.settings), project.read_roster(plan))


def _rows(data: Dataset) -> str:
    sheets = [sheet for sheet in data.tables.values() if len(sheet) and sheet.table != SETTINGS]
    return f"Rows: {', '.join(f'{sheet.table.name} {len(sheet):,}' for sheet in sheets) or 'none'}."


def _standing(name: str, data: Dataset, roster: Tables) -> str:
    score = data.assess(roster).score
    state = (
        "keeps every rule" if score.feasible else f"has {counted(len(score.violations), 'problem')}"
    )
    return f"The plan {quoted(name)} scores {figure(score.objective)}, and {state}."
