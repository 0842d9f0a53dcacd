"""An upper bound from prices on employees' days and on needs' hours.

With `one_a_day` and `need` bought off at any prices that are not negative, each pair of employee
and engagement plans alone. All that is for sale, plus each pair's best profit, bounds every roster.
Good prices come from an augmented Lagrangian, in which each pair holds a fractional mix of plans
and takes Frank-Wolfe steps. The mixes are a fractional roster, which the search starts from.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Floats, Ints
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.core.parallel import Together, in_turn
from solvers.engagements.pair_plan import (
    EMPLOYEE,
    END_WEEK,
    ENGAGEMENT,
    FIRST_WEEK,
    HAS_PINS,
    Market,
    Plan,
    best_profit,
    earnings,
    rank_needs,
    trace,
)
from solvers.engagements.search.pairs import find_pairs
from solvers.engagements.search.problem import Problem

PENALTY = 0.2  # What a day's overbooking adds to its price.
PRICE_STEP = 0.4  # As a share of the penalty.
LONGEST_REST = 12  # Sweeps that a pair without any plan may sit out.
FEWEST_DAYS_A_THREAD = 30_000  # Of all pairs.
_AVERAGING = 0.15
_SAFETY = 1e-12  # Far more than rounding can lose.


class Mix(NamedTuple):
    pairs: Ints
    spans: Ints  # By pair: where its days and hours are kept, its first need, and the need after.
    days: Floats
    hours: Floats
    value: Floats  # By pair, before prices.
    weight: Floats  # By pair: the share of its mix that is any plan at all.
    rest: Ints  # By pair: sweeps to sit out, and how many it did last time.
    day_use: Floats
    hour_use: Floats
    day_base: Floats  # The prices before the penalty.
    hour_base: Floats
    hour_stiffness: Floats  # By need: its penalty for an hour, over that for a day.


class Relaxation:
    def __init__(self, problem: Problem, seed: int = 0, most_threads: int = 1) -> None:
        self._problem, self.sweeps, self._chance = problem, 0, np.random.default_rng(seed)
        calendar, demand = problem.calendar, problem.demand
        pairs, needs = find_pairs(problem), len(demand.hours)
        first_need = demand.first_need[
            demand.engagement.searchsorted(np.arange(problem.values.idle + 1))
        ]
        first, end = first_need[pairs[:, ENGAGEMENT]], first_need[pairs[:, ENGAGEMENT] + 1]
        lengths = calendar.first_day[pairs[:, END_WEEK]] - calendar.first_day[pairs[:, FIRST_WEEK]]
        spans = np.column_stack(
            (lengths.cumsum() - lengths, (end - first).cumsum() - (end - first), first, end)
        )
        day_hours = max(1.0, float(problem.values.most.mean())) if len(pairs) else 1.0
        self.mix = Mix(
            pairs=pairs,
            spans=spans,
            days=np.zeros(lengths.sum()),
            hours=np.zeros((end - first).sum()),
            value=np.zeros(len(pairs)),
            weight=np.zeros(len(pairs)),
            rest=np.zeros((len(pairs), 2), np.int64),
            day_use=np.zeros(calendar.free.shape),
            hour_use=np.zeros(needs),
            day_base=np.zeros(calendar.free.shape),
            hour_base=np.zeros(needs),
            hour_stiffness=1 / (day_hours * np.maximum(demand.hours, day_hours)),
        )
        self._market = self._new_market()
        self.prices = self._new_market()  # An average of the latest, which is steadier.
        widest, days = int(np.diff(demand.first_need).max(initial=0)), len(calendar.week)
        threads = max(1, min(most_threads, int(lengths.sum()) // FEWEST_DAYS_A_THREAD))
        self._plans = [
            Plan(
                np.zeros(days),
                np.zeros(needs),
                np.zeros(widest),
                np.zeros(widest, np.int64),
                np.zeros((days + problem.weeks + 1, 9, 2)),
            )
            for _ in range(threads)
        ]
        self._plan, self._batches = self._plans[0], _batches(pairs, lengths, threads)

    def sweep(self, together: Together = in_turn) -> None:
        for batch in self._batches:
            together(
                [
                    partial(_visit, self._market, plan, self.mix, self._chance.permutation(own))
                    for plan, own in zip(self._plans, batch, strict=True)
                ]
            )
        _move_prices(self._market, self.mix)
        self.sweeps += 1
        share = max(_AVERAGING, 1 / self.sweeps)
        self.prices.day_price[:] += share * (self.mix.day_base - self.prices.day_price)
        self.prices.hour_price[:] += share * (self.mix.hour_base - self.prices.hour_price)

    def bound(self) -> float:
        prices = self.prices
        for_sale = (
            prices.day_price[prices.calendar.free].sum()
            + (prices.hour_price * prices.demand.hours).sum()
        )
        total = float(for_sale) + _profits(prices, self._plan, self.mix.pairs)
        return total + _SAFETY * abs(total)

    def ceilings(self) -> tuple[Floats, NDArray[np.float32]]:
        """At these prices no cell is worth more than its needs cost, plus what its days earn."""
        demand = self._problem.demand
        priced = np.zeros((*self._problem.useful.shape, 8), np.float32)
        _price_days(self.prices, self._plan, priced)
        cost = np.add.reduceat(self.prices.hour_price * demand.hours, demand.first_need[:-1])
        return cost + 1e-5, priced

    def weekly_days(self, employee: int) -> Floats:
        """The fractional roster's days for one employee, by week and engagement."""
        calendar, mix = self._problem.calendar, self.mix
        days = np.zeros((self._problem.weeks, self._problem.values.idle + 1))
        for pair in np.flatnonzero((mix.pairs[:, EMPLOYEE] == employee) & (mix.weight > 0)):
            _, engagement, first, end, _ = mix.pairs[pair]
            edges = calendar.first_day[first : end + 1] - calendar.first_day[first]
            own = mix.days[mix.spans[pair, 0] :][: edges[-1]]
            days[first:end, engagement] = np.add.reduceat(own, edges[:-1])
        return days

    def _new_market(self) -> Market:
        problem = self._problem
        prices = np.zeros(problem.calendar.free.shape), np.zeros(len(problem.demand.hours))
        return Market(problem.calendar, problem.demand, problem.values, *prices)


