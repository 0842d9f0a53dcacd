"""What typing, clearing and swapping do to a rota."""

import random
from datetime import date

import pytest

from app.history import History, Step
from app.look.blocks import block_in, block_text
from app.rota.cells import gestures
from app.rota.cells.entries import Away, DayOff, Nothing, Reader, Wish, Work
from app.rota.month import Month
from app.rota.rotation import pattern_in, rotated
from resources import SAMPLES
from solvers.shifts.codes import codes_of
from storage.importers.spans import SPAN, spans_in
from tests.app.rota.wards import WARD, after, line, month_of
from tests.cases import contents, solved_sample
from tests.support import changed

ADA, BEN, CLEO, DEV = range(4)


@pytest.fixture(scope="module")
def month():
    return month_of()


def typed(month, text, *places):
    return gestures.entering(month, dict.fromkeys(places, Reader(month).read(text)))


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("9-5", (9, 17)),
        ("9-9", (9, 21)),
        ("1-5pm", (13, 17)),
        ("7-7:30", (7, 19.5)),
        ("2-10", (14, 22)),
        ("4-12", (16, 24)),
        ("7a-3p", (7, 15)),
        ("0700-1500", (7, 15)),
        ("22-6", (22, 30)),
        ("8.30 – 16.30", (8.5, 16.5)),
        ("12-8", (12, 20)),
        ("9pm to 7am", (21, 31)),
        ("09:00-05:00", (9, 29)),
    ],
)
def test_times_are_read_as_people_write_them(text, hours):
    assert spans_in(*SPAN.fullmatch(text).groups())[0] == tuple(60 * own for own in hours)


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        (" e ", Work(0)),
        ("night", Work(2)),
        (".", DayOff()),
        ("AL", Away("Leave")),
        ("unpaid", Away("Unpaid leave", False)),
        ("away: Jury", Away("Jury")),
        ("D/O", DayOff()),
        ("?off", Wish(None, False)),
        ("off?", Wish(None, False)),
        ("L??", Wish(1, True, 50)),
        ("not n?", Wish(2, False)),
        ("", Nothing()),
    ],
)
def test_entries(month, text, entry):
    assert Reader(month).read(text) == entry


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Q", "Type E, L, N"),
        ("Nihgt", "Did you mean `Night`"),
        ("9-25", "not two times"),
        ("leave?", "A wish is"),
    ],
)
def test_what_cannot_be_read_says_what_can(month, text, words):
    with pytest.raises(ValueError, match=words):
        Reader(month).read(text)


def test_a_projects_own_code_beats_a_usual_word():
    month = month_of(changed(WARD, "shift_rules", "Late,L", "Late,X"))
    assert Reader(month).read("x") == Work(1)


def test_codes_are_made_up_where_they_lack_or_clash(month):
    names = [("Long day", ""), ("Late", ""), ("Lunch", "L"), ("Night", "L"), ("D1", "")]
    types = [month.instance.rules[0]._replace(name=name, code=code) for name, code in names]
    assert codes_of(types) == ["LD", "La", "L", "N", "D1"]


def test_changing_early_to_late_gives_lates_times_and_a_pin(month):
    (shift,) = after(typed(month, "L", (ADA, 0))).editor.on_day(ADA, 0)
    assert (shift.start % 1440, shift.end % 1440, shift.pinned) == (810, 1290, True)


def test_times_find_their_type_in_the_afternoon_too(month):
    assert line(after(typed(month, "1:30-9:30", (DEV, 0))), "Dev")[0] == "L"


def test_times_that_no_type_has_are_kept_and_said_to_fill_no_headcount(month):
    changes = typed(month, "9-1", (DEV, 0))
    new = after(typed(after(changes), "9-2", (DEV, 1)))
    assert "no headcount" in changes.remarks[0]
    assert [cell.text for cell in new.cells(DEV).values()] == ["9–13", "9–14"]
    assert (len(new.instance.rules), new.assessment.score.feasible) == (4, True)


def test_a_day_off_after_a_night_is_a_must_that_breaks_nothing(month):
    new = after(typed(month, "off", (CLEO, 4), (CLEO, 5)))
    assert (line(new, "Cleo")[2:6], new.assessment.score.feasible) == ("NNoo", True)
    moved = after(gestures.swapping(new, {(BEN, 4): (CLEO, 4)}))
    assert any(own.rule == "totals" for own in moved.assessment.score.violations)
    assert not len(
        after(gestures.clearing(new, [(CLEO, 4), (CLEO, 5)])).assessment.data.tables["totals"]
    )


def test_leave_joins_its_neighbours_and_a_cut_keeps_the_users_own_cells(month):
    joined = after(typed(after(typed(month, "leave", (ADA, 0))), "AL", (ADA, 1)))
    cut = after(gestures.clearing(joined, [(DEV, 9)]))
    rows = cut.assessment.data.tables["absences"].records(
        "employee", "first_day", "last_day", "form"
    )
    assert sorted((name, a.day, b.day, form) for _, name, a, b, form in rows) == [
        ("Ada", 5, 6, None),
        ("Dev", 12, 13, "F7"),
        ("Dev", 15, 16, "F7"),
    ]
    assert line(cut, "Ada")[:3] == "AA."


