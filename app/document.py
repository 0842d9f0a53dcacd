"""The open project and the plan on show. Each change is saved first, and can be undone."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Self

from PySide6.QtCore import QObject, Signal

from app.history import History, Step
from app.view import View
from solvers.core.dataset import Dataset
from solvers.core.sheet import Patch, Tables, inverse, patched
from solvers.core.solving import Result
from storage.plans import Plan
from storage.project import Project


@dataclass(frozen=True)
class Opened:
    """The slow part of opening a project, which can be done off the window's thread."""

    project: Project
    data: Dataset
    view: View

    @classmethod
    def from_file(cls, path: Path) -> Self:
        project = Project.open(path)
        return cls.of(project, project.read_dataset())

    @classmethod
    def of(cls, project: Project, data: Dataset) -> Self:
        _ = data.digest  # Worked out now, so that storing a result need not wait for it.
        return cls(project, data, _read_view(project, data, project.latest_plan()))


class Document(QObject):
    """A method that cannot save raises InputError, and leaves everything as it was."""

    view_changed = Signal()
    plans_changed = Signal()
    plan_edited = Signal(object)
    history_changed = Signal()

    def __init__(self, opened: Opened) -> None:
        super().__init__()
        self.project, self.data, self.view = opened.project, opened.data, opened.view
        self.plans, self.tunings = self.project.plans(), self.project.tunings()
        self.history = History()

    def show(self, view: View) -> None:
        self.view = view
        self.view_changed.emit()

    def show_plan(self, plan: Plan | None) -> None:
        self.show(_read_view(self.project, self.data, plan))

    def add_result(self, result: Result) -> Plan:
        """Not a step in the history: undoing an edit must never discard a solve."""
        plan = self.project.add_result(result)
        self._reread_plans()
        return plan

    def edit(self, title: str, patch: Patch) -> None:
        """Change the roster on show. One that is not stored yet becomes a draft."""
        plan, before = self.view.plan, self.view.assessment
        if plan is None:
            draft = Plan("Draft 1", "Made by hand", before.data.written_settings)
            self._create(title, draft, patched(before.tables, patch))
            return
        self._apply(plan, patch)
        undo = partial(self._apply, plan, inverse(before.tables, patch))
        self._record(Step(title, undo, partial(self._apply, plan, patch)))

    def save_as(self, view: View, name: str) -> None:
        origin = f"Copy of {view.plan.name}" if view.plan else "Kept during a solve"
        plan = Plan(
            name,
            origin,
            view.assessment.data.written_settings,
            view.plan.run if view.plan else None,
        )
        self._create(f"Save as {name}", plan, view.assessment.tables)

    def duplicate(self, plan: Plan) -> None:
        copy = replace(plan, id=None, name=f"{plan.name} copy", origin=f"Copy of {plan.name}")
        self._create(f"Duplicate {plan.name}", copy, self.project.read_roster(plan, self.data))

    def rename(self, plan: Plan, name: str) -> None:
        self._rename(plan, name)
        undo, redo = partial(self._rename, plan, plan.name), partial(self._rename, plan, name)
        self._record(Step(f"Rename {plan.name}", undo, redo))

    def delete(self, plan: Plan) -> None:
        restore = partial(self._add, plan, self.project.read_roster(plan, self.data))
        self._remove(plan)
        self._record(Step(f"Delete {plan.name}", restore, partial(self._remove, plan)))

    def undo(self) -> None:
        self.history.undo()
        self.history_changed.emit()

    def redo(self) -> None:
        self.history.redo()
        self.history_changed.emit()

    def _create(self, title: str, plan: Plan, roster: Tables) -> None:
        plan = self._add(plan, roster)
        self._record(Step(title, partial(self._remove, plan), partial(self._add, plan, roster)))

    def _record(self, step: Step) -> None:
        self.history.record(step)
        self.history_changed.emit()

    def _apply(self, plan: Plan, patch: Patch) -> None:
        self.project.change_plan(plan, patch)
        self.plan_edited.emit(plan)
        if self.view.plan and self.view.plan.id == plan.id:
            before = self.view.assessment
            self.show(
                View.of_plan(before.data.assess(patched(before.tables, patch)), self.view.plan)
            )
        else:
            self.show_plan(next((known for known in self.plans if known.id == plan.id), plan))

    def _add(self, plan: Plan, roster: Tables) -> Plan:
        plan = self.project.add_plan(plan, roster)
        self._reread_plans()
        self.show_plan(plan)
        return plan

    def _remove(self, plan: Plan) -> None:
        self.project.delete_plan(plan)
        self._reread_plans()
        if self.view.plan and self.view.plan.id == plan.id:
            self.show_plan(self.project.latest_plan())

    def _rename(self, plan: Plan, name: str) -> None:
        self.project.rename_plan(plan, name)
        self._reread_plans()
        if self.view.plan and self.view.plan.id == plan.id:
            self.show(replace(self.view, plan=replace(self.view.plan, name=name)))

    def _reread_plans(self) -> None:
        self.plans = self.project.plans()
        self.plans_changed.emit()


def _read_view(project: Project, data: Dataset, plan: Plan | None) -> View:
    if plan is None:
        return View.unstored(data.assess(data.blank_roster()))
    data = data.with_settings(plan.settings, plan.name)
    return View.of_plan(data.assess(project.read_roster(plan, data)), plan)
