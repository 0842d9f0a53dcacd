"""`shiftwright import`."""

from pathlib import Path

import click

from app.cli import shared
from solvers.core.schema import SETTINGS
from storage.project import Project


@click.command("import")
@click.argument("source", type=shared.PATH)
@click.argument("project", type=shared.PATH)
def import_(source: Path, project: Path) -> None:
    """Check an instance and make a project file of it."""
    data = shared.load(source).data
    Project.create(project, data)
    sheets = [sheet for sheet in data.tables.values() if len(sheet) and sheet.table != SETTINGS]
    rows = ", ".join(f"{sheet.table.name} {len(sheet):,}" for sheet in sheets)
    click.echo(f"Made {project}, of the kind `{data.kind.name}`. Rows: {rows or 'none'}.")
