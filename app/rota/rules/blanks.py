"""The blanks of a sentence: which cells each one fills, and how it reads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto

from app.data.entries import to_typed
from solvers.core.cells import LIST, NOT, WEEKDAY_NAMES
from solvers.core.schema import Table
from solvers.core.words import figure
from solvers.shifts.data.lists import DAYS, PER
from solvers.shifts.scoring import phrases
from solvers.shifts.tables import EMPLOYEES, WORKING_TIME


class Sort(Enum):
    PEOPLE = auto()
    SHIFTS = auto()
    DAYS = auto()
    ONE_SHIFT = auto()
    SKILL = auto()
    WEEKDAY = auto()
    PER = auto()
    TOGETHER = auto()
    LIMITS = auto()
    BALANCE = auto()  # Limits on either side of the contract.
    HOURS = auto()  # Stored as minutes.
    TEXT = auto()
    STEP = auto()  # One day of a sequence.


@dataclass(frozen=True)
class Blank:
    """`offer` is what the menu calls it, where its clause is left out while it is empty."""

    sort: Sort
    columns: tuple[str, ...]
    words: Callable[..., str]  # From its cells' texts.
    offer: str = ""
    step: int = 0

    def said(self, values: Mapping[str, str]) -> str:
        """Text that cannot be read is shown as it was typed."""
        texts = [values.get(column, "") for column in self.columns]
        try:
            return self.words(*texts)
        except (ValueError, IndexError):
            return " to ".join(filter(None, texts)) or "…"


def steps_of(sequence: str) -> list[str]:
    return [step.strip() for step in sequence.split(">")]


def step_blank(step: int) -> Blank:
    return Blank(Sort.STEP, ("sequence",), lambda text: _shifts(steps_of(text)[step]), step=step)


def _numbers(*texts: str) -> list[float | None]:
    return [float(text) if text else None for text in texts]


def _limits(least: str, most: str) -> str:
    return phrases.limits_text(*_numbers(*("" if own == "-1" else own for own in (least, most))))


def _balance(least: str, most: str) -> str:
    low, high = _numbers(least, most)
    if high and low == -high:
        return f"within {figure(high)} hours of"
    ends = (
        f"{'at most' if sign * own >= 0 else 'at least'} {phrases.off_contract(own, sign)}"
        for own, sign in ((low, -1), (high, 1))
        if own is not None
    )
    return " and ".join(ends) or "any hours over"


def _shifts(text: str, joint: str = "or") -> str:
    return phrases.shifts_text(LIST.parse(text), joint)


def _each_shift(text: str, together: str) -> str:
    items = LIST.parse(text)
    if together == "yes":
        return _shifts(text)
    is_several = len(items) > 1 and not any(own.startswith(NOT) for own in items)
    return "each of " * is_several + _shifts(text, "and") if items else "each shift"


def _shift_days(text: str, least: str, most: str) -> str:
    return phrases.shift_days_text(LIST.parse(text), (most or least) == "1")


def _people(joint: str) -> Callable[[str], str]:
    return lambda text: phrases.people_text(LIST.parse(text), joint)


def _days(text: str) -> str:
    return phrases.on_text(DAYS.parse(text)).strip() or "every day"


def _hours(table: Table, name: str, offer: str = "") -> Blank:
    def words(text: str) -> str:
        shown = to_typed(table.column(name), text).removesuffix(" h")
        return "any number of" if shown in ("", "-1") else shown

    return Blank(Sort.HOURS, (name,), words, offer)


def _text(column: str, empty: str = "…", offer: str = "") -> Blank:
    return Blank(Sort.TEXT, (column,), lambda text: text or empty, offer)


def _range(least: str, most: str) -> Blank:
    return Blank(Sort.LIMITS, (least, most), _limits)


NAME = _text("name", offer="Give it a name…")
BLANKS = {
    "who": Blank(Sort.PEOPLE, ("who",), _people("and")),
    "with": Blank(Sort.PEOPLE, ("with",), _people("or")),
    "shifts": Blank(Sort.SHIFTS, ("shifts",), _shifts, "Only for some shifts…"),
    "each_shift": Blank(Sort.SHIFTS, ("shifts", "together"), _each_shift),
    "shift_days": Blank(Sort.SHIFTS, ("shifts", "min", "max"), _shift_days),
    "shift": Blank(Sort.ONE_SHIFT, ("shift",), str),
    "rule": Blank(Sort.ONE_SHIFT, ("rule",), str),
    "on": Blank(Sort.DAYS, ("on",), _days, "Only on some days…"),
    "weekday": Blank(
        Sort.WEEKDAY, ("weekday",), lambda day: f"{phrases.WEEKDAYS[WEEKDAY_NAMES.index(day)]}s"
    ),
    "per": Blank(Sort.PER, ("per",), lambda text: phrases.per_text(PER.parse(text))),
    "skill": Blank(Sort.SKILL, ("skill",), lambda own: own or "any skill", "Only in one skill…"),
    "together": Blank(
        Sort.TOGETHER,
        ("together",),
        lambda text: "in all" if text == "yes" else "each counted alone",
        "Count the shifts together…",
    ),
    "limits": _range("min", "max"),
    "balance": Blank(Sort.BALANCE, ("min", "max"), _balance),
    "run": _range("min_run", "max_run"),
    "counts": _range("min_count", "max_count"),
    "from": _text("from", "midnight", "Only from a time…"),
    "to": _text("to", "midnight", "Only until a time…"),
    **{name: _text(name) for name in ("count", "max", "pattern", "min_days_off", "max_weekends")},
    **{name: _text(name) for name in ("earliest_start", "latest_end")},
    **{name: _hours(EMPLOYEES, name) for name in ("min_rest_minutes", "max_week_minutes")},
    "min_shift_minutes": _hours(EMPLOYEES, "min_shift_minutes", "Set a shortest shift…"),
    "max_shift_minutes": _hours(EMPLOYEES, "max_shift_minutes", "Set a longest shift…"),
    **{name: _hours(WORKING_TIME, name) for name in ("min_minutes", "max_minutes")},
}
