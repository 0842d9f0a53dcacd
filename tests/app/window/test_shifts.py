import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from app.board.picture import Role
from solvers.core.clock import DAY, WEEK
from solvers.core.method import Tuning
from storage.project import Project
from tests.app.window.driver import LEFT
from tests.solvers.shifts.instances import WARD, WARD_ROSTER
from tests.support import dataset, roster

SHIFT = Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def matron(user, tmp_path):
    data = dataset(WARD)
    project = Project.create(tmp_path / "ward.shiftwright", data)
    project.save_tuning("Calm", Tuning("auto", {"noise": 0.5}, {"w_split_rest": "0"}))
    user.open(project.path)
    sheet = roster(data, WARD_ROSTER)["assignments"]
    user.document.edit(
        "Start", {"assignments": dict(zip(sheet.numbers, sheet.rows(), strict=True))}
    )
    user.board.axis.show(data.instance.first_minute, WEEK + DAY)
    return user


def zoom_to_hours(user):
    user.board.axis.show(user.shown.data.instance.first_minute, 1.9 * DAY)


def at(user, name, day, hour):
    minute = user.shown.data.instance.midnight(day) + 60 * hour
    return user.row(name, round(user.board.axis.x(minute)))


def work(user, name):
    rows = sorted(
        (row for row in user.shown.tables["assignments"].rows() if row["employee"] == name),
        key=lambda row: row["start"],
    )
    return [f"{row['start']:%d %H}-{row['end']:%H} {row['rule']} {row['skill']}" for row in rows]


def test_nights_cross_midnight_and_hours_stand_by_the_names(matron):
    presenter = matron.board.stage.presenter
    (night,) = presenter.content(1).bars
    assert (night.label, night.end // DAY - night.start // DAY) == ("22–06 · desk · Night", 1)
    assert list(presenter.rows[0].weekly.values()) == ["15", "6"]
    assert [bar.label for bar in presenter.unplanned()] == ["1 × care", "1 × care"]


def test_the_heat_map_and_the_selection_choose_the_charted_skill(matron):
    (chart,), heat = matron.board.charts.timelines, matron.board.charts.heat
    assert [(part.title, part.hint) for part in heat.parts] == [
        ("care", "4 h short"),
        ("desk", "met"),
    ]
    assert chart.chart.title == "All skills"
    matron.wait(lambda: heat.plot)
    image, short = heat.grab().toImage(), heat.shortfalls[0]
    x = round(matron.board.axis.x(short.times[short.values.argmax()] + 30))
    care, desk = (image.pixelColor(x, int(heat.plot.box.height() * y)) for y in (0.25, 0.75))
    assert (care.red() > care.blue() + 30, desk.red() > desk.blue()) == (True, False)
    matron.click((heat, QPoint(400, int(heat.plot.box.height()) - 3)))
    assert chart.chart.title == "desk"
    matron.click(at(matron, "Ada", 0, 12))
    assert [series.values.max() for series in chart.series] == [2, 1, 1]


def test_a_shift_is_drawn_with_its_rule_and_skill_chosen(matron):
    zoom_to_hours(matron)
    matron.hold(at(matron, "Cy", 0, 10.5), at(matron, "Cy", 0, 13.5), sideways=True)
    assert matron.card == [
        "Add a shift: Cy, Mon 1 Mar 10–14, care",
        "Score −20",
        "Uncovered hours −2",
        "Surplus hours +2",
    ]
    matron.wait(lambda: matron.board.charts.heat.parts[0].hint == "2 h short")
    matron.release(at(matron, "Cy", 0, 13.5))
    assert work(matron, "Cy") == ["01 10-14 Day care"]


def test_zoomed_out_a_shift_moves_by_days_and_zoomed_in_by_slots(matron):
    matron.drag(at(matron, "Ada", 0, 12), at(matron, "Ada", 3, 17))
    assert work(matron, "Ada")[1] == "04 08-16 Day care"
    zoom_to_hours(matron)
    matron.drag(at(matron, "Ada", 1, 10.5), at(matron, "Ada", 1, 11.5))
    assert work(matron, "Ada")[0] == "02 08-15 Day desk"


def test_a_shift_is_stretched_and_takes_the_rule_that_fits(matron):
    zoom_to_hours(matron)
    matron.drag(at(matron, "Ada", 0, 15.85), at(matron, "Ada", 0, 17.85))
    assert work(matron, "Ada")[0] == "01 08-18 Day care"
    matron.hold(at(matron, "Ada", 0, 12.5), at(matron, "Ada", 1, 1.5))
    assert any("rests 0 min" in text for text in matron.card)
    matron.release(at(matron, "Ada", 1, 1.5))
    assert work(matron, "Ada")[0] == "01 21-07 Night care"


def test_two_days_are_swapped(matron):
    matron.hold(at(matron, "Ada", 0, 12), at(matron, "Ada", 1, 12))
    assert matron.card[-1] == "Hold Shift to swap"
    matron.release(at(matron, "Ada", 1, 12), SHIFT)
    assert work(matron, "Ada")[:2] == ["01 07-14 Day desk", "02 08-16 Day care"]


def test_a_gap_dragged_to_someone_becomes_their_best_shift(matron):
    matron.drag(matron.bar("care"), matron.row("Cy"))
    assert work(matron, "Cy") == ["01 10-14 Day care"]
    assert matron.shown.score.feasible


def test_the_form_reskills_a_shift_and_adds_one(matron):
    def accept(keys):
        def act(dialog):
            QTest.keyClicks(dialog.editors[0], keys)
            QTest.keyClick(dialog, Qt.Key.Key_Return)

        matron.answer(act)
        matron.window.offered.form.trigger()

    matron.click(at(matron, "Ada", 1, 10))
    accept("c")
    assert work(matron, "Ada")[1] == "02 07-14 Day care"
    matron.click(at(matron, "Cy", 4, 3))
    accept("")
    assert work(matron, "Cy") == ["05 08-18 Day care"]
    matron.key(Qt.Key.Key_Delete)
    assert not work(matron, "Cy")


def test_a_saved_tuning_is_chosen_as_a_method(matron):
    runs = matron.workspace.runs
    matron.workspace.tabs.setCurrentWidget(runs)
    runs.form.method.setCurrentText("Calm (tuned auto)")
    runs.form.seconds.setValue(0.2)
    QTest.mouseClick(runs.start, LEFT)
    matron.wait(lambda: not matron.workspace.solves.running)
    plan = matron.document.plans[-1]
    assert (plan.run.parameters, plan.settings["w_split_rest"]) == ('{"noise": 0.5}', "0")
    runs.form.method.setCurrentText("auto")
    assert runs.form.weights["w_split_rest"].text() == "5"


def test_two_plans_differ_by_person_and_day(matron):
    first = matron.shown
    matron.drag(at(matron, "Ada", 0, 12), matron.unplanned())
    (found,) = matron.board.stage.presenter.differences(first)
    assert found[:4] == ("Ada", "Mon 1 Mar", "08–16 care, Day", "off")
    assert matron.board.charts.timelines[0].series[1].role is Role.SHORTFALL
