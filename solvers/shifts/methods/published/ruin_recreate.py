"""`evolutionary-ruin-recreate`: an independent run on each thread, from the greedy roster."""

import math
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.budget import Budget, Run
from solvers.core.chance import Dice, below, new_dice, shuffle, uniform
from solvers.core.compiled import kernel, kernel_part
from solvers.core.method import Outcome
from solvers.core.parallel import threads_for
from solvers.core.tracing import Tracer
from solvers.shifts import parameters
from solvers.shifts.methods.published import greedy
from solvers.shifts.methods.published.fitness import (
    HARD,
    SOFT,
    SoftWeights,
    decompose,
    fitness_if_added,
    shifts_in_week,
    soft_weights,
)
from solvers.shifts.model import Instance, Roster
from solvers.shifts.search.best import Best
from solvers.shifts.search.problem import ANY, OFF, Model, Problem, build_problem
from solvers.shifts.search.state import State, put
from solvers.shifts.smallest import smallest_instance

HOTTEST, COLDEST = 10_000.0, 1.0
MOST_TRIES = 100  # For one allocation. Then the fittest that was seen is taken.
DAYS_A_SLICE = 30_000  # Of employees.
MOST_ITERATIONS_A_SLICE = 50


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    best, first = Best(problem, run), greedy.greedy_state(problem, run)
    best.offer_state(first)
    chains = [
        _Chain(problem, first, run, (run.budget.seed, number))
        for number in range(run.budget.workers)
    ]
    tracer, done = Tracer({"Mean fitness": ["Current roster"]}), 0
    tracer.note(0, [chains[0].mean_fitness])
    with threads_for(run) as together:
        while count := run.next_slice(
            min(MOST_ITERATIONS_A_SLICE, 1 + DAYS_A_SLICE // (1 + first.option.size))
        ):
            together([partial(chain.iterate, count, best) for chain in chains])
            done += count
            tracer.note(done, [chains[0].mean_fitness])
    return replace(greedy.with_mean_fitness(problem, best), traces=tracer.traces())


def warm_up() -> None:
    greedy.warm_up()
    solve(smallest_instance(), [], Run(Budget(iterations=1, threads=1)))


class _Chain:
    """The paper stops when cold, after a few dozen iterations. This goes on from the fittest."""

    def __init__(self, problem: Problem, start: State, run: Run, seed: Sequence[int]) -> None:
        self._model, self._soft, self._run = problem.model, soft_weights(problem), run
        self._dice, self._chance, self._heat = new_dice(*seed), np.random.default_rng(seed), HOTTEST
        self._state, self._fitness = start, np.zeros(start.option.shape)
        decompose(self._model, start, self._soft, self._fitness, self._dice)
        self._energy = _energy(start, self._fitness)
        self._fittest = self._state, self._fitness, self._energy

    @property
    def mean_fitness(self) -> float:
        return 100 - self._energy / max(1, int((self._state.option != OFF).sum()))

    def iterate(self, count: int, best: Best) -> None:
        model, run, order = self._model, self._run, np.arange(len(self._model.employees))
        rates = parameters.SELECTION_RATE.of(run), parameters.MUTATION_RATE.of(run)
        for _ in range(count):
            state, fitness = deepcopy(self._state), np.zeros_like(self._fitness)
            _ruin_and_recreate(model, state, self._soft, self._fitness, rates, order, self._dice)
            if not (missed := decompose(model, state, self._soft, fitness, self._dice)):
                best.offer_state(state)
            energy = _energy(state, fitness) + 100 * missed
            if energy - self._energy <= -self._heat * math.log(1 - self._chance.random()):
                self._state, self._fitness, self._energy = state, fitness, energy
            if energy <= self._fittest[2]:
                self._fittest = state, fitness, energy
            self._heat *= 1 - parameters.COOLING_RATE.of(run)
            if self._heat < COLDEST:
                self._heat, (self._state, self._fitness, self._energy) = 0.0, self._fittest


def _energy(state: State, fitness: Floats) -> float:
    return float((100 - fitness[state.option != OFF]).sum())


@kernel
def _ruin_and_recreate(
    model: Model,
    state: State,
    soft: SoftWeights,
    fitness: Floats,
    rates: tuple[float, float],
    order: Ints,
    dice: Dice,
) -> None:
    for employee in order:
        for day in range(state.option.shape[1]):
            if (
                state.option[employee, day] != OFF
                and model.menus[model.menu_of[employee, day]].role == ANY
            ):
                is_selected = fitness[employee, day] < 100 * uniform(dice) * rates[0]
                if is_selected or 100 * uniform(dice) < uniform(dice) * rates[1]:
                    put(model, state, employee, day, OFF, 0)
    shuffle(dice, order)
    for employee in order:
        for week in range(model.due.shape[1]):
            due = model.due[employee, week]
            (count, _) = shifts_in_week(model, state, employee, week)
            for _ in range(1 if due == ANY else due - count):
                _allocate(model, state, soft, employee, week, dice)


@kernel_part
def _allocate(
    model: Model, state: State, soft: SoftWeights, employee: int, week: int, dice: Dice
) -> None:
    """Random shifts are tried until one is fit enough. Without a pattern, there is one try."""
    person = model.employees[employee]
    is_free = model.due[employee, week] == ANY
    fittest = -0.5
    found = (0, OFF, 0)
    for _ in range(1 if is_free else MOST_TRIES):
        day = 7 * week + below(dice, 7)
        menu = model.menus[model.menu_of[employee, day]]
        if state.option[employee, day] == OFF and menu.first < menu.stop:
            option = menu.first + below(dice, menu.stop - menu.first)
            role = person.first_role + below(dice, person.stop_role - person.first_role)
            fitness = fitness_if_added(model, state, soft, employee, day, option, role)
            if fitness > HARD + SOFT * uniform(dice):
                found = day, option, role
                break
            if fitness > fittest and not is_free:
                fittest, found = fitness, (day, option, role)
    if found[1] != OFF:
        put(model, state, employee, found[0], found[1], found[2])
