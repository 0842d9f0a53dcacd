"""A small desk written out by hand, tiny random ones, and their optimum by trying everything."""

import warnings
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import combinations, groupby, product
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import strategies as st

from app import api
from solvers.core.dataset import Dataset
from solvers.supervision.edits import Handover
from solvers.supervision.kind import SUPERVISION
from solvers.supervision.tables import OPERATORS
from tests.support import dataset, table, write_tables

RULES = ",".join(column.name for column in OPERATORS.columns)
DESK = {
    "operators": f"""
        {RULES}
        Ada,120,480,300,30,15,60,300,600
        Ben,120,480,300,30,15,60,300,600
    """,
    "skills": """
        operator,group,level,parallel
        Ada,golf,50,2
        Ada,polo,50,3
        Ada,judo,50,6
        Ben,golf,20,1
    """,
    "availability": """
        operator,start,end
        Ada,2027-03-01 07:58,2027-03-01 18:00
        Ada,2027-03-01 22:00,2027-03-02 08:00
        Ben,2027-03-01 08:00,2027-03-01 14:00
    """,
    "tasks": """
        task,group,start,end,priority,level,load,mandatory,follows
        Open,golf,2027-03-01 08:02,2027-03-01 09:58,40,60,,yes,
        Cup,polo,2027-03-01 09:00,2027-03-01 11:00,30,,,,
        Bout,judo,2027-03-01 09:00,2027-03-01 10:00,5,,,,
        Final,golf,2027-03-01 12:00,2027-03-01 14:00,50,,,,Open
        Putt,golf,2027-03-01 09:00,2027-03-01 10:00,35,30,3,,
        Late,polo,2027-03-01 22:00,2027-03-01 23:00,10,,,,
    """,
}
DESK_ROSTER = {
    "assignments": """
        task,operator,start,end,pinned
        Open,Ada,2027-03-01 08:02,2027-03-01 09:58,
        Cup,Ada,2027-03-01 09:00,2027-03-01 11:00,
        Final,Ada,2027-03-01 12:00,2027-03-01 14:00,
        Putt,Ben,2027-03-01 09:00,2027-03-01 10:00,
    """,
    "shifts": """
        operator,start,end,pinned
        Ada,2027-03-01 08:00,2027-03-01 14:00,
        Ben,2027-03-01 09:00,2027-03-01 11:00,
    """,
    "breaks": "operator,start,end,pinned\nAda,2027-03-01 11:00,2027-03-01 11:30,",
}
TERMS = ("priority", "penalty", "groups", "consecutive", "workload")


def roster_of(data, tables):
    """Rows that tests add to `assignments` have any times, since those of `tasks` count."""
    with TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*its times are not those in tasks")
        return api.load_roster(data, write_tables(Path(folder), tables))


def generated(tasks=150, operators=5, days=1, **weights):
    tables = SUPERVISION.generate(seed=1, tasks=tasks, operators=operators, days=days)
    settings = {f"w_{term}": str(weight) for term, weight in weights.items()}
    return Dataset.checked(SUPERVISION, tables).with_settings(settings)


def _hour(hours):
    return f"{datetime(2027, 3, 1, 16) + timedelta(hours=hours):%Y-%m-%d %H:%M}"


@st.composite
def tiny_tables(draw, on_shifts=True):
    """Slots are hours. Ada's two windows may overlap, or be less than a rest apart."""
    chance = draw(st.randoms(use_true_random=True))

    def one(*choices):
        return chance.choice(choices)

    def rules():
        shifts = one(0, 120, 150, 240), one(240, 330, 420)
        breaks = (
            one(60, 180, 200),
            one(0, 60, 90, 120),
            one(0, 60, 120),
            one(0, 45, 120),
            one(60, 250, 420),
        )
        return *shifts, *breaks, one(0, 100, 240)

    second, names = one(2, 5, 7, 8), [f"T{number}" for number in range(one(4, 5, 6))]
    windows = [
        ("Ada", 0, one(5, 7)),
        ("Ada", second, second + one(3, 5)),
        ("Ben", one(0, 2), one(6, 7)),
    ]
    tasks = [
        (
            *(name, one("a", "b"), _hour(start), _hour(start + one(0.5, 1, 1, 2))),
            *(one(-3, 0, 7, 10, 12.5, 30), one(0, 5, 20), one(1, 1, 2), one(*["no"] * 9, "yes")),
            one("", "", *(other for other in names if other != name)),
        )
        for name in names
        for start in [chance.randrange(10)]
    ]
    skills = [(who, group, one(0, 10), one(1, 2, 3)) for who in ("Ada", "Ben") for group in "ab"]
    scale, extra = one(1, 1, 1e-4, 1000), on_shifts and one(True, False)
    weights = [one(0, 1, 1, 2), one(0, 1, 3), *(extra * one(0, 0, 4, 50) for _ in range(3))]
    settings = {
        f"w_{term}": f"{scale * weight:.6f}" for term, weight in zip(TERMS, weights, strict=True)
    }
    settings |= {
        "slot_minutes": 60,
        "preparation_minutes": one(0, 20),
        "max_parallel_groups": one(1, 2),
    }
    return {
        "settings": table("key,value", settings.items()),
        "operators": table(RULES, [(who, *rules()) for who in ("Ada", "Ben")]),
        "skills": table("operator,group,level,parallel", skills[: one(3, 4)]),
        "availability": table(
            "operator,start,end", [(w, _hour(a), _hour(b)) for w, a, b in windows]
        ),
        "tasks": table("task,group,start,end,priority,level,load,mandatory,follows", tasks),
    }


