"""The plain scorer. A score adds up verdicts on each person, on each day, and on the whole."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial

import numpy as np

from solvers.core.clock import HOUR
from solvers.core.fairness import spread
from solvers.core.score import Score
from solvers.shifts.loads import amounts_of, as_loads
from solvers.shifts.model import Instance, Request, Roster, by_employee
from solvers.shifts.scoring.check import Breach, Check, DailyCheck
from solvers.shifts.scoring.cover import cover_of, slots_in, staffing_of
from solvers.shifts.scoring.rules import broken_in, miscounted
from solvers.shifts.scoring.stated import rulebook
from solvers.shifts.scoring.views import Duty, Line, Verdict, Views
from solvers.shifts.terms import TERMS


def score(instance: Instance, roster: Roster) -> Score:
    counts, views = Counter([shift.rule for shift in roster]), views_of(instance, roster)
    lines = views.lines
    whole = Verdict(
        [*miscounted(instance, {rule: counts[rule] for rule in range(len(instance.rules))})],
        {
            "cover": float(instance.cover.cost(staffing_of(instance, roster)).sum()),
            "fairness": spread(as_loads(instance, np.array([*map(amounts_of, lines)]))),
        },
    )
    days = (judge_duty(views.duty(day), own) for day, own in rulebook(instance).by_day.items())
    verdicts = (whole, *map(judge_line, lines), *days)
    slots, wanted = slots_in(instance, roster), int(instance.demand.sum())
    met = wanted and int(np.minimum(cover_of(instance, roster), instance.demand).sum())
    return scored(instance, wanted - met, slots - met, verdicts)


def scored(instance: Instance, uncovered: int, surplus: int, verdicts: Iterable[Verdict]) -> Score:
    """`uncovered` and `surplus` are in slots."""
    terms: dict[str, float] = {term.name: 0 for term in TERMS}
    violations = []
    for verdict in verdicts:
        violations += verdict.violations
        for name, value in verdict.terms.items():
            terms[name] += value
    terms["uncovered"], terms["surplus"] = (n * instance.slot_hours for n in (uncovered, surplus))
    objective = math.fsum(instance.weights[name] * value for name, value in terms.items())
    idle = (name for name in instance.idle_terms if not instance.weights[name] * terms[name])
    return Score(objective, terms, tuple(violations), idle=frozenset(idle))


def lines_of(instance: Instance, roster: Roster) -> Sequence[Line]:
    return views_of(instance, roster).lines


def views_of(instance: Instance, roster: Roster) -> Views:
    """The scorer, the editor and the explanations of one roster share them."""
    return _recent_views(instance, tuple(roster))


@lru_cache(maxsize=2)
def _recent_views(instance: Instance, roster: Roster) -> Views:
    line, work = _recent_lines(instance), by_employee(instance, roster)
    return Views(instance, [line(number, tuple(own)) for number, own in enumerate(work)])


@lru_cache(maxsize=2)
def _recent_lines(instance: Instance) -> Callable[[int, Roster], Line]:
    """An edit leaves most lines as they were, and those keep their verdicts."""
    return lru_cache(2 * len(instance.employees))(partial(Line, instance))


def judge_line(line: Line) -> Verdict:
    """All that depends on one person alone."""
    if line.verdict is None:
        violations, terms = _judge(line_breaches(line))
        line.verdict = Verdict([*broken_in(line), *violations], {**own_terms(line), **terms})
    return line.verdict


def judge_duty(duty: Duty, checks: Iterable[DailyCheck]) -> Verdict:
    return _judge(duty_breaches(duty, checks))


def line_breaches(line: Line) -> Iterator[tuple[Check, Breach]]:
    checks = rulebook(line.instance).personal[line.number]
    return ((check, breach) for check in checks for breach in check.breaches(line))


def duty_breaches(duty: Duty, checks: Iterable[DailyCheck]) -> Iterator[tuple[Check, Breach]]:
    return ((check, breach) for check in checks for breach in check.breaches(duty))


def _judge(breaches: Iterable[tuple[Check, Breach]]) -> Verdict:
    violations, terms = [], defaultdict[str, float](float)
    for check, breach in breaches:
        if check.cost is None:
            violations.append(check.violation(breach))
        else:
            terms[check.table.name] += check.cost * breach.amount
    return Verdict(violations, terms)


def own_terms(line: Line) -> dict[str, float]:
    skills = line.employee.skills
    served = [shift.skill for shift in line.work]
    return {
        "second_skill": len(served) - served.count(skills[0]),
        "unskilled": len(served) - sum(map(served.count, {*skills})),
        "split_rest": len(split_weeks(line)),
        "requests": sum(own.weight for own, is_granted in wishes(line) if not is_granted),
        "pay": sum(line.paid) / HOUR * line.employee.hourly_pay,
    }


def wishes(line: Line) -> list[tuple[Request, bool]]:
    """Each request, and whether it is granted."""
    days, found = line.days, []
    for request in line.employee.requests:
        shifts = line.work[bisect_left(days, request.day) : bisect_right(days, request.day)]
        found.append((request, request.is_granted([shift.rule for shift in shifts])))
    return found


def split_weeks(line: Line) -> list[int]:
    """The Mondays of the period's whole weeks that have no two days off in a row."""
    instance, days = line.instance, set(line.days)
    broken = days.union([day - 1 for day in days])  # No two days off start on these.
    return [
        monday
        for monday in range(-instance.weekday(0) % 7, instance.days - 6, 7)
        if broken.issuperset(range(monday, monday + 6))
    ]
