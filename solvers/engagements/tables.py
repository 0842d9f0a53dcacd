"""The tables and settings of `engagements`."""

from solvers.core.cells import DATE, TEXT, WEEK, WEEKDAYS, number, whole
from solvers.core.schema import (
    ABSENCE_COLUMNS,
    PERSON_ALIASES,
    PINNED,
    SKILL_ALIASES,
    TIMEZONE,
    Column,
    Matrix,
    Reference,
    Table,
    employee_column,
    weight_setting,
)
from solvers.engagements.terms import DEFAULT_WEIGHTS, TERMS

_DAY_HOURS = number(0, 24, step=0.25)
_HOURS = number(0, 100_000, step=0.25)
_LEVEL = whole(0, 1000)
_PLACE = Reference("employees", "location", loose=True)
_ENGAGEMENT = Column(
    "engagement",
    TEXT,
    "The engagement.",
    aliases=("project", "client"),
    refers=Reference("engagements", "engagement"),
)
_DATE = Column("date", DATE, "The day.", aliases=("day",))

EMPLOYEES = Table(
    "employees",
    "The people who can be booked.",
    (
        Column("employee", TEXT, "A unique name.", aliases=PERSON_ALIASES),
        Column("location", TEXT, "Where they travel from.", optional=True),
        Column("regular_hours", _DAY_HOURS, "A day, before overtime.", optional=True, default=8.0),
        Column("max_hours", _DAY_HOURS, "A day; if blank, the regular hours and 2.", optional=True),
    ),
    key=("employee",),
    aliases=("staff",),
)
SKILLS = Table(
    "skills",
    "Nobody works in a skill for which they have no row.",
    (
        employee_column("Who has it."),
        Column("skill", TEXT, "The skill.", aliases=SKILL_ALIASES),
        Column("level", _LEVEL, "Higher is more senior."),
    ),
    key=("employee", "skill"),
    matrix=Matrix("skill", ("level",)),
)
ABSENCES = Table(
    "absences",
    "Days on which someone cannot be booked.",
    ABSENCE_COLUMNS,
    optional=True,
)
HOLIDAYS = Table("holidays", "Days on which nobody works.", (_DATE,), optional=True)
ENGAGEMENTS = Table(
    "engagements",
    "The projects or clients.",
    (
        Column("engagement", TEXT, "A unique name.", aliases=("name", "project", "client")),
        Column("location", TEXT, "Where the work is done.", optional=True, refers=_PLACE),
    ),
    key=("engagement",),
    aliases=("projects",),
)
NEEDS = Table(
    "needs",
    "The hours that engagements can use. Rows for the same week, skill and level add up.",
    (
        _ENGAGEMENT,
        Column("week", WEEK, "An ISO week."),
        Column(
            "skill",
            TEXT,
            "The skill.",
            aliases=SKILL_ALIASES,
            refers=Reference("skills", "skill", loose=True),
        ),
        Column("level", _LEVEL, "The level that fits best."),
        Column("hours", _HOURS, "In that week."),
    ),
    matrix=Matrix("week", ("hours",)),
)
HISTORY = Table(
    "history",
    "Who worked on what in the previous period.",
    (employee_column("Who worked on it."), _ENGAGEMENT),
    optional=True,
    matrix=Matrix("engagement"),
)
DISTANCES = Table(
    "distances",
    "Between each home and each engagement's place, in either direction. A blank location is 0 km.",
    (
        Column("from", TEXT, "A location.", refers=_PLACE),
        Column("to", TEXT, "Another location.", refers=_PLACE),
        Column("km", number(0, 100_000), "The distance.", aliases=("distance",)),
    ),
    optional=True,
    key=("from", "to"),
    matrix=Matrix("to", ("km",)),
)
MISMATCH = Table(
    "mismatch",
    "A difference d with no row costs d times d below 0, and 2 times d above.",
    (
        Column("difference", whole(-1000, 1000), "The employee's level minus the need's."),
        Column("penalty", number(-1e9), "For each hour."),
    ),
    optional=True,
    key=("difference",),
)
_BOOKING = (employee_column("Who is booked."), _DATE, _ENGAGEMENT)
ASSIGNMENTS = Table("assignments", "A row a booking.", (*_BOOKING, PINNED))
HOURS = Table(
    "hours",
    "The best hours for the bookings. It is written on export, and never read.",
    (
        *_BOOKING,
        Column("skill", TEXT, "The need's skill."),
        Column("level", _LEVEL, "The need's level."),
        Column("hours", _HOURS, "On that day."),
    ),
)

TABLES = (EMPLOYEES, SKILLS, ABSENCES, HOLIDAYS, ENGAGEMENTS, NEEDS, HISTORY, DISTANCES, MISMATCH)
SETTINGS = (
    Column("first_day", DATE, "The period's first day."),
    Column("last_day", DATE, "The period's last day."),
    Column("workdays", WEEKDAYS, "The days worked.", optional=True, default=(0, 1, 2, 3, 4)),
    Column(
        "continuity_days",
        whole(0, 1000),
        "How many working days before a booking can count as gaps.",
        optional=True,
        default=5,
    ),
    *(
        Column(
            f"w_{term.name}",
            number(0, 1e15),
            f"The weight of `{term.name}`.",
            optional=True,
            default=DEFAULT_WEIGHTS[term.name],
        )
        for term in TERMS
    ),
    weight_setting("fairness", 0),
    TIMEZONE,
)
