"""Instances with flexible tasks, travel, precedence and limits, and all rosters of tiny ones."""

from functools import lru_cache
from itertools import combinations, permutations, product

from hypothesis import strategies as st

from solvers.core.clock import HOUR, to_moment
from solvers.core.dataset import Dataset
from solvers.core.sheet import Sheet
from solvers.tasks import tables
from solvers.tasks.kind import TASKS
from solvers.tasks.score import score, score_part

VISITS = {
    "settings": "key,value\nslot_minutes,15",
    "employees": """employee,skills,max_shift_minutes
        Ada,care;hoist,240
        Ben,care,
        Cy,care;hoist,90""",
    "availability": """employee,start,end
        Ada,2027-03-01 08:00,2027-03-01 16:00
        Ben,2027-03-01 08:00,2027-03-01 13:00""",
    "tasks": """task,start,end,skills,people,duration_minutes,location
        Wash,2027-03-01 08:00,2027-03-01 10:00,care,,30,North
        Lift,2027-03-01 08:00,2027-03-01 12:00,hoist,2,60,South
        Lunch,2027-03-01 11:30,2027-03-01 12:00,care,,,North""",
    "travel": "from,to,minutes\nNorth,South,20",
    "precedences": "before,after\nWash,Lift",
}
VISITS_ROSTER = """task,employee,start,end
    Wash,Ada,2027-03-01 08:00,2027-03-01 08:30
    Lift,Ada,2027-03-01 09:00,2027-03-01 10:00
    Lift,Cy,2027-03-01 09:00,2027-03-01 10:00
    Lunch,Ada,2027-03-01 11:30,2027-03-01 12:00"""

_WINDOWS = [[], [], [], [(0, 300)], [(100, 600)], [(0, 240), (240, 600)]]


def _times(start, end):
    return {"start": to_moment(start), "end": to_moment(end)}


@st.composite
def datasets(draw, objectives=("fewest_shifts", "versatility")):
    """Travel need not be the shortest way, and times need not be whole slots apart."""
    chance = draw(st.randoms(use_true_random=True))
    pick, employees, tasks = chance.choice, ["A", "B", "C"][: chance.randint(2, 3)], []
    for number in range(chance.randint(2, 4)):
        start, length = pick([0, 60, 90, 120, 200, 240, 360]), pick([20, 60, 60, 100])
        tasks.append(
            {
                "task": f"t{number}",
                **_times(start, start + length + pick([0, 0, 30, 60, 130])),
                "duration_minutes": length,
                "skills": pick([None, None, ("a",)]),
                "people": pick([1, 1, 1, 1, 2]),
                "location": pick([None, "x", "y", "y"]),
            }
        )
    pairs = chance.sample([*permutations((t["task"] for t in tasks), 2)], chance.randint(0, 2))
    rows = {
        tables.EMPLOYEES: [
            {
                "employee": e,
                "skills": pick([("a",), ("a",), None]),
                "max_shift_minutes": pick([None, 150, 300]),
            }
            for e in employees
        ],
        tables.AVAILABILITY: [
            {"employee": e, **_times(*w)} for e in employees for w in pick(_WINDOWS)
        ],
        tables.TASKS: tasks,
        tables.PRECEDENCES: [{"before": a, "after": b} for a, b in pairs],
        tables.TRAVEL: [
            {"from": a, "to": b, "minutes": pick([10, 60, 240])}
            for a, b in chance.sample(["xy", "yx", "yy"], chance.randint(0, 2))
        ],
    }
    data = Dataset.checked(TASKS, {t.name: Sheet.from_rows(t, own) for t, own in rows.items()})
    return data.with_settings({"slot_minutes": str(HOUR), "objective": pick(objectives)})


@lru_cache(maxsize=1)
def valid_rosters(instance):
    """By the plain scorer alone."""
    return [*_valid_rosters(instance)]


def _valid_rosters(instance):
    crews = [
        [
            [instance.assignment(task, employee, start) for employee in crew]
            for start in instance.starts(task)
            for crew in combinations(range(len(instance.employees)), people)
        ]
        for task, people in enumerate(instance.people)
    ]
    sound = [
        [crew for crew in own if score_part(instance, {}, dict(enumerate(zip(crew)))).feasible]
        for own in crews
    ]
    for chosen in product(*sound):
        roster = tuple(item for crew in chosen for item in crew)
        if (found := score(instance, roster)).feasible:
            yield roster, found


@st.composite
def with_any_roster(draw, **options):
    data, chance = draw(datasets(**options)), draw(st.randoms(use_true_random=True))
    instance = data.instance
    items = tuple(
        instance.assignment(
            task, chance.randrange(len(instance.employees)), chance.choice(instance.starts(task))
        )
        for task, people in enumerate(instance.people)
        for _ in range(people - (chance.random() < 0.2))
    )
    return data.assess(TASKS.tabulate(instance, items))
