import pytest
from PySide6.QtCore import QDate, QPoint, Qt

from solvers.core.clock import DAY, to_day
from storage.plans import Plan
from storage.project import Project
from tests.solvers.engagements.instances import FIRM, FIRM_ROSTER
from tests.support import dataset, roster

Key, Modifier = Qt.Key, Qt.KeyboardModifier


@pytest.fixture
def partner(user, tmp_path):
    data = dataset(FIRM)
    project = Project.create(tmp_path / "firm.shiftwright", data)
    project.add_plan(Plan("January", "Imported", {}), roster(data, FIRM_ROSTER))
    user.open(project.path)
    return user


def day(user, name, number, share=0.5):
    """A point in a person's day, given by its number in December or January."""
    date = QDate(2026, 12, number) if number > 20 else QDate(2027, 1, number)
    return user.row(name, int(user.board.axis.x((to_day(date.toPython()) + share) * DAY)))


def saved(user, name):
    project = Project.open(user.document.project.path)
    rows = project.read_roster(project.latest_plan())["assignments"].rows()
    return {row["date"].day: row["engagement"] for row in rows if row["employee"] == name}


def test_selecting_a_day_shows_its_needs_and_its_hours(partner):
    partner.click(day(partner, "Ada", 31))
    text = partner.workspace.details.toPlainText()
    for fact in (
        "W53",
        "Audit, level 2: 19 of 19 h",
        "Ada, Thu 31 Dec",
        "9 h Audit, level 2 (has 3)",
        "100 km",
    ):
        assert fact in text


def test_a_block_moves_by_working_days_with_the_exact_change_shown(partner):
    before = partner.shown.score
    partner.hold(day(partner, "Ada", 30), day(partner, "Ben", 31))
    change = partner.board.stage.proposal.change
    assert partner.card[0] == "Move 3 days of Bank to Ben, Thu 31 Dec to Tue 5 Jan"
    assert "Travel (km) −300" in partner.card
    partner.release(day(partner, "Ben", 31))
    assert (saved(partner, "Ada"), list(saved(partner, "Ben"))) == ({6: "Bank"}, [31, 4, 5])
    assert partner.shown.score.terms == pytest.approx(
        {name: before.terms[name] + change.terms[name] for name in before.terms}
    )


def test_a_second_click_picks_one_day_to_drag(partner):
    partner.click(day(partner, "Ada", 31))
    partner.click(day(partner, "Ada", 31, share=0.75))
    partner.drag(day(partner, "Ada", 31), day(partner, "Ben", 31))
    assert (list(saved(partner, "Ada")), saved(partner, "Ben")) == ([30, 4, 6], {31: "Bank"})


def test_stretching_passes_over_days_off_and_shrinking_keeps_a_day(partner):
    partner.drag(day(partner, "Cy", 7, share=0.03), day(partner, "Cy", 31))
    assert sorted(saved(partner, "Cy")) == [4, 5, 6, 7, 8, 31]
    partner.drag(day(partner, "Cy", 8, share=0.95), day(partner, "Cy", 28))
    assert saved(partner, "Cy") == {31: "Shop"}


@pytest.mark.parametrize(
    ("modifier", "left"), [(Modifier.NoModifier, {}), (Modifier.ShiftModifier, {7: "Bank"})]
)
def test_a_drop_replaces_what_is_there_or_with_shift_swaps(partner, modifier, left):
    partner.hold(day(partner, "Cy", 7), day(partner, "Ada", 6))
    assert partner.card[-1] == "Replaces 1 day of Bank. Hold Shift to swap"
    partner.release(day(partner, "Ada", 6), modifier)
    assert (saved(partner, "Ada")[6], saved(partner, "Cy")) == ("Shop", left)


def test_a_drop_on_an_absence_is_a_problem(partner):
    partner.drag(day(partner, "Ada", 6), day(partner, "Ada", 5))
    assert partner.workspace.problems.list.item(0).text().endswith("but is absent.")


def test_an_unmet_need_is_dragged_onto_someone(partner):
    partner.drag(partner.bar("Bank · 10 h"), day(partner, "Ben", 4))
    assert saved(partner, "Ben") == {4: "Bank", 5: "Bank"}