def datasets(on_shifts=True):
    return tiny_tables(on_shifts).map(dataset)


def legal_breaks(limits, start, end):
    """Every legal break of a shift, as the slots that it and its preparation keep free of work."""
    allowed = range(start + limits.earliest, min(end, start + limits.latest))
    for chosen in product((False, True), repeat=len(allowed)):
        parts = [len(list(run)) for paused, run in groupby(chosen) if paused]
        enough = end - start <= limits.unbroken or sum(parts) >= limits.pause
        if enough and all(part >= limits.part for part in parts):
            paused = [slot for slot, is_paused in zip(allowed, chosen, strict=True) if is_paused]
            yield {slot + later for slot in paused for later in range(limits.preparation + 1)}


def _can_watch(instance, operator, tasks):
    for slot in {task.start for task in tasks}:
        running = [task for task in tasks if task.start <= slot < task.end]
        shares = (min(1, Fraction(t.load, operator.skills[t.group].parallel)) for t in running)
        if sum(shares) > 1 or len({task.group for task in running}) > instance.most_groups:
            return False
    return True


def _shifts(instance, operator, opens, closes):
    found, limits = set(), operator.limits
    for start, end in combinations(range(opens, closes + 1), 2):
        for blocked in (
            legal_breaks(limits, start, end)
            if limits.shortest <= end - start <= limits.longest
            else ()
        ):
            room = set(range(start, end)) - blocked
            able = [
                t
                for t in instance.tasks
                if t.group in operator.skills and room >= {*range(t.start, t.end)}
            ]
            found |= {
                (start, end, c) for size in range(len(able)) for c in combinations(able, size + 1)
            }
    return [shift for shift in found if _can_watch(instance, operator, shift[2])]


def _schedules(instance, operator):
    """By the tasks covered: what each legal schedule adds to each term's total."""
    found = {}
    for chosen in product(*([None, *_shifts(instance, operator, *w)] for w in operator.windows)):
        shifts = sorted(filter(None, chosen), key=lambda shift: shift[0])
        tasks = [task for *_, held in shifts for task in held]
        if any(b[0] - a[1] < operator.limits.rest for a, b in combinations(shifts, 2)) or any(
            sum(a <= s[0] and s[1] <= b for s in shifts) > 1 for a, b in operator.windows
        ):
            continue
        totals = (
            sum(task.priority for task in tasks),
            sum(max(0, task.level - operator.skills[task.group].level) for task in tasks),
            sum(len({task.group for task in held}) for *_, held in shifts),
            sum(
                t.follows >= 0 and instance.tasks[t.follows] in held
                for *_, held in shifts
                for t in held
            ),
            sum(len({slot for t in held for slot in range(t.start, t.end)}) for *_, held in shifts),
            len(shifts),
            sum(end - start for start, end, _ in shifts),
        )
        found.setdefault(frozenset(task.name for task in tasks), set()).add(totals)
    return found


def best_by_trying_all(instance, pins=()):
    """None if no roster is valid. A pin is a task's name and an operator's number."""
    return max((value for _, value in every_outcome(instance, pins)), default=None)


def every_outcome(instance, pins=()):
    """Each valid roster's placements and objective."""
    mandatory = {task.name for task in instance.tasks if task.mandatory}
    for (hers, ones), (his, others) in product(
        *(_schedules(instance, o).items() for o in instance.operators)
    ):
        if (
            hers & his
            or mandatory - hers - his
            or any(t not in (hers, his)[who] for t, who in pins)
        ):
            continue
        for one, other in product(ones, others):
            priority, penalty, groups, links, busy, shifts, length = map(
                sum, zip(one, other, strict=True)
            )
            terms = priority, penalty, groups / max(1, shifts), links, busy / max(1, length)
            placements = [((t,), (who,)) for own, who in ((hers, "Ada"), (his, "Ben")) for t in own]
            yield (
                placements,
                sum(instance.weights[n] * v for n, v in zip(TERMS, terms, strict=True)),
            )


def random_edit(chance, editor):
    shifts = [shift for part in editor.parts for shift in part.shifts]
    breaks = [pause for part in editor.parts for pause in part.breaks]
    if shifts and chance.random() < 0.3:
        stint = chance.choice(shifts + breaks)
        start = stint.start + chance.randint(-1, 1)
        span = start, max(start + 1, stint.end + chance.randint(-1, 1))
        if stint in breaks:
            return editor.move_break(stint, chance.choice((span, None)))
        return chance.choice(
            (editor.stretch(stint, span, chance.random() < 0.5), editor.remove_shift(stint))
        )
    task = chance.randrange(len(editor.instance.tasks))
    old = next(iter(editor.holders[task]), None)
    taker = chance.choice([who for who in (0, 1, None) if who != (old and old.operator)])
    move = [Handover(task, old, taker)]
    return editor.give(editor.swapped(move) if chance.random() < 0.5 else move)
