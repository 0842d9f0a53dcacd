"""A sick call, and rules in conflict, in the window."""

from PySide6.QtWidgets import QPushButton

from storage.project import Project
from tests.app.window.test_what_if import do, type_in
from tests.solvers.shifts.conflicting import SENIORS, SENIORS_CONFLICT, SICK_CALL, SICK_ROSTER
from tests.support import dataset, roster


def listed(user):
    items = user.workspace.problems.list
    return [items.item(place).text() for place in range(items.count())]


def click_problem(user, text):
    items = user.workspace.problems.list
    items.scrollToItem(item := items.item(listed(user).index(text)))
    user.click((items.viewport(), items.visualItemRect(item).center()))


def test_a_conflict_leads_to_its_rows_and_goes_when_one_changes(user, tmp_path):
    user.open(Project.create(tmp_path / "ward.shiftwright", dataset(SENIORS)).path)
    user.solve()
    messages = [message for *_, message in SENIORS_CONFLICT]
    assert listed(user)[:4] == ["These 3 cannot all be kept:", *messages]
    assert "needs 4 shifts" in listed(user)[4]

    click_problem(user, "Ada is away from 5 to 8 April")
    table = user.workspace.data.table
    assert user.workspace.tabs.currentWidget() is user.workspace.data
    assert (table.currentIndex().row(), table.currentIndex().data()) == (1, "Ada")
    type_in(user, table, 1, 2, "2027-04-07")
    assert not {*messages} & {*listed(user)}


def test_marking_someone_absent_leads_to_a_refill_with_the_past_frozen(user, tmp_path):
    data = dataset({name: text for name, text in SICK_CALL.items() if name != "absences"})
    user.open(Project.create(tmp_path / "ward.shiftwright", data, roster(data, SICK_ROSTER)).path)

    def review(dialog):
        assert (dialog.refill.isChecked(), dialog.freeze.isChecked()) == (True, True)
        assert dialog.day.text() == "2 Mar 2027"
        dialog.day.setText("2027-03")
        user.wait(lambda: "Type a date" in dialog.summary.text())
        dialog.day.setText("2027-03-02")
        user.wait(dialog.ok.isEnabled)
        dialog.ok.click()

    def mark(dialog):
        for name, text in (("who", "Ada"), ("first_day", "2027-03-02"), ("last_day", "2027-03-02")):
            dialog.editors[name].setText(text)
        user.answer(review)
        next(own for own in dialog.findChildren(QPushButton) if "replan" in own.text()).click()

    do(user, "absent", mark)
    assert (user.shown.score.feasible, user.shown.score.objective) == (True, 0)
    assert (user.document.view.plan.origin, user.document.view.verdict) == (
        "3 changes to Current roster",
        "",
    )
