"""A ward whose rules are stated in rows, on the board and in what is handed out."""

import pytest
from icalendar import Calendar
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLabel, QLineEdit
from python_calamine import CalamineWorkbook

from app import api
from app.board.suggestions import reason, suggestions
from app.exports.forms import Options, export_plan
from app.view import View
from solvers.core.clock import DAY, HOUR
from tests.cases import contents
from tests.solvers.shifts.april import APRIL, planned, rows
from tests.support import roster, write_tables

RULES = {
    "employees": """employee,groups,hours_per_week,balance_hours,joins
        Ada,Senior,14,3,
        Ben,,,,
        Cleo,Senior,,,2027-04-03""",
    "absences": """employee,first_day,last_day,reason
        Ben,2027-04-05,2027-04-06,Study leave
        Ben,2027-04-07,2027-04-07,Course""",
    "staffing": """shifts,on,who,min,cost
        Night,2027-04-04,Senior,1,
        Early,2027-04-01,,2,20""",
    "streaks": "name,who,max,cost\n,Senior,2,\nShort runs,,1,3",
}


@pytest.fixture
def sister(user, tmp_path):
    user.open(write_tables(tmp_path / "ward", APRIL | RULES))
    sheet = roster(user.document.data, rows(Ada="EE", Ben="..L"))["assignments"]
    user.document.edit(
        "Start", {"assignments": dict(zip(sheet.numbers, sheet.rows(), strict=True))}
    )
    return user


def line(user, name):
    instance, number = user.shown.data.instance, user.row_of(name)
    own = {instance.day_of(s.start): s.rule for s in user.shown.roster if s.employee == number}
    return "".join(instance.rules[own[d]].code if d in own else "." for d in range(14)).rstrip(".")


def spot(user, name, day, hour=12):
    minute = user.shown.data.instance.midnight(day) + hour * HOUR
    return user.row(name, int(user.board.axis.x(minute)))


def test_a_staffing_shortfall_is_charted_and_dragged_to_someone_who_counts(sister):
    def hints():
        return [(part.title, part.hint) for part in sister.board.charts.heat.parts]

    assert hints() == [("Early", "1 short"), ("Night", "1 short")]
    (problem,) = sister.shown.score.violations
    presenter = sister.board.stage.presenter
    keys = presenter.keys_of(problem)
    assert presenter.locate(keys[0]).bar.label == "1 Senior on Night"
    assert reason(presenter, keys, 1) == "Ben does not count as 1 Senior."
    assert [each.row for each in suggestions(presenter, keys) if each.ways] == [0, 2]
    sister.hold(sister.bar("1 Senior on Night"), sister.row("Cleo"))
    assert sister.board.stage.takers == {0, 2}
    assert "Mends 1 problem" in sister.card
    sister.release(sister.row("Cleo"))
    assert (line(sister, "Cleo"), sister.shown.score.feasible) == ("...N", True)
    assert hints() == [("Early", "1 short"), ("Night", "met")]


def test_the_card_names_the_rule_that_a_drop_would_break(sister):
    sister.hold(sister.bar("Late", "Ben"), spot(sister, "Ada", 2))
    assert "Ada has 3 working days in a row, Thu 1 Apr to Sat 3 Apr; the most is 2." in sister.card
    assert "Days in a row (points) +3" in sister.card
    assert 0 not in sister.board.stage.takers
    assert 2 in sister.board.stage.takers


def test_a_fixed_shift_goes_to_the_cell_under_the_pointer_or_snaps_to_a_types_times(sister):
    sister.drag(spot(sister, "Ben", 2, 20), spot(sister, "Ben", 3, 4))
    assert line(sister, "Ben") == "...L"
    sister.board.axis.show(sister.shown.data.instance.midnight(3), DAY + 12 * HOUR)
    sister.drag(spot(sister, "Ben", 3, 17), spot(sister, "Ben", 3, 18))
    assert sister.document.history.undo_title.startswith("Move a shift: Ben, Sun 4 Apr 13:30")
    sister.drag(spot(sister, "Ben", 3, 17), spot(sister, "Ben", 3, 23))
    assert line(sister, "Ben") == "...N"
    assert {found.rule for found in sister.shown.score.violations} == {"staffing"}


def test_a_course_is_added_at_any_time_and_is_pinned(sister):
    def fill_in(dialog):
        kind, _, start, length = dialog.editors
        assert not start.isEnabled()
        kind.setCurrentText("Course")
        start.setCurrentText("09:10")
        length.setCurrentText("2 h 35 min")
        assert start.isEnabled()
        dialog.ok.click()

    sister.click(spot(sister, "Cleo", 8))
    sister.answer(fill_in)
    sister.window.offered.form.trigger()
    (course,) = (shift for shift in sister.shown.roster if shift.employee == 2)
    assert (course.start % DAY, course.end - course.start, course.pinned) == (550, 155, True)
    sister.drag(sister.bar("Course", "Cleo"), spot(sister, "Ben", 9))
    assert line(sister, "Ben") == "..L......C"


def test_the_board_shows_reasons_colours_and_what_holds_for_a_person(sister):
    presenter = sister.board.stage.presenter
    assert [caption.text for caption in presenter.content(1).captions] == ["Study leave", "Course"]
    assert (len(presenter.content(2).unavailable), presenter.content(2).captions) == (2, [])
    viewport, centre = sister.bar("Early", "Ada")
    assert viewport.grab().toImage().pixelColor(centre + QPoint(14, 5)).name() == "#ffe08a"
    sister.click(sister.row("Ada", 30))
    text = " ".join(sister.workspace.details.toPlainText().split())
    assert (
        "Senior Contract 14 h a week Hours 15 of 28 due Balance 10 h under, with 3 h over" in text
    )
    assert "Must • At most 2 working days in a row, for Senior • At least 1 Senior on" in text
    assert "If possible • Short runs" in text


