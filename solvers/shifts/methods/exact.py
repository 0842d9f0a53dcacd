"""The whole-number programme, solved by CP-SAT. A column is an employee, day, option and role.

Cover, and being at work or at rest, are running totals of starts less ends. That is as tight as
listing each shift in all its slots, and far smaller.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solvers.core.arrays import Ints, Records, laid_end_to_end
from solvers.core.budget import Budget, Run
from solvers.core.method import Outcome
from solvers.core.parallel import threads_for
from solvers.core.programme import CP_SAT, Programme, Scale, findings, require_size
from solvers.shifts.bound.relaxation import find_prices
from solvers.shifts.contracts import diagnose
from solvers.shifts.model import Instance, Roster
from solvers.shifts.score import score, wish_costs
from solvers.shifts.search.best import Best
from solvers.shifts.search.problem import ANY, OFF, Model, Problem, build_problem
from solvers.shifts.search.start import smallest_instance, started
from solvers.shifts.search.state import cost_of_dropping_all, count_changes
from solvers.shifts.ward.programme import add_cover, add_limits, add_runs, sums_by_rule

MOST_CHOICES = 400_000
PRICING_SHARE = 0.1


class Choices(NamedTuple):
    employee: Ints
    day: Ints
    option: Ints
    role: Ints
    shift: Records
    start: Ints


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    require_small(problem)
    best = Best(problem, run)
    best.offer_state(started(problem, run))
    best.tighten(0.0)
    if run.budget.iterations is None:
        with threads_for(run) as together:  # CP-SAT can take minutes to its first useful bound.
            find_prices(problem, PRICING_SHARE, run, best, together)
    if not (best.proven or run.over):
        improve(problem, run, best)
    return best.outcome()


def warm_up() -> None:
    problem, run = build_problem(smallest_instance(), []), Run(Budget(iterations=1, threads=1))
    started(problem, run)
    with threads_for(run) as together:
        find_prices(problem, PRICING_SHARE, run, Best(problem, run), together)


def require_small(problem: Problem) -> None:
    require_size(
        "exact", size(problem), MOST_CHOICES, "possible shifts", "longer slots or fewer weeks"
    )


def size(problem: Problem) -> int:
    model = problem.model
    options = (model.menus["stop"] - model.menus["first"])[model.menu_of].sum(axis=1)
    return int(options @ (model.employees["stop_role"] - model.employees["first_role"]))


def improve(problem: Problem, run: Run, best: Best) -> None:
    instance = problem.instance
    if problem.unmet and not problem.pins and not diagnose(instance, ()):
        # The contracts may have been eased too soon.
        problem = build_problem(instance, problem.start, problem.model.weights.change)
    model, choices, programme = problem.model, _choices(problem.model), Programme()
    wishes = wish_costs(instance)
    per_rule = instance.weights["cover"] * np.array(instance.cover[1:])
    costs = model.roles["cost"], wishes, per_rule
    scale = Scale(max(*model.weights, *(own.max(initial=0) for own in costs)), best.grain)

    def costing(cost: ArrayLike, upper: ArrayLike = 1) -> Ints:
        return programme.columns(scale.value(-np.asarray(cost)), upper, whole=True)

    # Surplus is all slots worked, less demand, plus what is uncovered.
    weights, demand = model.weights, model.demand.ravel()
    homes = model.homes[choices.employee, choices.day]
    is_home = (homes["option"] == choices.option) & (homes["role"] == choices.role)
    own = model.roles["cost"][choices.role] + weights.change * (
        (homes["option"] == OFF) - 1.0 * is_home
    )
    own += (wishes - wishes[..., -1:])[choices.employee, choices.day, choices.shift["rule"]]
    chosen = costing(own + weights.surplus * choices.shift["length"])
    uncovered = costing(np.full(len(demand), weights.uncovered + weights.surplus), demand)
    starts = model.roles["skill"][choices.role] * model.demand.shape[1] + choices.start
    cover = _running(
        programme,
        chosen,
        starts,
        starts + choices.shift["length"],
        np.arange(len(demand)),
        len(model.due),
    )
    programme.require(-demand, (-1, cover), (-1, uncovered))
    works = _add_rules(programme, model, choices, chosen)
    _add_split_rest(
        programme, works.reshape(-1, 7), costing(np.full(model.due.size, weights.split_rest))
    )
    if instance.has_ward_rules:
        cells = (choices.employee * instance.days + choices.day) * len(model.rules) + choices.shift[
            "rule"
        ]
        minutes = choices.shift["length"] * instance.grid.minutes
        few = costing(per_rule[0].ravel(), instance.cover.people.ravel())
        many = costing(per_rule[1].ravel(), len(instance.employees))
        by_rule = sums_by_rule(programme, instance, chosen, cells)
        add_cover(programme, instance, by_rule, few, many)
        add_limits(programme, instance, by_rule, (choices.employee, chosen, minutes))
        add_runs(programme, instance, works.reshape(-1, instance.days))

    hint = chosen[:0], np.zeros(0)
    if best.found:
        option, role = (array[choices.employee, choices.day] for array in best.found)
        hint = chosen, ((option == choices.option) & (role == choices.role)).astype(float)
    for finding in findings(programme, CP_SAT, run, hint):
        if finding.solution is not None:
            _offer(
                problem,
                best,
                Choices(*(column[finding.solution[chosen] > 0.5] for column in choices)),
            )
        if finding.optimal and not problem.unmet:
            best.tighten(best.value)
        elif finding.bound is not None and not problem.unmet:
            best.tighten(
                -scale.bound(finding.bound)
                - weights.surplus * demand.sum()
                + cost_of_dropping_all(model)
                + wishes[..., -1].sum()
            )


def _choices(model: Model) -> Choices:
    menus = model.menus[model.menu_of.ravel()]
    cell, option = laid_end_to_end(menus["first"], menus["stop"])
    people, pinned = model.employees[cell // model.menu_of.shape[1]], menus["role"][cell]
    place, role = laid_end_to_end(
        np.where(pinned == ANY, people["first_role"], pinned),
        np.where(pinned == ANY, people["stop_role"], pinned + 1),
    )
    (employee, day) = np.divmod(cell[place], model.menu_of.shape[1])
    shift = model.options[option[place]]
    return Choices(employee, day, option[place], role, shift, model.day_start[day] + shift["start"])


def _running(
    programme: Programme, chosen: Ints, starts: Ints, ends: Ints, times: Ints, most: int
) -> Ints:
    """Columns for how many of the chosen have started and not ended, at each of these times."""
    totals = programme.columns(np.zeros(len(times)), most, whole=True)
    rows = programme.rows(0 * times, 0)
    programme.add(rows, totals, -1)
    programme.add(rows[1:], totals[:-1])
    for edges, sign in ((starts, 1), (ends, -1)):
        place = times.searchsorted(edges)
        programme.add(rows[place[place < len(rows)]], chosen[place < len(rows)], sign)
    return totals


def _add_rules(programme: Programme, model: Model, choices: Choices, chosen: Ints) -> Ints:
    """Gives the columns that say who works on which day."""
    (count, days), people = model.menu_of.shape, model.employees
    is_pinned = model.menus["role"][model.menu_of.ravel()] != ANY
    works = programme.columns(np.zeros(count * days), lower=is_pinned, whole=True)
    rows = programme.rows(0 * works, 0)
    programme.add(rows, works, -1)
    programme.add(rows[choices.employee * days + choices.day], chosen)

    due, limits = model.due.ravel(), model.weekdays.ravel()
    programme.add(np.repeat(programme.rows(np.where(due == ANY, 7, due), due), 7), works)
    weekday_rows = programme.rows(limits["most"], limits["least"]).reshape(count, 1, 7)
    programme.add(np.repeat(weekday_rows, days // 7, axis=1).ravel(), works)
    week_rows = programme.rows(np.repeat(people["week_slots"], days // 7))
    programme.add(
        week_rows[(choices.employee * days + choices.day) // 7], chosen, choices.shift["length"]
    )
    programme.add(
        programme.rows(model.rules["most"], model.rules["least"])[choices.shift["rule"]], chosen
    )

    room = 2 * (model.demand.shape[1] + people["rest"].max(initial=0))  # For each employee's times.
    starts = choices.employee * room + choices.start
    ready = starts + (choices.shift["length"] + people["rest"][choices.employee]).clip(min=0)
    _running(programme, chosen, starts, ready, np.unique(starts), 1)
    return works


def _add_split_rest(programme: Programme, weeks: Ints, is_split: Ints) -> None:
    both_off = programme.columns(np.zeros(6 * len(weeks)), whole=True)
    for days in (weeks[:, :-1], weeks[:, 1:]):
        programme.require(1, (1, both_off), (1, days.ravel()))
    programme.add(np.repeat(programme.require(-1, (-1, is_split)), 6), both_off, -1)


def _offer(problem: Problem, best: Best, made: Choices) -> None:
    option, role = np.full(problem.model.menu_of.shape, OFF), np.zeros_like(problem.model.menu_of)
    option[made.employee, made.day], role[made.employee, made.day] = made.option, made.role
    cost = score(problem.instance, problem.shifts_of(option, role)).objective
    cost += problem.model.weights.change * count_changes(problem.model, option, role)
    best.offer(len(problem.unmet), cost, lambda: (option, role))
