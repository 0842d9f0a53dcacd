"""One employee's best plan on one engagement, when days and hours have prices.

A dynamic programme over days. Its state is the days booked so far this week, and whether the stay
is linked: a linked stay pays for each idle day, and an unlinked one pays `reach` days to start.
Choosing the cheaper of the two is exactly the `continuity` term.
"""

from typing import NamedTuple

from solvers.core.arrays import Floats, Ints
from solvers.core.compiled import inlined, kernel_part
from solvers.engagements.search.problem import Calendar, Demand, Values

_IMPOSSIBLE = -1e30
EMPLOYEE, ENGAGEMENT, FIRST_WEEK, END_WEEK, HAS_PINS = range(5)  # A pair's columns.


class Market(NamedTuple):
    calendar: Calendar
    demand: Demand
    values: Values
    day_price: Floats  # By employee and day.
    hour_price: Floats  # By need.


class Plan(NamedTuple):
    """`days` and `hours` are the result; the rest is working space."""

    days: Floats  # By day: 1 if booked.
    hours: Floats  # By need.
    margin: Floats  # A cell's needs that pay, best first: the gain less the price.
    need: Ints
    ahead: Floats  # By day plus week, days booked this week, and linked: the best profit to come.


@inlined
def rank_needs(market: Market, plan: Plan, employee: int, cell: int) -> int:
    """Order a cell's needs by what an hour earns, and count those that earn anything."""
    demand, count = market.demand, 0
    if cell < 0:
        return 0
    experience = market.values.experience[employee, demand.engagement[cell]]
    for need in range(demand.first_need[cell], demand.first_need[cell + 1]):
        margin = (
            market.values.gain[employee, demand.grade[need]] + experience - market.hour_price[need]
        )
        if margin > 0:
            place = count
            while place and plan.margin[place - 1] < margin:
                plan.margin[place], plan.need[place] = plan.margin[place - 1], plan.need[place - 1]
                place -= 1
            plan.margin[place], plan.need[place] = margin, need
            count += 1
    return count


@inlined
def earnings(
    market: Market, plan: Plan, employee: int, ranked: int, days: int, note: bool
) -> float:
    """The most that some days earn on the needs just ranked. With `note`, write down the hours."""
    values, worked, earned = market.values, 0.0, 0.0
    regular = days * values.regular[employee]
    for place in range(ranked):
        limit = (
            days * values.most[employee] if plan.margin[place] > values.overtime_cost else regular
        )
        hours = min(market.demand.hours[plan.need[place]], limit - worked)
        if hours <= 0:
            break
        worked += hours
        earned += hours * plan.margin[place]
        if note:
            plan.hours[plan.need[place]] = hours
    return earned - values.overtime_cost * max(0.0, worked - regular)


@kernel_part
def best_profit(market: Market, plan: Plan, pair: Ints) -> float:
    """What the pair's best plan earns; 0 for no plan, which a pair with pins cannot choose."""
    if not pair[HAS_PINS] and not _could_pay(market, plan, pair):
        return 0.0
    calendar, values, ahead = market.calendar, market.values, plan.ahead
    employee, engagement = pair[EMPLOYEE], pair[ENGAGEMENT]
    unlinked = linked = 0.0
    for week in range(pair[END_WEEK] - 1, pair[FIRST_WEEK] - 1, -1):
        first, end = calendar.first_day[week], calendar.first_day[week + 1]
        ranked = rank_needs(market, plan, employee, market.demand.cell[week, engagement])
        for booked in range(end - first + 1):
            earned = earnings(market, plan, employee, ranked, booked, False)
            ahead[end + week, booked, 0], ahead[end + week, booked, 1] = (
                earned + unlinked,
                earned + linked,
            )
        for day in range(end - 1, first - 1, -1):
            now = ahead[day + week]
            later = ahead[day + week + 1]
            pinned = calendar.pinned[employee, day] == engagement
            cost = _day_cost(market, employee, engagement, day)
            for booked in range(day - first + 1):
                work = later[booked + 1, 1] - cost
                rest = _IMPOSSIBLE if pinned else later[booked, 0]
                wait = _IMPOSSIBLE if pinned else later[booked, 1] - values.gap_cost
                now[booked, 0] = max(rest, work - values.reach * values.gap_cost)
                now[booked, 1] = max(max(rest, wait), work)
        unlinked, linked = ahead[first + week, 0, 0], ahead[first + week, 0, 1]
    profit = unlinked - values.team_cost
    return profit if pair[HAS_PINS] else max(0.0, profit)


@kernel_part
def trace(market: Market, plan: Plan, pair: Ints) -> None:
    """Write down the days and hours of the plan just valued. Both must be clear beforehand."""
    calendar, values, employee, linked = market.calendar, market.values, pair[EMPLOYEE], False
    for week in range(pair[FIRST_WEEK], pair[END_WEEK]):
        booked = 0
        for day in range(calendar.first_day[week], calendar.first_day[week + 1]):
            later = plan.ahead[day + week + 1]
            work = later[booked + 1, 1] - _day_cost(market, employee, pair[ENGAGEMENT], day)
            work -= 0.0 if linked else values.reach * values.gap_cost
            rest = later[booked, 0]
            wait = later[booked, 1] - values.gap_cost if linked else _IMPOSSIBLE
            if calendar.pinned[employee, day] == pair[ENGAGEMENT] or work > max(rest, wait):
                plan.days[day], linked = 1.0, True
                booked += 1
            else:
                linked = wait > rest
        if booked:
            ranked = rank_needs(market, plan, employee, market.demand.cell[week, pair[ENGAGEMENT]])
            earnings(market, plan, employee, ranked, booked, True)


@inlined
def _day_cost(market: Market, employee: int, engagement: int, day: int) -> float:
    travel = float(market.values.travel[employee, engagement])
    if market.calendar.free[employee, day]:
        return travel + float(market.day_price[employee, day])
    return travel if market.calendar.pinned[employee, day] == engagement else -_IMPOSSIBLE


@inlined
def _could_pay(market: Market, plan: Plan, pair: Ints) -> bool:
    """No day earns more than a week's first, and that rules most pairs out at once."""
    values, employee, engagement = market.values, pair[EMPLOYEE], pair[ENGAGEMENT]
    profit = -values.team_cost - values.reach * values.gap_cost
    for week in range(pair[FIRST_WEEK], pair[END_WEEK]):
        ranked = rank_needs(market, plan, employee, market.demand.cell[week, engagement])
        if ranked:
            earned = earnings(market, plan, employee, ranked, 1, False)
            for day in range(market.calendar.first_day[week], market.calendar.first_day[week + 1]):
                profit += max(0.0, earned - _day_cost(market, employee, engagement, day))
            if profit > 0:
                return True
    return False
