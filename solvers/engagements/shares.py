"""Who and what is behind each term."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solvers.core.clock import DAY
from solvers.core.fairness import fairness_shares
from solvers.core.score import Share
from solvers.core.words import counted
from solvers.engagements.hours import crews_of, split
from solvers.engagements.loads import loads
from solvers.engagements.model import Instance, Roster
from solvers.engagements.score import gap_days, stays_of


def shares(instance: Instance, roster: Roster, term: str) -> Iterator[Share]:
    if term == "fairness":
        period = instance.period.start * DAY, instance.period.stop * DAY
        yield from fairness_shares(loads(instance, roster), *period)
        return
    crews, rows = crews_of(instance, roster), {booking[:3]: booking.row for booking in roster}

    def share(employee: int, engagement: int, days: Sequence[int], amount: float) -> Share:
        names = instance.employees[employee], instance.engagements[engagement]
        own = tuple(rows[employee, day, engagement] for day in days)
        return Share(
            *names, counted(len(days), "day"), days[0] * DAY, (days[-1] + 1) * DAY, amount, own
        )

    if term in ("team", "continuity", "travel"):
        for pair, days in stays_of(crews).items():
            km = len(days) * float(instance.km[pair])
            yield share(
                *pair, days, {"team": 1, "continuity": gap_days(instance, days), "travel": km}[term]
            )
        return
    for cell, crew in crews.items():
        worked, mismatch = defaultdict[int, float](float), defaultdict[int, float](float)
        for employee, need, hours in split(instance, cell, crew).shares:
            worked[employee] += hours
            mismatch[employee] += hours * instance.penalty(employee, need)
        for employee, hours in worked.items():
            amounts = {
                "experience": hours * ((employee, cell[0]) in instance.history),
                "hours": hours,
                "mismatch": mismatch[employee],
                "overtime": max(
                    0.0, hours - len(crew[employee]) * instance.regular_hours[employee]
                ),
            }
            yield share(employee, cell[0], crew[employee], amounts[term])
