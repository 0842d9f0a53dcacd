"""`shiftwright [PROJECT]`."""

from pathlib import Path

import click

from app.cli.shared import PATH


@click.command()
@click.argument("project", type=PATH, required=False)
def window(project: Path | None) -> None:
    """Open the window, with a project or anything that can be imported."""
    from app.window.start import start  # Only this command loads Qt.

    start(project)
