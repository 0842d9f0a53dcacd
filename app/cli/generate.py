"""`shiftwright generate`, with a subcommand made from each kind's declared sizes."""

from pathlib import Path

import click

from app.cli import shared
from solvers.core.dataset import Dataset
from solvers.core.kind import AnyKind
from solvers.kinds import KINDS
from storage.exporters.csv_tables import write_folder
from storage.files import file_error, require_writable_folder


def _command_for(kind: AnyKind) -> click.Command:
    @click.command(kind.name, help=f"Invent an instance of `{kind.name}`.")
    @click.option(
        "--out", type=shared.PATH, required=True, metavar="FOLDER", help="For its tables."
    )
    @shared.seed_option
    @click.option("--replace", is_flag=True, help="Write over the tables that FOLDER has.")
    def command(out: Path, seed: int, replace: bool, **sizes: int) -> None:
        require_writable_folder(out)
        tables = Dataset.checked(kind, kind.generate(seed=seed, **sizes)).tables
        if not replace and any((out / f"{name}.csv").exists() for name in tables):
            raise file_error(out, "It already holds an instance. Add --replace to write over it.")
        write_folder(tables, out)
        click.echo(f"Wrote an instance of `{kind.name}` to {out}.")

    command.params += [
        click.Option(
            [f"--{size.name.replace('_', '-')}"],
            type=click.IntRange(size.least, size.most),
            default=size.default,
            show_default=True,
            metavar="N",
            help=size.help,
        )
        for size in kind.sizes
    ]
    return command


generate = click.Group(
    "generate",
    [_command_for(kind) for kind in KINDS.values()],
    help="Invent an instance, as a folder of CSV files.",
    subcommand_metavar="KIND --out FOLDER [SIZES]",
)
