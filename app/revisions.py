"""Changes to a document's data and to its scenarios, each one step of its history."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from app.document import Document
from app.history import Step
from app.view import View
from solvers.core.references import Renaming, renamed
from solvers.core.sheet import Patch, Tables, inverse, patched
from storage.plans import Plan
from storage.revision import Revision, Working
from storage.scenarios import Contents, Scenario

_ByPlan = Mapping[int | None, Patch]


class Revisions:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._renamings: list[tuple[int | None, Renaming]] = []

    @property
    def mark(self) -> int:
        return len(self._renamings)

    def renamed_since(self, mark: int, scenario: int | None, roster: Tables) -> Tables:
        """A solve's roster has the names that there were when it began."""
        own = (renaming for where, renaming in self._renamings[mark:] if where == scenario)
        return patched(roster, renamed(roster, *own))

    def revise(self, title: str, revision: Revision) -> None:
        """Change the data on show. Its plans follow any renaming, and are scored again."""
        scenario, before = self._document.view.scenario, self._document.working
        if revision.after == before:
            return
        backward = [renaming.back for renaming in reversed(revision.renamings)]
        back = Revision(_light(before), inverse(before.data.tables, revision.patch), backward)
        forth = revision._replace(after=_light(revision.after))
        restoring = dict[int | None, Patch]()

        def redo() -> None:
            nonlocal restoring
            restoring = self._carry_out(scenario, forth, {})

        redo()
        self._document.record(Step(title, lambda: self._carry_out(scenario, back, restoring), redo))

    def add_scenario(self, name: str) -> None:
        """A copy of the data on show, and of its plan."""
        document, view = self._document, self._document.view
        origin = f"Copy of {view.plan.name}" if view.plan else ""
        plans = (
            [(replace(view.plan, id=None, origin=origin), view.assessment.tables)]
            if view.plan
            else []
        )
        added = self._add(Contents(Scenario(name), _light(document.working), plans))
        known, removed = {plan.id for plan in document.plans}, list[Contents]()

        def undo() -> None:
            """One in which something was solved since stays: undo never discards a solve."""
            document.scenario_ending.emit(added.id)
            if all(plan.id in known for plan in document.plans_of(added.id)):
                removed.append(self._remove(added))

        document.record(
            Step(f"New scenario {name}", undo, lambda: removed and self._add(removed.pop()))
        )

    def rename_scenario(self, name: str) -> None:
        old = self._document.scenario
        self._rename(new := old._replace(name=name))
        self._document.record(
            Step(f"Rename {old.name}", lambda: self._rename(old), lambda: self._rename(new))
        )

    def delete_scenario(self) -> None:
        scenario = self._document.scenario
        removed = [self._remove(scenario)]
        undo, redo = lambda: self._add(removed[-1]), lambda: removed.append(self._remove(scenario))
        self._document.record(Step(f"Delete {scenario.name}", undo, redo))

    def _carry_out(
        self, scenario: int | None, revision: Revision, known: _ByPlan
    ) -> dict[int | None, Patch]:
        """Gives what would restore each plan. Renaming back would not, if two names became one."""
        document, patches, restoring = self._document, list[tuple[Plan, Patch]](), {}
        for plan in document.plans_of(scenario) if revision.renamings else ():
            roster = document.project.read_roster(plan)
            patch = known[plan.id] if plan.id in known else renamed(roster, *revision.renamings)
            patches.append((plan, patch))
            restoring[plan.id] = inverse(roster, patch)
        document.store.revise(scenario, revision.patch, revision.after.drafts, patches)
        before, after = document.working_of(scenario), _light(revision.after)
        document.workings[scenario] = after if revision.patch else replace(after, data=before.data)
        self._renamings += [(scenario, renaming) for renaming in revision.renamings]
        for plan in document.plans_of(scenario) if revision.patch else ():
            document.plan_edited.emit(plan)
        self._show(scenario, revision.renamings, bool(revision.patch))
        return restoring

    def _show(self, scenario: int | None, renamings: Sequence[Renaming], is_changed: bool) -> None:
        document, view = self._document, self._document.view
        if view.scenario != scenario:
            document.show_scenario(scenario)
        elif not is_changed:
            document.show(view)
        elif view.plan:
            document.show_plan(view.plan)
        else:
            data = document.data.for_plan(view.assessment.data.own_settings)
            roster = view.assessment.tables
            document.show(
                View.unstored(
                    data.assess(patched(roster, renamed(roster, *renamings))), None, scenario
                )
            )

    def _add(self, contents: Contents) -> Scenario:
        document = self._document
        scenario = document.store.add(contents)
        document.workings[scenario.id] = _light(contents.working)
        document.reread_plans()
        document.show_scenario(scenario.id)
        return scenario

    def _remove(self, scenario: Scenario) -> Contents:
        document = self._document
        document.scenario_ending.emit(scenario.id)
        plans = [
            (plan, document.project.read_roster(plan)) for plan in document.plans_of(scenario.id)
        ]
        contents = Contents(scenario, _light(document.working_of(scenario.id)), plans)
        if document.view.scenario == scenario.id:
            document.show_scenario(None)
        document.store.delete(scenario, (plan for plan, _ in plans))
        del document.workings[scenario.id]
        document.reread_plans()
        return contents

    def _rename(self, scenario: Scenario) -> None:
        self._document.store.rename(scenario)
        self._document.reread_plans()


def _light(working: Working) -> Working:
    """Without the model that was built from it, which the history must not keep alive."""
    return replace(working, data=replace(working.data))
