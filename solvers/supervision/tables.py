"""The tables and settings of `supervision`."""

from solvers.core.cells import FLAG, TEXT, number, whole
from solvers.core.schema import (
    PERSON_ALIASES,
    PINNED,
    TIMEZONE,
    Column,
    Matrix,
    Reference,
    Table,
    interval_columns,
    weight_setting,
)

MOST_PARALLEL = 12
_OPERATOR_ALIASES = ("employee", *PERSON_ALIASES)
_GROUP_ALIASES = ("task_group", "category", "role")


def _operator(help: str) -> Column:
    refers = Reference("operators", "operator")
    return Column("operator", TEXT, help, aliases=_OPERATOR_ALIASES, refers=refers)


def _minutes(name: str, help: str, not_before: str | None = None) -> Column:
    return Column(f"{name}_minutes", whole(), help, aliases=(name,), not_before=not_before)


OPERATORS = Table(
    "operators",
    "The people who can work, each with their own rules.",
    (
        Column("operator", TEXT, "A unique name.", aliases=_OPERATOR_ALIASES),
        _minutes("min_shift", "The shortest shift, breaks included."),
        _minutes("max_shift", "The longest shift.", "min_shift_minutes"),
        _minutes("max_without_break", "The longest shift that needs no break."),
        _minutes("break", "The break that a longer shift needs, in all."),
        _minutes("min_break_part", "The shortest part of a break."),
        _minutes("break_earliest", "From the shift's start until a part may start."),
        _minutes("break_latest", "From the shift's start until all parts have ended."),
        _minutes("rest", "Between two shifts."),
    ),
    key=("operator",),
    aliases=("employees", "staff"),
)
SKILLS = Table(
    "skills",
    "Nobody watches a group for which they have no row.",
    (
        _operator("Who has it."),
        Column("group", TEXT, "A group of tasks.", aliases=(*_GROUP_ALIASES, "skill")),
        Column("level", number(), "Higher is better."),
        Column("parallel", whole(1, MOST_PARALLEL), "How many tasks of load 1 at once."),
    ),
    key=("operator", "group"),
    matrix=Matrix("group", ("level", "parallel")),
)
AVAILABILITY = Table(
    "availability",
    "Windows, each holding at most one shift. Someone with no row does not work.",
    (_operator("Whose window it is."), *interval_columns("the window")),
)
TASKS = Table(
    "tasks",
    "The work to choose from.",
    (
        Column("task", TEXT, "A unique name.", aliases=("name", "job", "event")),
        Column(
            "group",
            TEXT,
            "The skill that it needs.",
            aliases=_GROUP_ALIASES,
            refers=Reference("skills", "group", loose=True),
        ),
        *interval_columns("the task"),
        Column("priority", number(-1e9), "What covering it is worth."),
        Column("level", number(), "A lower skill level costs a penalty.", optional=True, default=0),
        Column("load", whole(1), "How much attention it takes.", optional=True, default=1),
        Column("mandatory", FLAG, "It must be covered.", optional=True, default=False),
        Column(
            "follows",
            TEXT,
            "A task that is best done in the same shift.",
            optional=True,
            aliases=("predecessor",),
            refers=Reference("tasks", "task"),
        ),
    ),
    key=("task",),
)
ASSIGNMENTS = Table(
    "assignments",
    "A row for each covered task. Its times are for the reader: those of `tasks` count.",
    (
        Column("task", TEXT, "The task.", refers=Reference("tasks", "task")),
        _operator("Who watches it."),
        *interval_columns("it", derived=True),
        PINNED,
    ),
)
SHIFTS = Table(
    "shifts", "A row a shift.", (_operator("Who works it."), *interval_columns("it"), PINNED)
)
BREAKS = Table(
    "breaks",
    "A row for each part of a break.",
    (_operator("Who takes it."), *interval_columns("it"), PINNED),
    optional=True,
)

TABLES = (OPERATORS, SKILLS, AVAILABILITY, TASKS)
ROSTER_TABLES = (ASSIGNMENTS, SHIFTS, BREAKS)
SETTINGS = (
    Column(
        "slot_minutes",
        whole(1, 1440),
        "The step of all times; it divides a day.",
        optional=True,
        default=5,
    ),
    Column(
        "preparation_minutes",
        whole(0, 1440),
        "Free time after each part of a break.",
        optional=True,
        default=20,
    ),
    Column(
        "max_parallel_groups",
        whole(1),
        "How many groups someone can watch at once.",
        optional=True,
        default=2,
    ),
    weight_setting("priority", 1),
    weight_setting("penalty", 1),
    weight_setting("groups", 0),
    weight_setting("consecutive", 0),
    weight_setting("workload", 0),
    weight_setting("fairness", 0),
    TIMEZONE,
)
