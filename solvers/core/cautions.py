"""Naming what is sound in the data, but counts for nothing or is read in a way of its own."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from typing import Any

from solvers.core.clock import days_text, to_day
from solvers.core.labels import either, marked, worded
from solvers.core.schema import Column, Table
from solvers.core.sheet import Sheet
from solvers.core.words import listed, quoted


class Effect(IntEnum):
    """Each includes those before it."""

    NONE = 0
    NO_PROOF = 1  # Wanted work, a shift type or a rule was left out of the problem.
    NO_SOLVING = 2  # Any roster would mislead.


@dataclass(frozen=True)
class Caution:
    """`rows` are those of `table` that it is about, if it is about any."""

    text: str
    effect: Effect = Effect.NONE
    table: str = ""
    rows: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", worded(self.text))

    @property
    def warning(self) -> str:
        text = marked(self.text)
        if self.effect is Effect.NO_SOLVING:
            return worded(f"{text} Until then, nothing can be solved.")
        return worded(text + " While that is so, no plan counts as proven." * bool(self.effect))


def rows_text(table: Table, numbers: Sequence[int]) -> str:
    """`totals, rows 2 and 5`, numbered as the file and the Data tab number them."""
    name = either(table.name, table.title)
    return f"{name}, row{'s' * (len(numbers) > 1)} {listed(map(str, numbers))}"


def names_text(names: Iterable[str], joint: str = "and") -> str:
    return listed(map(quoted, dict.fromkeys(names)), joint)


def period_text(first: date, last: date) -> str:
    """With the year, since a wrong one is the likeliest slip."""
    return f"{days_text(to_day(first), to_day(last))} {last.year}"


def about_rows(
    sheet: Sheet, numbers: Iterable[int], cause: str, effect: Effect = Effect.NONE
) -> Iterator[Caution]:
    """One caution for all these rows, or none if there is no row."""
    if found := sorted({*numbers}):
        text = f"{rows_text(sheet.table, found)}: {marked(cause)}"
        yield Caution(text, effect, sheet.table.name, (*found,))


def unknown_skills(
    sheet: Sheet, asked: Iterable[tuple[int, str]], held: Iterable[str], result: str
) -> Iterator[Caution]:
    """`asked` pairs rows of `sheet` with a skill that each wants."""
    known = {*held}
    unknown = [(number, skill) for number, skill in asked if skill and skill not in known]
    names = names_text((skill for _, skill in unknown), "or")
    yield from about_rows(sheet, (row for row, _ in unknown), f"nobody has {names}, so {result}.")


def unwanted_skills(held: Iterable[str], asked: Iterable[str], table: str) -> Iterator[Caution]:
    wanted = {*asked}
    if spare := names_text((skill for skill in held if skill and skill not in wanted), "or"):
        yield Caution(f"Nothing in {table} asks for {spare}, so having that changes nothing.")


def distant_absences(
    sheet: Sheet, period: tuple[date, date], counted: tuple[date, date]
) -> Iterator[Caution]:
    """`counted` are the first and last days on which an absence makes a difference."""
    spans, when = [*sheet.records("first_day", "last_day")], period_text(*period)
    past = (number for number, _, end in spans if end < counted[0])
    yield from about_rows(sheet, past, f"outside the period, {when}, and so not counted.")
    ahead = (number for number, start, _ in spans if start > counted[1])
    yield from about_rows(sheet, ahead, f"after the period, {when}, and kept for a later one.")


def idle_settings(
    settings: Mapping[str, Any], declared: Iterable[Column], lacks: Mapping[str, str]
) -> Iterator[Caution]:
    """`lacks` says what each setting would need to matter. One at its default or 0 is no slip."""
    by_name = {setting.name: setting for setting in declared}
    for key, lack in lacks.items():
        if settings[key] and settings[key] != by_name[key].default:
            yield Caution(f"The setting {by_name[key].cite()} changes nothing, since {lack}.")
