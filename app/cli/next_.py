"""`shiftwright next`."""

from datetime import datetime
from pathlib import Path

import click

from app import api
from app.cli import shared
from app.cli.import_ import standings
from storage.project import Project


@click.command("next")
@click.argument("project", type=shared.PATH)
@click.argument("new", type=shared.PATH)
@click.option("--plan", metavar="NAME", help="Default: the plan made or edited last.")
@click.option(
    "--last-day",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    help="Of the new period; by default it is as long as the old.",
)
@click.option("--refresh", is_flag=True, help="Renew history and balances in a NEW that exists.")
def next_(
    project: Path, new: Path, plan: str | None, last_day: datetime | None, refresh: bool
) -> None:
    """Make the project NEW for the period that follows a plan of PROJECT."""
    data = api.next_period(project, new, plan=plan, last_day=last_day, refresh=refresh)
    shared.print_notes((*data.notes, *data.warnings))
    click.echo(f"{'Refreshed' if refresh else 'Made'} {new}.")
    for line in standings(Project.open(new), data):
        click.echo(line)
