"""`greedy`: take the days in random order, and on each make the fittest allocation first."""

from dataclasses import replace

import numpy as np

from solvers.core.arrays import Flags, Records, records
from solvers.core.budget import Budget, Run
from solvers.core.chance import new_dice
from solvers.core.compiled import kernel, kernel_part
from solvers.core.method import Outcome
from solvers.shifts.methods.published.fitness import (
    SoftWeights,
    decompose,
    fitness_if_added,
    needed_slots,
    shifts_in_week,
    soft_weights,
)
from solvers.shifts.model import Instance, Roster
from solvers.shifts.search.best import Best
from solvers.shifts.search.problem import ANY, OFF, Model, Problem, build_problem
from solvers.shifts.search.replan import put_all
from solvers.shifts.search.start import legal_part, started
from solvers.shifts.search.state import State, new_state, put
from solvers.shifts.smallest import smallest_instance


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    best = Best(problem, run)
    best.offer_state(greedy_state(problem, run))
    return with_mean_fitness(problem, best)


def warm_up() -> None:
    instance, run = smallest_instance(), Run(Budget(iterations=1, threads=1))
    started(build_problem(instance, []), run)
    solve(instance, [], run)


def greedy_state(problem: Problem, run: Run) -> State:
    """Whoever is then left with a broken contract is planned anew, so that the roster is valid."""
    model, soft = problem.model, soft_weights(problem)
    state, menus = new_state(model), model.menus[model.menu_of]
    pinned = np.nonzero(menus["role"] != ANY)
    put_all(model, state, np.column_stack((*pinned, menus["first"][pinned], menus["role"][pinned])))
    is_open = np.ones(problem.instance.days, bool)
    offers = records(len(model.employees), "option role", "fitness")
    for day in np.random.default_rng(run.budget.seed).permutation(len(is_open)):
        if not run.interrupted:
            is_open[day] = False
            _fill_day(model, state, soft, day, is_open, offers)
    return started(problem, run, problem.shifts_of(state.option, state.role))


def with_mean_fitness(problem: Problem, best: Best) -> Outcome[Roster]:
    outcome, model = best.outcome(), problem.model
    state = new_state(model) if best.found else legal_part(problem, problem.start)[0]
    if best.found:
        days = np.nonzero(best.found[0] != OFF)
        put_all(model, state, np.column_stack((*days, *(array[days] for array in best.found))))
    works, fitness = state.option != OFF, np.zeros(state.option.shape)
    if not works.any():
        return outcome
    decompose(model, state, soft_weights(problem), fitness, new_dice(0))
    return replace(outcome, measures={"mean_fitness": float(fitness[works].mean())})


@kernel
def _fill_day(
    model: Model, state: State, soft: SoftWeights, day: int, is_open: Flags, offers: Records
) -> None:
    """An offer only gets worse as others are taken, so only the top one need be looked at again."""
    for offer in offers:
        offer.fitness = 101.0
    while len(offers):
        top = 0
        for employee in range(len(offers)):
            top = employee if offers[employee].fitness > offers[top].fitness else top
        offer, promised = offers[top], offers[top].fitness
        if promised < 0:
            return
        _make_offer(model, state, soft, top, day, is_open, offers)
        if offer.fitness >= promised:
            put(model, state, top, day, offer.option, offer.role)
            offer.fitness = -1.0


@kernel_part
def _make_offer(
    model: Model,
    state: State,
    soft: SoftWeights,
    employee: int,
    day: int,
    is_open: Flags,
    offers: Records,
) -> None:
    """A shift is wanted if half of it meets demand, or if the pattern cannot wait."""
    offer, person = offers[employee], model.employees[employee]
    menu = model.menus[model.menu_of[employee, day]]
    due = model.due[employee, day // 7]
    (count, _) = shifts_in_week(model, state, employee, day // 7)
    offer.fitness, later = -1.0, 0
    if state.option[employee, day] != OFF or (due != ANY and count >= due):
        return
    for other in range(day - day % 7, day - day % 7 + 7):
        later += (
            is_open[other]
            and model.menu_of[employee, other] > 0
            and state.option[employee, other] == OFF
        )
    for option in range(menu.first, menu.stop):
        for role in range(person.first_role, person.stop_role):
            if (
                due - count > later
                or 2 * needed_slots(model, state, day, option, role, 0)
                >= model.options[option].length
            ):
                fitness = fitness_if_added(model, state, soft, employee, day, option, role)
                if fitness >= max(0.0, offer.fitness):  # Of equals, the longest comes last.
                    offer.fitness, offer.option, offer.role = fitness, option, role
