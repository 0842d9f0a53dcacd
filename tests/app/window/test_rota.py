"""The grid, the rules and set-up, by mouse and keys."""

from dataclasses import replace
from datetime import date

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QGuiApplication

from app.rota.grid.layout import Part, Row, Spot
from app.rota.grid.painting import fill_handle
from app.rota.grid.remarks import remarks_on
from app.rota.rules.line import Does
from app.rota.sick.dialogs import WhomToTell
from app.solves import Solves
from app.window import exporting
from app.window.welcome import Tile
from storage.project import Project
from tests.app.rota.wards import LINES, WARD, line, planned
from tests.app.window.rota_driver import RotaUser
from tests.cases import contents

Key = Qt.Key
CONTROL, SHIFT, ALT = (
    Qt.KeyboardModifier.ControlModifier,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.AltModifier,
)


@pytest.fixture
def quick(monkeypatch):
    """Solves are counted, not timed."""
    start = Solves.start

    def counted(self, data, method, budget, *rest):
        return start(
            self, data, method, replace(budget, seconds=None, iterations=120, threads=1), *rest
        )

    monkeypatch.setattr(Solves, "start", counted)


@pytest.fixture
def manager(user, tmp_path):
    user.open(Project.create(tmp_path / "ward.shiftwright", *planned()).path)
    return RotaUser(user)


def stored(manager):
    project = Project.open(manager.user.document.project.path)
    return contents(project.read_roster(project.latest_plan())), contents(
        manager.user.document.data.tables
    )


def is_one_step(manager, before):
    now = stored(manager)
    manager.key(Key.Key_Z, CONTROL)
    was = stored(manager)
    manager.key(Key.Key_Y, CONTROL)
    return (was, stored(manager)) == (before, now) and now != before


def test_typing_shows_its_cost_first_then_pins_and_moves_on(manager):
    before = stored(manager)
    manager.choose("Cleo", 4)
    manager.type("n", then=None)
    assert manager.card[0].startswith("Night 21:00–07:00: Cleo, Fri 9 Apr")
    assert any("3 Nights in a row" in text for text in manager.card)
    manager.key(Key.Key_Escape)
    assert (manager.card, stored(manager)) == ([], before)
    manager.choose("Ben", 0)
    manager.type("e", then=None)
    assert manager.user.workspace.score.total_change.text() == "+5"
    manager.key(Key.Key_Tab)
    assert (manager.month.cells(1)[0].is_pinned, manager.rota.grid.current) == (True, (1, 1))
    assert is_one_step(manager, before)


def test_leave_over_a_range_takes_its_shifts_out_in_one_step(manager):
    before = stored(manager)
    manager.choose("Ada", 0)
    for _ in range(3):
        manager.key(Key.Key_Right, SHIFT)
    manager.type("al")
    assert line(manager.month, "Ada")[:5] == "AAAAL"
    spot = Spot(Row(Part.HEADCOUNT, 0), 0)
    assert "nobody on Early" in remarks_on(manager.month, manager.rota.grid.state, spot)[0]
    assert is_one_step(manager, before)


def test_a_wrong_entry_stays_with_its_reason_and_loses_nothing(manager):
    before = stored(manager)
    manager.choose("Ada", 0)
    manager.type("Erly")
    assert "Did you mean “Early”" in manager.rota.page.advice.text()
    manager.choose("Ben", 3)
    assert "1 red cell" in manager.rota.page.advice.text()
    manager.user.answer(lambda dialog: manager.key(Key.Key_Return))
    manager.user.press_button("solve")
    manager.user.wait(manager.user.window.isActiveWindow)
    assert not manager.user.workspace.solves.entries
    manager.key(Key.Key_F2)
    assert manager.rota.page.keyboard.field.text() == "Erly"
    manager.key(Key.Key_Escape)
    manager.key(Key.Key_Delete)
    assert (manager.rota.grid.state.misentries, stored(manager)) == ({}, before)


