"""The cells in which a rule says whom, which shifts and which days it is about.

Each is a list. `not X` takes X out, and a list of only such items starts from everything.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from solvers.core.cells import DATE, LIST, NOT, WEEKDAY_NAMES, CellType

ItemT = TypeVar("ItemT")

ANY_SHIFT, DAY_OFF, HOLIDAYS = "any", "off", "holidays"
ARROW = "[-=–—]*>+|[→⇒⟶➔➜➡»]"  # What people put between the steps of a sequence.
MOST_STEPS = 28
LONGEST_WINDOW = {"days": 1092, "weeks": 156}


class Per(NamedTuple):
    """The windows of a total. `unit` is `period`, `month`, `weeks` or `days`."""

    size: int
    unit: str


def chosen(
    items: Sequence[str], meaning: Callable[[str], Iterable[ItemT]], everything: Iterable[ItemT]
) -> frozenset[ItemT]:
    wanted = [item for item in items if not item.startswith(NOT)]
    barred = [item.removeprefix(NOT).strip() for item in items if item.startswith(NOT)]
    start = {one for item in wanted for one in meaning(item)} if wanted else set(everything)
    return frozenset(start.difference(*map(meaning, barred)))


def weekdays_in(item: str) -> list[int]:
    """Those of `Tue` or `Fri-Mon`; none if it is not such an item."""
    first, _, last = item.partition("-")
    if not {first, last or first} <= {*WEEKDAY_NAMES}:
        return []
    start, end = WEEKDAY_NAMES.index(first), WEEKDAY_NAMES.index(last or first)
    return [(start + step) % 7 for step in range((end - start) % 7 + 1)]


def _parse_days(text: str) -> tuple[str, ...]:
    items: tuple[str, ...] = LIST.parse(text)
    for item in (item.removeprefix(NOT).strip() for item in items):
        if item != HOLIDAYS and not weekdays_in(item):
            ends = [DATE.parse(end) for end in item.split("..")]
            if len(ends) > 2 or ends[0] > ends[-1]:
                raise ValueError(text)
    return items


def _parse_sequence(text: str) -> tuple[tuple[str, ...], ...]:
    steps = tuple(LIST.parse(step) for step in text.split(">"))
    if not all(steps) or len(steps) > MOST_STEPS:
        raise ValueError(text)
    return steps


def _parse_per(text: str) -> Per:
    if text in ("period", "month", "week"):
        return Per(1, "weeks" if text == "week" else text)
    found = re.fullmatch(r"([0-9]{1,4}) (day|week)s?", text)
    if not found or not 1 <= int(found[1]) <= LONGEST_WINDOW[f"{found[2]}s"]:
        raise ValueError(text)
    return Per(int(found[1]), f"{found[2]}s")


def _per_text(per: Per) -> str:
    if per.size > 1:
        return f"{per.size} {per.unit}"
    return {"weeks": "week", "days": "1 day"}.get(per.unit, per.unit)


PEOPLE = CellType(
    "people",
    "employees, groups or skills, separated by `;`",
    LIST.parse,
    ";".join,
    names_from=(("employees", "employee"), ("employees", "groups"), ("employees", "skills")),
)
SHIFTS = CellType(
    "shifts",
    "shift types, `any` or `off`, separated by `;`",
    LIST.parse,
    ";".join,
    choices=(ANY_SHIFT, DAY_OFF),
    names_from=(("shift_rules", "rule"),),
)
DAYS = CellType(
    "days",
    "days such as `Mon-Fri`, `2027-04-01`, `2027-04-01..2027-04-09` or `holidays`",
    _parse_days,
    ";".join,
    choices=(*WEEKDAY_NAMES, HOLIDAYS),
)
SEQUENCE = CellType(
    "sequence",
    f"up to {MOST_STEPS} lists of shift types joined by `>`, such as `Night > off > any`",
    _parse_sequence,
    lambda steps: " > ".join(map(";".join, steps)),
    choices=SHIFTS.choices,
    names_from=SHIFTS.names_from,
)
PER = CellType(
    "per", "`period`, `month`, `week`, or such as `7 days` or `2 weeks`", _parse_per, _per_text
)
