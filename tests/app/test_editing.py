"""Random edits, undo, redo and reopening, against a plain record of what should be there."""

import shutil
from functools import lru_cache
from pathlib import Path
from tempfile import mkdtemp

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from app import api
from app.board.picture import Gesture
from app.board.suggestions import suggestions
from app.document import Document, Opened
from app.revisions import Revisions
from solvers.core import pins
from solvers.core.clock import to_moment
from solvers.core.dataset import Dataset
from solvers.core.references import Renaming
from solvers.core.routines import Away
from storage import revision
from storage.plans import Plan
from storage.project import Project
from storage.scenarios import Scenarios
from tests.cases import CASES
from tests.solvers.supervision.instances import roster_of
from tests.support import dataset

CHANCES = st.randoms(use_true_random=True)
ODD_TEXTS = (
    "",
    "Ada",
    "Newcomer",
    "2",
    "-1",
    "soon",
    "a;b",
    "'; --",
    "2027-03-02 09:00",
    "2027-01-12",
)


def stored(path):
    """All that a project holds, read afresh whenever a byte of its file differs."""
    return _read(path, path.read_bytes())


@lru_cache(maxsize=1)
def _read(path, _contents):
    project = Project.open(path)
    store = Scenarios(project)
    return (
        {scenario.name: store.read(scenario.id) for scenario in store.all()},
        {plan.name: (plan.scenario, project.read_roster(plan)) for plan in project.plans()},
    )


