"""One solve of any kind, from tables to a scored result."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date

from solvers.core.assessing import assess_roster
from solvers.core.budget import Budget, Progress, Run
from solvers.core.changes import count_changes
from solvers.core.clock import DAY, day_text, to_day
from solvers.core.conflict import ConflictRow, counted_in
from solvers.core.dataset import Assessment, Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.fairness import FAIRNESS_WEIGHT
from solvers.core.freezing import OpenPart, with_past_of
from solvers.core.levelling import levelled, made_fair
from solvers.core.method import Method, Outcome, Trace
from solvers.core.pins import pinned_rows, pinning, pins_digest, rows_before, with_pins_of
from solvers.core.processes import SPARES
from solvers.core.schema import PINNED
from solvers.core.score import Score
from solvers.core.sheet import Tables, patched
from solvers.core.strays import find_strays
from solvers.core.words import counted, listed, quoted

_LOOK_SECONDS = 0.5
_MOST_RELEASES_TOLD = 3
_SHARE_BEFORE_LEVELLING, _SHARE_FOR_THE_START = 0.5, 0.5
_FEW_ADDITIONS = 0.02  # Of the pinned assignments.


@dataclass(frozen=True)
class Result:
    """A method's roster, as the plain scorer judged it."""

    assessment: Assessment = field(repr=False)
    method: str
    budget: Budget
    bound: float | None
    seconds: float
    reasons: tuple[str, ...]
    traces: tuple[Trace, ...] = field(default=(), repr=False)
    measures: Mapping[str, float] = field(default_factory=dict)
    changes: int | None = None  # From the start, if there was one.
    conflict: tuple[ConflictRow, ...] = ()

    @property
    def roster(self) -> Tables:
        return self.assessment.exported

    @property
    def score(self) -> Score:
        return self.assessment.score

    @property
    def proven_optimal(self) -> bool:
        return self.score.is_proven_by(self.bound)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.assessment.warnings

    @property
    def given_pins(self) -> bool:
        return pins_digest(self.assessment.tables) is not None


