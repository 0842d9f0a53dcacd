"""`shiftwright solve`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from app.cli import report, shared
from app.cli.reading import reading_options
from app.cli.running import stop_on_interrupt, watched_solve, write_result
from solvers.core import solving
from solvers.core.budget import Budget, cost_of_a_change, usable_cores
from solvers.core.errors import Fault, InputError
from solvers.core.freezing import day_to_freeze_before
from solvers.core.method import Tuning
from solvers.core.runs import BestOf
from solvers.core.words import counted, figure, listed, measure_texts, quoted
from storage.checkpoints import Checkpoint
from storage.exporters.targets import checked_form, source_identity
from storage.importers.reading import Reading
from storage.plans import Plan
from storage.project import Project


@click.command()
@click.argument("source", type=shared.PATH)
@click.option("--method", metavar="M", help="How to solve; by default, auto.")
@shared.seconds_option
@click.option("--iterations", type=int, metavar="N", help="A limit that repeats exactly.")
@shared.threads_option
@click.option(
    "--runs", type=click.IntRange(1, 10_000), default=1, metavar="N", help="Keep the best of these."
)
@shared.scheduler_option
@shared.seed_option
@click.option(
    "--param",
    "parameters",
    multiple=True,
    metavar="NAME=VALUE",
    help="Steer the method; repeatable.",
)
@click.option("--tuning", metavar="NAME", help="A setting that `tune` saved in the project.")
@click.option("--preset", metavar="NAME", help="Named weights; --set can change them further.")
@shared.set_option
@click.option(
    "--from", "start", type=shared.PATH, metavar="ROSTER", help="Start here, and keep its pins."
)
@click.option(
    "--fewest-changes", is_flag=True, help="Mend that roster, changing as little as can be."
)
@click.option("--change-cost", type=float, metavar="C", help="What each change to it must gain.")
@click.option("--refill", is_flag=True, help="Bring its cover back, with the fewest changes.")
@click.option("--freeze-before", metavar="DATE", help="Keep its earlier work, and add none there.")
@shared.scenario_option
@click.option("--out", type=shared.PATH, metavar="FOLDER", help="Write the roster here.")
@shared.json_option
@reading_options
def solve(
    reading: Reading,
    source: Path,
    method: str | None,
    seconds: float | None,
    iterations: int | None,
    threads: int | None,
    runs: int,
    scheduler: str | None,
    seed: int,
    parameters: tuple[str, ...],
    tuning: str | None,
    preset: str | None,
    settings: tuple[str, ...],
    start: Path | None,
    fewest_changes: bool,
    change_cost: float | None,
    refill: bool,
    freeze_before: str | None,
    scenario: str | None,
    out: Path | None,
    as_json: bool,
) -> None:
    """Find a roster. If SOURCE is a project, store it there as a new plan."""
    change_cost = cost_of_a_change(fewest_changes, change_cost, start is not None, refill)
    day = None if freeze_before is None else day_to_freeze_before(freeze_before, "--freeze-before")
    solving.require_a_start(day, start is not None)
    if (change_cost or refill) and runs > 1:
        raise InputError(Fault("A replan is one run.", "--runs"))
    budget = Budget(seconds, iterations, threads, seed, {}, change_cost, day, refill)
    data, project, scenario_id, roster = shared.load(source, reading, start, scenario, warns=False)
    tuned = _tuning(tuning, method, parameters, project)
    method, budget = tuned.method, replace(budget, parameters=tuned.parameters)
    if preset:
        data = data.with_settings(data.kind.preset(preset).settings, "--preset")
    data = shared.with_settings(data.with_settings(tuned.settings, "--tuning"), settings)
    data.require_solvable()
    solver = solving.method_for(data, method, budget)
    if out:
        checked_form(out)
    if project:
        project.require_writable()
    if scheduler is None and not solver.is_cached:
        click.echo("Compiling the solver for this computer; that happens once.", err=True)
    checkpoint, plan = Checkpoint(project, scenario_id) if project else None, None
    identity = project.identity() if project else source_identity(source)
    at_a_time = min(runs, max(1, usable_cores() // (threads or 1)))
    if scheduler is None:
        solver.compiled()
        budget = replace(budget, threads=threads or usable_cores() // at_a_time)
    with shared.workers(scheduler, at_a_time) as workers, stop_on_interrupt() as stop:
        solve = BestOf(runs, workers) if runs > 1 else workers.solve
        result = watched_solve(solve, data, method, budget, roster, stop, checkpoint, out)
        try:
            plan = checkpoint and checkpoint.finish(
                Plan.solved(result, scenario_id), result.assessment.tables
            )
        finally:  # Whichever of the two fails, the other still holds the result.
            if out:
                write_result(result.assessment, result.bound, out, source, identity)

    shared.print_notes(result.assessment.roster_warnings)
    closing = [f"Solved with {method} in {result.seconds:.2f} s."]
    if runs > 1:
        closing.append(f"The best run had seed {result.budget.seed}.")
    if verdict := result.score.verdict(result.bound, result.given_pins):
        closing.insert(0, f"{verdict}.")
    if roster:
        before = data.assess(roster).score
        was = f"scored {figure(before.objective)}" + " but was not valid" * (not before.feasible)
        closing.append(f"{counted(result.changes or 0, 'change')} from {start}, which {was}.")
    closing += map(report.last_of, result.traces)
    closing += (f"{text}." for text in measure_texts(result.measures))
    if plan:
        closing.append(f"Stored in {source} as {quoted(plan.name)}.")
    if out or not plan:
        closing.append(f"Written to {out}." if out else "Add --out FOLDER to keep the roster.")
    found = report.summary(result.assessment, result.seconds, result)
    report.finish(
        result.assessment, found | ({"plan": plan.name} if plan else {}), as_json, closing
    )


def _tuning(
    name: str | None, method: str | None, pairs: Sequence[str], project: Project | None
) -> Tuning:
    saved = project.tunings() if project and name else {}
    if name and name not in saved:
        known = (
            f"There is {listed(map(quoted, saved))}."
            if saved
            else "`shiftwright tune --save` makes one."
        )
        raise InputError(Fault(f"There is no tuning {quoted(name)}. {known}", "--tuning"))
    tuning = saved[name] if name else Tuning(method or "auto")
    if method not in (None, tuning.method):
        raise InputError(
            Fault(f"{quoted(name)} is for the method {quoted(tuning.method)}.", "--tuning")
        )
    given = shared.numbers_by_name(pairs, "--param")
    if any(len(values) > 1 for values in given.values()):
        raise InputError(
            Fault("Give each parameter one number, with a point for decimals.", "--param")
        )
    return replace(
        tuning, parameters={**tuning.parameters, **{key: own[0] for key, own in given.items()}}
    )