def test_a_range_is_booked_through_the_dialog_and_an_idle_week_is_hollow(partner):
    def book(dialog):
        dialog.editors[1].setCurrentText("Shop")
        dialog.editors[3].setText("4 Jan")
        dialog.accept()

    partner.click(day(partner, "Ben", 31))
    partner.answer(book)
    partner.key(Key.Key_B, Modifier.ControlModifier)
    assert saved(partner, "Ben") == {31: "Shop", 4: "Shop"}
    assert [bar.hollow for bar in partner.board.stage.presenter.content(1).bars] == [True, True]


def test_the_keyboard_moves_a_block_over_a_weekend(partner):
    partner.click(day(partner, "Cy", 7))
    for _ in range(4):
        partner.key(Key.Key_Left, Modifier.AltModifier)
    assert sorted(saved(partner, "Cy")) == [4, 31]


def centre(widget):
    return widget, widget.rect().center()


def row_of(table, row):
    return table.viewport(), QPoint(20, table.rowViewportPosition(row) + 8)


def test_runs_have_their_own_weights_and_stop_one_by_one(partner):
    runs, solves = partner.workspace.runs, partner.workspace.solves
    partner.workspace.tabs.setCurrentWidget(runs)
    runs.form.method.setCurrentText("evolutionary")
    runs.form.seconds.setValue(3600)
    runs.form.weights["w_team"].setText("many")
    assert not runs.start.isEnabled()
    for weight in ("20", "9000"):
        runs.form.weights["w_team"].setText(weight)
        partner.click(centre(runs.start))
    partner.wait(
        lambda: len(runs.chart.strands) == 2 and runs.chart.strands[1].score.terms["team"] == 0
    )
    partner.click(row_of(runs.table, 1))
    partner.click(centre(runs.stop))
    partner.wait(lambda: len(solves.running) == 1)
    assert [(row[1], row[-1]) for row in runs.table.rows] == [
        ("Running", "as imported"),
        ("Kept as Plan 1", "Team size 9000"),
    ]
    assert partner.document.plans[-1].settings["w_team"] == "9000"


def test_plans_are_compared_at_the_same_weights_and_two_as_differences(partner):
    document, compare = partner.document, partner.workspace.compare
    heavy = {**document.data.written_settings, "w_team": "120"}
    other = roster(document.data, FIRM_ROSTER.replace("Cy,", "Ben,"))
    document.project.add_plan(Plan("Heavy", "Imported", heavy), other)
    partner.workspace.tabs.setCurrentWidget(compare)
    partner.answer(lambda dialog: (dialog.setTextValue("Kept"), dialog.accept()))
    partner.click(centre(compare.buttons["save_as"]))

    def scores():
        partner.wait(lambda: len(compare.chart.strands) == 3)
        return [row[:2] for row in compare.table.rows]

    assert scores() == [["January", "446.5"], ["Heavy", "384"], ["Kept", "446.5"]]
    compare.weights.setCurrentText("Heavy")
    compare.weights.activated.emit(1)
    assert scores() == [["January", "246.5"], ["Heavy", "184"], ["Kept", "246.5"]]

    partner.click(row_of(compare.table, 0))
    partner.click(row_of(compare.table, 1), Modifier.ControlModifier)
    when = "Thu 7 Jan to Fri 8 Jan"
    assert compare.differences.rows == [("Ben", when, "free", "Shop"), ("Cy", when, "Shop", "free")]
    partner.click(row_of(compare.differences, 0))
    partner.key(Key.Key_Return)
    assert (
        document.view.plan.name,
        partner.board.isVisible(),
        len(partner.board.stage.selected),
    ) == ("Heavy", True, 2)


def test_compare_follows_an_edit_and_serves_tasks_too(planner):
    compare, tabs = planner.workspace.compare, planner.workspace.tabs
    tabs.setCurrentWidget(compare)
    planner.click(centre(compare.buttons["duplicate"]))
    planner.wait(lambda: len(compare.chart.strands) == 2)
    planner.click(centre(compare.buttons["show"]))
    planner.drag(planner.bar("Push", "Ben"), planner.row("Dee"))
    tabs.setCurrentWidget(compare)
    planner.wait(lambda: len(compare.chart.strands) == 2)
    compare.table.selectAll()
    assert [row[:2] for row in compare.table.rows] == [["Monday", "3"], ["Monday copy", "4"]]
    assert compare.differences.rows == [("Push", "Mon 1 Mar 09:00 to 10:00", "Ben", "Dee")]
