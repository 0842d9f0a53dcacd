import pytest
from PySide6.QtCore import QPoint

from app.board.picture import Span
from tests.solvers.tasks.rounds import VISITS, VISITS_ROSTER
from tests.support import roster, write_tables


@pytest.fixture
def planner(user, tmp_path):
    user.open(write_tables(tmp_path / "visits", VISITS))
    rows = roster(user.document.data, VISITS_ROSTER)["assignments"]
    user.document.edit("Start", {"assignments": dict(zip(rows.numbers, rows.rows(), strict=True))})
    user.board.axis.fit()
    return user


def starts(user, task):
    rows = user.shown.tables["assignments"].rows()
    return [f"{row['employee']} {row['start']:%H:%M}" for row in rows if row["task"] == task]


def later(user, spot, minutes):
    return spot[0], spot[1] + QPoint(round(minutes * user.board.axis.scale), 0)


def test_a_flexible_task_is_dragged_in_time_with_its_whole_crew(planner):
    lift = planner.bar("Lift", "Ada")
    planner.hold(lift, later(planner, lift, 30), sideways=True)
    assert planner.board.stage.proposal.title == "Move Lift to 09:30"
    planner.release(later(planner, lift, 30))
    assert starts(planner, "Lift") == ["Ada 09:30", "Cy 09:30"]
    assert planner.shown.score.feasible


def test_it_stops_at_the_edge_of_its_range_and_a_fixed_one_stays(planner):
    for task, minutes in (("Lunch", -45), ("Wash", 150)):
        bar = planner.bar(task, "Ada")
        planner.hold(bar, later(planner, bar, minutes), sideways=True)
        planner.release(later(planner, bar, minutes))
    assert starts(planner, "Wash") + starts(planner, "Lunch") == ["Ada 09:30", "Ada 11:30"]


def test_the_board_shows_travel_leeway_and_who_else_could_take_a_shift(planner):
    presenter = planner.board.stage.presenter
    wash, lift, lunch = presenter.content(0).bars
    assert presenter.content(0).trips == [Span(own.start - 20, own.start) for own in (lift, lunch)]
    assert (wash.leeway, lunch.leeway) == (Span(wash.start, wash.start + 120), None)
    _, shift = presenter.details(presenter.content(2).bars[0].keys, None)
    assert dict(shift.facts)["Also fits"] == "Ada"


def test_the_indicators_are_shown(planner):
    def read(dialog):
        planner.wait(lambda: dialog.table.model().rowCount())
        model = dialog.table.model()
        shown.update(
            {model.index(r, 0).data(): model.index(r, 1).data() for r in range(model.rowCount())}
        )
        dialog.accept()

    shown = {}
    planner.answer(read)
    planner.window.offered.indicators.trigger()
    assert (shown["Shifts at least"], shown["Tasks a shift"]) == ("2", "2")
