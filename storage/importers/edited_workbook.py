"""A rota's exported workbook, after someone has edited it.

It has the roster three times: in `assignments`, `Rota` and `Grid`. This is a three-way merge by
person and day, against the hidden record of what was exported. Any sheet's change counts, and two
that disagree are refused. Without that record, `Rota` counts wherever it differs.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from solvers.core.clock import DAY, day_text, to_day
from solvers.core.dataset import Dataset
from solvers.core.diary import AWAY
from solvers.core.errors import Fault, InputError, refuse
from solvers.core.sheet import Tables
from solvers.core.words import counted, did_you_mean, listed, quoted
from solvers.shifts.kind import SHIFTS
from solvers.shifts.model import Instance, Shift, build_roster, shift_row
from solvers.shifts.tables import ASSIGNMENTS
from storage.exporters import as_exported
from storage.exporters.as_exported import AS_EXPORTED, ROTA, Exported, Place, checksum
from storage.importers.grid import Grid, plain
from storage.importers.layout import Raw
from storage.importers.left_out import REPORTS
from storage.importers.matching import grids_for
from storage.importers.reading import LEFT_OUT, Reading
from storage.importers.rota_cells import CellReader, Meant
from storage.importers.rota_sheet import RotaSheet, Typed
from storage.importers.spelling import folded

_GRID = "grid"
_ANY_ABSENCE = ("leave", "away")  # What the wall calls one whose reason it keeps private.
_MOST_NAMED = 12


class _Change(NamedTuple):
    sheet: RotaSheet
    cell: Typed
    shifts: Sequence[Shift]


class EditedWorkbook:
    """It has no `sheets` if the grids are not such a workbook."""

    def __init__(self, grids: Sequence[Grid], data: Dataset, reading: Reading) -> None:
        self._data, self._reading = data, reading
        people = data.instance.employees if data.kind is SHIFTS else ()
        self._people = {employee.name: number for number, employee in enumerate(people)}
        self._record = _record_in(grids) if data.kind is SHIFTS else None
        self.sheets = [*self._sheets_in(grids)] if data.kind is SHIFTS else []
        rotas = [own.grid for own in self.sheets if plain(own.grid.name) != _GRID]
        self.others = [grid for grid in grids if grid not in rotas]
        self.is_alone = bool(rotas) and not (
            grids_for(ASSIGNMENTS, self.others, reading)
            or any(plain(grid.name) == _GRID and self._is_read(grid) for grid in self.others)
        )
        self._record = None if self.is_alone else self._record
        self.has_record = self._record is not None
        self.used: dict[str, Raw] = {}  # By grid: those whose changes were read.

    def merged(self, roster: Tables, read: Mapping[str, Raw], notes: list[str]) -> Tables:
        """`roster` is what the grids that were `read` gave."""
        if not self.sheets:
            return roster
        instance: Instance = self._data.instance
        self._rows = as_exported.by_place(roster[ASSIGNMENTS.name])
        self._shifts = {shift.row: shift for shift in build_roster(instance, roster)}
        self._reader, self._base = CellReader(instance), quoted(next(iter(read), ASSIGNMENTS.name))
        changes, faults = dict[Place, _Change](), list[Fault]()
        for sheet in (own for own in self.sheets if own.grid.name not in read):
            if self._is_read(sheet.grid):
                self._read(sheet, changes, faults, notes)
            elif self._edited(sheet):
                why = "it is hidden" if sheet.grid.is_hidden else "you chose so"
                notes.append(f"{sheet.grid.source} was left out, with its changes, since {why}.")
        refuse(faults)
        if moved := [place for place in {*self._rows, *(self._record or ())} if self._moved(place)]:
            notes.append(
                f"{self._base} was changed since the export, and those changes were read: "
                f"{listed(map(_place_text, sorted(moved)), most=_MOST_NAMED)}."
            )
        return self._with(roster, changes)

    def _sheets_in(self, grids: Sequence[Grid]) -> Iterator[RotaSheet]:
        """`Rota` is also known by its last lines, since it may have been renamed or copied."""
        has_record = self._record is not None
        theirs = {*REPORTS, plain(AS_EXPORTED), *(plain(name) for name in self._data.tables)}
        for grid in sorted(grids, key=lambda own: plain(own.name) == _GRID):
            name = plain(grid.name)
            if has_record and name in (plain(ROTA), _GRID):
                yield RotaSheet(grid, self._people)
            elif (
                name not in (*theirs, ASSIGNMENTS.name)
                and (has_record or name.startswith(plain(ROTA)))
                and self._is_read(grid)
                and (sheet := RotaSheet(grid, self._people)).has_hint
            ):
                yield sheet

    def _is_read(self, grid: Grid) -> bool:
        chosen = self._reading.tables.get(plain(grid.name))
        return chosen != LEFT_OUT and bool(chosen or not grid.is_hidden)

    def _was(self, sheet: RotaSheet, place: Place) -> str:
        """The checksum of a cell as it was exported."""
        was = (self._record or {}).get(place, Exported())
        return was.grid if plain(sheet.grid.name) == _GRID else checksum(was.rota)

    def _edited(self, sheet: RotaSheet) -> list[Typed]:
        return [
            cell
            for cell in sheet.cells()
            if not self.has_record or checksum(cell.text) != self._was(sheet, cell[:2])
        ]

    def _moved(self, place: Place) -> bool:
        """Whether `assignments` has other shifts there than it was exported with."""
        now = as_exported.checksum_of_shifts(self._rows.get(place, {}).values())
        return self._record is not None and now != self._record.get(place, Exported()).assignments

    def _read(
        self, sheet: RotaSheet, changes: dict[Place, _Change], faults: list[Fault], notes: list[str]
    ) -> None:
        source, own_faults = sheet.grid.source, sheet.faults()
        if not sheet.days and plain(sheet.grid.name) != _GRID:
            own_faults.append(Fault(f"Its row of dates is gone. {_way_out(sheet)}", source))
        taken, remarks, strangers = [], defaultdict[str, list[str]](list), set[int]()
        for cell in self._edited(sheet):
            try:
                if cell.name in self._people:
                    meant = self._take(sheet, cell, changes)
                elif cell.row in strangers or not cell.text.strip():
                    continue
                else:
                    strangers.add(cell.row)
                    raise ValueError(self._stranger(cell.name))
            except ValueError as error:
                own_faults.append(Fault(str(error), source, cell.row + 1, str(cell.day)))
                continue
            if cell[:2] in changes and changes[cell[:2]].cell is cell:
                taken.append(cell)
            for remark in (*meant.guesses, *self._of_leave(sheet, cell, meant)):
                remarks[remark].append(_cell_text(cell))
        faults += own_faults
        if taken or own_faults or self.is_alone:
            self.used[sheet.grid.name] = sheet.as_raw()
        if taken and not self.is_alone:
            named = listed(map(_cell_text, taken), most=_MOST_NAMED)
            notes.append(
                f"{source} was used, since it differs from {self._base} in "
                f"{counted(len(taken), 'cell')}: {named}."
            )
        for remark, cells in remarks.items():
            notes.append(f"{source}: {remark}: {listed(cells, most=_MOST_NAMED)}.")
        notes += (f"{source}: {remark}." for remark in (*sheet.remarks, *self._gone(sheet)))

    def _take(self, sheet: RotaSheet, cell: Typed, changes: dict[Place, _Change]) -> Meant:
        """Adds its change, if it makes one. Raises ValueError with a cause."""
        place, person = cell[:2], self._people[cell.name]
        old = sorted(self._shifts[number] for number in self._rows.get(place, ()))
        given = old
        if plain(sheet.grid.name) == _GRID:  # There, a shift with no skill serves their first.
            first = self._data.instance.employees[person].skills[0]
            given = [shift._replace(skill=first) for shift in old]
        meant = self._reader.read(cell.text, person, self._day(cell), given)
        other = changes.get(place)
        if _essence(meant.shifts) == _essence(other.shifts if other else old):
            return meant
        if other or self._moved(place):
            where = quoted(other.sheet.grid.name) if other else self._base
            raise ValueError(
                f"{_place_text(place)} was changed both here and in {where}, and they disagree. "
                + _way_out(sheet)
            )
        changes[place] = _Change(sheet, cell, meant.shifts)
        return meant

    def _day(self, cell: Typed) -> int:
        instance: Instance = self._data.instance
        return instance.day_of(to_day(cell.day) * DAY)

    def _stranger(self, name: str) -> str:
        if not name:
            return "This row has no name."
        hint = did_you_mean(name, self._people) or " Add them to `employees` first."
        return f"{quoted(name)} is not one of the people.{hint}"

    def _of_leave(self, sheet: RotaSheet, cell: Typed, meant: Meant) -> Iterator[str]:
        """A roster holds only shifts, so a change of leave does not come with it."""
        employee = self._data.instance.employees[self._people[cell.name]]
        reason = employee.absences.get(self._day(cell))
        word = folded(cell.text).removeprefix(AWAY.casefold())
        if meant.is_leave and (reason is None or word not in (folded(reason), *_ANY_ABSENCE)):
            yield (
                f"{quoted(cell.text)} was read as no shift, but the data has no such leave. "
                "For it to count, add it to `absences`"
            )
        elif not meant.is_leave and reason is not None and self._was_leave(sheet, cell[:2]):
            yield "leave that was typed over or cleared still counts, until it is out of `absences`"

    def _was_leave(self, sheet: RotaSheet, place: Place) -> bool:
        was = (self._record or {}).get(place, Exported())
        is_employed = was.rota not in ("", "–")
        return is_employed and bool(self._was(sheet, place)) and not was.assignments

    def _gone(self, sheet: RotaSheet) -> Iterator[str]:
        """A row or a column may be deleted to print less, so that removes no shift."""
        there = {cell[:2] for cell in sheet.cells()}
        period = range(self._data.instance.days)
        gone = [
            place
            for place in self._rows
            if place not in there
            and (
                self._was(sheet, place)
                if self.has_record
                else self._day(Typed(*place, "", 0, 0)) in period
            )
        ]
        if gone:
            places = listed(map(_place_text, gone), most=3)
            yield f"shifts whose row or column is gone were kept: {places}"

    def _with(self, roster: Tables, changes: Mapping[Place, _Change]) -> Tables:
        """A shift in place of another takes over its row, with its pin and any own columns."""
        sheet = roster[ASSIGNMENTS.name]
        added = [(change, shift) for change in changes.values() for shift in change.shifts]
        rows = sheet.rewriting(
            (number for place in changes for number in self._rows.get(place, ())),
            ((shift.row, shift_row(self._data.instance, shift)) for _, shift in added),
        )
        try:
            return self._data.checked_roster({**roster, ASSIGNMENTS.name: sheet.changed(rows)})
        except InputError as error:
            # Only a new shift can be at fault, so point at its cell.
            cells = {
                number: changes[row["employee"], row["start"].date()]
                for number, row in rows.items()
                if row
            }
            raise InputError(
                *(
                    Fault(f.cause, own.sheet.grid.source, own.cell.row + 1, str(own.cell.day))
                    if (own := cells.get(f.row or 0))
                    else f
                    for f in error.faults
                )
            ) from None


def _record_in(grids: Sequence[Grid]) -> dict[Place, Exported] | None:
    for grid in grids:
        if plain(grid.name) == plain(AS_EXPORTED):
            with suppress(ValueError):
                return as_exported.read_rows(grid.read(len).rows)
    return None


def _essence(shifts: Sequence[Shift]) -> list[tuple[object, ...]]:
    return [shift[:5] for shift in sorted(shifts)]


def _way_out(sheet: RotaSheet) -> str:
    return f'Mend that, or leave this sheet out (--map "{sheet.grid.name}=").'


def _place_text(place: Place) -> str:
    return f"{place[0]} on {day_text(to_day(place[1]) * DAY)}"


def _cell_text(cell: Typed) -> str:
    return f"{_place_text(cell[:2])} ({cell.address})"
