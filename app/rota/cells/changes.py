"""What an entry or a drag changes, in the roster and in the data, and how it would look."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import count

from app.rota import days_off
from app.rota.cells.absences import with_absences
from app.rota.cells.entries import Away, Wish
from app.rota.headcounts import Count
from app.rota.month import Cell, Month, Place
from solvers.core.score import Change
from solvers.core.sheet import Patch, Row, merged, patched
from solvers.shifts.edits import Edit
from solvers.shifts.model import Shift, shift_row
from solvers.shifts.scoring.views import Line

OTHER_HOURS = "Other hours"  # The shift type for times that no other has.
_MOST_CELLS_SCORED_IN_FULL = 1500


@dataclass
class CellChanges:
    """It is filled in first, and then only read."""

    month: Month
    title: str = ""
    remarks: list[str] = field(default_factory=list)
    removed: list[Shift] = field(default_factory=list)
    added: list[Shift] = field(default_factory=list)
    of_a_new_type: list[Shift] = field(default_factory=list)  # That is OTHER_HOURS.
    days_off: dict[Place, bool] = field(default_factory=dict)
    absences: dict[Place, Away | None] = field(default_factory=dict)
    wishes: dict[Place, Wish | None] = field(default_factory=dict)

    @property
    def edit(self) -> Edit:
        same = {*self.removed} & {*self.added}
        return Edit(*([s for s in own if s not in same] for own in (self.removed, self.added)))

    @property
    def changes_rules(self) -> bool:
        return bool(self.absences or self.wishes or self.of_a_new_type)

    def roster_patch(self) -> Patch:
        instance, edit = self.month.instance, self.edit
        written = [(shift.row, shift_row(instance, shift)) for shift in edit.added]
        written += [
            (shift.row, shift_row(instance, shift) | {"rule": OTHER_HOURS})
            for shift in self.of_a_new_type
        ]
        sheet = self.month.assessment.tables["assignments"]
        return merged({"assignments": sheet.rewriting((s.row for s in edit.removed), written)})

    def data_patch(self) -> Patch:
        month, tables = self.month, self.month.assessment.data.tables
        away = defaultdict[str, dict[date, Away | None]](dict)
        for (person, day), own in self.absences.items():
            away[month.name(person)][month.date(day)] = own
        off, before = dict[str, set[date]](), days_off.pinned_days_off(tables["totals"])
        for (person, day), is_pinned in self.days_off.items():
            days = off.setdefault(month.name(person), before.get(month.name(person), set()))
            (days.add if is_pinned else days.discard)(month.date(day))
        new_type = {"rule": OTHER_HOURS, "by_hand": True}
        return merged(
            with_absences(tables["absences"], away),
            days_off.with_days_off(tables["totals"], off),
            {"requests": self._requests()},
            {"shift_rules": {tables["shift_rules"].next_number: new_type}}
            if self.of_a_new_type
            else {},
        )

    @cached_property
    def change(self) -> Change | None:
        """None where it changes the data of a rota that is too large to score at each key."""
        if self.changes_rules:
            return self._change_in_full()
        change = self.month.editor.change(self.edit)
        released = {self.month.name(p) for (p, _), pinned in self.days_off.items() if not pinned}
        broken = (
            own
            for own in change.broken
            if not (own.work in released and days_off.NAME in own.message)
        )
        return replace(change, broken=tuple(broken))

    @cached_property
    def lines(self) -> dict[int, Line]:
        return {line.number: line for line in self.month.editor.lines_after(self.edit)}

    @cached_property
    def cells(self) -> dict[int, dict[int, Cell]]:
        """The rows that it changes, as they would be."""
        rows = {person: self.month.cells_of(line) for person, line in self.lines.items()}
        for (person, day), is_pinned in self.days_off.items():
            row = rows.setdefault(person, dict(self.month.cells(person)))
            cell = row.get(day, Cell())
            row[day] = cell._replace(is_pinned=is_pinned or bool(cell.text), is_broken=False)
        return rows

    @cached_property
    def headcounts(self) -> Mapping[int, Mapping[int, Count]]:
        return self.month.headcounts.after(self.edit)

    def _change_in_full(self) -> Change | None:
        shown, instance = self.month.assessment, self.month.instance
        if len(instance.employees) * instance.days > _MOST_CELLS_SCORED_IN_FULL:
            return None
        data = replace(shown.data, tables=patched(shown.data.tables, self.data_patch()))
        after = data.assess(patched(shown.tables, self.roster_patch()))
        return Change.between(shown.score, after.score)

    def _requests(self) -> dict[int, Row | None]:
        """A wish replaces those of its cell, but one may wish against several shift types."""
        month, sheet = self.month, self.month.assessment.data.tables["requests"]
        by_cell = {(month.name(p), month.date(d)): own for (p, d), own in self.wishes.items()}
        names = [own.name for own in month.instance.rules]
        changes: dict[int, Row | None] = {}
        for number, name, day, type, wanted in sheet.records("employee", "day", "rule", "wanted"):
            if (name, day) in by_cell and not _can_join(by_cell[name, day], type, wanted, names):
                changes[number] = None
        numbers = count(sheet.next_number)
        for (name, day), wish in by_cell.items():
            if wish:
                type = None if wish.type is None else names[wish.type]
                cells = {"rule": type, "wanted": wish.wanted, "weight": float(wish.weight)}
                changes[next(numbers)] = {"employee": name, "day": day, **cells}
        return changes


def _can_join(new: Wish | None, type: str | None, wanted: bool, names: Sequence[str]) -> bool:
    if not new or new.wanted or wanted or new.type is None or type is None:
        return False
    return type != names[new.type]
