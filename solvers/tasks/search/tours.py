"""A window's most valuable shift at given prices, under rules that are a little too lax.

Precedence is dropped, a crew need not start together, and a task may come twice, though not in a
row. So no true shift is worth more, as a bound needs.
"""

from typing import NamedTuple

from solvers.core.arrays import Floats, Indexes, Ints, Records
from solvers.core.chance import below, shuffle
from solvers.core.compiled import kernel, kernel_part
from solvers.tasks.mixing import Mix, move_prices, raw_value, step_toward
from solvers.tasks.search.bits import has_bit
from solvers.tasks.search.problem import NONE, Bits


class Tours(NamedTuple):
    options: Records  # Each task at each of its starts, in order of their ends.
    windows: Records  # With the range of the options that end inside each.
    able: Bits
    travel: Ints  # No detour is quicker.
    longest_trip: int
    slot: int
    own: Ints  # The options that one window could take and that pay.
    labels: Records  # Shifts so far, in order of their ends. The first is the empty one.
    best_by_task: Floats
    ranges: Ints  # Of first starts, yet to be searched.


@kernel
def mix_windows(tours: Tours, mix: Mix, first: int, stop: int, ceiling: float) -> None:
    """A step for these windows of the order. Each tries one stretch, as long as its limit."""
    if not first:
        move_prices(mix, ceiling)
        shuffle(mix.dice, mix.order)
        for task in range(len(mix.price)):
            mix.value[task] = min(ceiling, raw_value(mix, task))
    for window in mix.order[first:stop]:
        frame, count = tours.windows[window], 0
        spare = frame.closes - frame.limit - frame.opens
        opens = frame.opens + min(spare, max(0, below(mix.dice, 1 + 3 * spare // 2) - spare // 4))
        opens = (
            frame.favourite if below(mix.dice, 2) else opens - (opens - frame.opens) % tours.slot
        )
        paying = _find_paying(tours, window, mix.value)
        label = tours.labels[_best_label(tours, mix.value, paying, opens, opens + frame.limit)]
        if opens == frame.favourite or label.value > frame.favourites_value:
            frame.favourite, frame.favourites_value = opens, label.value
        if label.value <= frame.cost < frame.favourites_value:
            continue
        tasks, pays = mix.task[mix.first[window] : mix.first[window + 1]], label.value > frame.cost
        while pays and label.task != NONE:
            mix.chosen[count] = mix.first[window] + _place_of(tasks, label.task)
            count, label = count + 1, tours.labels[label.before]
        step_toward(mix, window, count, frame.cost, ceiling)


@kernel
def profit(tours: Tours, price: Floats, first: int, stop: int) -> float:
    """What these windows' best shifts pay above their cost, exactly."""
    total, ranges = 0.0, tours.ranges
    for window in range(first, stop):
        frame, paying, depth = tours.windows[window], _find_paying(tours, window, price), 1
        # The range of first starts is split wherever its best shift is too long.
        most, ranges[0, 0], ranges[0, 1] = frame.cost, frame.opens, frame.closes - frame.limit
        while depth:
            depth -= 1
            low, high = ranges[depth, 0], ranges[depth, 1]
            label = tours.labels[_best_label(tours, price, paying, low, high + frame.limit)]
            if label.value > most and label.end - label.began <= frame.limit:
                most = label.value
            elif label.value > most:
                middle = (label.began + label.end - frame.limit - 1) // 2
                ranges[depth, 1] = middle
                ranges[depth + 1, 0], ranges[depth + 1, 1] = middle + 1, high
                depth += 2
        total += most - frame.cost
    return total


@kernel_part
def _find_paying(tours: Tours, window: int, price: Floats) -> int:
    frame, count = tours.windows[window], 0
    for number in range(frame.first, frame.stop):
        option = tours.options[number]
        is_inside = option.start >= frame.opens and price[option.task] > 0
        if is_inside and has_bit(tours.able, option.task, window):
            tours.own[count] = number
            count += 1
    return count


@kernel_part
def _place_of(tasks: Indexes, task: int) -> int:
    low, high = 0, len(tasks)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if tasks[middle] <= task else (low, middle)
    return low


@kernel_part
def _best_label(tours: Tours, price: Floats, count: int, opens: int, closes: int) -> int:
    """Each label knows the best up to it, and the best of those that end in another task."""
    labels, made = tours.labels, 1
    for number in tours.own[:count]:
        tours.best_by_task[tours.options[number].task] = 0.0
    for number in tours.own[:count]:
        option = tours.options[number]
        if option.end > closes:
            break
        if option.start < opens:
            continue
        before, most, at = 0, 0.0, _last_ended(labels, made, option.start)
        while at and labels[labels[at].top].value > most:
            label = labels[at]
            if label.end + tours.longest_trip <= option.start:
                best = label.second if labels[label.top].task == option.task else label.top
                if labels[best].value > most:
                    before, most = best, labels[best].value
                break
            is_near = label.end + tours.travel[label.site, option.site] <= option.start
            if is_near and label.value > most and label.task != option.task:
                before, most = at, label.value
            at -= 1
        value = most + price[option.task]
        if value <= tours.best_by_task[option.task]:
            continue
        tours.best_by_task[option.task] = value
        new, top, second = labels[made], labels[made - 1].top, labels[made - 1].second
        new.task, new.site, new.end, new.value = option.task, option.site, option.end, value
        new.before, new.began = before, labels[before].began if before else option.start
        is_another = labels[top].task != option.task
        if value > labels[top].value:
            top, second = made, top if is_another else second
        elif is_another and value > labels[second].value:
            second = made
        new.top, new.second = top, second
        made += 1
    return int(labels[made - 1].top)


@kernel_part
def _last_ended(labels: Records, count: int, time: int) -> int:
    low, high = 0, count
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if labels[middle].end <= time else (low, middle)
    return low
