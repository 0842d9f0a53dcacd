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
    "Whom it is for; if blank, everyone.",
    optional=True,
    aliases=("employee", "employees", "person", "group"),
)
_SHIFTS = Column(
    "shifts",
    SHIFTS,
    "The shift types; if blank, `any`.",
    optional=True,
    aliases=("shift", "shift_type", "shift_types"),
)
_ON = Column(
    "on",
    DAYS,
    "The days; if blank, all.",
    optional=True,
    aliases=("day", "days", "date", "dates", "weekday", "weekdays"),
)
_COMMON = (
    Column("cost", number(), "Of each unit of a breach. If blank, it is a must.", optional=True),
    Column("name", TEXT, "What you call the rule.", optional=True),
    Column("active", FLAG, "With `no`, the row is set aside.", optional=True, default=True),
)


def _limits(type: CellType, least: str, most: str) -> tuple[Column, Column]:
    return (
        Column("min", type, least, optional=True, aliases=("minimum", "least", "at_least")),
        Column(
            "max",
            type,
            most,
            optional=True,
            aliases=("maximum", "most", "at_most"),
            not_before="min",
        ),
    )


def _table(name: str, help: str, *columns: Column) -> Table:
    return Table(name, help, (*columns, *_COMMON), optional=True)


TOTALS = _table(
    "totals",
    "Limits on what one person works in each window of time.",
    _WHO,
    Column(
        "count",
        choice("days", "hours", "weekends", "balance"),
        "What is added up. `balance` is paid hours less the contract's.",
    ),
    _SHIFTS,
    _ON,
    Column("per", PER, "The windows: `period`, `month`, `week`, `7 days`, `2 weeks` and so on."),
    *_limits(number(-1e6, 1e6), "The least.", "The most."),
)
STREAKS = _table(
    "streaks",
    "Limits on how many days in a row one person has these shifts.",
    _WHO,
    _SHIFTS,
    *_limits(whole(0, 1092), "The fewest days in a row.", "The most."),
)
SEQUENCES = _table(
    "sequences",
    "Shifts that should not follow each other, a day each.",
    _WHO,
    Column("sequence", SEQUENCE, "Such as `Night > off > any`."),
    replace(_ON, help="The days on which it starts; if blank, all."),
)
STAFFING = _table(
    "staffing",
    "How many people are on each of these shifts, on each of these days.",
    _SHIFTS,
    _ON,
    replace(_WHO, help="Who counts; if blank, everyone."),
    Column(
        "skill",
        TEXT,
        "Only those count who have this skill and serve it.",
        optional=True,
        aliases=SKILL_ALIASES,
        refers=SKILL,
    ),
    Column("together", FLAG, "Whether the shifts count as one.", optional=True, default=False),
    *_limits(whole(0, 100_000), "The fewest people.", "The most."),
)
PAIRINGS = _table(
    "pairings",
    "People who work a shift only when one of some others does.",
    replace(_WHO, help="Who needs company.", optional=False),
    Column("with", PEOPLE, "One of whom must be on the same shift type that day."),
    _SHIFTS,
    _ON,
)
UNAVAILABLE = _table(
    "unavailable",
    "Times at which people cannot work.",
    _WHO,
    _ON,
    Column("from", TIME, "If blank, 00:00.", optional=True, aliases=("start",)),
    Column(
        "to",
        TIME,
        "On the next day, if it is not after `from`. If blank, midnight.",
        optional=True,
        aliases=("end", "until"),
    ),
)

RULE_TABLES = (TOTALS, STREAKS, SEQUENCES, STAFFING, PAIRINGS, UNAVAILABLE)
