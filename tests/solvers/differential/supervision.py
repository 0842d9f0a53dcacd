"""Tiny instances of `supervision`, and all their rosters that have no more break than they need."""

from datetime import datetime, timedelta
from itertools import combinations, pairwise, product

from solvers.core.pins import pinning
from solvers.core.sheet import patched
from solvers.supervision.model import Assignment, Roster, Stint
from solvers.supervision.rules import Rules
from solvers.supervision.tables import OPERATORS
from tests.solvers.differential.drawing import some, weight
from tests.support import table

NIGHTS = datetime(2027, 3, 1), datetime(2027, 3, 28), datetime(2027, 10, 31)  # Two change clocks.
TERMS = "priority", "penalty", "groups", "consecutive", "workload"
# In slots. One operator's windows may touch, overlap, or be less than a rest apart.
_WINDOWS = (
    *([("Ada", 0, 4), ("Ben", 2, 6)], [("Ada", 0, 5), ("Ben", 1, 4)], [("Ada", 0, 7)]),
    *([("Ada", 0, 4), ("Ada", 4, 7)], [("Ada", 0, 4), ("Ada", 2, 7)], [("Ada", 1, 6)] * 2),
    [("Ada", 0, 3), ("Ada", 4, 7), ("Ben", 2, 5)],
    [("Ada", 0, 6), ("Ben", 3.2, 3.8)],
)


def draw(chance):
    pick, slot = chance.choice, chance.choice((20, 30, 60, 60))
    origin = pick(NIGHTS) + timedelta(hours=pick((-1, 0, 1)))

    def rarely_empty(rows):
        return rows if chance.random() > 0.02 else []

    def span(start, end):
        minutes = round(start * slot), round(end * slot)
        return (f"{origin + timedelta(minutes=own):%Y-%m-%d %H:%M}" for own in minutes)

    def odd():
        return pick((0, 0, 0.1, 0.35))

    def rules():
        shortest = pick((0, 1, 2, 2, 3))
        shifts = max(0, shortest - odd()), max(2, shortest + pick((0, 1, 2, 3))) + odd()
        pause = pick((1, 2, 2.5, 9)), pick((0, 0.5, 1, 1, 2)), pick((0, 1, 1, 1.5))
        rest = pick((0, 0, 0.5, 1)), pick((2, 3.5, 9, 9)), pick((0, 0, 0.7, 1, 2))
        return (round(slot * slots) for slots in (*shifts, *pause, *rest))

    names, jobs = rarely_empty(["Ada", "Ben"]), rarely_empty([*"ABCD"[: pick((2, 3, 3, 4))]])
    tasks = [
        (
            *(job, pick("aabbc"), *span(start + odd(), start + pick((1, 1, 1, 2)) - odd())),
            *(pick((-3, 0, 0.1, 1, 7, 10, 12.5, 1000)), pick(("", 0, 2.5, 20)), pick(("", 1, 2))),
            *(pick(("", "no", "no", "yes")), pick(["", *(own for own in jobs if own != job)])),
        )
        for job in jobs
        for start in [chance.randrange(6)]
    ]
    skills = [
        (*pair, pick((0, 2, 10)), pick((1, 2, 3, 12)))
        for pair in rarely_empty(some(chance, product(names, "abc"), 0.9))
    ]
    windows = [
        (name, *span(opens - odd(), closes + odd()))
        for name, opens, closes in rarely_empty(pick(_WINDOWS))
        if name in names
    ]
    settings = {
        "kind": "supervision",
        "slot_minutes": slot,
        "preparation_minutes": pick((0, 0, 7, slot)),
        "max_parallel_groups": pick((1, 2)),
        "w_fairness": pick((0, 0, 0, weight(chance))),
        "timezone": pick(("", "Europe/Paris", "Europe/London")),
    } | {f"w_{term}": weight(chance) for term in some(chance, TERMS, pick((0.3, 0.8)))}
    return {
        "settings": table("key,value", settings.items()),
        "operators": table(
            ",".join(column.name for column in OPERATORS.columns), [(n, *rules()) for n in names]
        ),
        "skills": table("operator,group,level,parallel", skills),
        "availability": table("operator,start,end", windows),
        "tasks": table("task,group,start,end,priority,level,load,mandatory,follows", tasks),
    }


def held(start):
    """A pinned break holds its shift, and that shift's other breaks."""
    shifts, breaks = (
        [*start[name].records("operator", "start", "end", "pinned")]
        for name in ("shifts", "breaks")
    )
    rows = {"shifts": [], "breaks": []}
    for number, operator, opens, closes, _ in shifts:
        own = [row for row in breaks if row[1] == operator and opens <= row[2] < closes]
        if any(row[4] for row in own):
            rows["shifts"].append(number)
            rows["breaks"] += [row[0] for row in own]
    return patched(start, pinning(start, rows, True))


def rosters(data):
    """Those that keep each operator's own rules, and some with rows missing or added."""
    instance = data.instance
    schedules = [[*_schedules(instance, own)] for own in range(len(instance.operators))]
    for number, parts in enumerate(product(*schedules)):
        roster = _joined(parts)
        if len({item.task for item in roster.assignments}) == len(roster.assignments):
            yield roster
            if number % 3 == 0:
                yield Roster(roster.assignments[1:], roster.shifts, roster.breaks)
    for operator in range(len(instance.operators)):
        yield Roster([Assignment(task, operator) for task in range(len(instance.tasks))])


def _joined(parts):
    return Roster(*([row for part in parts for row in part[side]] for side in range(3)))


def _schedules(instance, operator):
    rules, windows = Rules(instance, operator), instance.operators[operator].windows
    shifts = {stint: None for window in windows for stint in _stints(instance, operator, *window)}
    singles = [own for shift in shifts for own in _fillings(instance, rules, shift)]
    yield from (Roster(), *singles)
    for pair in combinations(singles if len(windows) > 1 else (), 2):
        first, second = sorted(part.shifts[0] for part in pair)
        if first.end <= second.start and not any(rules.broken_by(both := _joined(pair))):
            yield both


def _stints(instance, operator, opens, closes):
    """A table cannot name the second pass of an hour that the clocks repeat."""
    grid = instance.grid
    edges = [slot for slot in range(opens, closes + 1) if grid.down(grid.wall(slot)) == slot]
    return [Stint(*pair, operator) for pair in combinations(edges, 2)]


def _fillings(instance, rules, shift):
    limits = instance.operators[shift.operator].limits
    if not limits.shortest <= shift.end - shift.start <= limits.longest:
        return
    inside = [number for number, task in enumerate(instance.tasks) if shift.holds(task)]
    for breaks in _breaks(instance, shift, limits):
        for size in range(len(inside)):
            for tasks in combinations(inside, size + 1):
                part = Roster([Assignment(t, shift.operator) for t in tasks], [shift], breaks)
                if not any(rules.broken_by(part)):
                    yield part


def _breaks(instance, shift, limits):
    """Each choice of parts that is long enough, and holds no shorter such choice."""
    if shift.end - shift.start <= limits.unbroken:
        return [()]
    parts = _stints(instance, shift.operator, shift.start, shift.end)
    parts, found = [part for part in parts if part.end - part.start >= limits.part], {}
    for count in range(limits.pause):
        for chosen in combinations(parts, count + 1):
            slots = frozenset(slot for part in chosen for slot in range(part.start, part.end))
            if len(slots) >= limits.pause and all(a.end <= b.start for a, b in pairwise(chosen)):
                found.setdefault(slots, chosen)
    return [chosen for slots, chosen in found.items() if not any(own < slots for own in found)]
