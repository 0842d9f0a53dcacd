"""The tables and settings of `supervision`."""

from solvers.core.cells import FLAG, TEXT, number, whole
from solvers.core.fairness import FAIRNESS
from solvers.core.schema import (
    PERSON_ALIASES,
    PINNED,
    TIMEZONE,
    Column,
    Matrix,
    Reference,
    Table,
    interval_columns,
    name_column,
    slot_setting,
    weight_setting,
)
from solvers.supervision.terms import TERMS

MOST_PARALLEL = 12
_OPERATOR_ALIASES = ("employee", *PERSON_ALIASES)
_GROUP_ALIASES = ("task_group", "category", "role")


_TASK = Reference("tasks", "task")


def _operator(help: str) -> Column:
    refers = Reference("operators", "operator")
    return Column("operator", TEXT, help, aliases=_OPERATOR_ALIASES, refers=refers, example="Ada")


def _length(
    name: str, label: str, help: str, example: int, most_hours: int, not_before: str | None = None
) -> Column:
    return Column(
        f"{name}_minutes",
        whole(),
        help,
        aliases=(name,),
        not_before=not_before,
        label=f"{label} (hours)",
        example=str(example),
        most_hours=most_hours,
    )


OPERATORS = Table(
    "operators",
    "The people who can work, each with their own rules.",
    (
        name_column("operator", "the operator", "Ada", _OPERATOR_ALIASES),
        _length(
            "min_shift", "Shortest shift", "They get no shorter shift, breaks included.", 240, 24
        ),
        _length(
            "max_shift",
            "Longest shift",
            "They get no longer shift, breaks included.",
            600,
            24,
            "min_shift_minutes",
        ),
        _length(
            "max_without_break", "Longest with no break", "A longer shift needs a break.", 330, 24
        ),
        _length(
            "break", "Total break", "The break that a longer shift needs, in all its parts.", 45, 4
        ),
        _length(
            "min_break_part",
            "Shortest part of a break",
            "A break is split into no shorter parts.",
            15,
            4,
        ),
        _length(
            "break_earliest",
            "No break in the first",
            "From the shift's start until a part of the break may start.",
            120,
            12,
        ),
        _length(
            "break_latest",
            "Breaks over within",
            "From the shift's start until all parts of the break have ended.",
            360,
            24,
        ),
        _length(
            "rest",
            "Rest between shifts",
            "The least time off from the end of one shift to the start of their next.",
            660,
            48,
        ),
    ),
    key=("operator",),
    aliases=("employees", "staff"),
)
SKILLS = Table(
    "skills",
    "Nobody watches a group for which they have no row.",
    (
        _operator("Who has the skill."),
        Column(
            "group",
            TEXT,
            "The group of tasks that they can watch.",
            aliases=(*_GROUP_ALIASES, "skill"),
            label="Task group",
            example="Tennis",
        ),
        Column(
            "level",
            number(),
            "How good they are at it. A task above their level costs a penalty.",
            example="3",
        ),
        Column(
            "parallel",
            whole(1, MOST_PARALLEL),
            "How many such tasks, of load 1, they can watch at once.",
            label="Tasks at once",
            example="2",
        ),
    ),
    key=("operator", "group"),
    matrix=Matrix("group", ("level", "parallel")),
)
AVAILABILITY = Table(
    "availability",
    "Windows, each holding at most one shift. Someone with no row does not work.",
    (_operator("Who can work then."), *interval_columns("the time that they can work")),
)
TASKS = Table(
    "tasks",
    "The work to choose from.",
    (
        name_column("task", "the task", "Final", ("name", "job", "event")),
        Column(
            "group",
            TEXT,
            "Only operators with a skill in this group can watch it.",
            aliases=_GROUP_ALIASES,
            refers=Reference("skills", "group", loose=True),
            label="Task group",
            example="Tennis",
        ),
        *interval_columns("the task"),
        Column("priority", number(-1e9), "What covering it adds to the score.", example="10"),
        Column(
            "level",
            number(),
            "An operator of a lower level costs a penalty.",
            optional=True,
            default=0,
            label="Level wanted",
            example="3",
        ),
        Column(
            "load",
            whole(1),
            "How much attention it takes: 2 counts as two tasks at once.",
            optional=True,
            default=1,
            example="2",
        ),
        Column(
            "mandatory",
            FLAG,
            "With `yes`, a plan that leaves it out is not valid.",
            optional=True,
            default=False,
            label="Must be covered",
            example="yes",
        ),
        Column(
            "follows",
            TEXT,
            "A task that is best done in the same shift.",
            optional=True,
            aliases=("predecessor",),
            refers=_TASK,
            example="Semi-final",
        ),
    ),
    key=("task",),
)
ASSIGNMENTS = Table(
    "assignments",
    "A row for each covered task. Its times are for the reader: those of `tasks` count.",
    (
        Column("task", TEXT, "The task.", refers=_TASK, example="Final"),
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
    slot_setting(
        whole(1, 1440), "All times are rounded to steps of this, which must divide a day.", 5
    ),
    Column(
        "preparation_minutes",
        whole(0, 1440),
        "Time with no task after each part of a break, to get ready.",
        optional=True,
        default=20,
        label="Preparation after a break (minutes)",
        example="10",
    ),
    Column(
        "max_parallel_groups",
        whole(1),
        "How many different groups of tasks someone can watch at once.",
        optional=True,
        default=2,
        label="Most groups at once",
        example="3",
    ),
    *(weight_setting(term, int(term.name in ("priority", "penalty"))) for term in TERMS),
    weight_setting(FAIRNESS, 0),
    TIMEZONE,
)
