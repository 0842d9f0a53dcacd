"""`shiftwright compile`."""

import click

from solvers.core.kind import AnyKind
from solvers.core.lookup import look_up
from solvers.core.method import Method
from solvers.core.warming import compile_all, warmed_up
from solvers.kinds import KINDS


@click.command("compile")
@click.argument("kinds", nargs=-1, metavar="[KIND]...", type=click.Choice(list(KINDS)))
@click.option("--method", "only", metavar="M", help="Default: every method.")
def compile_kernels(kinds: tuple[str, ...], only: str | None) -> None:
    """Compile the solvers now, so that the first solve need not."""
    wanted = {name: _methods(KINDS[name], only) for name in kinds or KINDS}
    compile_all([form.module for method in own for form in method.forms] for own in wanted.values())
    for name, methods in wanted.items():
        for method in methods:
            for form in method.forms:
                warmed_up(form.module)
            click.echo(f"{name} {method.name}: ready")


def _methods(kind: AnyKind, only: str | None) -> list[Method]:
    offered = {method.name: method for method in (*kind.methods, kind.replanner)}
    return [look_up(kind.name, "method", only, offered)] if only else [*offered.values()]
