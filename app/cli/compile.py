"""`shiftwright compile`."""

import click

from solvers.kinds import KINDS


@click.command("compile")
@click.argument("kinds", nargs=-1, metavar="[KIND]...", type=click.Choice(list(KINDS)))
@click.option("--method", "only", metavar="M", help="Default: every method.")
def compile_kernels(kinds: tuple[str, ...], only: str | None) -> None:
    """Compile the solvers now, so that the first solve need not."""
    for kind in (KINDS[name] for name in kinds or KINDS):
        for method in [kind.method(only)] if only else kind.methods:
            method.compiled()
            click.echo(f"{kind.name} {method.name}: ready")