@SPARES.kept()
def solve(
    data: Dataset,
    method: str,
    budget: Budget,
    start: Tables | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    data.require_solvable()
    whole, day = start or data.blank_roster(), budget.freeze_before
    require_a_start(day, start is not None)
    strays, dropped = find_strays(whole, data.tables)
    fitting, released = _with_pins_released(data, patched(whole, strays), budget)
    implied = pinning(fitting, data.kind.implied_pins(fitting), True)
    given, fitting = fitting, patched(fitting, implied)
    leaves_fairness_out = data.kind.handovers and data.settings[FAIRNESS_WEIGHT]
    own = data.with_settings({FAIRNESS_WEIGHT: "0"}) if leaves_fairness_out else data
    levels = leaves_fairness_out and not budget.change_cost

    part = _open_part(own, data.kind.build_roster(own.instance, fitting), day)
    tidy = None if budget.change_cost else data.kind.tidy  # A replan disturbs nobody for that.
    solver = method_for(data, method, budget, part.instance).compiled()
    is_silent = (
        budget.change_cost or part.instance is not own.instance
    )  # Its figures would mislead.
    run = Run(budget, stop, None if is_silent else on_progress)

    def attempt(run: Run) -> tuple[Assessment, Outcome[object]]:
        first = run.part(_SHARE_BEFORE_LEVELLING, speaks=True) if levels else run
        outcome = solver(part.instance, part.start, first)
        roster = tidy(part.instance, outcome.roster) if tidy else outcome.roster
        found = assess_roster(data, part.whole(roster), fitting)
        if not leaves_fairness_out:
            return found, outcome
        kept = data.assess(fitting)
        if levels and _beats(kept, found, budget):  # Either may end up the better.
            share = _SHARE_FOR_THE_START if found.score.feasible else 1.0
            kept = levelled(kept, run.part(share, speaks=True), outcome.bound)
        if levels and (found.score.feasible or day):  # Unfairness only costs, so bounds hold.
            found = made_fair(found, run, outcome.bound)
        found = kept if _beats(kept, found, budget) else found
        if tidy:
            left = _open_part(data, found.roster, day)
            if (roster := tidy(left.instance, left.start)) is not left.start:
                found = assess_roster(data, left.whole(roster), fitting)
        return found, outcome

    # `exact` is asked for a proof, and its solver may need longer than a look to start.
    decided = None if method == "exact" else _if_all_is_decided(fitting, attempt, run)
    assessment, outcome = decided or attempt(run)
    if implied:
        assessment = data.assess(with_pins_of(assessment.tables, given))
    if day:
        tables = with_past_of(assessment.tables, whole, strays, day)
        assessment = assessment if tables == assessment.tables else data.assess(tables)
        past = rows_before(whole, day)
        later = patched(whole, {name: dict.fromkeys(rows) for name, rows in past.items()})
        dropped = find_strays(later, data.tables)[1]
    bound = outcome.bound if assessment.score.feasible and budget.gives_a_bound else None
    if assessment.score.meets(bound):
        bound = assessment.score.objective  # They differ by rounding alone.
    reasons = (
        *released,
        *assessment.reasons,
        *_about_the_past(assessment, day),
        *outcome.remarks,
        *(f"{found.message} That work was dropped or given to others." for found in dropped),
    )
    changes = count_changes(data.kind.placements, start, assessment.tables) if start else None
    return Result(
        assessment,
        method,
        budget,
        bound,
        run.seconds,
        reasons,
        outcome.traces,
        outcome.measures,
        changes,
        counted_in(whole, outcome.conflict),
    )


def _open_part(data: Dataset, roster: object, day: date | None) -> OpenPart:
    if day and data.kind.open_part:
        return data.kind.open_part(data.instance, roster, day)
    return OpenPart(data.instance, roster)


def _beats(start: Assessment, found: Assessment, budget: Budget) -> bool:
    """Whether a valid start is the better plan, in the score that is shown less any changes."""
    if not (start.score.feasible and found.score.feasible):
        return start.score.feasible
    changes = count_changes(start.data.kind.placements, start.tables, found.tables)
    return start.score.worth > found.score.worth - (changes and changes * (budget.change_cost or 0))


def require_a_start(freeze_before: date | None, has_start: bool) -> None:
    if freeze_before and not has_start:
        raise InputError(Fault("Only a roster can be frozen. Give one to start from, with --from."))


def method_for(data: Dataset, name: str, budget: Budget, instance: object = None) -> Method:
    """The form of it that suits the budget and the instance, which is by default the data's."""
    kind, instance = data.kind, instance or data.instance
    method = kind.method(name)
    method.check(budget.parameters)
    is_plain = name != "auto" and not method.general
    unmet = [*method.declines(instance)]
    unmet += [FAIRNESS_WEIGHT] * bool(is_plain and data.settings.get(FAIRNESS_WEIGHT))
    if unmet:
        names = listed(map(quoted, dict.fromkeys(unmet)), most=len(unmet))
        raise InputError(Fault(f"{quoted(name)} cannot honour {names}. Use `auto`."))
    if budget.refill and not kind.absence_rule:
        cause = f"{quoted(kind.name)} has no cover for --refill to bring back"
        raise InputError(
            Fault(f"{cause}. Use --change-cost, so that others step in where it pays.")
        )
    freezes = budget.freeze_before and not kind.open_part
    if is_plain and (freezes or budget.change_cost is not None):
        what = "freeze the past" if freezes else "weigh changes to a plan"
        raise InputError(Fault(f"{quoted(name)} cannot {what}. Use `auto`, or leave that out."))
    needs_general = bool(freezes or budget.refill)
    if name != "auto":
        needs_general |= bool(budget.change_cost or data.settings.get(FAIRNESS_WEIGHT))
    elif budget.change_cost:
        method = kind.replanner
    return (method.general if needs_general else None) or method.suited_to(instance)


def _with_pins_released(data: Dataset, start: Tables, budget: Budget) -> tuple[Tables, list[str]]:
    """A refill lets go of the pins that an absence breaks, unless they are frozen."""
    if not budget.refill or not any(pinned_rows(start).values()):
        return start, []
    day = budget.freeze_before
    rows = {*pinned_rows(start)["assignments"]}
    rows -= {*rows_before(start, day)["assignments"]} if day else set()
    broken = [
        found
        for found in data.assess(start).score.violations
        if found.rule == data.kind.absence_rule and rows.intersection(found.rows)
    ]
    rows &= {row for found in broken for row in found.rows}
    if not rows:
        return start, []
    said = " ".join(found.message for found in broken[:_MOST_RELEASES_TOLD])
    more = " And so on." * (len(broken) > _MOST_RELEASES_TOLD)
    remark = f"Released {counted(len(rows), 'pin')} because of absence: {said}{more}"
    return patched(start, pinning(start, {"assignments": rows}, False)), [remark]


def _about_the_past(assessment: Assessment, day: date | None) -> list[str]:
    if not day or assessment.score.feasible:
        return []
    return [f"Work before {day_text(to_day(day) * DAY)} is frozen, so any problem there stays."]


def _if_all_is_decided(
    start: Tables, attempt: Callable[[Run], tuple[Assessment, Outcome[object]]], run: Run
) -> tuple[Assessment, Outcome[object]] | None:
    """With every row pinned, a short look tells a finished plan from the beginnings of one."""
    rows = start["assignments"]
    if not (len(rows) and all(rows.values(PINNED.name))) or run.budget.iterations is not None:
        return None
    if run.budget.change_cost or run.budget.time_limit < 2 * _LOOK_SECONDS:
        return None
    look = run.part(most_seconds=_LOOK_SECONDS)
    assessment, outcome = attempt(look)
    added = len(assessment.tables["assignments"]) - len(rows)
    settled = assessment.score.feasible and added <= _FEW_ADDITIONS * len(rows)
    return (
        (assessment, outcome)
        if settled or assessment.score.meets(outcome.bound) or run.over
        else None
    )
