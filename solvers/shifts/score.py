"""The plain scorer. A score adds up verdicts on each person, on each day, and on the whole."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial

import numpy as np

from solvers.core.clock import HOUR
from solvers.core.fairness import spread
from solvers.core.score import Score
from solvers.shifts.loads import amounts_of, as_loads
from solvers.shifts.model import Instance, Request, Roster, by_employee
from solvers.shifts.scoring.check import Breach, Check, DailyCheck
from solvers.shifts.scoring.cover import cover_of, slot_count, staffing_of
from solvers.shifts.scoring.rules import broken_in, miscounted
from solvers.shifts.scoring.stated import rulebook
from solvers.shifts.scoring.views import Duty, Line, Verdict, duty_of
from solvers.shifts.terms import TERMS


def score(instance: Instance, roster: Roster) -> Score:
    counts, lines = Counter(shift.rule for shift in roster), lines_of(instance, roster)
    whole = Verdict(
        [*miscounted(instance, {rule: counts[rule] for rule in range(len(instance.rules))})],
        {
            "cover": float(instance.cover.cost(staffing_of(instance, roster)).sum()),
            "fairness": spread(as_loads(instance, np.array([*map(amounts_of, lines)]))),
        },
    )
    days = (judge_duty(duty, rulebook(instance).daily) for duty in duties_of(instance, lines))
    verdicts = (whole, *map(judge_line, lines), *days)
    slots, wanted = sum(slot_count(instance, s) for s in roster), int(instance.demand.sum())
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


def lines_of(instance: Instance, roster: Roster) -> list[Line]:
    line = _recent_lines(instance)
    return [line(number, (*work,)) for number, work in enumerate(by_employee(instance, roster))]


@lru_cache(maxsize=2)
def _recent_lines(instance: Instance) -> Callable[[int, Roster], Line]:
    """An edit leaves most lines as they were, and those keep their verdicts."""
    return lru_cache(2 * len(instance.employees))(partial(Line, instance))


def duties_of(instance: Instance, lines: list[Line]) -> list[Duty]:
    """Of each day of the period, if any rule reads them."""
    days = range(instance.days if rulebook(instance).daily else 0)
    return [duty_of(instance, day, lines) for day in days]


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
        "unskilled": sum(skill not in skills for skill in served),
        "split_rest": len(split_weeks(line)),
        "requests": sum(own.weight for own, is_granted in wishes(line) if not is_granted),
        "pay": sum(line.paid) / HOUR * line.employee.hourly_pay,
    }


def wishes(line: Line) -> list[tuple[Request, bool]]:
    """Each request, and whether it is granted."""
    requests, rules = line.employee.requests, defaultdict(list)
    for day, shift in zip(line.days, line.work, strict=True) if requests else ():
        rules[day].append(shift.rule)
    return [(own, own.is_granted(rules[own.day])) for own in requests]


def split_weeks(line: Line) -> list[int]:
    """The Mondays of the period's whole weeks that have no two days off in a row."""
    instance, days = line.instance, set(line.days)
    return [
        monday
        for monday in range(-instance.weekday(0) % 7, instance.days - 6, 7)
        if all(day in days or day + 1 in days for day in range(monday, monday + 6))
    ]
