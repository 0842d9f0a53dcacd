"""A newcomer's hour on a need gains its weight, less the price that others would pay for it."""

from collections import Counter, defaultdict
from statistics import median

from solvers.core.bottlenecks import Opening, Openings
from solvers.core.budget import Run
from solvers.core.clock import DAY, WEEK
from solvers.engagements.bound import Relaxation
from solvers.engagements.model import Instance
from solvers.engagements.search.problem import build_problem

_MOST_SWEEPS = 300
_USUAL_HOURS = 8.0


def openings(instance: Instance, run: Run) -> Openings:
    problem = build_problem(instance, ())
    relaxation = Relaxation(problem)
    while relaxation.sweeps < _MOST_SWEEPS and not run.over:
        relaxation.sweep()
    prices, weights = iter(relaxation.prices.hour_price * problem.unit), instance.weights
    offers = defaultdict[tuple[int, str], list[tuple[float, float]]](list)
    used, unmet = iter(relaxation.mix.hour_use.tolist()), defaultdict[tuple[int, str], float](float)
    for (_, week), needs in instance.needs.items():
        for need in needs:
            key = week, f"{need.skill}, level {need.level}"
            offers[key].append((weights["hours"] - next(prices), need.hours))
            unmet[key] += max(0.0, need.hours - next(used))
    days = Counter(day // 7 for day in instance.days)
    day_hours = median(instance.regular_hours or [_USUAL_HOURS])
    joining = weights["team"] + weights["continuity"] * instance.continuity_days  # Below 0.
    found = []
    for (week, skill), own in offers.items():
        left, gain = days[week] * day_hours, 0.0
        for by_hour, hours in sorted(own, reverse=True):
            if (more := by_hour * min(left, hours) + joining) > 0:
                left, gain = left - min(left, hours), gain + more
        found.append(
            Opening(week * WEEK, week * WEEK + 7 * DAY, skill, float(gain), unmet[week, skill])
        )
    return Openings(found, WEEK)
