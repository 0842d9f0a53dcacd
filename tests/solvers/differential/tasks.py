"""Tiny instances of `tasks`, and all their rosters."""

import math
from datetime import datetime, timedelta
from itertools import combinations, permutations, product

from solvers.tasks.score import score_part
from tests.solvers.differential.drawing import some, weight
from tests.support import table

MOST_ROSTERS = 200
NIGHTS = datetime(2027, 3, 1), datetime(2027, 3, 28), datetime(2027, 10, 31)  # Two change clocks.
_WINDOWS = *[[]] * 5, [(-30, 400)], [(0, 175)], [(47, 400)], [(0, 110), (110, 400)]


def draw(chance):
    pick, night = chance.choice, chance.choice(NIGHTS)
    slot, is_plain, is_round = pick((10, 15, 25, 60)), chance.random() < 0.2, chance.random() < 0.5
    names, rosters, tasks = ["Ada", "Ben", "007"][: pick((0, *[1, 2, 2, 3, 3] * 8))], 1, []

    def span(start, end):
        return (f"{night + timedelta(minutes=own):%Y-%m-%d %H:%M}" for own in (start, end))

    # A round is one task after another, where the trips between them decide what fits.
    start = pick((0, 60, 100))
    for number in range(pick((0, *[2, 3, 4, 4, 5, 6] * 5))):
        length, people = pick((10, 10, 17, 30, 60)), pick((0, min(2, len(names)), *[1] * 7))
        slack = 0 if is_plain else pick((0, 0, 0, 0, 7, slot, slot, 2 * slot + 3, 3 * slot))
        rosters *= max(1, math.comb(len(names), people)) * (1 + slack // slot)
        if rosters > MOST_ROSTERS:
            break
        start = start if is_round else pick((0, 20, 45, 60, 93, 110, 120, 150, 180, 240))
        needs, site = pick((*[""] * 8, "a", "a;b")), pick(("", *"xxyyzz"))
        duration = length if slack or (not is_plain and chance.random() < 0.2) else ""
        times = span(start, start + length + slack)
        tasks.append((f"t{number}", *times, needs, people, duration, site))
        start += length + pick((0, 10, 10, 13, 20))
    jobs, limits = [task[0] for task in tasks], [""] if is_plain else [*[""] * 4, 60, 125, 200]
    trips = [] if is_plain else some(chance, product("xyz", repeat=2), pick((0, 0.4, 0.8)))
    settings = {
        "kind": "tasks",
        "objective": pick(("fewest_shifts", "fewest_shifts", "versatility")),
        "slot_minutes": slot,
        "w_fairness": pick((0, 0, 0, weight(chance))),
        "timezone": pick(("", "Europe/Paris", "Europe/London")),
    }
    return {
        "settings": table("key,value", settings.items()),
        "employees": table(
            "employee,skills,max_shift_minutes",
            [(name, pick(("a;b", "a;b", "a", "")), pick(limits)) for name in names],
        ),
        "availability": table(
            "employee,start,end", [(name, *span(*own)) for name in names for own in pick(_WINDOWS)]
        ),
        "tasks": table("task,start,end,skills,people,duration_minutes,location", tasks),
        "qualifications": table("employee,task", some(chance, product(names, jobs), 0.04)),
        "precedences": table(
            "before,after", some(chance, permutations(jobs, 2), 0 if is_plain else pick((0, 0.1)))
        ),
        "travel": table(
            "from,to,minutes", [(*trip, pick((0, 5, 10, 10, 13, 120, 300))) for trip in trips]
        ),
    }


def rosters(data):
    """Every crew at every start. Of a task's crews that are wrong by themselves, one stays."""
    instance, options = data.instance, []
    for task, people in enumerate(instance.people):
        crews = [
            tuple(instance.assignment(task, employee, start) for employee in crew)
            for start in instance.starts(task)
            for crew in combinations(range(len(instance.employees)), people)
        ]
        sound = [
            crew
            for crew in dict.fromkeys(crews)
            if score_part(instance, {}, {item.employee: [item] for item in crew}).feasible
        ]
        options.append(sound + [crew for crew in crews if crew not in sound][:1] or [()])
    for number, chosen in enumerate(product(*options)):
        yield (roster := sum(chosen, ()))
        if number % 5 == 0:
            yield roster[::2]
