"""Making the project for the period after a plan, and renewing it when that plan has changed."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Self

from solvers.core.clock import days_text, to_day
from solvers.core.dataset import Assessment, Dataset
from solvers.core.labels import worded
from solvers.core.routines import Succession
from solvers.core.sheet import Row, Tables, merged
from solvers.core.words import counted, listed, quoted
from storage import revision
from storage.files import exists, file_error
from storage.importers.sources import sound_dataset
from storage.plans import Plan
from storage.project import Project
from storage.revision import Revision, Working
from storage.scenarios import Scenarios

_PERIOD = ("first_day", "last_day", "weeks")


@dataclass(frozen=True)
class Predecessor:
    """A plan that a new period follows."""

    project: Project
    plan: Plan
    assessment: Assessment
    steps: Succession

    @classmethod
    def of(cls, project: Project, plan: Plan | None = None) -> Self:
        """By default, the plan that was made or edited last."""
        if not (steps := project.kind.routines.succession):
            kind = quoted(project.kind.name)
            raise file_error(project.path, f"Only `shifts` has a next period, and this is {kind}.")
        if not (plan := plan or project.latest_plan()):
            raise file_error(project.path, "It has no plan yet for the next period to follow.")
        period = {key: text for key, text in plan.settings.items() if key in _PERIOD}
        data = sound_dataset(project, plan.scenario).for_plan(period)
        return cls(project, plan, data.assess(project.read_roster(plan)), steps)

    @property
    def next_period(self) -> tuple[date, date]:
        return self.steps.period(self.assessment.data.instance)

    def create(self, path: Path, last_day: date | None = None) -> Dataset:
        """The new project's data. Its notes say what was carried over, and what was not."""
        if exists(path):
            cause = "This already exists. Choose another name, or refresh it (--refresh)."
            raise file_error(path, cause)
        old, (first, usual) = self.assessment, self.next_period
        last = last_day or usual
        notes = [f"The period is {days_text(to_day(first), to_day(last))} {last.year}."]
        notes += self._about_plan()
        tables = self.steps.following(old.data.instance, old.roster, last, notes)
        data = Dataset.checked(self.project.kind, _named_for_tables(tables))
        if keys := [key for key in self.plan.settings if key not in _PERIOD]:
            cited = {setting.name: setting.cite() for setting in data.kind.settings}
            own = listed(cited.get(key, quoted(key)) for key in keys)
            notes.append(worded(f"The settings are the project's, without the plan's own {own}."))
        if scenarios := Scenarios(self.project).all()[1:]:
            (name,) = [s.name for s in scenarios if s.id == self.plan.scenario] or ["Today"]
            notes.append(f"The data is that of {quoted(name)}. Other scenarios stay behind.")
        project = Project.create(path, data)
        for name, tuning in self.project.tunings().items():
            project.save_tuning(name, tuning)
        return replace(data, notes=tuple(notes))

    def renewal(self, project: Project, working: Working) -> tuple[Revision, list[str]]:
        """What brings the data of a later project up to date, and notes on it."""
        if project.path.samefile(self.project.path):
            raise file_error(project.path, "A project cannot follow itself.")
        if project.kind is not self.project.kind:
            raise file_error(project.path, f"This is of the kind {quoted(project.kind.name)}.")
        old, notes, tables = self.assessment, self._about_plan(), working.data.tables
        patch = self.steps.refreshed(old.data.instance, old.roster, working.data.instance, notes)
        if drafted := {table for table, _ in working.drafts} & {*patch}:
            names = listed(tables[name].table.cited for name in sorted(drafted))
            cause = f"First finish the rows of {names} that are still faulty."
            raise file_error(project.path, cause)
        changes = {
            name: {n: row for n, row in rows.items() if _cells(row) != _cells(tables[name].row(n))}
            for name, rows in patch.items()
        }
        return revision.patching(working, merged(changes)), notes

    def refresh(self, path: Path) -> Dataset:
        """The later project's data, once renewed and stored."""
        if not exists(path):
            raise file_error(path, "There is no such project to refresh.")
        project = Project.open(path)
        store = Scenarios(project)
        made, notes = self.renewal(project, store.read(None))
        store.revise(None, made.patch, made.after.drafts, ())
        if store.all()[1:]:
            notes.append("Only today's data was renewed, and not the scenarios.")
        return replace(made.after.data, notes=tuple(notes))

    def _about_plan(self) -> list[str]:
        name, found = quoted(self.plan.name), self.assessment
        notes = [f"It follows the plan {name} of {self.project.path.stem}.", *found.data.set_aside]
        if strays := sum(map(len, found.strays.values())):
            notes.append(f"Left out: {counted(strays, 'shift')} of people or types that are gone.")
        if problems := len(found.score.violations):
            notes.append(f"{name} has {counted(problems, 'problem')}, and is taken as it is.")
        return notes


def _named_for_tables(tables: Tables) -> Tables:
    return {name: replace(sheet, source=f"The new {name}") for name, sheet in tables.items()}


def _cells(row: Row | None) -> dict[str, object] | None:
    return None if row is None else {name: cell for name, cell in row.items() if cell is not None}