def test_why_lists_the_wishes_that_are_missed_and_hides_unused_terms(sister):
    why = sister.workspace.why
    sister.workspace.tabs.setCurrentWidget(why)
    assert why.term.currentText() == "Staffing levels (points)"
    shown = [
        why.term.itemText(n) for n in range(why.term.count()) if not why.term.view().isRowHidden(n)
    ]
    assert shown == [
        "Weeks with split days off",
        "Uneven hours",
        "Days in a row (points)",
        "Staffing levels (points)",
    ]
    (group := why.tree.topLevelItem(0)).setExpanded(True)
    assert (group.child(0).text(0), group.child(0).text(2)) == (
        "Thu 1 Apr has 1 person on Early; the least is 2",
        "20",
    )


@pytest.mark.usefixtures("qapp")
def test_exports_show_codes_reasons_and_paid_hours_and_the_grid_imports_again(tmp_path):
    plan = planned("EE.N ..L ...C..E", **RULES)
    for name in ("r.xlsx", "r.pdf", "r.ics", "r.csv"):
        export_plan(View.unstored(plan), tmp_path / name, Options(grid=name == "r.csv"))
    book = CalamineWorkbook.from_path(tmp_path / "r.xlsx")
    assert book.get_sheet_by_name("Grid").to_python()[1:] == [
        ["Ada", "E", "E", "", "N", "", "", ""],
        ["Ben", "", "", "L", "", "Study leave", "Study leave", "Away: Course"],
        ["Cleo", "", "", "", "C\n09:10–12:10", "", "", "E"],
    ]
    header, *totals = book.get_sheet_by_name("Totals").to_python()
    ada, ben, _ = (dict(zip(header, row, strict=True)) for row in totals)
    assert (ada["hours"], ada["Night (h)"], ben["days"], ben["Study leave (days)"]) == (24, 9, 1, 2)
    assert contents(api.load_roster(plan.data, tmp_path / "r.csv")) == contents(plan.exported)
    pages = PdfReader(tmp_path / "r.pdf").pages
    printed = " ".join(word for page in pages for word in page.extract_text().split())
    assert ("Study leave" in printed, "N Night 21:15–07:15" in printed) == (True, True)
    events = Calendar.from_ical((tmp_path / "r calendars/Ben.ics").read_bytes()).events
    assert [(event["summary"], event.get("description")) for event in events[:2]] == [
        ("Late", "7 h 30 min paid; unpaid break 30 min"),
        ("Study leave", None),
    ]


def texts(widget):
    return [own.text() for own in widget.findChildren(QLabel) if own.isVisible()]


def table(user, name):
    user.workspace.tabs.setCurrentWidget(user.workspace.data)
    user.workspace.data.show_place((name, user.document.working.numbers(name)[0]))
    return user.workspace.data.table.sheet


def test_the_score_says_which_way_is_better_and_what_a_term_weighs(sister):
    assert "lower is better" in texts(sister.workspace.score)
    sheet = table(sister, "employees")
    sheet.typed.emit("Weigh", {("settings", 90): {"key": "w_streaks", "value": "3"}})
    sheet.typed.emit("Weigh", {("settings", 91): {"key": "w_staffing", "value": "0"}})
    sister.workspace.tabs.setCurrentWidget(sister.board)
    assert {"× 3", "not scored"} <= {*texts(sister.workspace.score)}


def test_a_mistyped_rule_is_explained_after_its_cell_is_left(sister):
    sheet, panel = table(sister, "streaks"), sister.workspace.data
    cell = sheet.index(1, [column.name for column in sheet.columns].index("shifts"))
    sheet.setData(cell, "Nigth")
    assert "Did you mean “Night”?" in panel.about_draft.text()
    assert any("1 row is not in use yet" in text for text in texts(panel))
    sheet.setData(cell, "Night")
    assert not panel.about_draft.isVisible()


def test_a_wide_table_opens_on_its_filled_columns_and_typing_moves_none(sister):
    sheet = table(sister, "employees")
    names = [column.name for column in sheet.columns]
    assert {*names[:5]} == {"employee", "groups", "hours_per_week", "balance_hours", "joins"}
    sheet.setData(sheet.index(0, names.index("hourly_pay")), "20")
    assert [column.name for column in sheet.columns] == names


def test_print_saves_a_pdf_that_gives_reasons_if_the_box_is_ticked(sister, tmp_path):
    def save(dialog):
        dialog.findChild(QLineEdit).setText(str(tmp_path / "out"))
        QFileDialog.accept(dialog)

    def tick_and_save(dialog):
        assert dialog.reasons.isVisible()
        QTest.keyClick(dialog.reasons, Qt.Key.Key_Space)
        sister.answer(save)
        QTest.mouseClick(dialog.save_button, Qt.MouseButton.LeftButton)

    sheet = table(sister, "absences")
    sheet.setData(sheet.index(0, [own.name for own in sheet.columns].index("reason")), "Sick")
    sister.answer(tick_and_save)
    sister.window.offered.print.trigger()
    (page,) = PdfReader(tmp_path / "out.pdf").pages
    assert "Sick" in page.extract_text()


def test_a_solve_says_that_it_is_at_work_and_does_not_call_a_broken_plan_solved(user, tmp_path):
    staffing = {"staffing": "shifts,on,min\nNight,2027-04-04,9"}
    user.open(write_tables(tmp_path / "ward", APRIL | RULES | staffing))
    user.press_button("solve")
    assert "Press Solve" not in user.workspace.score.verdict.text()
    user.wait(lambda: not user.workspace.solves.running)
    assert user.window.statusBar().activity.text().startswith("Plan 1 is not valid")
