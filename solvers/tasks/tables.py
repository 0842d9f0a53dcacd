"""The tables and settings of `tasks`."""

from solvers.core.cells import LIST, TEXT, choice, whole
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
    weight_setting,
)

_JOB = ("job", "work")
_PLACE = Reference("tasks", "location", loose=True)


def _task(name: str, help: str, aliases: tuple[str, ...] = ()) -> Column:
    return Column(name, TEXT, help, aliases=aliases, refers=Reference("tasks", "task"))


EMPLOYEES = Table(
    "employees",
    "The people who can work.",
    (
        Column("employee", TEXT, "A unique name.", aliases=PERSON_ALIASES),
        Column(
            "skills", LIST, "What they can do.", optional=True, default=(), aliases=SKILL_ALIASES
        ),
        Column(
            "max_shift_minutes",
            whole(1),
            "The most from a shift's first start to its last end.",
            optional=True,
        ),
    ),
    key=("employee",),
    aliases=("staff",),
)
AVAILABILITY = Table(
    "availability",
    "Windows, each holding at most one shift. Someone with no row has one unlimited window.",
    (employee_column("Whose window it is."), *interval_columns("the window")),
    optional=True,
)
TASKS = Table(
    "tasks",
    "The work to cover.",
    (
        Column("task", TEXT, "A unique name.", aliases=("name", *_JOB, "task_name", "task_id")),
        *interval_columns("the task"),
        Column(
            "skills",
            LIST,
            "Each person on the task needs all of these.",
            optional=True,
            default=(),
            aliases=SKILL_ALIASES,
            refers=Reference("employees", "skills", loose=True),
        ),
        Column(
            "people",
            whole(0, 1000),
            "How many it takes.",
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
        ),
        Column(
            "duration_minutes",
            whole(1),
            "Makes it flexible: it takes this long, somewhere between start and end.",
            optional=True,
        ),
        Column("location", TEXT, "Where it is done.", optional=True),
    ),
    key=("task",),
    aliases=("jobs",),
)
QUALIFICATIONS = Table(
    "qualifications",
    "A task named here can be done only by those named with it.",
    (employee_column("Who may do it."), _task("task", "The task.", _JOB)),
    optional=True,
    matrix=Matrix("task"),
)
PRECEDENCES = Table(
    "precedences",
    "Where both tasks are in one shift, they come in this order.",
    (_task("before", "The first task."), _task("after", "The second task.")),
    optional=True,
)
TRAVEL = Table(
    "travel",
    "Time between a shift's tasks. A missing pair takes its reverse, or else 0.",
    (
        Column("from", TEXT, "A location.", refers=_PLACE),
        Column("to", TEXT, "Another location.", refers=_PLACE),
        Column("minutes", whole(), "The time between them."),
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
        "`fewest_shifts`, or the most `versatility`.",
        optional=True,
        default="fewest_shifts",
    ),
    Column(
        "slot_minutes",
        whole(1, 1440),
        "The step of flexible tasks; fixed ones ignore it.",
        optional=True,
        default=5,
    ),
    weight_setting("fairness", 0),
    TIMEZONE,
)
