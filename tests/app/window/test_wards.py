import pytest

from tests.solvers.shifts.wards import NURSES, NURSES_ROSTER
from tests.support import roster, write_tables


@pytest.fixture
def sister(user, tmp_path):
    user.open(write_tables(tmp_path / "ward", NURSES))
    rows = roster(user.document.data, NURSES_ROSTER)["assignments"]
    user.document.edit("Start", {"assignments": dict(zip(rows.numbers, rows.rows(), strict=True))})
    return user


def wishes(user, row):
    return [(wish.text, wish.is_granted) for wish in user.board.stage.presenter.content(row).wishes]


def test_a_wish_shows_in_its_cell_and_follows_an_edit(sister):
    assert wishes(sister, 0) == [("Day", True), ("Off", False)]
    sister.drag(sister.bar("Night · 22–07", "Ada"), sister.unplanned())
    assert sister.shown.score.terms["cover"] == 150
    sister.drag(sister.bar("Day · 08–16", "Ada"), sister.unplanned())
    assert wishes(sister, 0) == [("Day", False), ("Off", False)]


def test_missing_cover_is_dragged_to_someone(sister):
    sister.drag(sister.bar("1 × Day"), sister.row("Ben"))
    assert sister.shown.score.terms["cover"] == 57
    chart = sister.board.stage.presenter.charts((), None)[0]
    assert [(part.title, part.hint) for part in chart.parts] == [
        ("Day", "1 short"),
        ("Night", "met"),
    ]


def test_fairness_has_a_chart_by_person(sister):
    why = sister.workspace.why
    sister.workspace.tabs.setCurrentWidget(why)
    why.term.setCurrentText("Uneven hours")
    why.loads.chart.repaint()
    assert why.loads.isVisible()
    assert [(load.label, *load.amounts) for load in why.loads.chart.loads] == [
        ("Hours", 33, 0),
        ("Nights", 1, 0),
        ("Weekends", 1, 0),
    ]


def test_why_passes_over_terms_that_the_data_does_not_use(sister):
    sister.workspace.score.opened.emit(0)
    box, idle = sister.workspace.why.term, sister.shown.score.idle
    terms = sister.shown.data.kind.terms
    assert terms[0].name in idle
    assert terms[box.currentIndex()].name not in idle
    hidden = {term.name for n, term in enumerate(terms) if box.view().isRowHidden(n)}
    assert hidden == set(idle) - {"fairness"}


def test_why_opens_on_the_weightiest_term_until_another_is_chosen(sister):
    tabs, why = sister.workspace.tabs, sister.workspace.why

    def reopened():
        tabs.setCurrentWidget(sister.workspace.board)
        tabs.setCurrentWidget(why)
        return why.term.currentText()

    assert reopened() == "Cover by day (points)"
    why.term.setCurrentText("Weeks with split days off")
    assert reopened() == "Weeks with split days off"
    tabs.setCurrentWidget(sister.workspace.board)
    sister.workspace.score.why.click()
    assert why.term.currentText() == "Cover by day (points)"
