"""The tables in which planners state rules. A row is one sentence, and a must or a wish.

A table declared here is imported, stored, shown and weighed with no more code. It also needs its
plain check, in `scoring`, and its compiling function, in `primitives`.
"""

from dataclasses import replace

from solvers.core.cells import FLAG, TEXT, TIME, CellType, choice, number, whole
from solvers.core.schema import SKILL_ALIASES, Column, Reference, Table
from solvers.shifts.data.lists import DAYS, PEOPLE, PER, SEQUENCE, SHIFTS

SKILL = Reference("employees", "skills", loose=True)
_WHO = Column(
    "who",
    PEOPLE,
    "The people, groups or skills that the rule is for. If blank, everyone.",
    optional=True,
    aliases=("employee", "employees", "person", "group"),
    example="Senior;not Ada",
)
_SHIFTS = Column(
    "shifts",
    SHIFTS,
    "The shift types that the rule is about; `off` is a day off. If blank, `any`.",
    optional=True,
    aliases=("shift", "shift_type", "shift_types"),
    label="Shift types",
    example="Early;Late",
)
_ON = Column(
    "on",
    DAYS,
    "The weekdays, dates or `holidays` that the rule is about. If blank, every day.",
    optional=True,
    aliases=("day", "days", "date", "dates", "weekday", "weekdays"),
    label="On days",
    example="Mon-Fri;not holidays",
)
_COMMON = (
    Column(
        "cost",
        number(),
        "If blank, the rule is a must. Otherwise it is a wish, and each unit that it is missed by "
        "adds this to the score.",
        optional=True,
        label="Points if missed",
        example="5",
    ),
    Column(
        "name",
        TEXT,
        "What messages call the rule.",
        optional=True,
        label="Rule name",
        example="Ward policy",
    ),
    Column(
        "active",
        FLAG,
        "With `no`, the rule is kept but plays no part.",
        optional=True,
        default=True,
        label="In use",
        example="no",
    ),
)


def _limits(type: CellType, what: str, examples: tuple[str, str]) -> tuple[Column, Column]:
    return (
        Column(
            "min",
            type,
            f"The fewest {what}. If blank, there is no such limit.",
            optional=True,
            aliases=("minimum", "least", "at_least"),
            label="At least",
            example=examples[0],
        ),
        Column(
            "max",
            type,
            f"The most {what}. If blank, there is no such limit.",
            optional=True,
            aliases=("maximum", "most", "at_most"),
            not_before="min",
            label="At most",
            example=examples[1],
        ),
    )


def _table(name: str, help: str, *columns: Column, label: str = "") -> Table:
    return Table(name, help, (*columns, *_COMMON), optional=True, label=label)


TOTALS = _table(
    "totals",
    "Limits on what one person works in each window of time.",
    _WHO,
    Column(
        "count",
        choice("days", "hours", "weekends", "balance"),
        "What is added up. `balance` is paid hours less the contract's.",
        label="Counts",
        example="hours",
    ),
    _SHIFTS,
    _ON,
    Column(
        "per",
        PER,
        "The stretch of time over which it is added up. `7 days` is any seven in a row.",
        example="week",
    ),
    *_limits(number(-1e6, 1e6), "days, hours or weekends in that time", ("30", "48")),
)
STREAKS = _table(
    "streaks",
    "Limits on how many days in a row one person has these shifts.",
    _WHO,
    _SHIFTS,
    *_limits(whole(0, 1092), "such days in a row", ("2", "4")),
    label="Days in a row",
)
SEQUENCES = _table(
    "sequences",
    "Shifts that should not follow each other, a day each.",
    _WHO,
    Column(
        "sequence",
        SEQUENCE,
        "What should not happen, day after day.",
        label="Sequence to avoid",
        example="Night > off > any",
    ),
    replace(_ON, help="The days on which the sequence starts. If blank, every day."),
)
STAFFING = _table(
    "staffing",
    "How many people are on each of these shifts, on each of these days.",
    _SHIFTS,
    _ON,
    replace(_WHO, help="The people, groups or skills that count. If blank, everyone."),
    Column(
        "skill",
        TEXT,
        "Only those count who have this skill and serve it.",
        optional=True,
        aliases=SKILL_ALIASES,
        refers=SKILL,
        example="Nurse",
    ),
    Column(
        "together",
        FLAG,
        "With `yes`, the people on all these shift types are added up. With `no`, each needs its "
        "own.",
        optional=True,
        default=False,
        label="Counted together",
        example="yes",
    ),
    *_limits(whole(0, 100_000), "people on the shift", ("3", "4")),
    label="Staffing levels",
)
PAIRINGS = _table(
    "pairings",
    "People who work a shift only when one of some others does.",
    replace(_WHO, help="Who needs company.", optional=False, example="Cleo"),
    Column(
        "with",
        PEOPLE,
        "One of these must be on the same shift type that day.",
        label="Works with",
        example="Senior",
    ),
    _SHIFTS,
    _ON,
    label="Working together",
)
UNAVAILABLE = _table(
    "unavailable",
    "Times at which people cannot work.",
    _WHO,
    _ON,
    Column(
        "from",
        TIME,
        "They cannot work from this time. If blank, 00:00.",
        optional=True,
        aliases=("start",),
        example="09:00",
    ),
    Column(
        "to",
        TIME,
        "They can work again from this time, which may be on the next day. If blank, midnight.",
        optional=True,
        aliases=("end", "until"),
        label="Until",
        example="17:00",
    ),
    label="Unavailable times",
)

RULE_TABLES = (TOTALS, STREAKS, SEQUENCES, STAFFING, PAIRINGS, UNAVAILABLE)
