"""`shiftwright template`."""

from pathlib import Path

import click

from app.cli import shared
from app.templates import write_template
from solvers.kinds import KINDS
from storage.files import exists, file_error


@click.command()
@click.argument("kind", type=click.Choice(list(KINDS)))
@click.option("--out", type=shared.PATH, required=True, help="An .xlsx file, or a folder.")
@click.option("--filled", is_flag=True, help="With the rows of the kind's sample.")
def template(kind: str, out: Path, filled: bool) -> None:
    """Write a kind's tables to fill in, with help."""
    if exists(out) and (not out.is_dir() or any(out.glob("*.csv"))):
        raise file_error(out, "This already exists. Choose another name for the template.")
    write_template(kind, out, filled)
    click.echo(f"Wrote a template for `{kind}` to {out}.")
