"""From grids to a kind's checked tables. This is the one path for every kind and container."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from solvers.core.cells import LIST
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError, refuse
from solvers.core.kind import AnyKind
from solvers.core.references import columns_of
from solvers.core.schema import SETTINGS, Table
from solvers.core.sheet import Sheet, Tables, blank_tables
from solvers.core.words import closest, listed, quoted
from solvers.shifts.kind import SHIFTS
from storage.importers import habits, left_out, matrices, omissions, roster_grid, skills, unused
from storage.importers.broken import broken_cells, with_marks_off, without_rows_of_errors
from storage.importers.edited_workbook import EditedWorkbook
from storage.importers.grid import Grid, plain
from storage.importers.layout import Raw, laid_out, missing_columns, tall_rows
from storage.importers.matching import DEMAND, grids_for, hidden_grids_for, kind_of, skill_in_name
from storage.importers.newcomers import Newcomers, has_header_of, is_as_released, with_names_as_who
from storage.importers.reading import Reading
from storage.importers.sheets import typed_sheets
from storage.importers.spelling import doubtful_names, harmonised, respelled
from storage.importers.tidy import tidy

ResultT = TypeVar("ResultT")
_MISSPELLING = 0.85


@dataclass
class Import:
    """One attempt. Afterwards, whether it failed or not, it knows what it made of each grid."""

    grids: Sequence[Grid]
    origin: str
    reading: Reading
    notes: list[str]
    kind: AnyKind | None = None
    found: dict[str, Raw] = field(default_factory=dict)  # By grid, before any reshaping.
    _faults: list[Fault] = field(default_factory=list)
    _raws: list[Raw] = field(default_factory=list)
    _broken: list[Fault] = field(default_factory=list)

    def dataset(self) -> Dataset:
        data = self._instance(with_roster=False)
        return replace(data, notes=tuple(dict.fromkeys(self.notes)))

    def dataset_with_any_roster(self) -> tuple[Dataset, Tables | None]:
        """Where there is an `assignments` beside the instance's tables, that is a roster."""
        data, roster = self._instance(with_roster=True), None
        if grids_for(data.kind.roster_tables[0], self.grids, self.reading):
            free = [grid for grid in self.grids if grid.name not in self.found]
            own = Import(free, self.origin, self.reading, self.notes)
            try:
                roster = own._roster(data)
            finally:
                self.found |= own.found
        return replace(data, notes=tuple(dict.fromkeys(self.notes))), roster

    def roster(self, data: Dataset) -> Tables:
        try:
            return self._roster(data)
        finally:
            read = {sheet.source for sheet in data.tables.values()}  # They may share a workbook.
            rest = [g for g in self.grids if g.name not in self.found and g.source not in read]
            self.notes[:0] = left_out.beside_roster(rest, self.grids, data.kind, self.reading)

    def unfolded_headers(self, found: Raw) -> set[str]:
        """Those over a matrix's cells, which are read without being columns."""
        raws = (raw for raw in self._raws if raw.source == found.source)
        return {title for raw in raws for _, title in raw.origins.values()}

    @staticmethod
    def tables_of(kind: AnyKind) -> list[Table]:
        """Those that an instance's grids can be."""
        return [*kind.tables, *filter(None, [skills.skills_table(kind.people)]), SETTINGS]

    def _instance(self, with_roster: bool) -> Dataset:
        """It starts again whenever the faults show a column or a sheet to be the user's own."""
        self.kind = kind = kind_of(self.grids, self.reading, self.origin)
        newcomers, first_notes = Newcomers(self.reading, self.reading), len(self.notes)
        while True:
            attempt = Import(self.grids, self.origin, newcomers.reading, self.notes)
            try:
                data = attempt._dataset(kind, newcomers, with_roster)
                break
            except InputError as error:
                # A broken cell says nothing of whose its column is.
                broken = {*attempt._broken}
                misfits = [fault for fault in error.faults if fault not in broken]
                if kind is not SHIFTS or not newcomers.set_aside(attempt.found, misfits):
                    self.notes += newcomers.notes
                    raise
                del self.notes[first_notes:]
            finally:
                self.found, self._raws = attempt.found, attempt._raws
        self.notes += left_out.idle_mappings(self.grids, self.found, kind, self.reading)
        self.notes += (*newcomers.remarks(self.found), *doubtful_names(data.tables))
        return data

    def _roster(self, data: Dataset) -> Tables:
        self.kind = data.kind
        book = EditedWorkbook(self.grids, data, self.reading)
        roster = data.blank_roster() if book.is_alone else self._as_tables(data, book.others)
        is_grid = book.is_alone or any(raw.origins for raw in self._raws)
        if not (is_grid or book.has_record):
            self.notes += left_out.edited_grids(self.grids, data, roster)
        try:
            return book.merged(roster, self.found, self.notes)
        finally:
            self.found |= book.used
            self._raws += book.used.values()

    def _as_tables(self, data: Dataset, grids: Sequence[Grid]) -> Tables:
        kind = data.kind
        tables = {table.name: _relaxed(table) for table in kind.roster_tables}
        raws = self._lay_out([*tables.values()], grids)
        for raw in [raw for raw in raws if raw.table.name == "assignments"]:
            if (
                len(made := roster_grid.unfolded(raw, data, tables, self._faults)) > 1
                or made[0] is not raw
            ):
                raws = made
        sheets = respelled(self._typed(raws, kind, data), data.tables)
        self._remark(kind, {})
        return self._checked(lambda: self._completed(data, sheets))

    def _dataset(self, kind: AnyKind, newcomers: Newcomers, with_roster: bool) -> Dataset:
        raws = self._lay_out(self.tables_of(kind), self.grids)
        newcomers.rename_own_keys(raws)
        with_names_as_who(raws, self.notes)
        for raw in raws:
            matrices.unfold(raw, self.notes)
        raws = self._with_skills(kind, raws)
        omissions.require_what_is_missed(raws)
        rest = [grid for grid in self.grids if grid.name not in self.found]
        if with_roster and grids_for(kind.roster_tables[0], rest, self.reading):
            taken = {g.name for t in kind.roster_tables for g in grids_for(t, rest, self.reading)}
            rest = [grid for grid in rest if grid.name not in taken]
        set_aside = self.reading.tables.keys() - newcomers.by_hand.tables.keys()
        asked = {fault.file for fault in self._faults}
        rest = [g for g in rest if plain(g.name) not in set_aside and g.source not in asked]
        self.notes += left_out.beside_instance(rest, self.grids, self.found, kind, self.reading)
        self.notes += omissions.remarks(raws)
        sheets = self._typed(raws, kind, None)
        self._remark(kind, newcomers.own_columns)
        spelled = harmonised(respelled(sheets, sheets))
        return self._checked(lambda: Dataset.checked(kind, spelled, self._faults))

    def _remark(self, kind: AnyKind, told: Mapping[str, Sequence[str]]) -> None:
        """Once the tables have their last shape, it is known which columns are not used."""
        for found in self.found.values():
            raws = [raw for raw in self._raws if raw.source == found.source]
            spare = [name for raw in raws for name in (*raw.extras, *raw.dropped)]
            self._broken += (*broken_cells(found, spare), *tall_rows(found, spare))
            for raw in (raw for raw in raws if raw.table == found.table and not raw.missing):
                self.notes += filter(None, [unused.remark(raw, kind, told.get(raw.source, ()))])

    def _lay_out(self, tables: Sequence[Table], grids: Sequence[Grid]) -> list[Raw]:
        matches = {table.name: grids_for(table, grids, self.reading) for table in tables}
        spare = [
            grid
            for grid in grids
            if not (grid.is_hidden or any(grid in found for found in matches.values()))
        ]
        if matches.get("assignments") == [] and (
            len(spare) == 1 or (spare := [g for g in spare if plain(g.name) in ("grid", "roster")])
        ):
            matches["assignments"] = spare[:1]
        lacking = []
        for table in tables:
            found = matches[table.name]
            if len(found) > 1 and not all(map(skill_in_name, found)):
                both = listed(grid.source for grid in found)
                self._faults.append(Fault(f"{both} hold the same table. Keep one.", self.origin))
            elif found:
                for grid in found:
                    self._read(grid, table)
            elif hidden := hidden_grids_for(table, grids, self.reading):
                self._faults += (left_out.hidden_doubt(grid, table) for grid in hidden)
            elif near := closest(
                table.name,
                (g.name for g in spare if self._may_be_misnamed(g, table)),
                _MISSPELLING,
            ):
                cause = f"{quoted(near)} is not a table. Did you mean {quoted(table.name)}?"
                self._faults.append(Fault(cause, self.origin))
            elif not (table.optional or any(map(matches.get, table.unless))):
                lacking.append(table)
        raws = {raw.table.name: raw for raw in self.found.values()}
        for table in lacking:
            cause = f"The table {quoted(table.name)} is missing ({table.name}.csv, or a sheet)."
            if not table.unless:
                self._faults.append(Fault(cause, self.origin))
            elif is_as_released(raws):  # Otherwise, rules alone may say what is worked.
                others = listed(map(quoted, table.unless), "or")
                self._faults.append(Fault(f"{cause} {others} would do instead.", self.origin))
        return [*map(with_marks_off, self.found.values())]

    def _may_be_misnamed(self, grid: Grid, table: Table) -> bool:
        return bool(
            plain(grid.name) not in self.reading.tables
            and closest(table.name, [grid.name], _MISSPELLING)
            and has_header_of(table, grid, self.reading)
        )

    def _read(self, grid: Grid, table: Table) -> None:
        if grid.is_hidden:
            self.notes.append(f"{grid.source} is hidden, and was read because it is mapped.")
        try:
            self.found[grid.name] = laid_out(
                grid, table, self.reading.columns.get(table.name, {}), self._faults
            )
        except InputError as error:
            self._faults.extend(error.faults)

    def _with_skills(self, kind: AnyKind, raws: list[Raw]) -> list[Raw]:
        """Demand by the hour and lists of skills each lean on the other for what they leave out."""
        by_name, table = {raw.table.name: raw for raw in raws}, skills.skills_table(kind.people)
        if not table or not (people := by_name.get(kind.people.name)):
            return raws
        named = {grid.source: skill_in_name(grid) for grid in self.grids}
        wanted = {*filter(None, named.values())}
        for sheet, column in columns_of(
            blank_tables(kind.tables[1:]), (kind.people.name, "skills")
        ):
            cells = {
                cell
                for raw in raws
                if raw.table == sheet.table
                for cell in raw.columns.get(column.name, ())
            }
            wanted.update(name for cell in cells for name in LIST.parse(tidy(LIST, cell)))
        matrix = by_name.get(table.name) or skills.split_off_skills(people, wanted, table)
        if matrix:
            matrices.unfold(matrix, self.notes)
            self._raws.append(matrix)
            self._faults += missing_columns(matrix)
            if not matrix.missing:
                skills.add_skills(people, matrix, self._faults)
        held = {
            name
            for cell in {*people.columns.get("skills", ())}
            for name in LIST.parse(tidy(LIST, cell))
        }
        for raw in (raw for raw in raws if raw.table.name == DEMAND):
            matrices.unfold_demand(
                raw, named[raw.source] or (min(held) if len(held) == 1 else None)
            )
        return [raw for raw in raws if raw is not matrix]

    def _typed(self, raws: list[Raw], kind: AnyKind, known: Dataset | None) -> dict[str, Sheet]:
        self._raws += raws
        for raw in raws:
            without_rows_of_errors(raw)
            habits.without_totals(raw, self.notes)
            habits.without_false_decimals(raw, self.notes)
        whole = [raw for raw in raws if raw.columns and not raw.missing]
        self._faults += (fault for raw in raws for fault in missing_columns(raw))
        return typed_sheets(whole, kind, self.reading, known, self._faults, self.notes)

    def _completed(self, data: Dataset, sheets: Tables) -> Tables:
        given = data.checked_roster(sheets, self._faults)
        whole = data.kind.complete(data.instance, data.tables, given)
        roster = {t.name: replace(whole[t.name], table=t) for t in data.kind.roster_tables}
        for sheet in roster.values():
            blanks = (
                (n, c)
                for c in sheet.table.columns
                if not c.optional
                for n, cell in sheet.records(c.name)
                if cell is None
            )
            refuse(
                sheet.fault(
                    n, c.name, f"Its {c.name} is not given, and does not follow from the rest."
                )
                for n, c in blanks
            )
        filled = [
            f"{name}.{c}" if len(given[name]) else name
            for name in roster
            for c in roster[name].columns
            if roster[name].columns[c] != given[name].columns[c]
        ]
        if filled and not any(raw.origins for raw in self._raws):
            what = listed(map(quoted, dict.fromkeys(filled)))
            self.notes.append(f"The roster left out {what}, so that was worked out.")
        return data.checked_roster(roster)

    def _checked(self, check: Callable[[], ResultT]) -> ResultT:
        """Faults point into matrices at their cells, and each doubt is raised once."""
        try:
            result = check()
        except InputError as error:
            faults = error.faults
        else:
            refuse(self._broken)
            return result
        origins = {
            (raw.source, number): origin
            for raw in self._raws
            for number, origin in raw.origins.items()
        }
        doubts = {(f.file, f.row, f.column): f for f in faults if f.option}
        firsts = {fault.option: fault for fault in reversed(doubts.values())}
        told = []
        for fault in (
            f
            for f in faults
            if f is firsts.get(f.option) or (f.file, f.row, f.column) not in doubts
        ):
            row, column = origins.get((fault.file or "", fault.row or 0), (fault.row, fault.column))
            cause = (
                f"{fault.cause} Say which, with {fault.option}." if fault.option else fault.cause
            )
            told.append(replace(fault, cause=cause, row=row, column=column))
        # What else is wrong with a broken cell only follows from that.
        titles = {raw.source: raw.titles for raw in self.found.values()}
        broken = {
            (fault.file, fault.row, column)
            for fault in self._broken
            for column in (fault.column, titles[fault.file or ""][fault.column or ""])
        }
        told = [fault for fault in told if (fault.file, fault.row, fault.column) not in broken]
        raise InputError(*self._broken, *dict.fromkeys(told))


def _relaxed(table: Table) -> Table:
    """With only its assignments required, and of those only what does not follow."""
    columns = tuple(replace(c, optional=True) if c.derived else c for c in table.columns)
    return replace(table, columns=columns, optional=table.name != "assignments")
