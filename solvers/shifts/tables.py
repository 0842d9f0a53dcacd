"""The tables and settings of `shifts`."""

from dataclasses import replace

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
from solvers.core.labels import either, worded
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
    name_column,
    slot_setting,
    weight_setting,
)
from solvers.shifts.data.rule_tables import RULE_TABLES, SKILL
from solvers.shifts.terms import DEFAULT_WEIGHTS, TERMS

NO_LIMIT = -1
LONGEST_SHIFT = 2880
MOST_WEEKS = 156
_RULE = Reference("shift_rules", "rule")


def _rule(help: str, optional: bool = False, derived: bool = False) -> Column:
    refers = _RULE._replace(narrows=optional)
    return Column(
        "rule",
        TEXT,
        help,
        optional,
        aliases=("shift",),
        refers=refers,
        derived=derived,
        label="Shift type",
        example="Night",
    )


def _limit(name: str, label: str, help: str, example: str, most_hours: int = 0) -> Column:
    help += " Blank or -1 is no limit."
    return Column(
        name, whole(NO_LIMIT), help, True, label=label, example=example, most_hours=most_hours
    )


def _day(help: str) -> Column:
    return Column("day", DATE, help, aliases=("date",), example="2027-04-05")


def _people(help: str, *aliases: str) -> Column:
    return Column(
        "people", whole(0, 100_000), help, aliases=aliases, label="People needed", example="3"
    )


def _time(name: str, help: str, example: str, not_before: str | None = None) -> Column:
    return Column(name, TIME, help, optional=True, not_before=not_before, example=example)


