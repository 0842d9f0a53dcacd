"""A roster as people by days."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solvers.core.clock import DAY, to_date
from solvers.core.dataset import Assessment
from solvers.core.diary import Entry
from storage.formulas import marked_as_text


class DayGrid(NamedTuple):
    """Work is on the day that it starts."""

    corner: str
    people: Sequence[str]
    days: range
    cells: dict[tuple[str, int], list[Entry]]

    @classmethod
    def of(cls, plan: Assessment) -> "DayGrid":
        kind, cells = plan.data.kind, defaultdict(list)
        for entry in sorted(kind.diary(plan.data.instance, plan.roster), key=lambda e: e[:4]):
            cells[entry.person, entry.start // DAY].append(entry)
        days, corner = [day for _, day in cells], kind.people.columns[0].name
        period = range(min(days, default=0), max(days, default=-1) + 1)
        return cls(corner, plan.data.tables[kind.people.name].columns[corner], period, dict(cells))

    def text(self, person: str, day: int) -> str:
        return "\n".join(entry.cell for entry in self.cells.get((person, day), ()))

    def entries_of(self, person: str) -> list[Entry]:
        return [entry for day in self.days for entry in self.cells.get((person, day), ())]

    def rows(self) -> Iterator[list[str]]:
        yield [self.corner, *(str(to_date(day)) for day in self.days)]
        for person in self.people:
            yield [*map(marked_as_text, (person, *(self.text(person, day) for day in self.days)))]