def test_filling_a_range_leaves_leave_and_says_so_but_one_cell_replaces_it(month):
    changes = typed(month, "E", *((DEV, day) for day in (6, 7, 8)))
    assert (line(after(changes), "Dev")[6:9], len(changes.remarks)) == ("EAA", 1)
    assert line(after(typed(month, "E", (DEV, 7))), "Dev")[6:9] == ".EA"


def test_a_paste_keeps_leave_even_in_one_cell_and_tells_of_other_hours(month):
    assert not gestures.entering(month, {(DEV, 7): Work(0)}, "Paste").data_patch()
    entries = {(DEV, 0): Reader(month).read("2-10"), (DEV, 1): Work(0)}
    assert "no headcount" in gestures.entering(month, entries, "Paste").remarks[0]


def test_leave_shows_what_it_would_break(month):
    changes = typed(month, "leave", *((ADA, day) for day in range(5)))
    assert "nobody on Early" in changes.change.broken[0].message
    assert changes.remarks == [
        "It counts as 21.4 hours. For a whole week's hours, mark all seven days."
    ]


def test_clearing_takes_shifts_first_and_wishes_last(month):
    once = after(gestures.clearing(month, [(CLEO, 1)]))
    assert (line(once, "Cleo")[1], once.cells(CLEO)[1].is_granted) == (".", True)
    assert 1 not in after(gestures.clearing(once, [(CLEO, 1)])).cells(CLEO)


def test_wishes_against_shifts_add_up_and_any_other_replaces_them(month):
    for text, count in (("not E?", 1), ("not N?", 2), ("not N?", 2), ("L?", 1)):
        month = after(typed(month, text, (CLEO, 1)))
        assert len(month.wishes(CLEO, 1)) == count


def test_a_swap_with_a_range_that_overlaps_loses_no_shift(month):
    moved = gestures.swapping(month, {(ADA, day): (ADA, day + 2) for day in range(3)})
    assert line(after(moved), "Ada")[:5] == "LLEE."


def test_headcounts_give_their_reasons(month):
    counts = after(gestures.clearing(month, [(ADA, 0), (BEN, 0)])).headcounts
    early, late = counts.on(0)[0], counts.on(0)[1]
    assert (early.text, early.is_must, late.is_must, counts.needed(0)) == (
        "0",
        True,
        False,
        "1 needed",
    )
    assert "no Senior on Late" in late.reasons[0]


@pytest.mark.parametrize("title", ["Hospital ward", "Shop", "Contact centre"])
def test_every_preview_is_what_the_change_then_gives(title):
    _, result = solved_sample(next(own for own in SAMPLES if own.title == title))
    month, chance = Month(result.assessment), random.Random(0)

    def place():
        return chance.randrange(len(month.instance.employees)), chance.randrange(
            month.instance.days
        )

    for _ in range(12):
        text = chance.choice([*month.codes, "off", ""])
        changes = chance.choice(
            [typed(month, text, place()), gestures.swapping(month, {place(): place()})]
        )
        new = after(changes)
        if change := changes.change:
            was, now = month.assessment.score, new.assessment.score
            assert change.objective == pytest.approx(now.objective - was.objective, abs=1e-6)
            assert all(new.headcounts.on(day) == own for day, own in changes.headcounts.items())
        month = new


@pytest.mark.parametrize("title", ["Hospital ward", "Shop", "Contact centre"])
def test_a_copied_rota_pastes_back_as_the_same_shifts(title):
    data, result = solved_sample(next(own for own in SAMPLES if own.title == title))
    month, blank = Month(result.assessment), Month(data.assess(data.blank_roster()))
    people, days, reader = (
        range(len(month.instance.employees)),
        range(month.instance.days),
        Reader(month),
    )
    block = block_in(block_text([reader.text_in(person, day) for day in days] for person in people))
    entries = {(person, day): reader.read(block[person][day]) for person in people for day in days}
    pasted = after(gestures.entering(blank, entries))
    assert sorted(own[:5] for own in pasted.editor.roster) == sorted(
        own[:5] for own in month.editor.roster
    )
    assert pasted.assessment.score.objective == pytest.approx(result.score.objective)


def test_a_rotation_is_staggered_as_pins_or_as_wishes(month):
    def laid(as_wishes):
        pattern = pattern_in(month, "E E, N . .", as_wishes)
        return after(gestures.entering(month, rotated(pattern, [ADA, BEN], range(1, 7), 2)))

    assert [line(laid(False), name)[:8] for name in ("Ada", "Ben")] == ["EEENooEE", "LooEENoL"]
    wished = laid(True)
    assert contents(wished.assessment.tables) == contents(month.assessment.tables)
    assert [(own.rule, own.wanted) for day in (1, 3) for own in wished.wishes(BEN, day)] == [
        (None, False),
        (0, True),
    ]
    assert wished.date(1) == date(2027, 4, 6)


def test_steps_made_as_one_are_undone_as_one_and_taken_back_if_one_fails():
    history, made = History(), []

    def make(word):
        made.append(word)
        history.record(Step(word, made.pop, lambda: made.append(word)))

    def fail_halfway():
        with history.as_one("Half"):
            make("c")
            raise OSError

    with history.as_one("Both"):
        make("a")
        make("b")
    history.undo()
    with pytest.raises(OSError, match=r"^$"):
        fail_halfway()
    assert (made, history.undo_title, history.redo_title) == ([], None, "Both")
    history.redo()
    assert made == ["a", "b"]
