"""An instance as its tables, and a roster judged against it."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any, Self

from solvers.core.cautions import Caution, Effect
from solvers.core.checks import check_tables
from solvers.core.clock_changes import lost_rows
from solvers.core.errors import Fault, InputError, refuse
from solvers.core.kind import AnyKind, Settings
from solvers.core.labels import marked, worded
from solvers.core.method import Method
from solvers.core.pins import only_pins
from solvers.core.schema import OWN, SETTINGS, Column
from solvers.core.score import Score, Violation
from solvers.core.sheet import Patch, Sheet, Tables, blank_tables, patched
from solvers.core.strays import find_strays
from solvers.core.words import closest, did_you_mean, listed, quoted

KIND_KEY = "kind"
_MOST_CONFLICTS = 20
_MISSPELLING = 0.85  # How like a setting's name another key must be to count as a slip.


@dataclass(frozen=True)
class Dataset:
    """Every declared table of a kind, `settings` included. `notes` are an importer's remarks.

    `usual` is the dataset as it is stored, if this is a copy with other settings.
    """

    kind: AnyKind
    tables: Tables = field(repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    set_aside: tuple[str, ...] = field(default=(), compare=False)  # Why a plan's settings were.
    usual: "Dataset | None" = field(default=None, compare=False, repr=False)

    @classmethod
    def checked(cls, kind: AnyKind, tables: Tables, faults: Iterable[Fault] = ()) -> Self:
        """Raise every fault in the tables, with those that an importer already found."""
        dataset = cls(kind, blank_tables((SETTINGS, *kind.tables)) | dict(tables))
        dataset = dataset._with_setting_rows({KIND_KEY: kind.name})
        found = [*faults, *check_tables(tables, tables), *dataset._setting_faults()]
        refuse([*found, *kind.check(_sound_rows(dataset.tables, found), dataset.settings)])
        return dataset

    @classmethod
    def blank(cls, kind: AnyKind, today: date) -> Self:
        """With no rows. Any period starts on the next Monday."""
        settings = kind.routines.first_settings(today + timedelta(7 - today.weekday()))
        rows = ({"key": key, "value": text} for key, text in settings.items())
        return cls.checked(kind, {SETTINGS.name: Sheet.from_rows(SETTINGS, rows)})

    @cached_property
    def settings(self) -> Settings:
        written = {key: text for _, key, text in self.tables[SETTINGS.name].records("key", "value")}
        return {
            setting.name: _setting_value(setting, written.get(setting.name))
            for setting in self.kind.settings
        }

    @cached_property
    def written_settings(self) -> dict[str, str]:
        """The settings in force, defaults included."""
        return {
            setting.name: setting.type.format(self.settings[setting.name])
            for setting in self.kind.settings
            if self.settings[setting.name] is not None
        }

    @property
    def own_settings(self) -> dict[str, str]:
        """Those that differ from the stored ones. A plan keeps these, and follows the rest."""
        own, usual = self.written_settings, (self.usual or self).written_settings
        return {key: own.get(key, "") for key in usual | own if own.get(key) != usual.get(key)}

    @cached_property
    def instance(self) -> Any:
        return self.kind.build_instance(self.tables, self.settings)

    @cached_property
    def cautions(self) -> list[Caution]:
        """The gravest come first."""
        found = self.kind.cautions(self.instance, self.tables, self.settings)
        return sorted(found, key=lambda caution: -caution.effect)

    def require_solvable(self) -> None:
        refuse(Fault(own.text) for own in self.cautions if own.effect is Effect.NO_SOLVING)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.set_aside, *(caution.warning for caution in self.cautions))

    @cached_property
    def digest(self) -> str:
        """Changes when the data does, apart from its settings."""
        sheets = (self.tables[table.name] for table in self.kind.tables)
        return hashlib.sha256("".join(s.digest for s in sheets if len(s)).encode()).hexdigest()

    def with_settings(self, texts: Mapping[str, str], origin: str | None = None) -> Self:
        """A copy with these settings replaced. Faults name `origin` as their file."""
        if all(self.written_settings.get(key) == text for key, text in texts.items()):
            return self
        declared = {setting.name: setting for setting in self.kind.settings}
        offered = f" The settings are {listed(map(quoted, declared), most=len(declared))}."
        causes = [
            _setting_fault(declared[key], text)
            if key in declared
            else f"{quoted(key)} is not a setting.{did_you_mean(key, declared) or offered}"
            for key, text in texts.items()
        ]
        refuse(Fault(cause, origin) for cause in causes if cause)
        outdated = (declared[key].instead for key, text in texts.items() if text)
        blanks = {key: "" for key in outdated if key and key in self.written_settings}
        changed = self._with_setting_rows({**blanks, **texts})
        refuse(
            Fault(fault.cause, origin) if fault.file == self.tables[SETTINGS.name].source else fault
            for fault in (
                *changed._setting_faults(),
                *self.kind.check(changed.tables, changed.settings),
            )
        )
        return replace(changed, usual=self.usual or self)

    def has_settings(self, written: Mapping[str, str]) -> bool:
        """Whether just these are in force, any that they lack being at their defaults."""
        return self.settings == {
            setting.name: _setting_value(setting, written.get(setting.name))
            for setting in self.kind.settings
        }

    def for_plan(self, settings: Mapping[str, str]) -> Self:
        """With a plan's own settings or, if the data no longer allows those, its weights alone."""
        try:
            return self.with_settings(settings)
        except InputError as error:
            weights = {term.weight for term in self.kind.terms}
            kept = self.with_settings(
                {key: text for key, text in settings.items() if key in weights}
            )
            why = worded(f"The plan's own settings were set aside. {marked(str(error))}")
            return replace(kept, set_aside=(why,))

    def method(self, name: str) -> Method:
        return self.kind.method(name).suited_to(self.instance)

    def blank_roster(self) -> Tables:
        return blank_tables(self.kind.roster_tables)

    def checked_roster(self, tables: Tables, faults: Iterable[Fault] = ()) -> Tables:
        tables = {t.name: tables[t.name] for t in self.kind.roster_tables if t.name in tables}
        lost = lost_rows(tables, self.settings["timezone"])
        refuse([*faults, *check_tables(tables, self.tables), *lost])
        return {**self.blank_roster(), **tables}

    def assess(self, tables: Tables) -> "Assessment":
        strays, problems = find_strays(tables, self.tables)
        roster = self.kind.build_roster(self.instance, patched(tables, strays))
        score = self.kind.score(self.instance, roster)
        is_partial = any(caution.effect for caution in self.cautions)
        score = replace(score, violations=(*problems, *score.violations), is_partial=is_partial)
        return Assessment(self, tables, roster, score, strays)

    def _with_setting_rows(self, texts: Mapping[str, str]) -> Self:
        sheet = self.tables[SETTINGS.name]
        for key, text in texts.items():
            number = next((n for n, name in sheet.records("key") if name == key), sheet.next_number)
            row = {**(sheet.row(number) or {}), "key": key, "value": text or None}
            sheet = sheet.changed({number: row})
        return replace(self, tables={**self.tables, SETTINGS.name: sheet})

    def _setting_faults(self) -> Iterator[Fault]:
        sheet = self.tables[SETTINGS.name]
        declared = {setting.name: setting for setting in self.kind.settings}
        for name, setting in declared.items():
            if not setting.optional and name not in sheet.columns["key"]:
                cause = (
                    f"The setting {setting.cite()} is missing; it must be {setting.type.expected}."
                )
                yield sheet.fault(None, None, cause)
        rows = {key: (number, text) for number, key, text in sheet.records("key", "value")}
        for pair in {tuple(sorted((s.name, s.instead))) for s in declared.values() if s.instead}:
            if not any(rows[key][1] for key in pair if key in rows):
                place = next((rows[key][0] for key in pair if key in rows), None)
                names = listed((declared[key].cite() for key in pair), "or")
                cause = f"The setting {names} is missing; give one."
                yield sheet.fault(place, "value" if place else None, cause)
        for number, key, text in sheet.records("key", "value"):
            if key in declared:
                if wrong := _setting_fault(declared[key], text):
                    yield sheet.fault(number, "value", wrong)
            elif key and (meant := meant_setting(key, declared)):
                cause = f"{quoted(key)} is not a setting. Did you mean {quoted(meant)}?"
                yield sheet.fault(number, "key", cause)


