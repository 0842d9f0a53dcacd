"""Typing several tables by the conventions that they share."""

from collections.abc import Sequence

from solvers.core.dataset import Dataset
from solvers.core.errors import Fault
from solvers.core.kind import AnyKind
from solvers.core.schema import SETTINGS
from solvers.core.sheet import Sheet
from storage.importers import habits, lengths
from storage.importers.columns import typed_sheet
from storage.importers.conventions import conventions_of
from storage.importers.layout import Raw
from storage.importers.reading import Reading
from storage.importers.settings import tidy_settings


def typed_sheets(
    raws: Sequence[Raw],
    kind: AnyKind,
    reading: Reading,
    known: Dataset | None,
    faults: list[Fault],
    notes: list[str],
) -> dict[str, Sheet]:
    """Raws of one table are laid end to end."""
    for raw in (raw for raw in raws if raw.days_later):
        habits.with_serials_as_dates(raw, kind, notes)
    conventions, sheets = conventions_of(raws, reading, known, notes), dict[str, Sheet]()
    for raw in raws:
        habits.straighten(raw, conventions.dates, notes)
        own = conventions._replace(is_european=raw.separator == ";")
        lengths.in_own_units(raw, own, faults, notes)
        misfits: list[Fault] = []
        sheet = typed_sheet(raw.table, raw.columns, raw.numbers, raw.source, misfits, own)
        faults += lengths.with_advice(raw, misfits)
        if raw.table == SETTINGS:
            sheet = tidy_settings(sheet, kind, own, faults, notes)
        if before := sheets.get(raw.table.name):
            sound = sheet.changed(
                {fault.row: None for fault in faults if fault.file == raw.source and fault.row}
            )
            sheet = before.changed(dict(enumerate(sound.rows(), before.next_number)))
        sheets[raw.table.name] = sheet
    return sheets
