"""Importing, exporting and mishaps, in the window."""

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLabel, QLineEdit

from app import api
from app.window import preferences
from app.window.exporting import FORMS
from app.window.import_preview import ImportPreview
from solvers.core.budget import Run
from storage.importers.reading import Reading
from storage.importers.tables import Import
from storage.importers.trial import Trial
from storage.project import Project
from tests.storage.books import WARD, Page, write_book
from tests.support import RAMP, RAMP_ROSTER, UNPROVABLE, changed, dataset, pairs, write_tables


def choose(user, dialog, box, value):
    before = dialog.trial
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())
    user.wait(lambda: dialog.trial is not before)


def test_sheets_and_columns_mapped_by_hand_are_remembered(user, tmp_path):
    tables = changed(RAMP, "tasks", "task,start", "Flight,start")
    tables["Monday"] = tables.pop("tasks")
    folder = write_tables(tmp_path / "odd", tables)

    def map_by_hand(dialog):
        assert (dialog.ok.isEnabled(), dialog.sheets.currentItem().text()) == (
            False,
            "Monday\nleft out",
        )
        choose(user, dialog, dialog.table_choice, "tasks")
        choose(user, dialog, dialog.cells.cellWidget(0, 0), "task")
        dialog.ok.click()

    user.answer(map_by_hand)
    user.open(folder)
    assert user.document.data == dataset(RAMP)
    user.open(folder)
    assert (user.document.data, user.document.project.path.stem) == (dataset(RAMP), "odd 2")


def test_the_preview_settles_a_hidden_sheet_a_date_column_and_names_what_is_unused(user, tmp_path):
    away = Page("employee,first_day,last_day\nAda,2027-04-06,2027-04-06", hidden=1)
    demand = "Tag,start,end,skill,people,Ward\n2027-04-05,06:00,14:00,care,1,B"
    path = write_book(tmp_path / "ward.xlsx", WARD | {"demand": demand, "absences": away})
    seen = []

    def settle(dialog):
        seen.extend(dialog.remarks.item(n).text() for n in range(dialog.remarks.count()))
        choose(user, dialog, dialog.cells.cellWidget(0, 0), "date")
        dialog.sheets.setCurrentRow(4)
        seen.append(dialog.sheets.currentItem().text())
        choose(user, dialog, dialog.table_choice, "absences")
        dialog.ok.click()

    user.answer(settle)
    user.open(path)
    for words in ("Say which under “Read this sheet as”", "“Ward”", "hidden, left out"):
        assert words in " ".join(seen)
    assert "absences" not in preferences.recall("reading", "")
    tables = user.document.data.tables
    assert (tables["demand"].texts("end"), len(tables["absences"])) == (["2027-04-05 14:00"], 1)


def test_the_preview_asks_for_the_order_of_dates_and_a_refresh_remembers_it(user, tmp_path):
    tables = {
        name: text.replace("2027-03-01", "01/03/2027")
        for name, text in (RAMP | {"assignments": RAMP_ROSTER}).items()
    }

    def settle(dialog):
        assert "under Dates, above" in dialog.remarks.item(0).text()
        choose(user, dialog, dialog.options["dates"], "dmy")
        dialog.ok.click()

    user.answer(settle)
    user.open(write_tables(tmp_path / "ramp", tables))
    before = user.shown
    assert (user.document.view.plan.name, before.score.feasible) == ("Current roster", True)
    write_tables(tmp_path / "ramp", changed(tables, "tasks", "10:00,ramp,", "10:00,ramp,2"))
    user.answer(lambda dialog: dialog.ok.click())
    user.window.files.refresh(user.document, user.workspace.revisions, tmp_path / "ramp")
    user.wait(lambda: user.shown is not before)
    assert (user.shown.tables, len(user.shown.score.violations)) == (before.tables, 1)
    user.document.undo()
    assert user.shown.score.feasible


def test_todays_roster_is_imported_and_a_solve_says_what_it_gains(planner, tmp_path):
    (tmp_path / "today.csv").write_text(
        "Name,1 Mar 2027\nAda,Load\nBen,Load; Push\nZoë,Board\nDee,Greet", "utf-8"
    )
    planner.answer(lambda dialog: dialog.ok.click())
    planner.window.files.import_roster(planner.document, tmp_path / "today.csv")
    planner.wait(lambda: len(planner.document.plans) == 2)
    assert planner.shown.score.objective == 4
    planner.solve()
    assert "1 better than before" in planner.window.status.activity.text()


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_exported(planner, tmp_path, form):
    def save(dialog):
        dialog.selectNameFilter(own := f"{form} (*{FORMS[form]})")
        dialog.filterSelected.emit(own)
        dialog.findChild(QLineEdit).setText(str(tmp_path / "out"))
        QFileDialog.accept(dialog)

    planner.answer(save)
    planner.press_button("export")
    planner.wait(lambda: "Exported" in planner.window.status.activity.text() or planner.messages)
    content = (tmp_path / f"out{FORMS[form]}").read_bytes()
    starts = {".xlsx": b"PK", ".pdf": b"%PDF", ".png": b"\x89PNG", ".ics": b"BEGIN:VCALENDAR"}
    assert content.removeprefix(b"\xef\xbb\xbf").startswith(
        starts.get(FORMS[form], b"employee," if "grid" in form else b"task,")
    )