@dataclass(frozen=True)
class Assessment:
    """A roster as tables and as its kind's model, with the plain scorer's judgement.

    The model lacks the rows that `strays` would remove from the tables.
    """

    data: Dataset
    tables: Tables
    roster: Any
    score: Score
    strays: Patch

    @cached_property
    def exported(self) -> Tables:
        """The roster's tables, with those that follow from them."""
        return {**self.tables, **self.data.kind.derive(self.data.instance, self.roster)}

    @cached_property
    def roster_cautions(self) -> list[Caution]:
        return [*self.data.kind.roster_cautions(self.tables, self.data.tables, self.data.settings)]

    @property
    def roster_warnings(self) -> tuple[str, ...]:
        return tuple(caution.text for caution in self.roster_cautions)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.data.warnings, *self.roster_warnings)

    @cached_property
    def reasons(self) -> list[str]:
        if self.score.feasible:
            return []
        conflicts = [f"The pins conflict: {found.message}" for found in self.pin_conflicts]
        return conflicts[:_MOST_CONFLICTS] + self.data.kind.diagnose(
            self.data.instance, self.roster
        )

    @cached_property
    def pin_conflicts(self) -> list[Violation]:
        """Rules that the pinned rows break by themselves, whatever is planned around them."""
        pins = only_pins(patched(self.tables, self.strays))
        if not any(map(len, pins.values())):
            return []
        return [found for found in self.data.assess(pins).score.violations if found.excess > 0]


def meant_setting(key: str, settings: Iterable[str]) -> str | None:
    """The setting that an unknown key is probably a slip for."""
    return None if key.endswith(OWN) else closest(key, settings, _MISSPELLING)


def _setting_value(setting: Column, text: str | None) -> Any:
    """A faulty value reads as the default here; `Dataset.checked` refuses it."""
    return (
        setting.type.parse(text) if text and not _setting_fault(setting, text) else setting.default
    )


def _setting_fault(setting: Column, text: str | None) -> str | None:
    try:
        if text or not setting.optional:
            setting.type.parse(text or "")
    except ValueError:
        found = quoted(text) if text else "blank"
        return f"{setting.cite(bare=True)} must be {setting.type.expected}, not {found}."
    return None


def _sound_rows(tables: Tables, faults: list[Fault]) -> Tables:
    def sound(sheet: Sheet) -> Sheet:
        rows = [fault.row for fault in faults if fault.file == sheet.source and fault.row]
        return sheet.changed(dict.fromkeys(rows))

    return {name: sound(sheet) for name, sheet in tables.items()}
