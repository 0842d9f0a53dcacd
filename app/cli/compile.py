"""`shiftwright compile`."""

import click

from solvers.core.lookup import look_up
from solvers.kinds import KINDS


@click.command("compile")
@click.argument("kinds", nargs=-1, metavar="[KIND]...", type=click.Choice(list(KINDS)))
@click.option("--method", "only", metavar="M", help="Default: every method.")
def compile_kernels(kinds: tuple[str, ...], only: str | None) -> None:
    """Compile the solvers now, so that the first solve need not."""
    for kind in (KINDS[name] for name in kinds or KINDS):
        offered = {method.name: method for method in (*kind.methods, kind.replanner)}
        for method in [look_up(kind.name, "method", only, offered)] if only else offered.values():
            for form in method.forms:
                form.compiled()
            click.echo(f"{kind.name} {method.name}: ready")
