"""The tables and settings of `engagements`."""

from dataclasses import replace

from solvers.core.cells import DATE, TEXT, WEEK, WEEKDAYS, number, whole
from solvers.core.fairness import FAIRNESS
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
    name_column,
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
    "The project or client.",
    aliases=("project", "client"),
    refers=Reference("engagements", "engagement"),
    example="Bank audit",
)
_DATE = Column("date", DATE, "The day.", aliases=("day",), example="2027-04-05")

EMPLOYEES = Table(
    "employees",
    "The people who can be booked.",
    (
        name_column("employee", "the person", "Ada", PERSON_ALIASES),
        Column(
            "location",
            TEXT,
            "Where they travel from to an engagement.",
            optional=True,
            label="Based in",
            example="Leeds",
        ),
        Column(
            "regular_hours",
            _DAY_HOURS,
            "What they work in a day before it is overtime.",
            optional=True,
            default=8.0,
            label="Regular hours a day",
            example="7.5",
        ),
        Column(
            "max_hours",
            _DAY_HOURS,
            "The most that they work in a day. If blank, 2 more than their regular hours.",
            optional=True,
            label="Most hours a day",
            example="9",
        ),
    ),
    key=("employee",),
    aliases=("staff",),
    label="People",
)
SKILLS = Table(
    "skills",
    "Nobody works in a skill for which they have no row.",
    (
        employee_column("Who has the skill."),
        Column(
            "skill",
            TEXT,
            "A sort of work that they can be given.",
            aliases=SKILL_ALIASES,
            example="Tax",
        ),
        Column("level", _LEVEL, "How senior they are in it; higher is more.", example="3"),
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
HOLIDAYS = Table(
    "holidays",
    "Days on which nobody works.",
    (replace(_DATE, help="Nobody is booked on this day."),),
    optional=True,
)
ENGAGEMENTS = Table(
    "engagements",
    "The projects or clients.",
    (
        name_column("engagement", "the engagement", "Bank audit", ("name", "project", "client")),
        Column(
            "location",
            TEXT,
            "Where the work is done, which sets how far people travel.",
            optional=True,
            refers=_PLACE,
            example="York",
        ),
    ),
    key=("engagement",),
    aliases=("projects",),
)
NEEDS = Table(
    "needs",
    "The hours that engagements can use. Rows for the same week, skill and level add up.",
    (
        _ENGAGEMENT,
        Column(
            "week",
            WEEK,
            "The ISO week, Monday to Sunday, in which the work is wanted.",
            example="2027-W14",
        ),
        Column(
            "skill",
            TEXT,
            "Only people with this skill can do the work.",
            aliases=SKILL_ALIASES,
            refers=Reference("skills", "skill", loose=True),
            example="Tax",
        ),
        Column(
            "level",
            _LEVEL,
            "The level that fits best. Any other costs a penalty.",
            label="Level wanted",
            example="3",
        ),
        Column(
            "hours",
            _HOURS,
            "How much work there is that week, for all who share it.",
            label="Hours needed",
            example="60",
        ),
    ),
    matrix=Matrix("week", ("hours",)),
)
HISTORY = Table(
    "history",
    "Who worked on what in the previous period.",
    (employee_column("Who worked on it. Solve prefers to book them on it again."), _ENGAGEMENT),
    optional=True,
    matrix=Matrix("engagement"),
)
DISTANCES = Table(
    "distances",
    "Between each home and each engagement's place, in either direction. A blank location is 0 km.",
    (
        Column("from", TEXT, "Where someone is based.", refers=_PLACE, example="Leeds"),
        Column("to", TEXT, "Where an engagement is.", refers=_PLACE, example="York"),
        Column(
            "km",
            number(0, 100_000),
            "The travel that each booked day counts.",
            aliases=("distance",),
            label="Distance (km)",
            example="40",
        ),
    ),
    optional=True,
    key=("from", "to"),
    matrix=Matrix("to", ("km",)),
)
MISMATCH = Table(
    "mismatch",
    "A difference d with no row costs d times d below 0, and 2 times d above.",
    (
        Column(
            "difference",
            whole(-1000, 1000),
            "The person's level minus the level wanted.",
            label="Difference in level",
            example="-1",
        ),
        Column(
            "penalty",
            number(-1e9),
            "What each hour worked at that difference costs.",
            label="Penalty an hour",
            example="3",
        ),
    ),
    optional=True,
    key=("difference",),
    label="Level mismatch",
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
    Column("first_day", DATE, "The first day to plan.", example="2027-04-05"),
    Column("last_day", DATE, "The last day to plan.", example="2027-06-25"),
    Column(
        "workdays",
        WEEKDAYS,
        "The weekdays on which people can be booked.",
        optional=True,
        default=(0, 1, 2, 3, 4),
        label="Working days",
        example="Mon;Tue;Wed;Thu",
    ),
    Column(
        "continuity_days",
        whole(0, 1000),
        "How many working days before a booking can count as gaps.",
        optional=True,
        default=5,
        label="Days that can be gaps",
        example="3",
    ),
    *(weight_setting(term, DEFAULT_WEIGHTS[term.name], 1e15) for term in TERMS),
    weight_setting(FAIRNESS, 0),
    TIMEZONE,
)
