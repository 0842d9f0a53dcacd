"""`shiftwright export`."""

from datetime import datetime
from pathlib import Path

import click

from app.cli import report, shared
from app.exports.forms import Options, export_plan
from app.view import View
from solvers.core.errors import Fault, InputError
from solvers.core.words import quoted
from storage.exporters.targets import export_data
from storage.files import file_error
from storage.importers.sources import sound_dataset
from storage.project import Project
from storage.scenarios import Scenarios

_DAY = click.DateTime(["%Y-%m-%d"])


@click.command()
@click.argument("path", metavar="PROJECT", type=shared.PATH)
@click.option("--plan", "name", metavar="NAME", help="Default: the plan made or edited last.")
@click.option(
    "--out",
    type=shared.PATH,
    required=True,
    help="A folder, or a .csv, .xlsx, .pdf, .png or .ics file.",
)
@click.option("--grid", is_flag=True, help="In a .csv file: people by days.")
@shared.separator_option
@click.option("--first-day", type=_DAY, metavar="DATE", help="Of a .pdf or .png.")
@click.option("--last-day", type=_DAY, metavar="DATE", help="The same.")
@click.option("--reasons", is_flag=True, help="On a rota for the wall: why people are away.")
@click.option("--data", "as_data", is_flag=True, help="The instance instead, as a folder or .xlsx.")
@click.option("--scenario", metavar="NAME", help="With --data; by default, today's.")
def export(
    path: Path,
    name: str | None,
    out: Path,
    grid: bool,
    separator: str,
    first_day: datetime | None,
    last_day: datetime | None,
    reasons: bool,
    as_data: bool,
    scenario: str | None,
) -> None:
    """Write one of a project's plans, in the form that the suffix of --out asks for."""
    project = Project.open(path)
    if (as_data and (name or grid or first_day or last_day or reasons)) or (
        scenario and not as_data
    ):
        raise InputError(Fault("--data and --scenario go together, and with no option for a plan."))
    if as_data:
        export_data(
            sound_dataset(project, Scenarios(project).named(scenario).id if scenario else None),
            out,
            separator,
        )
        click.echo(f"Wrote the data to {out}.")
        return
    plan = project.latest_plan() if name is None else project.plan_named(name)
    if plan is None:
        raise file_error(path, "It has no plan yet. Make one with `shiftwright solve`.")
    assessment = (
        project.read_dataset(plan.scenario)
        .for_plan(plan.settings)
        .assess(project.read_roster(plan))
    )
    shared.print_notes(assessment.warnings)
    title = f"{path.stem}: {plan.name}"
    options = Options(title, separator, grid, first_day, last_day, project.identity(), reasons)
    closing = [
        f"Wrote {quoted(plan.name)} to {export_plan(View.of_plan(assessment, plan), out, options)}."
    ]
    report.finish(assessment, report.summary(assessment, 0), as_json=False, closing=closing)