def test_what_was_not_meant_as_a_change_changes_nothing(manager):
    before = stored(manager)
    manager.choose("Cleo", 1, ("Dev", 3))
    manager.key(Key.Key_F2)
    manager.key(Key.Key_Return)
    QGuiApplication.clipboard().setText("Cleo\tN\nDevv\tL")
    manager.key(Key.Key_V, CONTROL)
    assert "called “Devv”" in manager.rota.page.advice.text()
    manager.user.window.toolbar.find_field.setText("zzz")
    manager.key(Key.Key_R, CONTROL)
    assert stored(manager) == before


def test_copy_and_paste_go_by_way_of_a_spreadsheet(manager):
    clipboard, before = QGuiApplication.clipboard(), stored(manager)
    manager.choose("Ada", 0, ("Ben", 2))
    manager.key(Key.Key_C, CONTROL)
    assert clipboard.text() == "E\tE\t\nL\t\tE\n"
    clipboard.setText("Dev\tl\tZZ\toff\r\nAda\t\tN\t\r\n")
    manager.choose("Cleo", 0)
    manager.key(Key.Key_V, CONTROL)
    assert [line(manager.month, name)[:3] for name in ("Ada", "Cleo", "Dev")] == [
        ".N.",
        ".LN",
        "L.o",
    ]
    assert [*manager.rota.grid.state.misentries] == [("Dev", date(2027, 4, 6))]
    assert is_one_step(manager, before)
    before = stored(manager)
    manager.choose("Ada", 12)
    clipboard.setText("E\tE\tE")
    manager.key(Key.Key_V, CONTROL)
    assert ("1 day too many" in manager.rota.page.advice.text(), stored(manager)) == (True, before)


def test_a_drag_swaps_and_shows_the_headcounts_first_and_so_do_the_keys(manager):
    user, before = manager.user, stored(manager)
    manager.choose("Ada", 0, ("Ada", 1))
    user.hold(manager.cell("Ada", 0), manager.cell("Ada", 5))
    assert manager.rota.grid.state.preview.headcounts[0][0].is_must
    assert any("nobody on Early" in text for text in manager.card)
    user.move(manager.cell("Dev", 0))
    user.release(manager.cell("Dev", 0))
    assert [line(manager.month, name)[:2] for name in ("Ada", "Dev")] == ["..", "EE"]
    assert is_one_step(manager, before)
    for _ in range(3):
        manager.key(Key.Key_Up, ALT)
    assert manager.card[0].startswith("Swap Dev")
    manager.key(Key.Key_Return)
    assert [line(manager.month, name)[:2] for name in ("Ada", "Dev")] == ["EE", ".."]
    assert manager.month.cells(0)[0].is_pinned


def test_undo_shows_a_plan_that_a_later_solve_hides_and_print_ends_a_solve(manager, monkeypatch):
    user, document = manager.user, manager.user.document
    document.save_as(document.view, "Mine")
    user.window.compiler.prepare(document.data.method("auto")).result()
    user.window.offered.solve.trigger()
    seen = []
    preview = exporting.PrintPreview
    monkeypatch.setattr(
        exporting,
        "PrintPreview",
        lambda *own: seen.append(user.workspace.solves.running) or preview(*own),
    )
    user.answer(lambda preview: None)
    user.window.offered.print.trigger()
    assert (seen, document.view.plan.name) == ([[]], "Plan 1")
    document.undo()
    assert (document.view.plan.name, len(document.plans)) == ("Mine", 3)


def test_filling_repeats_from_the_corner_and_by_keys(manager):
    grid = manager.rota.grid
    manager.choose("Ben", 0, ("Ben", 1))
    handle = grid.viewport(), fill_handle(grid.shape, grid.state.selection).center()
    manager.user.hold(handle, manager.cell("Ben", 5), sideways=True)
    manager.user.release(manager.cell("Ben", 5))
    assert line(manager.month, "Ben")[:7] == "L.L.L.."
    manager.choose("Cleo", 0, ("Cleo", 1))
    manager.key(Key.Key_D, CONTROL)
    manager.key(Key.Key_R, CONTROL)
    assert line(manager.month, "Cleo")[:3] == "LLN"