class Planner(RuleBasedStateMachine):
    """`past` and `future` are what the file must hold after each undo and redo."""

    def __init__(self, tables, roster):
        super().__init__()
        data, self.path = dataset(tables), Path(mkdtemp()) / "test.shiftwright"
        Project.create(self.path, data).add_plan(Plan("First", "", {}), roster_of(data, roster))
        self.reopen()

    def teardown(self):
        shutil.rmtree(self.path.parent)

    def step(self, act):
        before, steps = stored(self.path), len(self.document.history._done)
        try:
            act()
        except api.InputError:
            assert len(self.document.history._done) == steps
        if len(self.document.history._done) > steps:
            self.past.append(before)
            self.future.clear()
        else:
            assert stored(self.path) == before

    def revise(self, make, *arguments):
        self.step(lambda: self.revisions.revise("", make(self.document.working, *arguments)))

    def any_keys(self, chance):
        presenter = self.document.view.presenter
        rows = (presenter.content(row).bars for row in range(len(presenter.rows)))
        bars = [*presenter.unplanned(), *(bar for bars in rows for bar in bars)]
        return chance.choice(bars).keys if bars else ()

    def any_table(self, chance):
        return chance.choice(self.document.data.kind.tables)

    @rule()
    def reopen(self):
        self.document = Document(Opened.from_file(self.path))
        self.revisions, self.past, self.future = Revisions(self.document), [], []

    @rule(chance=CHANCES)
    def type_in_a_cell(self, chance):
        working, table = self.document.working, self.any_table(chance)
        column, numbers = chance.choice(table.columns).name, working.numbers(table.name)
        number = chance.choice([*numbers, working.next_number(table.name)])
        text = chance.choice([*ODD_TEXTS, *working.data.tables[table.name].texts(column) * 2])
        self.revise(revision.typing, {(table.name, number): {column: text}})
        after = self.document.working
        assert (table.name, number) not in after.drafts or after.texts(table.name, number)[
            column
        ] == text

    @rule(chance=CHANCES)
    def change_a_setting(self, chance):
        working, setting = self.document.working, chance.choice(self.document.data.kind.settings)
        rows = {working.texts("settings", n)["key"]: n for n in working.numbers("settings")}
        place = "settings", rows.get(setting.name, working.next_number("settings"))
        self.revise(
            revision.typing,
            {place: {"key": setting.name, "value": chance.choice((*ODD_TEXTS, "30"))}},
        )

    @rule(chance=CHANCES)
    def delete_a_row(self, chance):
        name, plans = self.any_table(chance).name, stored(self.path)[1]
        if numbers := self.document.working.numbers(name):
            self.revise(revision.removing, name, [chance.choice(numbers)])
        assert stored(self.path)[1] == plans

    @rule(chance=CHANCES)
    def rename_someone(self, chance):
        people, before = self.document.data.kind.people, self.document.view.assessment
        had_drafts = bool(self.document.working.drafts)
        if names := [row.name for row in self.document.view.presenter.rows]:
            names = {chance.choice(names): f"Person {chance.randrange(10**9)}"}
            self.revise(revision.renaming, Renaming((people.name, people.columns[0].name), names))
        if not had_drafts:
            after = self.document.view.assessment.score
            assert (after.terms, len(after.violations)) == (
                before.score.terms,
                len(before.score.violations),
            )

    @rule(chance=CHANCES)
    def mark_absent(self, chance):
        presenter, data = self.document.view.presenter, self.document.data
        if presenter.rows:
            start = chance.randrange(*presenter.span) // 60 * 60
            away = Away(
                chance.choice(presenter.rows).name, to_moment(start), to_moment(start + 600)
            )
            self.revise(revision.patching, data.kind.routines.absent(data.tables, [away]))

    @rule(chance=CHANCES)
    def drag(self, chance):
        presenter, keys = self.document.view.presenter, self.any_keys(chance)
        row = chance.choice([None, *range(len(presenter.rows))])
        if keys and (proposal := presenter.propose(Gesture(keys, row, chance.random() < 0.5))):
            self.carry_out(proposal)

    @rule(chance=CHANCES)
    def take_a_suggestion(self, chance):
        keys = self.any_keys(chance)
        found = suggestions(self.document.view.presenter, keys) if keys else ()
        if ways := [way for each in found for way in each.ways]:
            way = chance.choice(ways)
            assert way.proposal().change == way.change
            self.carry_out(way.proposal())

    def carry_out(self, proposal):
        before = self.document.view.assessment.score.objective
        self.step(lambda: self.document.edit(proposal.title, proposal.patch()))
        after = self.document.view.assessment.score.objective
        assert after == pytest.approx(before + proposal.change.objective)

    @rule(chance=CHANCES)
    def pin(self, chance):
        view = self.document.view
        rows = view.presenter.rows_of(self.any_keys(chance))
        if patch := pins.pinning(view.assessment.tables, rows, chance.random() < 0.7):
            self.step(lambda: self.document.edit("", patch))

    @rule(name=st.sampled_from(["Hire", "Fire", "Today"]))
    def add_a_scenario(self, name):
        self.step(lambda: self.revisions.add_scenario(name))

    @precondition(lambda self: self.document.scenario.id)
    @rule()
    def delete_the_scenario(self):
        self.step(self.revisions.delete_scenario)

    @rule(chance=CHANCES)
    def look_at_another_scenario(self, chance):
        self.document.show_scenario(chance.choice(self.document.scenarios).id)

    @precondition(lambda self: self.past)
    @rule(times=st.integers(1, 6))
    def undo(self, times):
        for _ in range(min(times, len(self.past))):
            self.future.append(stored(self.path))
            self.document.undo()
            assert stored(self.path) == self.past.pop()

    @precondition(lambda self: self.future)
    @rule(times=st.integers(1, 6))
    def redo(self, times):
        for _ in range(min(times, len(self.future))):
            self.past.append(stored(self.path))
            self.document.redo()
            assert stored(self.path) == self.future.pop()

    @invariant()
    def what_is_shown_is_what_is_stored_and_scores_the_same_afresh(self):
        (scenarios, plans), view = stored(self.path), self.document.view
        working = scenarios[self.document.scenario.name]
        assert self.document.working == working
        assert working.faults.keys() == working.drafts.keys()
        assert view.assessment.tables == plans[view.plan.name][1]
        fresh = Dataset.checked(working.data.kind, working.data.tables).assess(
            view.assessment.tables
        )
        assert view.assessment.score == fresh.score


@pytest.mark.parametrize("kind", CASES)
def test_nothing_is_lost_and_the_shown_score_is_the_true_one(kind):
    limits = settings(max_examples=3, stateful_step_count=30)
    run_state_machine_as_test(lambda: Planner(*CASES[kind]), settings=limits)
