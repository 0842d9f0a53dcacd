"""Settings as people type them."""

from collections.abc import Mapping
from contextlib import suppress

from solvers.core.dataset import KIND_KEY, Dataset
from solvers.core.errors import Fault
from solvers.core.kind import AnyKind
from solvers.core.sheet import Sheet
from solvers.core.words import listed, quoted
from storage.importers import units
from storage.importers.dates import AmbiguousError
from storage.importers.grid import plain
from storage.importers.tidy import UNKNOWN, Conventions, tidy


def with_typed_settings(data: Dataset, typed: Mapping[str, object], origin: str) -> Dataset:
    tidied = {}
    for key, value in typed.items():
        with suppress(AmbiguousError):
            key, value = _tidied(data.kind, key, str(value), UNKNOWN)
        tidied[key] = str(value)
    return data.with_settings(tidied, origin)


def tidy_settings(
    sheet: Sheet, kind: AnyKind, conventions: Conventions, faults: list[Fault], notes: list[str]
) -> Sheet:
    known, changes = {KIND_KEY, *(setting.name for setting in kind.settings)}, {}
    unused = []
    for number, row in zip(sheet.numbers, sheet.rows(), strict=True):
        try:
            key, text = _tidied(kind, row["key"] or "", row["value"] or "", conventions)
        except AmbiguousError as error:
            faults.append(Fault(str(error), sheet.source, number, "value", error.option))
            continue
        changes[number] = {**row, "key": key or None, "value": text or None}
        if key and key not in known:
            unused.append(quoted(key))
        elif (unit := units.unit_in(row["key"] or "")) != units.unit_in(key) and unit and text:
            given = f"{quoted(row['key'])} is in {unit}"
            notes.append(f"{sheet.source}: {given}, and was turned into {quoted(key)}.")
    if unused:
        noun, verb = ("settings", "are") if unused[1:] else ("setting", "is")
        names = listed(unused, most=len(unused))
        notes.append(f"{sheet.source}: the {noun} {names} {verb} kept but not used.")
    return sheet.changed(changes)


def _tidied(kind: AnyKind, key: str, text: str, conventions: Conventions) -> tuple[str, str]:
    """In clean form, as far as it can be understood."""
    in_other_words = units.meant_by(key, kind.settings)
    for setting in kind.settings:
        if plain(setting.name) == plain(key) or setting is in_other_words:
            if unit := units.unit_of(setting):
                text = units.converted(text, units.unit_in(key) or unit, unit, conventions)
            try:
                return setting.name, text.strip() and tidy(setting.type, text.strip(), conventions)
            except AmbiguousError:
                raise
            except (ValueError, OverflowError):
                return setting.name, text
    return KIND_KEY if plain(key) == KIND_KEY else key, text
