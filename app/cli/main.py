"""The `shiftwright` command."""

import io
import os
import sys
from pathlib import Path

import click

from app import windows_runtime
from app.cli.bench import bench
from app.cli.compile import compile_kernels
from app.cli.describe import describe
from app.cli.export import export
from app.cli.generate import generate
from app.cli.import_ import import_
from app.cli.next_ import next_
from app.cli.score import score
from app.cli.solve import solve
from app.cli.template import template
from app.cli.tune import tune
from app.cli.window import window
from solvers.core.errors import InputError
from solvers.core.words import did_you_mean, quoted
from storage.files import exists

EXIT_BAD_INPUT = 2
EXIT_FAULT = 70
EXIT_INTERRUPTED = 130


class _Shiftwright(click.Group):
    """Anything that is not a command is something to open in the window."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] in self.commands:
            return super().resolve_command(ctx, args)
        if not exists(Path(args[0])):
            hint = did_you_mean(args[0], self.commands)
            ctx.fail(f"There is no command or file {quoted(args[0])}.{hint}")
        return "", window, args

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(EXIT_BAD_INPUT)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(EXIT_INTERRUPTED)
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except Exception as error:
            if os.environ.get("SHIFTWRIGHT_TRACEBACK"):
                raise
            if windows_runtime.explains(error):
                click.echo(f"Error: {windows_runtime.ADVICE} ({error})", err=True)
                ctx.exit(EXIT_BAD_INPUT)
            cause = (
                "the computer ran out of memory" if isinstance(error, MemoryError) else repr(error)
            )
            said = f"Error: this could not be finished ({cause}). What was saved is safe."
            click.echo("\n".join((said, *getattr(error, "__notes__", ()))), err=True)
            ctx.exit(EXIT_FAULT)


@click.group(
    cls=_Shiftwright,
    commands=[
        import_,
        solve,
        score,
        describe,
        export,
        next_,
        template,
        generate,
        bench,
        tune,
        compile_kernels,
    ],
    invoke_without_command=True,
    subcommand_metavar="[PROJECT | COMMAND [ARGS]...]",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="shiftwright", prog_name="Shiftwright")
@click.pass_context
def shiftwright(ctx: click.Context) -> None:
    """Plan who does what, and when. With no command, open the window.

    Exit status: 0 for a roster that keeps every hard rule, 1 for one that breaks a rule, 2 for
    input that cannot be used.
    """
    if ctx.invoked_subcommand is None:
        ctx.invoke(window)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A name may not fit the console.
    shiftwright(prog_name="shiftwright")
