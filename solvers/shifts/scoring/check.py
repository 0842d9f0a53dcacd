"""What the plain check of a rule table is: a row's sentence, its breaches, and how each is told."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import inf
from typing import ClassVar, NamedTuple

from solvers.core.schema import Table
from solvers.core.score import Share, Violation
from solvers.core.words import figure, named, quoted
from solvers.shifts.data.lists import PEOPLE
from solvers.shifts.data.statements import Statement
from solvers.shifts.model import Instance, Shift
from solvers.shifts.scoring.phrases import capital, people_text, when_text
from solvers.shifts.scoring.views import Duty, Line


class Breach(NamedTuple):
    amount: float  # Above 0. A wish costs this many times its cost.
    days: range
    employee: int | None = None
    shifts: Sequence[Shift] = ()  # Those of the roster that are part of it.
    is_mendable: bool = False  # Whether planning more work could mend it.
    value: float = 0  # What was counted.
    types: Sequence[int] = ()  # The shift types on which people were counted.


class Check(ABC):
    """One active row of `table`."""

    table: ClassVar[Table]

    def __init__(self, instance: Instance, statement: Statement) -> None:
        self.instance = instance
        self.source, self.cost, self.cells, self.written = statement
        self.people = frozenset[int](self.cells.get("who", range(len(instance.employees))))

    @abstractmethod
    def says(self) -> str:
        """The row, in the planner's words."""

    @abstractmethod
    def fault(self, breach: Breach) -> str:
        """What is wrong, with its days and numbers. It follows the person's name, if any."""

    def forbids(self, shift: Shift) -> bool:
        """Whether this shift of one of `people` is a breach, whatever else is planned."""
        return False

    def sentence(self) -> str:
        name = self.written["name"]
        return f"{name} ({self.says()})" if name else self.says()

    def brief(self) -> str:
        return str(self.written["name"] or self.says())

    def is_about(self, employee: int) -> bool:
        """Whether one of its lists of people is filled in, and takes in this person."""
        lists = (c.name for c in self.table.columns if c.type is PEOPLE and self.written[c.name])
        return any(employee in self.cells[name] for name in lists)

    def violation(self, breach: Breach) -> Violation:
        person, name = self._person(breach), self.written["name"]
        fault = f"{named('Employee', person)} {self.fault(breach)}".lstrip()
        return Violation(
            self.table.name,
            f"{fault}{f' ({quoted(name)})' if name else ''}.",
            tuple(shift.row for shift in breach.shifts),
            person or self.table.name,
            excess=-breach.amount if breach.is_mendable else breach.amount,
            limit=(self.source.row, breach.days.start, *breach.types),
        )

    def share(self, breach: Breach) -> Share:
        return Share(
            self._person(breach),
            self.brief(),
            self.fault(breach).replace(f", {when_text(self.instance, breach.days)}", ""),
            self.instance.midnight(breach.days.start),
            self.instance.midnight(breach.days.stop),
            breach.amount * (self.cost or 0),
            tuple(shift.row for shift in breach.shifts),
        )

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The row's `min` and `max`, where its table has them."""
        least, most = self.cells["min"], self.cells["max"]
        return -inf if least is None else least, inf if most is None else most

    def _person(self, breach: Breach) -> str:
        return "" if breach.employee is None else self.instance.employees[breach.employee].name

    def _for_whom(self, text: str) -> str:
        who = self.written["who"]
        return capital(text) + (f", for {people_text(who)}" if who else "")

    def _limit_missed(self, value: float) -> str:
        least, most = self.limits
        return f"the least is {figure(least)}" if value < least else f"the most is {figure(most)}"


class PersonalCheck(Check):
    """A row that holds for each of `people` alone."""

    @abstractmethod
    def breaches(self, line: Line) -> Iterator[Breach]: ...


class DailyCheck(Check):
    """A row about several people, that holds for each day of the period alone."""

    @abstractmethod
    def breaches(self, duty: Duty) -> Iterator[Breach]: ...

    def applies(self, day: int) -> bool:
        return day in self.cells["on"]

    def heeds(self, shift: Shift) -> bool:
        """Whether its coming or going could change a breach. Saying no only makes drags quicker."""
        return True
