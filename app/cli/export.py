"""`shiftwright export`."""

from pathlib import Path

import click

from app.cli import report, shared
from solvers.core.words import quoted
from storage.exporters.targets import export_roster
from storage.files import file_error
from storage.project import Project


@click.command()
@click.argument("path", metavar="PROJECT", type=shared.PATH)
@click.option("--plan", "name", metavar="NAME", help="Default: the plan made or edited last.")
@click.option("--out", type=shared.PATH, required=True, help="A folder, or one .csv file.")
def export(path: Path, name: str | None, out: Path) -> None:
    """Write one of a project's plans as CSV."""
    project = Project.open(path)
    plan = project.latest_plan() if name is None else project.plan_named(name)
    if plan is None:
        raise file_error(path, "It has no plan yet. Make one with `shiftwright solve`.")
    data = project.read_dataset(plan.scenario).for_plan(plan.settings)
    assessment = data.assess(project.read_roster(plan))
    export_roster(assessment.exported, out)
    closing = [f"Wrote {quoted(plan.name)} to {out}."]
    report.finish(assessment, report.summary(assessment, 0), as_json=False, closing=closing)
