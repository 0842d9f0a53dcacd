"""Limits, and the lists of people, shifts and days in a rule, as a planner would say them."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache

from solvers.core.cells import DATE, NOT
from solvers.core.clock import DAY, FOREVER, days_text, length_text
from solvers.core.words import figure, listed
from solvers.shifts.data.lists import ANY_SHIFT, DAY_OFF, Per
from solvers.shifts.model import Instance, Range

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
Items = Sequence[str] | None

# Other names of shift types may be codes, or in another language, and get "shifts" after them.
_PLURALS = {"early": "earlies"} | {
    word: f"{word}s"
    for word in ("day", "late", "night", "morning", "afternoon", "evening", "twilight", "shift")
}
_days_text = lru_cache(1024)(days_text)  # Many breaches share their days.


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def limits_text(least: float | None, most: float | None) -> str:
    """`at least 2`, `exactly 3`, `2 to 4`."""
    if least is None or most is None:
        if most is not None:
            return f"at most {figure(most)}" if most else "no"
        return "any number of" if least is None else f"at least {figure(least)}"
    if least == most:
        return f"exactly {figure(most)}" if most else "no"
    return f"{figure(least)} to {figure(most)}"


def range_text(limits: Range) -> str:
    return limits_text(limits.least or None, limits.most if limits.most < FOREVER else None)


def is_one(least: float | None, most: float | None) -> bool:
    """Whether the noun after these limits is singular."""
    return (least if most in (None, FOREVER) else most) == 1


def lengths_text(lengths: Range) -> str:
    if lengths.most == FOREVER:
        return f"at least {length_text(lengths.least)}"
    if lengths.least <= 1:
        return f"at most {length_text(lengths.most)}"
    return " to ".join(dict.fromkeys(map(length_text, lengths)))


def off_contract(hours: float, side_of_zero: float = 1) -> str:
    return f"{figure(abs(hours))} h {'under' if (hours or side_of_zero) < 0 else 'over'}"


def weekdays_text(weekdays: Sequence[int]) -> str:
    return listed((WEEKDAYS[weekday][:3] for weekday in sorted({*weekdays})), most=7)


def when_text(instance: Instance, days: range) -> str:
    first = instance.first_minute // DAY
    return _days_text(first + days[0], first + days[-1])


def dates_text(first: date, last: date) -> str:
    """`5 to 11 April`."""
    end = f"{last.day} {last:%B}"
    if first == last:
        return end
    if first.year != last.year:
        return f"{first.day} {first:%B %Y} to {end} {last.year}"
    return f"{first.day}{f' {first:%B}' * (first.month != last.month)} to {end}"


def people_text(items: Items, joint: str = "and") -> str:
    return _list_text(items, "everyone" if joint == "and" else "anyone", joint, str)


def shifts_text(items: Items, joint: str = "or") -> str:
    """One day's worth: `Early or Late`, `a day off`, `any shift but Night`."""
    words = {ANY_SHIFT: "any shift", DAY_OFF: "a day off"}
    return _list_text(items or [ANY_SHIFT], "anything", joint, lambda item: words.get(item, item))


def shift_days_text(items: Items, one: bool = False) -> str:
    """What is counted: `Nights`, `days off`, `working days`."""
    items, days = items or [ANY_SHIFT], "day" if one else "days"
    if [*items] == [ANY_SHIFT]:
        return f"working {days}"
    if [*items] == [DAY_OFF]:
        return f"{days} off"
    if len(items) > 1 or items[0].startswith(NOT):
        return f"{days} of {shifts_text(items)}"
    name, word = items[0], items[0].split()[-1]
    if word.lower() not in _PLURALS:
        return f"{name} {'shift' if one else 'shifts'}"
    return name if one else name[:-1] + _PLURALS[word.lower()][len(word) - 1 :]


def on_text(items: Items) -> str:
    """` on Mon-Fri but not holidays`, with its leading space, or nothing."""

    def said(item: str) -> str:
        if not item[0].isdigit():
            return item
        ends = item.split("..")
        return dates_text(DATE.parse(ends[0]), DATE.parse(ends[-1]))

    return f" on {_list_text(items, 'every day', 'and', said)}" if items else ""


def per_text(per: Per) -> str:
    if per.size > 1:
        return f"in any {per.size} {per.unit}{' in a row' * (per.unit == 'weeks')}"
    return "in the period" if per.unit == "period" else f"a {per.unit.removesuffix('s')}"


def _list_text(items: Items, everything: str, joint: str, said: Callable[[str], str]) -> str:
    wanted = [said(item) for item in items or () if not item.startswith(NOT)]
    barred = [said(i.removeprefix(NOT).strip()) for i in items or () if i.startswith(NOT)]
    text = listed(wanted, joint) or everything
    if not barred:
        return text
    is_all = not wanted or wanted == ["any shift"]
    return f"{text} but {'' if is_all else 'not '}{listed(barred, 'or')}"
