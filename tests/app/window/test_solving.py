import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from app import api
from app.window import preferences
from app.window.welcome import Tile
from solvers.core import solving
from storage.project import Project
from tests.support import RAMP, UNPROVABLE, changed, pairs, write_tables


def tile(user, title):
    found = next(
        t
        for t in user.window.welcome.findChildren(Tile)
        if t.isVisible() and t.accessibleName() == title
    )
    return found, found.rect().center()


def save_as(path):
    def act(dialog):
        dialog.findChild(type(dialog.focusWidget()), "fileNameEdit").setText(str(path))
        dialog.accept()

    return act


def test_three_clicks_lead_from_the_welcome_page_to_an_exported_roster(user, tmp_path):
    user.click(tile(user, "Airport ground crew"))
    user.wait(lambda: user.workspace)
    user.solve()
    assert user.workspace.score.verdict.text() == "Proven best possible"
    user.answer(save_as(tmp_path / "roster 1.3"))
    user.press_button("export")
    user.window.files.wait()
    data = api.load(user.document.project.path)
    score = api.score(data, api.load_roster(data, tmp_path / "roster 1.3.xlsx"))
    assert (score.feasible, str(score.objective)) == (True, user.workspace.score.total.text())


@pytest.fixture
def solving_user(user, tmp_path):
    """Watching the best so far of a solve that will not end by itself."""
    (tmp_path / "gap.dat").write_text(UNPROVABLE)
    user.open(tmp_path / "gap.dat")

    def allow_an_hour(dialog):
        dialog.form.seconds.setValue(3600)
        dialog.accept()

    user.answer(allow_an_hour)
    user.window.offered.solve_with.trigger()
    user.wait(lambda: user.document.view.bound == 2)
    return user


def test_the_best_so_far_is_shown_and_stop_keeps_it(solving_user):
    user = solving_user
    assert user.window.toolbar.plans.currentText() == "Solving…"
    assert user.workspace.score.verdict.text() == "At most 50.0% from the best: no plan is below 2"
    assert user.workspace.progress.isVisible()
    user.press_button("stop")
    user.wait(lambda: not user.workspace.solves.running)
    assert (user.window.toolbar.plans.currentText(), user.shown.score.objective) == ("Plan 1", 3)


def test_a_result_never_overwrites_an_edit_made_meanwhile(solving_user):
    user = solving_user
    task, employee = min(pairs(user.shown.tables))
    user.drag(user.bar(task, employee), user.unplanned())
    edited = pairs(user.shown.tables)
    user.press_button("stop")
    user.wait(lambda: not user.workspace.solves.running)
    assert [plan.name for plan in user.document.plans] == ["Draft 1", "Plan 1"]
    assert (user.document.view.plan.name, pairs(user.shown.tables), len(edited)) == (
        "Draft 1",
        edited,
        5,
    )


def test_a_solve_that_ends_during_a_drag_waits_for_the_drag(solving_user):
    user = solving_user
    user.hold(user.bar(*min(pairs(user.shown.tables))), user.unplanned())
    user.workspace.solves.finish_now()
    assert user.card
    user.key(Qt.Key.Key_Escape)
    user.release(user.unplanned())
    assert user.document.view.plan.name == "Plan 1"


def test_closing_during_a_solve_keeps_its_best(solving_user):
    path = solving_user.document.project.path
    solving_user.window.close()
    assert [plan.run.objective for plan in Project.open(path).plans()] == [3]


def test_a_solver_that_fails_is_reported_and_changes_nothing(planner, monkeypatch):
    monkeypatch.setattr(solving, "solve", lambda *_: 1 / 0)
    planner.solve()
    assert "ZeroDivisionError" in planner.messages[0].text
    assert [plan.name for plan in planner.document.project.plans()] == ["Monday"]
    assert planner.window.offered.solve.isEnabled()


def test_a_partial_roster_says_why_under_problems(user, tmp_path):
    user.open(
        write_tables(tmp_path / "short", changed(RAMP, "tasks", "09:30,gate,", "09:30,gate,3"))
    )
    user.solve()
    assert user.workspace.problems.list.item(0).text().startswith("At 08:30, 2 tasks need 5 people")


def test_plans_are_renamed_duplicated_deleted_and_brought_back(planner):
    def names():
        return [plan.name for plan in planner.document.project.plans()]

    planner.answer(lambda dialog: (dialog.setTextValue("Final"), dialog.accept()))
    for action in ("rename", "duplicate"):
        getattr(planner.window.offered, action).trigger()
    assert names() == ["Final", "Final copy"]
    planner.window.offered.delete.trigger()
    assert (names(), planner.window.toolbar.plans.currentText()) == (["Final"], "Final")
    planner.press_button("undo")
    assert (names(), planner.shown.score.feasible) == (["Final", "Final copy"], True)
    planner.press_button("undo")
    planner.press_button("undo")
    assert names() == ["Monday"]


def test_a_closed_project_reopens_from_the_welcome_page_as_it_was_left(planner):
    planner.drag(planner.bar("Push", "Ben"), planner.row("Dee"))
    planner.window.offered.close.trigger()
    planner.wait(planner.window.welcome.isVisible)
    planner.click(tile(planner, "ramp"))
    planner.wait(lambda: planner.workspace)
    assert ("Push", "Dee") in pairs(planner.shown.tables)
    planner.solve()
    assert len(planner.document.plans) == 2


def test_a_dropped_csv_file_imports_its_folder(user, ramp):
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(ramp / "tasks.csv")])
    user.answer(lambda preview: preview.ok.click())  # It names the column `phone`.
    user.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            dropped,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    user.wait(lambda: user.workspace)
    assert api.load(preferences.projects_folder() / "ramp.shiftwright") == api.load(ramp)


def test_a_bad_import_says_where_and_leaves_the_open_project(planner, tmp_path):
    seen = []
    planner.answer(lambda dialog: seen.append(dialog.remarks.item(0).text()))
    planner.window.files.open(
        write_tables(tmp_path / "bad", changed(RAMP, "tasks", "ramp,2", "ramp,two"))
    )
    planner.wait(lambda: seen)
    assert seen[0].startswith("tasks.csv, row 2, column people")
    assert planner.document.view.plan.name == "Monday"
    assert not preferences.projects_folder().exists()
