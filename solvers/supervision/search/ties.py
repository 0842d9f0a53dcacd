"""Breaking ties: first-improvement descent on the shifts' total length, at an equal objective.

A task that makes its shift longer is dropped, replaced by an unplanned task, handed to another
shift, or swapped with one of that shift's tasks.
"""

from solvers.core.arrays import Ints
from solvers.core.compiled import kernel, kernel_part
from solvers.supervision.search.problem import Model
from solvers.supervision.search.state import (
    FREE,
    State,
    change,
    finish,
    insert,
    objective,
    tighten,
    weigh,
)

_NOISE = 1e-13  # Relative.


@kernel
def shorten(model: Model, state: State, numbers: Ints, spans: Ints) -> None:
    """Fill an empty state with a valid roster's pairs and its shifts by window, and descend."""
    for number in numbers:
        window = model.pairs[number].window
        change(model, state, number)
        state.shifts[window].start, state.shifts[window].end = spans[window, 0], spans[window, 1]
    weigh(model, state)
    finish(model, state, True)
    is_shorter = True
    while is_shorter:
        is_shorter = False
        for number in range(len(model.pairs)):
            if state.taken[model.pairs[number].task] == number:
                change(model, state, ~number)
                saved = _slots_saved(model, state)
                finish(model, state, False)
                is_shorter |= saved > 0 and _move(model, state, number)


@kernel_part
def _move(model: Model, state: State, number: int) -> bool:
    """Make the first move of this pair that shortens the shifts, if there is one."""
    pairs, pair = model.pairs, model.pairs[number]
    task, window = model.tasks[pair.task], model.windows[pair.window]
    if _exchange(model, state, number, FREE, FREE, FREE):
        return True
    for place in range(task.first, task.stop):
        there = model.choices[place]
        if there != number and _exchange(model, state, number, there, FREE, FREE):
            return True
    for here in range(window.first, window.stop):
        other = state.taken[pairs[here].task]
        if other == FREE:
            if _exchange(model, state, number, FREE, FREE, here):
                return True
        elif other != here:
            for place in range(task.first, task.stop):
                there = model.choices[place]
                is_a_swap = pairs[there].window == pairs[other].window
                if is_a_swap and _exchange(model, state, number, there, other, here):
                    return True
    return False


@kernel_part
def _exchange(model: Model, state: State, own: int, there: int, other: int, here: int) -> bool:
    """Take out `own` and `other`, and put in `there` and `here`. Any but `own` may be FREE."""
    gain, scale = 0.0, abs(model.pairs[own].gain)
    for number, sign in ((own, -1), (other, -1), (there, 1), (here, 1)):
        gain += 0.0 if number == FREE else sign * model.pairs[number].gain
    if abs(gain) > _NOISE * scale:
        return False
    before, duties, keep = objective(model, state.totals[0]), state.totals[0].duties, True
    for number in (own, other):
        if number != FREE:
            change(model, state, ~number)
    for number in (there, here):
        keep = keep and (number == FREE or insert(model, state, number))
    keep = keep and state.totals[0].duties == duties and _slots_saved(model, state) > 0
    keep = keep and abs(weigh(model, state) - before) <= _NOISE * (scale + abs(before))
    finish(model, state, keep)
    return keep


@kernel_part
def _slots_saved(model: Model, state: State) -> int:
    """By this move so far."""
    saved = 0
    for place in range(state.totals[0].windows):
        window = state.touched[place]
        tighten(model, state, window)
        was, now = state.before[window], state.shifts[window]
        saved += (was.end - was.start) - (now.end - now.start)
    return saved