def _batches(pairs: Ints, days: Ints, threads: int) -> list[list[Ints]]:
    """Every thread's pairs in each batch. Threads share no employee and no engagement."""
    by_engagement = np.bincount(pairs[:, ENGAGEMENT], days)
    before = (by_engagement.cumsum() - by_engagement / 2) / max(1, days.sum())
    thread = (threads * before[pairs[:, ENGAGEMENT]]).astype(int)
    batch = (pairs[:, EMPLOYEE] + thread) % threads
    return [
        [np.flatnonzero((batch == turn) & (thread == own)) for own in range(threads)]
        for turn in range(threads)
    ]


@kernel
def _profits(market: Market, plan: Plan, pairs: Ints) -> float:
    total = 0.0
    for pair in range(len(pairs)):
        total += best_profit(market, plan, pairs[pair])
    return total


@kernel
def _price_days(market: Market, plan: Plan, priced: NDArray[np.float32]) -> None:
    for cell in range(priced.shape[0]):
        for employee in range(priced.shape[1]):
            ranked = rank_needs(market, plan, employee, cell)
            for days in range(priced.shape[2] if ranked else 0):
                priced[cell, employee, days] = earnings(market, plan, employee, ranked, days, False)


@kernel
def _visit(market: Market, plan: Plan, mix: Mix, pairs: Ints) -> None:
    for pair in pairs:
        rest = mix.rest[pair]
        if rest[0]:
            rest[0] -= 1
        elif _step(market, plan, mix, pair):
            rest[1] = 0
        else:
            rest[0] = rest[1] = min(LONGEST_REST, rest[1] + 1)


@kernel
def _move_prices(market: Market, mix: Mix) -> None:
    for employee in range(len(mix.day_use)):
        for day in range(mix.day_use.shape[1]):
            excess = mix.day_use[employee, day] - 1.0
            mix.day_base[employee, day] = max(
                0.0, mix.day_base[employee, day] + PRICE_STEP * PENALTY * excess
            )
            _price_day(market, mix, employee, day)
    for need in range(len(mix.hour_use)):
        excess = (mix.hour_use[need] - market.demand.hours[need]) * mix.hour_stiffness[need]
        mix.hour_base[need] = max(0.0, mix.hour_base[need] + PRICE_STEP * PENALTY * excess)
        _price_hour(market, mix, need)


@inlined
def _price_day(market: Market, mix: Mix, employee: int, day: int) -> None:
    price = mix.day_base[employee, day] + PENALTY * (mix.day_use[employee, day] - 1.0)
    market.day_price[employee, day] = (
        max(0.0, price) if market.calendar.free[employee, day] else 0.0
    )


@inlined
def _price_hour(market: Market, mix: Mix, need: int) -> None:
    excess = (mix.hour_use[need] - market.demand.hours[need]) * mix.hour_stiffness[need]
    market.hour_price[need] = max(0.0, mix.hour_base[need] + PENALTY * excess)


@kernel_part
def _step(market: Market, plan: Plan, mix: Mix, number: int) -> bool:
    """Move a pair's mix toward its best plan, as far as that pays. Say whether it has any plan."""
    pair, span = mix.pairs[number], mix.spans[number]
    profit = best_profit(market, plan, pair)
    works = profit > 0 or pair[HAS_PINS] > 0
    if not works and mix.weight[number] == 0:
        return False
    employee, first_need, end_need = pair[EMPLOYEE], span[2], span[3]
    first_day = market.calendar.first_day[pair[FIRST_WEEK]]
    end_day = market.calendar.first_day[pair[END_WEEK]]
    if works:
        trace(market, plan, pair)

    gain, value, curvature = profit - mix.value[number], profit, 1e-12
    for day in range(first_day, end_day):
        held, price = mix.days[span[0] + day - first_day], market.day_price[employee, day]
        gain, value = gain + held * price, value + plan.days[day] * price
        curvature += (plan.days[day] - held) ** 2
    for need in range(first_need, end_need):
        held, price = mix.hours[span[1] + need - first_need], market.hour_price[need]
        gain, value = gain + held * price, value + plan.hours[need] * price
        curvature += (plan.hours[need] - held) ** 2 * mix.hour_stiffness[need]
    step = min(1.0, max(0.0, gain) / (PENALTY * curvature))
    if pair[HAS_PINS] and mix.weight[number] == 0:
        step = 1.0

    mix.value[number] += step * (value - mix.value[number])
    mix.weight[number] += step * (works - mix.weight[number])
    for day in range(first_day, end_day):
        change = step * (plan.days[day] - mix.days[span[0] + day - first_day])
        mix.days[span[0] + day - first_day] += change
        mix.day_use[employee, day] += change
        plan.days[day] = 0.0
        _price_day(market, mix, employee, day)
    for need in range(first_need, end_need):
        change = step * (plan.hours[need] - mix.hours[span[1] + need - first_need])
        mix.hours[span[1] + need - first_need] += change
        mix.hour_use[need] += change
        plan.hours[need] = 0.0
        _price_hour(market, mix, need)
    return True