def test_pins_hold_days_off_too_and_solve_fills_in_around_them(manager, quick):
    manager.choose("Ada", 1, ("Ada", 2))
    manager.key(Key.Key_K, CONTROL)
    manager.choose("Ben", 2)
    manager.type("off")
    manager.user.solve()
    month = manager.month
    assert (line(month, "Ada")[1:3], line(month, "Ben")[2], month.assessment.score.feasible) == (
        "Eo",
        "o",
        True,
    )
    manager.user.window.offered.unpin_all.trigger()
    assert not any(
        cell.is_pinned for person in range(4) for cell in manager.month.cells(person).values()
    )


def test_a_rule_lights_its_cells_and_its_blanks_change_it(manager):
    manager.user.turn_to("Rules")
    rules, before = manager.rota.rules.list, stored(manager)
    manager.press(rules, "Nights in a row", text="at most 2")
    manager.type("1")
    manager.user.wait(lambda: "at most 1 Night in" in rules.chosen.plain)
    assert rules.standing_of(rules.chosen).text == "broken twice"
    assert manager.rota.grid.state.light.broken == {(2, 2), (2, 3), (2, 8), (2, 9)}
    assert is_one_step(manager, before)
    manager.press(rules, "Night in a row", text="Everyone")
    manager.tick("Cleo", column=1)
    manager.key(Key.Key_Return)
    manager.user.wait(lambda: rules.chosen.plain.startswith("Everyone but Cleo"))
    manager.press(rules, "Night in a row", Does.STRENGTH)
    manager.pick("high")
    manager.key(Key.Key_Right)
    manager.key(Key.Key_Right)
    manager.key(Key.Key_Space)
    (row,) = manager.user.document.data.tables["streaks"].rows()
    assert (row["who"], row["max"], row["cost"], row["active"]) == (("not Cleo",), 1, 50, False)


def test_the_gallery_is_searched_and_adds_what_is_ticked(manager):
    def choose(gallery):
        manager.type("weekend", then=None)
        assert not gallery.ok.isEnabled()
        manager.press(gallery.list, "whole weekends", Does.TICK)
        manager.click(gallery.ok)

    manager.user.turn_to("Rules")
    manager.user.answer(choose)
    manager.click(manager.rota.rules.add)
    assert len(manager.user.document.data.tables["sequences"]) == 2
    assert "whole weekends" in manager.rota.rules.list.chosen.plain


def test_a_conflict_is_shown_and_mended_in_one_click(user, quick, tmp_path):
    tables = WARD | {"staffing": "shifts,who,min\nNight,Ada,1"}
    user.open(Project.create(tmp_path / "ward.shiftwright", *planned(tables)).path)
    manager = RotaUser(user)
    user.solve()
    rules = manager.rota.rules.list
    assert (rules.isVisible(), rules.sentences[0].text) == (True, "No rota can keep all of these")
    manager.press(rules, "At least 1 of Ada", Does.BUTTON)
    user.wait(lambda: not user.workspace.solves.running)
    assert user.shown.score.feasible
    assert not any(own.button for own in rules.sentences)


