"""The open project and the plan on show. Each change is saved first, and can be undone."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Self

from PySide6.QtCore import QObject, Signal

from app.history import History, Step
from app.view import View
from solvers.core.dataset import Dataset
from solvers.core.sheet import Patch, Tables, inverse, patched
from storage.checkpoints import Checkpoint
from storage.plans import Plan
from storage.project import Project
from storage.revision import Working
from storage.scenarios import Scenario, Scenarios


@dataclass(frozen=True)
class Opened:
    """The slow part of opening a project, which can be done off the window's thread."""

    project: Project
    working: Working
    view: View

    @classmethod
    def from_file(cls, path: Path) -> Self:
        project = Project.open(path)
        plan = project.latest_plan()
        return cls._of(project, Scenarios(project).read(plan.scenario if plan else None), plan)

    @classmethod
    def new(cls, path: Path, data: Dataset, roster: Tables | None = None) -> Self:
        project = Project.create(path, data, roster)
        return cls._of(project, Working.of(data, {}), project.latest_plan())

    @classmethod
    def _of(cls, project: Project, working: Working, plan: Plan | None) -> Self:
        _ = working.data.digest  # Worked out now, so that storing a result need not wait for it.
        return cls(project, working, _read_view(project, working.data, plan, None))


class Document(QObject):
    """A method that cannot save raises InputError, and leaves everything as it was."""

    view_changed = Signal()
    plans_changed = Signal()  # Or the scenarios.
    plan_edited = Signal(object)  # Or its data.
    scenario_ending = Signal(object)  # Its solves must be stored before this returns.
    history_changed = Signal()

    def __init__(self, opened: Opened) -> None:
        super().__init__()
        self.project, self.view, self.store = opened.project, opened.view, Scenarios(opened.project)
        self.plans, self.tunings = self.project.plans(), self.project.tunings()
        self.scenarios, self.history = self.store.all(), History()
        self.workings = {opened.view.scenario: opened.working}  # By scenario, as far as read.
        self.checkpoints: set[Checkpoint] = set()  # Of running solves. Their plans are not listed.

    @property
    def scenario(self) -> Scenario:
        return next(known for known in self.scenarios if known.id == self.view.scenario)

    @property
    def working(self) -> Working:
        return self.working_of(self.view.scenario)

    @property
    def data(self) -> Dataset:
        """That of the scenario on show, without its plan's own settings."""
        return self.working.data

    def working_of(self, scenario: int | None) -> Working:
        if scenario not in self.workings:
            self.workings[scenario] = self.store.read(scenario)
        return self.workings[scenario]

    def plans_of(self, scenario: int | None) -> list[Plan]:
        return [plan for plan in self.plans if plan.scenario == scenario]

    def title_of(self, plan: Plan) -> str:
        """With its scenario's name, if there are several."""
        (scenario,) = (known for known in self.scenarios if known.id == plan.scenario)
        return f"{scenario.name}: {plan.name}" if len(self.scenarios) > 1 else plan.name

    def show(self, view: View) -> None:
        self.view = view
        self.view_changed.emit()

    def show_plan(self, plan: Plan) -> None:
        self.show(_read_view(self.project, self.working_of(plan.scenario).data, plan, None))

    def show_scenario(self, scenario: int | None) -> None:
        """With its newest plan, if it has any."""
        plan = next(reversed(self.plans_of(scenario)), None)
        self.show(_read_view(self.project, self.working_of(scenario).data, plan, scenario))

    def add_result(self, checkpoint: Checkpoint, plan: Plan, roster: Tables) -> Plan:
        """Not a step in the history: undoing an edit must never discard a solve."""
        plan = checkpoint.finish(plan, roster)
        self.reread_plans()
        return plan

    def edit(self, title: str, patch: Patch) -> None:
        """Change the roster on show. One that is not stored yet becomes a draft."""
        plan, before = self.view.plan, self.view.assessment
        if plan is None:
            draft = Plan(
                "Draft 1", "Made by hand", before.data.own_settings, scenario=self.view.scenario
            )
            self.create(title, draft, patched(before.tables, patch))
            return
        self._apply(plan, patch)
        undo = partial(self._apply, plan, inverse(before.tables, patch))
        self.record(Step(title, undo, partial(self._apply, plan, patch)))

    def save_as(self, view: View, name: str) -> None:
        origin = f"Copy of {view.plan.name}" if view.plan else "Kept during a solve"
        plan = Plan(
            name,
            origin,
            view.assessment.data.own_settings,
            view.plan.run if view.plan else None,
            scenario=view.scenario,
        )
        self.create(f"Keep as {name}", plan, view.assessment.tables)

    def duplicate(self, plan: Plan) -> None:
        copy = replace(plan, id=None, name=f"{plan.name} copy", origin=f"Copy of {plan.name}")
        self.create(f"Duplicate {plan.name}", copy, self.project.read_roster(plan))

    def rename(self, plan: Plan, name: str) -> None:
        self._rename(plan, name)
        undo, redo = partial(self._rename, plan, plan.name), partial(self._rename, plan, name)
        self.record(Step(f"Rename {plan.name}", undo, redo))

    def delete(self, plan: Plan) -> None:
        restore = partial(self._add, plan, self.project.read_roster(plan))
        self._remove(plan)
        self.record(Step(f"Delete {plan.name}", restore, partial(self._remove, plan)))

    def undo(self) -> None:
        self.history.undo()
        self.history_changed.emit()

    def redo(self) -> None:
        self.history.redo()
        self.history_changed.emit()

    @contextmanager
    def one_step(self, title: str) -> Iterator[None]:
        try:
            with self.history.as_one(title):
                yield
        finally:
            self.history_changed.emit()

    def create(self, title: str, plan: Plan, roster: Tables) -> None:
        plan = self._add(plan, roster)
        known = {own.id for own in self.plans}

        def undo() -> None:
            """One that is hidden behind a later solve would go unseen, so it is shown instead."""
            shown = self.view.plan
            if shown and shown.id not in known:
                self.show_plan(next(own for own in self.plans if own.id == plan.id))
            else:
                self._remove(plan)

        def redo() -> None:
            if all(own.id != plan.id for own in self.plans):
                self._add(plan, roster)

        self.record(Step(title, undo, redo))

    def record(self, step: Step) -> None:
        self.history.record(step)
        self.history_changed.emit()

    def reread_plans(self) -> None:
        running = {own.plan.id for own in self.checkpoints if own.plan}
        self.plans = [plan for plan in self.project.plans() if plan.id not in running]
        self.scenarios = self.store.all()
        self.plans_changed.emit()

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
        self.reread_plans()
        self.show_plan(plan)
        return plan

    def _remove(self, plan: Plan) -> None:
        self.project.delete_plan(plan)
        self.reread_plans()
        if self.view.plan and self.view.plan.id == plan.id:
            self.show_scenario(plan.scenario)

    def _rename(self, plan: Plan, name: str) -> None:
        self.project.rename_plan(plan, name)
        self.reread_plans()
        if self.view.plan and self.view.plan.id == plan.id:
            self.show(replace(self.view, plan=replace(self.view.plan, name=name)))


def _read_view(project: Project, data: Dataset, plan: Plan | None, scenario: int | None) -> View:
    if plan is None:
        return View.unstored(data.assess(data.blank_roster()), scenario=scenario)
    return View.of_plan(data.for_plan(plan.settings).assess(project.read_roster(plan)), plan)
