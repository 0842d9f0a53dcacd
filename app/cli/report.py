"""Printing a score or a solve's result, for people and as JSON."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NoReturn

import click

from solvers.core.conflict import conflict_heading
from solvers.core.dataset import Assessment
from solvers.core.method import Trace
from solvers.core.solving import Result
from solvers.core.words import counted, figure

MOST_VIOLATIONS_PRINTED = 20


def summary(assessment: Assessment, seconds: float, result: Result | None = None) -> dict[str, Any]:
    """The object that `--json` prints."""
    score = assessment.score
    return {
        "kind": assessment.data.kind.name,
        "method": result.method if result else None,
        "feasible": score.feasible,
        "objective": score.objective,
        "bound": result.bound if result else None,
        "proven_optimal": result.proven_optimal if result else False,
        "terms": dict(score.terms),
        "violations": [{"rule": v.rule, "message": v.message} for v in score.violations],
        "reasons": list(result.reasons if result else assessment.reasons),
        "seconds": round(seconds, 3),
        **({"warnings": list(assessment.warnings)} if assessment.warnings else {}),
        **({"conflict": _conflict(result)} if result and result.conflict else {}),
        **({"changes": result.changes} if result and result.changes is not None else {}),
        **({"measures": dict(result.measures)} if result and result.measures else {}),
        **({"traces": [*map(asdict, result.traces)]} if result and result.traces else {}),
    }


def _conflict(result: Result) -> list[dict[str, Any]]:
    return [{"table": own.table, "row": own.row, "message": own.message} for own in result.conflict]


def last_of(trace: Trace) -> str:
    values = ", ".join(f"{name} {figure(line[-1])}" for name, line in trace.lines.items())
    return f"{trace.title} after {counted(trace.iterations[-1], 'iteration')}: {values}."


def finish(
    assessment: Assessment, found: dict[str, Any], as_json: bool, closing: Sequence[str] = ()
) -> NoReturn:
    """Print the outcome and exit with its status."""
    lines = [json.dumps(found)] if as_json else [*_describe(assessment, found), *closing]
    click.echo("\n".join(lines))
    raise click.exceptions.Exit(0 if assessment.score.feasible else 1)


def _describe(assessment: Assessment, found: dict[str, Any]) -> list[str]:
    score, reasons = assessment.score, found["reasons"]
    terms = [term for term in assessment.data.kind.terms if term.name not in score.idle]
    lines = [
        f"{term.label}: {figure(score.terms[term.name], decimals=term.decimals)}" for term in terms
    ]
    if not score.sole_term:
        lines.insert(0, f"Score: {figure(score.objective)}")
    if score.feasible:
        return [*lines, "Every hard rule is kept.", *reasons]
    lines.append(f"{counted(len(score.violations), 'problem')}:")
    lines += [f"  {v.rule}: {v.message}" for v in score.violations[:MOST_VIOLATIONS_PRINTED]]
    if len(score.violations) > MOST_VIOLATIONS_PRINTED:
        lines.append("  ... and more; --json lists them all.")
    if conflict := found.get("conflict"):
        lines.append(f"{conflict_heading(len(conflict))}:")
        lines += [f"  {own['table']}, row {own['row']}: {own['message']}" for own in conflict]
    return lines + ["Why:"] * bool(reasons) + [f"  {reason}" for reason in reasons]
