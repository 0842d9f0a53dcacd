"""`shiftwright describe`."""

import json
from pathlib import Path

import click

from app.cli import shared
from app.cli.reading import reading_options
from solvers.core.indicators import indicators
from storage.importers.reading import Reading


@click.command()
@click.argument("source", type=shared.PATH)
@shared.scenario_option
@shared.json_option
@reading_options
def describe(reading: Reading, source: Path, scenario: str | None, as_json: bool) -> None:
    """Show an instance's size and, for tasks, how hard it is."""
    data, *_ = shared.load(source, reading, None, scenario)
    found = indicators(data)
    if as_json:
        values = {own.name: own.value for own in found}
        click.echo(json.dumps({"kind": data.kind.name, "indicators": values}))
        return
    for own in found:
        click.echo(f"{own.label:<24}{own.text:>10}  {own.help}")
