"""The tables and settings of `tasks`."""

from solvers.core.cells import LIST, TEXT, choice, whole
from solvers.core.fairness import FAIRNESS
from solvers.core.schema import (
    PERSON_ALIASES,
    PINNED,
    SKILL_ALIASES,
    TIMEZONE,
    Column,
    Matrix,
    Reference,
    Table,
    employee_column,
    interval_columns,
    name_column,
    slot_setting,
    weight_setting,
)

_JOB = ("job", "work")
_PLACE = Reference("tasks", "location", loose=True)


def _task(
    name: str, help: str, aliases: tuple[str, ...] = (), label: str = "", example: str = "Loading"
) -> Column:
    refers = Reference("tasks", "task")
    return Column(name, TEXT, help, aliases=aliases, refers=refers, label=label, example=example)


EMPLOYEES = Table(
    "employees",
    "The people who can work.",
    (
        name_column("employee", "the person", "Ada", PERSON_ALIASES),
        Column(
            "skills",
            LIST,
            "What they can do. They get no task that needs another skill.",
            optional=True,
            default=(),
            aliases=SKILL_ALIASES,
            example="ramp;gate",
        ),
        Column(
            "max_shift_minutes",
            whole(1),
            "The most from the start of a shift's first task to the end of its last. If blank, no "
            "limit.",
            optional=True,
            label="Longest shift (hours)",
            example="510",
            most_hours=24,
        ),
    ),
    key=("employee",),
    aliases=("staff",),
    label="People",
)
AVAILABILITY = Table(
    "availability",
    "Windows, each holding at most one shift. Someone with no row has one unlimited window.",
    (employee_column("Who can work then."), *interval_columns("the time that they can work")),
    optional=True,
)
TASKS = Table(
    "tasks",
    "The work to cover.",
    (
        name_column("task", "the task", "Loading", ("name", *_JOB, "task_name", "task_id")),
        *interval_columns("the task"),
        Column(
            "skills",
            LIST,
            "Each person on the task needs all of these.",
            optional=True,
            default=(),
            aliases=SKILL_ALIASES,
            refers=Reference("employees", "skills", loose=True),
            label="Skills needed",
            example="ramp",
        ),
        Column(
            "people",
            whole(0, 1000),
            "How many people do it together.",
            optional=True,
            default=1,
            aliases=(
                "persons",
                "headcount",
                "crew",
                "people_needed",
                "persons_needed",
                "staff_needed",
            ),
            label="People needed",
            example="2",
        ),
        Column(
            "duration_minutes",
            whole(1),
            "Makes it flexible: it takes this long, and Solve chooses when, between its start and "
            "end.",
            optional=True,
            label="Length if flexible (hours)",
            example="45",
            most_hours=9,
        ),
        Column(
            "location",
            TEXT,
            "Where it is done, so that time is left for travel.",
            optional=True,
            example="Gate 4",
        ),
    ),
    key=("task",),
    aliases=("jobs",),
)
QUALIFICATIONS = Table(
    "qualifications",
    "A task named here can be done only by those named with it.",
    (employee_column("Who may do it."), _task("task", "The task that they may do.", _JOB)),
    optional=True,
    matrix=Matrix("task"),
)
PRECEDENCES = Table(
    "precedences",
    "Where both tasks are in one shift, they come in this order.",
    (
        _task("before", "The task that comes first.", label="Earlier task"),
        _task("after", "The task that comes after it.", label="Later task", example="Boarding"),
    ),
    optional=True,
    label="Order of tasks",
)
TRAVEL = Table(
    "travel",
    "Time between a shift's tasks. A missing pair takes its reverse, or else 0.",
    (
        Column("from", TEXT, "The location of one task.", refers=_PLACE, example="Gate 4"),
        Column("to", TEXT, "The location of the next.", refers=_PLACE, example="Hangar"),
        Column(
            "minutes",
            whole(),
            "The time that is kept free to get there.",
            label="Travel time (minutes)",
            example="10",
        ),
    ),
    optional=True,
    key=("from", "to"),
    matrix=Matrix("to", ("minutes",)),
)
ASSIGNMENTS = Table(
    "assignments",
    "A row for each person on a task.",
    (
        _task("task", "The task.", _JOB),
        employee_column("Who does it."),
        *interval_columns("it", derived=True),
        PINNED,
    ),
)

TABLES = (EMPLOYEES, AVAILABILITY, TASKS, QUALIFICATIONS, PRECEDENCES, TRAVEL)
SETTINGS = (
    Column(
        "objective",
        choice("fewest_shifts", "versatility"),
        "What Solve seeks: the fewest shifts, or shifts that as many other people as possible "
        "could take over.",
        optional=True,
        default="fewest_shifts",
        label="Goal",
        example="versatility",
    ),
    slot_setting(whole(1, 1440), "Flexible tasks move in steps of this; fixed ones ignore it.", 5),
    weight_setting(FAIRNESS, 0),
    TIMEZONE,
)
