"""Tiny random instances, and their optimum by trying every roster."""

from itertools import combinations

from hypothesis import strategies as st

from solvers.core.clock import HOUR, to_moment
from solvers.core.dataset import Dataset
from solvers.core.sheet import Sheet
from solvers.tasks import tables
from solvers.tasks.kind import TASKS

_SKILLS = st.sampled_from([None, ("a",), ("b",), ("a", "b")])
_WINDOWS = st.sampled_from([[], [], [(0, 5)], [(3, 10)], [(0, 4), (4, 10)], [(0, 3), (5, 10)]])


def _hours(start, end):
    return {"start": to_moment(start * HOUR), "end": to_moment(end * HOUR)}


@st.composite
def datasets(draw):
    employees = [f"e{number}" for number in range(draw(st.integers(1, 4)))]
    starts = draw(st.lists(st.integers(0, 7), min_size=1, max_size=6))
    tasks = [
        {
            "task": f"t{number}",
            **_hours(start, start + draw(st.integers(1, 3))),
            "skills": draw(st.none() | _SKILLS),
            "people": draw(st.sampled_from([1, 1, 1, 2, 0])),
        }
        for number, start in enumerate(starts)
    ]
    named = st.tuples(st.sampled_from(employees), st.sampled_from([t["task"] for t in tasks]))
    rows = {
        tables.EMPLOYEES: [
            {"employee": e, "skills": draw(st.just(("a", "b")) | _SKILLS)} for e in employees
        ],
        tables.AVAILABILITY: [
            {"employee": e, **_hours(*w)} for e in employees for w in draw(_WINDOWS)
        ],
        tables.TASKS: tasks,
        tables.QUALIFICATIONS: [
            {"employee": e, "task": t} for e, t in draw(st.sets(named, max_size=2))
        ],
    }
    return Dataset.checked(TASKS, {t.name: Sheet.from_rows(t, own) for t, own in rows.items()})


@st.composite
def with_any_roster(draw):
    """An instance with a roster that may break any rule but `timing`."""
    data = draw(datasets())
    instance = data.instance
    places = st.tuples(
        st.integers(0, len(instance.tasks) - 1), st.integers(0, len(instance.employees) - 1)
    )
    items = tuple(instance.assignment(*place) for place in draw(st.lists(places, max_size=8)))
    return data.assess(TASKS.tabulate(instance, items))


def best_by_trying_all(instance, pins=()):
    """The fewest open places and then the fewest shifts; `pins` are (task, window) pairs."""

    def clash(first, second):
        return (
            instance.start[first] < instance.end[second]
            and instance.start[second] < instance.end[first]
        )

    def best(task, chosen):
        if task == len(instance.tasks):
            return int(instance.people.sum()) - len(chosen), len({window for _, window in chosen})
        free = [
            window
            for window in instance.windows_able(task).nonzero()[0]
            if not any(own == window and clash(task, other) for other, own in chosen)
        ]
        wanted = instance.people[task] - sum(other == task for other, _ in chosen)
        crews = (crew for size in range(wanted + 1) for crew in combinations(free, size))
        return min(
            best(task + 1, [*chosen, *((task, window) for window in crew)]) for crew in crews
        )

    return best(0, list(pins))
