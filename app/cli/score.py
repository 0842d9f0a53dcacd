"""`shiftwright score`."""

import time
from pathlib import Path

import click

from app.cli import report, shared
from app.cli.reading import reading_options
from storage.importers.reading import Reading


@click.command()
@click.argument("source", type=shared.PATH)
@click.argument("roster", type=shared.PATH)
@shared.set_option
@shared.scenario_option
@shared.json_option
@reading_options
def score(
    reading: Reading,
    source: Path,
    roster: Path,
    settings: tuple[str, ...],
    scenario: str | None,
    as_json: bool,
) -> None:
    """Score a roster and list the rules it breaks."""
    data, _, _, tables = shared.load(source, reading, roster, scenario, warns=False)
    began = time.perf_counter()
    assessment = shared.with_settings(data, settings).assess(tables or {})
    shared.print_notes(assessment.roster_warnings)
    report.finish(assessment, report.summary(assessment, time.perf_counter() - began), as_json)