EMPLOYEES = Table(
    "employees",
    "The people, each with their contract.",
    (
        name_column("employee", "the person", "Ada", PERSON_ALIASES),
        Column(
            "skills",
            LIST,
            "What they can work as. Solve prefers the first.",
            optional=True,
            aliases=SKILL_ALIASES,
            usual=True,
            example="Nurse;Assistant",
        ),
        Column(
            "pattern",
            PATTERN,
            "How many shifts they work each week; `4/5` is four and five in turn. If blank, any "
            "number.",
            optional=True,
            label="Shifts a week",
            example="5",
        ),
        _time("earliest_start", "They get no shift that starts before this.", "07:00"),
        _time(
            "latest_end",
            "They get no shift that ends after this. A time not after their earliest start is on "
            "the next day.",
            "22:00",
        ),
        _limit(
            "min_shift_minutes", "Shortest shift (hours)", "They get no shorter shift.", "240", 24
        ),
        _limit(
            "max_shift_minutes", "Longest shift (hours)", "They get no longer shift.", "750", 24
        ),
        Column(
            "max_week_minutes",
            whole(),
            "The most that they work in the shifts that start from a Monday to a Sunday.",
            optional=True,
            default=2880,
            label="Most hours a week",
            example="2250",
            most_hours=168,
        ),
        Column(
            "min_rest_minutes",
            whole(0, 10_080),
            "The least time off from the end of one shift to the start of their next.",
            optional=True,
            default=660,
            label="Rest between shifts (hours)",
            example="720",
            most_hours=48,
        ),
        Column(
            "groups",
            LIST,
            "Your own names for sorts of people, so that one rule can be for them all.",
            optional=True,
            example="Senior;Part time",
        ),
        Column(
            "hours_per_week",
            number(0, 168),
            "Their contract. A rule on their balance holds them to it, and fair shares follow it.",
            optional=True,
            label="Contract hours a week",
            example="37.5",
        ),
        Column(
            "balance_hours",
            number(-100_000, 100_000),
            "Hours that they have worked over their contract so far; below 0, hours that they owe.",
            optional=True,
            default=0,
            label="Hours carried in",
            example="-4.5",
        ),
        Column(
            "workdays",
            WEEKDAYS,
            "The weekdays over which their contract is spread, which sets what a day of leave is "
            "worth. If blank, all.",
            optional=True,
            label="Contract days",
            example="Mon;Tue;Wed",
        ),
        Column(
            "joins",
            DATE,
            "Their first day. They get no shift before it, and owe no hours.",
            optional=True,
            label="Joins on",
            example="2027-04-12",
        ),
        Column(
            "leaves",
            DATE,
            "Their last day. They get no shift after it, and owe no hours.",
            optional=True,
            not_before="joins",
            label="Leaves on",
            example="2027-04-23",
        ),
        Column(
            "hourly_pay",
            number(),
            "What a paid hour costs. Solve saves on pay only if the settings give that a weight.",
            optional=True,
            default=0,
            example="18.5",
        ),
    ),
    key=("employee",),
    aliases=("staff",),
    label="People",
)
WEEKDAY_LIMITS = Table(
    "weekday_limits",
    "How many shifts someone starts on one weekday, over the whole period.",
    (
        employee_column("Whose limit it is."),
        Column(
            "weekday",
            WEEKDAY,
            "The weekday whose shifts are counted.",
            aliases=("day",),
            example="Sun",
        ),
        _limit("min", "At least", "The fewest shifts that they work on that weekday.", "1"),
        _limit("max", "At most", "The most shifts that they work on that weekday.", "2"),
    ),
    optional=True,
)
ABSENCES = Table(
    "absences",
    "Days on which someone starts no shift.",
    (
        *ABSENCE_COLUMNS,
        Column(
            "paid",
            FLAG,
            "A paid day owes no contract hours, and takes one shift off its week. An unpaid day "
            "is only kept free.",
            optional=True,
            default=True,
            example="no",
        ),
        Column(
            "reason", TEXT, "What the rota shows on those days.", optional=True, example="Leave"
        ),
    ),
    optional=True,
)
SHIFT_RULES = Table(
    "shift_rules",
    worded(
        "The shift types. Each has "
        f"{either('`start` and `end`', 'a start and an end')}, or else its starts and lengths."
    ),
    (
        name_column("rule", "the shift type", "Early", ("name", "shift")),
        Column(
            "weekdays",
            WEEKDAYS,
            "The weekdays on which it can start. If blank, all.",
            optional=True,
            label="Runs on",
            example="Sat;Sun",
        ),
        _time("start", "When it starts, if its times are fixed.", "07:00"),
        _time(
            "end",
            "When it ends, if its times are fixed. A time not after the start is on the next day.",
            "15:00",
        ),
        _time(
            "earliest_start",
            "If Solve chooses its times: the first time at which it may start.",
            "06:00",
        ),
        _time(
            "latest_start",
            "If Solve chooses its times: the last time at which it may start, that same day.",
            "10:00",
            "earliest_start",
        ),
        Column(
            "min_minutes",
            whole(0, LONGEST_SHIFT),
            "If Solve chooses its times: the least that it lasts.",
            optional=True,
            label="Shortest length (hours)",
            example="240",
            most_hours=24,
        ),
        Column(
            "max_minutes",
            whole(1, LONGEST_SHIFT),
            "If Solve chooses its times: the most that it lasts.",
            optional=True,
            not_before="min_minutes",
            label="Longest length (hours)",
            example="510",
            most_hours=24,
        ),
        _limit(
            "min_count",
            "Fewest in the period",
            "The fewest such shifts, of everyone together.",
            "10",
        ),
        _limit(
            "max_count", "Most in the period", "The most such shifts, of everyone together.", "40"
        ),
        Column(
            "break_minutes",
            whole(0, LONGEST_SHIFT),
            "It is taken off the shift's length to give the hours worked.",
            optional=True,
            default=0,
            label="Unpaid break (hours)",
            example="30",
            most_hours=4,
        ),
        _time(
            "break_start",
            "When a fixed shift's break begins. Someone on their break meets no demand.",
            "12:00",
        ),
        Column(
            "by_hand",
            FLAG,
            "With `yes`, Solve never gives it out, and it may have any times: a course, a meeting.",
            optional=True,
            default=False,
            label="Only by hand",
            example="yes",
        ),
        Column("code", TEXT, "Its short name, for grids and print.", optional=True, example="E"),
        Column(
            "colour",
            COLOUR,
            "Its colour in grids and print.",
            optional=True,
            aliases=("color",),
            example="#FFD966",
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
        *interval_columns("the need"),
        Column(
            "skill",
            TEXT,
            "The skill wanted; blank for people who have none.",
            optional=True,
            aliases=SKILL_ALIASES,
            refers=SKILL,
            usual=True,
            example="Till",
        ),
        _people(
            "How many should be at work all that time.",
            "persons",
            "headcount",
            "staff",
            "needed",
            "required",
        ),
    ),
    unless=("cover", "staffing"),
    label="Demand by the hour",
)
COVER = Table(
    "cover",
    worded(
        "The people wanted on a shift type on a day. With it, "
        f"{either('`demand`', f'`{DEMAND.title}`')} may be left out."
    ),
    (
        _day("The day on which the shift starts."),
        _rule("The shift type that needs people."),
        _people("How many should be on it that day.", "needed", "required", "staff"),
        Column(
            "under",
            number(),
            "What each missing person adds to the score.",
            optional=True,
            default=100,
            label="Points if too few",
            example="200",
        ),
        Column(
            "over",
            number(),
            "What each spare person adds to the score.",
            optional=True,
            default=1,
            label="Points if too many",
            example="5",
        ),
    ),
    optional=True,
    key=("day", "rule"),
    matrix=Matrix("rule", ("people",)),
    label="Cover by day",
)
WORKING_TIME = Table(
    "working_time",
    "Someone's limits over the whole period. A run that touches either end is never too short.",
    (
        employee_column("Whose limits they are."),
        _limit(
            "min_minutes",
            "Fewest hours in the period",
            "The least that they work in all, less the period's share of paid absence.",
            "8400",
            300,
        ),
        _limit(
            "max_minutes",
            "Most hours in the period",
            "The most that they work in all.",
            "9600",
            300,
        ),
        _limit(
            "min_run",
            "Fewest days in a row",
            "They work at least so many days before a day off.",
            "2",
        ),
        _limit(
            "max_run", "Most days in a row", "They work at most so many days before a day off.", "5"
        ),
        _limit(
            "min_days_off",
            "Fewest days off in a row",
            "Their days off come at least so many together.",
            "2",
        ),
        _limit(
            "max_weekends",
            "Most weekends",
            "The most weekends with a shift on Saturday or Sunday.",
            "2",
        ),
    ),
    optional=True,
    key=("employee",),
)
RULE_LIMITS = Table(
    "rule_limits",
    "How many shifts of one type someone may work, over the whole period.",
    (
        employee_column("Whose limit it is."),
        _rule("The shift type that is counted."),
        Column(
            "max",
            whole(),
            "The most such shifts that they get; 0 is never.",
            label="At most",
            example="4",
        ),
    ),
    optional=True,
    key=("employee", "rule"),
    matrix=Matrix("rule", ("max",)),
    label="Shift type limits",
)
SUCCESSIONS = Table(
    "successions",
    "Shift types that may not follow each other on the next day.",
    (
        replace(_rule("The shift type of the first day."), aliases=()),
        Column(
            "not_followed_by",
            TEXT,
            "The shift type that nobody may have on the day after it.",
            refers=_RULE,
            example="Early",
        ),
    ),
    optional=True,
    matrix=Matrix("not_followed_by"),
    label="Barred next shifts",
)
REQUESTS = Table(
    "requests",
    "Wishes for and against work on a day. A day off that is fixed is an unpaid absence.",
    (
        employee_column("Whose wish it is."),
        _day("The day that the wish is about."),
        _rule("The shift type that the wish is about. If blank, any shift.", optional=True),
        Column(
            "wanted",
            FLAG,
            "With `yes` they wish to work it, and with `no` they wish not to.",
            aliases=("wants",),
            label="Wants to work",
            example="no",
        ),
        Column(
            "weight",
            number(),
            "What it adds to the score if it is not granted. More makes it likelier to be.",
            optional=True,
            default=1,
            label="Points if missed",
            example="5",
        ),
    ),
    optional=True,
    aliases=("wishes",),
    label="Wishes",
)
HOLIDAYS = Table(
    "holidays",
    "What the word `holidays` means in a rule. It gives nobody a day off.",
    (
        _day("A day that rules treat as a holiday."),
        Column("name", TEXT, "What the holiday is called.", optional=True, example="Easter Monday"),
    ),
    optional=True,
)
HISTORY = Table(
    "history",
    "Shifts that started before the period. Rules look back as far as its first row.",
    (employee_column("Who worked it."), _rule("Its shift type."), *interval_columns("the shift")),
    optional=True,
)
ASSIGNMENTS = Table(
    "assignments",
    "A row a shift.",
    (
        employee_column("Who works it."),
        _rule("Its shift type.", derived=True),
        Column(
            "skill",
            TEXT,
            "The skill that it serves.",
            optional=True,
            aliases=SKILL_ALIASES,
            refers=SKILL,
            derived=True,
            usual=True,
            example="Nurse",
        ),
        *interval_columns("the shift", derived=True),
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
    Column("first_day", DATE, "The first day to plan.", example="2027-04-01"),
    Column(
        "last_day",
        DATE,
        "The last day to plan. Give this or the number of weeks.",
        optional=True,
        instead="weeks",
        example="2027-04-30",
    ),
    Column(
        "weeks",
        whole(1, MOST_WEEKS),
        "How many weeks to plan. Give this or the last day.",
        optional=True,
        instead="last_day",
        example="4",
    ),
    Column(
        "protect_absences",
        FLAG,
        "With `yes`, no shift may run into a day of absence, as a night before leave would.",
        optional=True,
        default=False,
        label="No shift runs into an absence",
        example="yes",
    ),
    slot_setting(
        whole(15, 60),
        "Demand, and the times that Solve chooses, keep to steps of 15, 30 or 60 minutes.",
        60,
    ),
    *(weight_setting(term, DEFAULT_WEIGHTS[term.name]) for term in TERMS),
    TIMEZONE,
)