def test_a_sick_call_offers_three_repairs_and_then_says_whom_to_tell(user, tmp_path):
    lines = LINES | {"Cleo": "." * 14}
    user.open(Project.create(tmp_path / "ward.shiftwright", *planned(WARD, lines)).path)
    manager = RotaUser(user)

    def choose(dialog):
        manager.user.wait(lambda: not dialog.is_searching)
        stand_ins.extend(tuple(own.people) for own in (dialog.chosen, *dialog.repairs))
        assert all(own.plan.score.feasible for own in dialog.repairs)
        manager.key(Key.Key_Return)

    stand_ins, before = [], stored(manager)
    manager.choose("Ben", 3)
    manager.user.answer(choose)
    manager.user.window.offered.off_sick.trigger()
    assert len({*stand_ins}) == 3
    assert [line(manager.month, name)[:3] for name in lines] == [own[:3] for own in lines.values()]
    assert line(manager.month, "Ben")[3] == "A"
    told = manager.user.window.findChild(WhomToTell)
    names = [manager.month.name(person) for person in stand_ins[0]]
    assert told.text.startswith(f"{names[0]}\nThu 8 Apr: Early (07:00–15:00) instead of ")
    assert line(manager.month, names[0])[3] == "E"
    told.close()
    manager.user.window.activateWindow()
    manager.user.wait(manager.user.window.isActiveWindow)
    assert is_one_step(manager, before)


def test_a_rotation_is_laid_over_the_selected_people(manager):
    def lay(dialog):
        manager.type("E Q", then=None)
        assert ("“Q”" in dialog.outcome.text(), dialog.ok.isEnabled()) == (True, False)
        manager.key(Key.Key_Backspace)
        manager.type("L . .")

    manager.choose("Ada", 0, ("Ben", 0))
    manager.user.answer(lay)
    manager.user.window.offered.rotation.trigger()
    assert [line(manager.month, name)[:6] for name in ("Ada", "Ben")] == ["ELooEL", "ooELoo"]


def test_april_goes_from_launch_to_a_printed_page_in_at_most_60_actions(
    user, quick, tmp_path, monkeypatch
):
    names = [f"Nurse {letter}" for letter in "ABCDEFGHIJKLMNO"]
    staff = "".join(f"{name}\t{'Senior' if n < 7 else 'Nurse'}\n" for n, name in enumerate(names))
    QGuiApplication.clipboard().setText(staff)
    manager, page = RotaUser(user), tmp_path / "April.pdf"

    def set_up(dialog):
        dialog.period.first.setDate(QDate(2027, 4, 1))  # The list of months moves on with the date.
        dialog.period.last.setDate(QDate(2027, 4, 30))
        manager.actions += 2
        manager.click(dialog.next)
        manager.key(Key.Key_V, CONTROL)
        for _ in range(4):
            manager.click(dialog.next)

    user.answer(set_up)
    manager.click(
        next(
            own
            for own in user.window.findChildren(Tile)
            if own.accessibleName() == "New rota" and own.isVisible()
        )
    )
    user.wait(lambda: user.workspace and user.document.plans and not user.workspace.solves.running)
    for name, first, last in ((names[0], 4, 10), (names[8], 11, 17), (names[12], 18, 22)):
        manager.choose(name, first, (name, last))
        manager.type("leave")
    for place, wish in enumerate(("off?", "off?", "E?", "not N?", "off?")):
        manager.choose(names[2 * place + 1], 5 * place + 2)
        manager.type(wish)
    manager.click(user.window.toolbar.solve)
    user.wait(lambda: not user.workspace.solves.running)
    monkeypatch.setattr(exporting, "ask_target", lambda *_: (page, ""))
    user.answer(lambda preview: manager.click(preview.save_button))
    manager.click(user.window.toolbar.widgetForAction(user.window.offered.print))
    manager.actions += 1  # Save, in the system's own dialog.
    user.window.files.wait()

    tables, text = (
        user.document.data.tables,
        [" ".join(own.extract_text().split()) for own in PdfReader(page).pages],
    )
    assert user.shown.score.feasible
    assert (len(tables["absences"]), len(tables["requests"])) == (3, 5)
    assert ("Senior",) in tables["staffing"].columns["who"]
    assert (("Night",) in tables["streaks"].columns["shifts"], len(tables["sequences"])) == (
        True,
        4,
    )
    assert (len(text), "April 2027" in text[0], names[-1] in text[0]) == (1, True, True)
    assert manager.actions <= 60
