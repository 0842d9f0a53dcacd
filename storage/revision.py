"""Changing an instance by hand. What is typed but cannot be used yet is kept as a draft row.

The data in force is always sound: a row with a draft keeps its last sound contents until the draft
passes, which a change to another row may bring about.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from solvers.core.cells import LIST
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.labels import either, marked, worded
from solvers.core.references import Renaming, columns_of, left_dangling, renamed, renamings_in
from solvers.core.sheet import Patch, Row, merged, patched
from solvers.core.words import counted, listed, quoted
from storage.importers.layout import Raw
from storage.importers.reading import AS_FOUND
from storage.importers.sheets import typed_sheets
from storage.importers.spelling import respelled

Place = tuple[str, int]
"""A table, and the number of a row."""
Texts = Mapping[str, str]
"""A row as it was typed, by column."""
Drafts = Mapping[Place, Texts]

_MOST_TRIALS = 30  # Of finding which draft a fault in another row is due to.


@dataclass(frozen=True)
class Working:
    """`faults` say why each draft is not in force."""

    data: Dataset
    drafts: Drafts = field(default_factory=dict)
    faults: Mapping[Place, Sequence[Fault]] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, data: Dataset, drafts: Drafts) -> Self:
        """Sheets are named for their tables, so that a fault can be traced to one."""
        tables = {name: replace(sheet, source=name) for name, sheet in data.tables.items()}
        data = replace(data, tables=tables)
        faults = _Settling(data, drafts).faults
        # An earlier version may have refused what this one allows.
        cause = "This was refused when it was typed. The next change in the window will take it."
        return cls(data, drafts, {own: faults.get(own, [Fault(cause, *own)]) for own in drafts})

    def texts(self, table: str, number: int) -> Texts:
        if draft := self.drafts.get((table, number)):
            return draft
        sheet = self.data.tables[table]
        return {
            name: "" if cell is None else sheet.table.column(name).type.format(cell)
            for name, cell in (sheet.row(number) or {}).items()
        }

    def numbers(self, table: str) -> Sequence[int]:
        own = self.data.tables[table].numbers
        drafted = [number for name, number in self.drafts if name == table]
        return sorted({*own, *drafted}) if drafted else own

    def next_number(self, table: str) -> int:
        return max([self.data.tables[table].next_number - 1, *self.numbers(table)[-1:]]) + 1


class Revision(NamedTuple):
    after: Working
    patch: Patch
    renamings: Sequence[Renaming] = ()


def typing(working: Working, cells: Drafts) -> Revision:
    """Put these texts into their cells."""
    typed = {place: {**working.texts(*place), **texts} for place, texts in cells.items()}
    drafts = {
        (table, number): texts
        for (table, number), texts in {**working.drafts, **typed}.items()
        if "".join(texts.values()).strip() or working.data.tables[table].row(number)
    }
    return _settled(working.data, drafts, {}, ())


def removing(working: Working, table: str, numbers: Collection[int]) -> Revision:
    """Rows that cannot do without these go too."""
    patch = {table: dict.fromkeys(numbers)}
    gone = merged(patch, left_dangling(patched(working.data.tables, patch)))
    drafts = {
        (name, number): texts
        for (name, number), texts in working.drafts.items()
        if gone.get(name, {}).get(number, True)
    }
    return _settled(working.data, drafts, gone, ())


def renaming(working: Working, names: Renaming) -> Revision:
    in_lists = any(
        column.type is LIST for _, column in columns_of(working.data.tables, names.source)
    )
    if in_lists and any(mark in new for new in names.names.values() for mark in ";,|"):
        raise InputError(Fault("A name in a list cannot have `;`, `,` or `|` in it."))
    return _settled(working.data, working.drafts, renamed(working.data.tables, names), [names])


def refreshing(working: Working, fresh: Dataset) -> Revision:
    """All the data, and any drafts, give way to this."""
    if fresh.kind is not working.data.kind:
        kinds = f"{quoted(fresh.kind.name)}, and the project {quoted(working.data.kind.name)}"
        raise InputError(Fault(f"These tables are of the kind {kinds}."))
    patch = {}
    for name, sheet in working.data.tables.items():
        old, new = (
            dict(zip(own.numbers, own.rows(), strict=True)) for own in (sheet, fresh.tables[name])
        )
        patch[name] = {
            number: new.get(number) for number in {*old, *new} if old.get(number) != new.get(number)
        }
    return _settled(working.data, {}, merged(patch), ())


def losses(data: Dataset, fresh: Dataset) -> list[str]:
    """A refresh also empties the tables that were filled in the window alone."""
    emptied = [
        f"{either(quoted(name), quoted(sheet.table.title))} ({counted(len(sheet), 'row')})"
        for name, sheet in data.tables.items()
        if len(sheet) and name in fresh.tables and not len(fresh.tables[name])
    ]
    said = f"A refresh empties {listed(emptied, most=len(emptied))}, which these files lack."
    return [worded(said)] if emptied else []


def patching(working: Working, patch: Patch) -> Revision:
    """New rows are numbered past any drafts."""
    shifted = {}
    for table, changes in patch.items():
        first_new = working.data.tables[table].next_number
        later = working.next_number(table) - first_new
        shifted[table] = {n + later * (n >= first_new): row for n, row in changes.items()}
    return _settled(working.data, working.drafts, shifted, ())


def _settled(
    data: Dataset, drafts: Drafts, patch: Patch, renamings: Sequence[Renaming]
) -> Revision:
    """`patch` must be sound, or this raises."""
    found = _Settling(_checked(data, patch) if patch else data, drafts)
    after = Working(found.data, {place: drafts[place] for place in found.faults}, found.faults)
    return Revision(after, merged(patch, found.patch), [*renamings, *found.renamings])


def _checked(data: Dataset, patch: Patch) -> Dataset:
    return Dataset.checked(data.kind, patched(data.tables, patch))


class _Settling:
    """Puts in force as many drafts as can be."""

    def __init__(self, data: Dataset, drafts: Drafts) -> None:
        self.data, self.patch, self.renamings = data, merged(), list[Renaming]()
        self.faults: dict[Place, list[Fault]] = {}
        self._trials_left = _MOST_TRIALS
        rows = self._parsed(drafts)
        while rows:
            self._admit(rows)
            waiting = {place: row for place, row in rows.items() if place in self.faults}
            if len(waiting) == len(rows):
                break
            rows = waiting

    def _parsed(self, drafts: Drafts) -> dict[Place, Row]:
        by_table = defaultdict[str, dict[int, Texts]](dict)
        for (table, number), texts in sorted(drafts.items()):
            by_table[table][number] = texts
        raws, faults = [], list[Fault]()
        for table, rows in by_table.items():
            sheet = self.data.tables[table]
            columns: dict[str, Sequence[str]] = {
                name: [row.get(name, "") for row in rows.values()] for name in sheet.columns
            }
            raws.append(Raw(sheet.table, table, list(rows), columns, own_columns_stay=True))
        sheets = typed_sheets(raws, self.data.kind, AS_FOUND, self.data, faults, []) if raws else {}
        self._blame(faults, drafts)
        return {
            (table, number): row
            for table, sheet in respelled(sheets, self.data.tables).items()
            for number, row in zip(sheet.numbers, sheet.rows(), strict=True)
            if (table, number) not in self.faults
        }

    def _admit(self, rows: Mapping[Place, Row]) -> None:
        for place in rows:
            self.faults.pop(place, None)
        while rows:
            try:
                self._apply(rows)
                return
            except InputError as error:
                faults = error.faults
            if not self._blame(faults, rows):
                self._search_for_cause(rows, faults)
                return
            rows = {place: row for place, row in rows.items() if place not in self.faults}

    def _apply(self, rows: Mapping[Place, Row]) -> None:
        patch = merged(*({table: {number: row}} for (table, number), row in rows.items()))
        renamings = renamings_in(self.data.tables, patch)
        patch = merged(patch, renamed(patched(self.data.tables, patch), *renamings))
        self.data = _checked(self.data, patch)
        self.patch = merged(self.patch, patch)
        self.renamings += renamings

    def _blame(self, faults: Sequence[Fault], places: Collection[Place]) -> bool:
        own = [fault for fault in faults if (fault.file, fault.row) in places]
        for fault in own:
            self.faults.setdefault((fault.file or "", fault.row or 0), []).append(fault)
        return bool(own)

    def _search_for_cause(self, rows: Mapping[Place, Row], faults: Sequence[Fault]) -> None:
        """The faults show in other rows, so halve these until one is found to bring them about."""
        places, self._trials_left = list(rows), self._trials_left - 1
        if len(places) > 1 and self._trials_left > 0:
            for half in (places[: len(places) // 2], places[len(places) // 2 :]):
                self._admit({place: rows[place] for place in half})
            return
        for table, number in places:
            before = self.data.tables[table].row(number) or {}
            changed = (
                name for name, cell in rows[table, number].items() if cell != before.get(name)
            )
            column = faults[0].column if faults[0].file == table else next(changed, None)
            self.faults[table, number] = [
                Fault(f"It clashes with {marked(str(faults[0]))}", table, number, column)
            ]
