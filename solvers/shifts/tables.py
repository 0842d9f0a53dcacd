"""The tables and settings of `shifts`."""

from solvers.core.cells import (
    COLOUR,
    DATE,
    FLAG,
    LIST,
    PATTERN,
    TEXT,
    TIME,
    WEEKDAY,
    WEEKDAYS,
    number,
    whole,
)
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
    interval_columns,
    weight_setting,
)
from solvers.shifts.data.rule_tables import RULE_TABLES, SKILL
from solvers.shifts.terms import DEFAULT_WEIGHTS

NO_LIMIT = -1
LONGEST_SHIFT = 2880
MOST_WEEKS = 156
_RULE = Reference("shift_rules", "rule")


def _rule(name: str, help: str, aliases: tuple[str, ...] = ()) -> Column:
    return Column(name, TEXT, help, aliases=aliases, refers=_RULE)


def _limit(name: str, help: str) -> Column:
    return Column(name, whole(NO_LIMIT), f"{help} -1 is no limit.", optional=True)


EMPLOYEES = Table(
    "employees",
    "The people, each with their contract.",
    (
        Column("employee", TEXT, "A unique name.", aliases=PERSON_ALIASES),
        Column(
            "skills",
            LIST,
            "What they can do, the preferred one first.",
            optional=True,
            aliases=SKILL_ALIASES,
            usual=True,
        ),
        Column(
            "pattern",
            PATTERN,
            "Shifts a week; `4/5` takes turns. If blank, any number.",
            optional=True,
        ),
        Column("earliest_start", TIME, "Of a shift.", optional=True),
        Column(
            "latest_end",
            TIME,
            "On the next day, if it is not after `earliest_start`.",
            optional=True,
        ),
        _limit("min_shift_minutes", "The shortest shift."),
        _limit("max_shift_minutes", "The longest shift."),
        Column(
            "max_week_minutes",
            whole(),
            "Of the shifts that start in a week.",
            optional=True,
            default=2880,
        ),
        Column(
            "min_rest_minutes", whole(0, 10_080), "Between two shifts.", optional=True, default=660
        ),
        Column("groups", LIST, "For rules to name, such as `Senior;Part time`.", optional=True),
        Column("hours_per_week", number(0, 168), "The contract.", optional=True),
        Column(
            "balance_hours",
            number(-100_000, 100_000),
            "Hours over the contract, or under it, that are carried in.",
            optional=True,
            default=0,
        ),
        Column(
            "workdays",
            WEEKDAYS,
            "The weekdays over which the contract is spread; if blank, all.",
            optional=True,
        ),
        Column("joins", DATE, "The first day of employment.", optional=True),
        Column("leaves", DATE, "The last.", optional=True, not_before="joins"),
        Column("hourly_pay", number(), "For the term `pay`.", optional=True, default=0),
    ),
    key=("employee",),
    aliases=("staff",),
)
WEEKDAY_LIMITS = Table(
    "weekday_limits",
    "How many shifts someone starts on one weekday, over the whole period.",
    (
        employee_column("Whose limit it is."),
        Column("weekday", WEEKDAY, "The weekday.", aliases=("day",)),
        _limit("min", "The fewest."),
        _limit("max", "The most."),
    ),
    optional=True,
)
ABSENCES = Table(
    "absences",
    "Days on which someone starts no shift.",
    (
        *ABSENCE_COLUMNS,
        Column(
            "paid", FLAG, "Each paid day takes one shift off its week.", optional=True, default=True
        ),
        Column("reason", TEXT, "Such as `Leave` or `Training`.", optional=True),
    ),
    optional=True,
)
SHIFT_RULES = Table(
    "shift_rules",
    "The shift types. Each has `start` and `end`, or else its starts and lengths.",
    (
        Column("rule", TEXT, "A unique name.", aliases=("name", "shift")),
        Column("weekdays", WEEKDAYS, "On which it may start; if blank, all.", optional=True),
        Column("start", TIME, "Of a fixed shift, by the wall clock.", optional=True),
        Column("end", TIME, "On the next day, if it is not after `start`.", optional=True),
        Column("earliest_start", TIME, "The first start.", optional=True),
        Column(
            "latest_start",
            TIME,
            "The last start, on the same day.",
            optional=True,
            not_before="earliest_start",
        ),
        Column("min_minutes", whole(0, LONGEST_SHIFT), "The shortest length.", optional=True),
        Column(
            "max_minutes",
            whole(1, LONGEST_SHIFT),
            "The longest length.",
            optional=True,
            not_before="min_minutes",
        ),
        _limit("min_count", "The fewest such shifts in the period."),
        _limit("max_count", "The most."),
        Column(
            "break_minutes",
            whole(0, LONGEST_SHIFT),
            "Unpaid. Hours worked are the length less this.",
            optional=True,
            default=0,
        ),
        Column("break_start", TIME, "Of a fixed shift. The break meets no demand.", optional=True),
        Column(
            "by_hand",
            FLAG,
            "No solver gives it out, and it may have any times: a course, a meeting.",
            optional=True,
            default=False,
        ),
        Column("code", TEXT, "Its short name, for grids and print.", optional=True),
        Column(
            "colour",
            COLOUR,
            "Such as `#FFD966`, for grids and print.",
            optional=True,
            aliases=("color",),
        ),
    ),
    key=("rule",),
    aliases=("rules", "shift_types"),
    label="Shift types",
)
DEMAND = Table(
    "demand",
    "The people wanted. Rows that overlap add up.",
    (
        *interval_columns("it"),
        Column(
            "skill",
            TEXT,
            "The skill wanted; blank for people who have none.",
            optional=True,
            aliases=SKILL_ALIASES,
            refers=SKILL,
            usual=True,
        ),
        Column(
            "people",
            whole(0, 100_000),
            "How many.",
            aliases=("persons", "headcount", "staff", "needed", "required"),
        ),
    ),
    unless=("cover", "staffing"),
)
COVER = Table(
    "cover",
    "The people wanted on a shift type on a day. With it, `demand` may be left out.",
    (
        Column("day", DATE, "The day.", aliases=("date",)),
        _rule("rule", "The shift type.", ("shift",)),
        Column("people", whole(0, 100_000), "How many.", aliases=("needed", "required", "staff")),
        Column("under", number(), "The cost of each one too few.", optional=True, default=100),
        Column("over", number(), "The cost of each one too many.", optional=True, default=1),
    ),
    optional=True,
    key=("day", "rule"),
    matrix=Matrix("rule", ("people",)),
)
WORKING_TIME = Table(
    "working_time",
    "Someone's limits over the whole period. A run that touches either end is never too short.",
    (
        employee_column("Whose limits they are."),
        _limit("min_minutes", "The least work, less the period's share of paid absence."),
        _limit("max_minutes", "The most work."),
        _limit("min_run", "The fewest working days in a row."),
        _limit("max_run", "The most working days in a row."),
        _limit("min_days_off", "The fewest days off in a row."),
        _limit("max_weekends", "The most weekends with a shift on Saturday or Sunday."),
    ),
    optional=True,
    key=("employee",),
)
RULE_LIMITS = Table(
    "rule_limits",
    "How many shifts of one type someone may work, over the whole period.",
    (
        employee_column("Whose limit it is."),
        _rule("rule", "The shift type.", ("shift",)),
        Column("max", whole(), "The most."),
    ),
    optional=True,
    key=("employee", "rule"),
    matrix=Matrix("rule", ("max",)),
)
SUCCESSIONS = Table(
    "successions",
    "Shift types that may not follow each other on the next day.",
    (_rule("rule", "The first day's."), _rule("not_followed_by", "The next day's.")),
    optional=True,
    matrix=Matrix("not_followed_by"),
)
REQUESTS = Table(
    "requests",
    "Wishes for and against work on a day. A day off that is fixed is an unpaid absence.",
    (
        employee_column("Whose wish it is."),
        Column("day", DATE, "The day.", aliases=("date",)),
        Column(
            "rule",
            TEXT,
            "If blank, any shift.",
            optional=True,
            aliases=("shift",),
            refers=_RULE._replace(narrows=True),
        ),
        Column("wanted", FLAG, "Whether they wish to work it, or not to.", aliases=("wants",)),
        Column("weight", number(), "The cost of not granting it.", optional=True, default=1),
    ),
    optional=True,
    aliases=("wishes",),
)
HOLIDAYS = Table(
    "holidays",
    "What the word `holidays` means in a rule. It gives nobody a day off.",
    (
        Column("day", DATE, "The day.", aliases=("date",)),
        Column("name", TEXT, "Its name.", optional=True),
    ),
    optional=True,
)
HISTORY = Table(
    "history",
    "Shifts that started before the period. Rules look back as far as its first row.",
    (
        employee_column("Who worked it."),
        _rule("rule", "Its shift type.", ("shift",)),
        *interval_columns("it"),
    ),
    optional=True,
)
ASSIGNMENTS = Table(
    "assignments",
    "A row a shift.",
    (
        employee_column("Who works it."),
        Column(
            "rule",
            TEXT,
            "Its shift type.",
            aliases=("shift",),
            refers=_RULE,
            derived=True,
        ),
        Column(
            "skill",
            TEXT,
            "The skill that it serves.",
            optional=True,
            aliases=SKILL_ALIASES,
            refers=SKILL,
            derived=True,
            usual=True,
        ),
        *interval_columns("it", derived=True),
        PINNED,
    ),
)

WARD_TABLES = (COVER, WORKING_TIME, RULE_LIMITS, SUCCESSIONS, REQUESTS)
TABLES = (
    EMPLOYEES,
    WEEKDAY_LIMITS,
    ABSENCES,
    SHIFT_RULES,
    DEMAND,
    *WARD_TABLES,
    *RULE_TABLES,
    HOLIDAYS,
    HISTORY,
)
SETTINGS = (
    Column("first_day", DATE, "The period's first day."),
    Column("last_day", DATE, "Its last day. Give this or `weeks`.", optional=True, instead="weeks"),
    Column("weeks", whole(1, MOST_WEEKS), "Its length.", optional=True, instead="last_day"),
    Column(
        "protect_absences",
        FLAG,
        "With `yes`, no shift may run into a day of absence.",
        optional=True,
        default=False,
    ),
    Column(
        "slot_minutes",
        whole(15, 60),
        "The step of all times: 15, 30 or 60.",
        optional=True,
        default=60,
    ),
    *(weight_setting(term, weight) for term, weight in DEFAULT_WEIGHTS.items()),
    TIMEZONE,
)