@pytest.mark.parametrize("usual", ["", "Office"])
def test_print_shows_the_pages_and_asks_for_a_printer_only_if_none_is_usual(
    planner, tmp_path, monkeypatch, usual
):
    def choose_file(dialog):
        assert not usual
        dialog.printer().setOutputFileName(str(tmp_path / "out.pdf"))
        return True

    def press_enter(dialog):
        assert dialog.pages.pageCount() == 1
        dialog.printer.setOutputFileName(str(tmp_path / ("out.pdf" if usual else "other.pdf")))
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    monkeypatch.setattr(QPrintDialog, "exec", choose_file)
    monkeypatch.setattr(QPrinterInfo, "defaultPrinterName", lambda: usual)
    planner.answer(press_enter)
    planner.window.offered.print.trigger()
    assert "Zoë" in PdfReader(tmp_path / "out.pdf").pages[0].extract_text()


def test_a_project_that_is_open_twice_loses_neither_edit(planner):
    other, before = Project.open(planner.document.project.path), planner.workspace
    (plan,) = other.plans()
    other.change_plan(
        plan, {"assignments": {other.read_roster(plan)["assignments"].numbers[0]: None}}
    )
    planner.drag(planner.bar("Greet", "Ada"), planner.row("Dee"))
    planner.wait(lambda: planner.workspace is not before)
    assert "changed in another window" in planner.messages[0].text
    assert planner.shown.tables == other.read_roster(plan)
    planner.messages[0].close()
    planner.drag(planner.bar("Greet", "Ada"), planner.row("Dee"))
    assert {("Load", "Ada"), ("Greet", "Dee")} & pairs(other.read_roster(plan)) == {
        ("Greet", "Dee")
    }


def test_a_solver_that_throws_leaves_its_best_and_a_sentence(user, tmp_path, monkeypatch):
    (tmp_path / "hard.dat").write_text(UNPROVABLE)
    user.open(tmp_path / "hard.dat")
    user.document.data.kind.method("auto").compiled()
    monkeypatch.setattr(Run, "next_slice", lambda run: 1 / 0)
    user.solve()
    (plan,) = user.document.plans
    assert "“Unfinished 1”" in user.messages[0].findChildren(QLabel)[1].text()
    assert api.score(user.document.data, user.document.project.read_roster(plan)).feasible


def test_the_welcome_page_keeps_the_keyboard(user):
    user.window.offered.themes.actions()[1].trigger()
    for _ in range(2):
        user.wait(lambda: user.window.welcome.focusProxy().isVisible())
        user.key(Qt.Key.Key_Down)
        user.key(Qt.Key.Key_Return)
        user.wait(lambda: user.workspace)
        assert user.document.data.kind.name == "supervision"
        user.window.offered.close.trigger()


def test_the_preview_reads_mended_files_again_and_warns_of_what_would_be_lost(user, tmp_path):
    tables = WARD | {"holidays": "day\n2027-04-06"}
    folder = write_tables(tmp_path / "ward", tables)
    old = api.load(folder)
    (folder / "holidays.csv").unlink()
    cover = "Date,Day\n2027-04-05,1\n2027-03-06,1"
    staff = "Name,skills,Max hours per week\nAda,care,{}"
    leave = "Name,From,To\nAda,2027-04-07,2027-04-07"
    write_tables(folder, {"employees": staff.format("#N/A"), "cover": cover, "Annual leave": leave})
    dialog = ImportPreview(user.window, Trial.of(folder, Reading(), Import.dataset), old=old)

    def said():
        return [dialog.remarks.item(row).text() for row in range(dialog.remarks.count())]

    assert "column Max hours per week" in said()[0]
    write_tables(folder, {"employees": staff.format(37.5)})
    QTest.mouseClick(dialog.again, Qt.MouseButton.LeftButton)
    user.wait(dialog.ok.isEnabled)
    assert said()[0] == "A refresh empties “Holidays” (1 row), which these files lack."
    assert "not counted (Sat 6 Mar 2027)" in said()[1]
    assert any("If it is “absences”, say so under" in text for text in said())
    dialog.sheets.setCurrentRow([grid.name for grid in dialog.trial.attempt.grids].index("cover"))
    assert dialog.cells.cellWidget(0, 1).currentText() == "(read as a grid)"
    dialog.reject()
