from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.core.sheet import patched
from solvers.supervision.edits import Editor, Handover
from solvers.supervision.fit import Limits, break_parts, gaps_around, shortest_shift
from tests.solvers.supervision.instances import (
    DESK,
    DESK_ROSTER,
    datasets,
    legal_breaks,
    random_edit,
    roster_of,
)
from tests.support import changed, dataset

OPEN, CUP, BOUT, FINAL, PUTT, LATE = range(6)
ADA, BEN = range(2)


@given(st.randoms(use_true_random=True))
@settings(max_examples=300)
def test_the_shortest_shift_is_found_whenever_there_is_one(chance):
    ranges = (0, 6), (6, 12), (2, 7), (1, 4), (1, 3), (0, 3), (3, 9), (0, 0), (0, 2)
    limits = Limits(*(chance.randint(*edges) for edges in ranges))
    work = [
        (start, start + chance.randint(1, 2))
        for start in chance.sample(range(1, 11), chance.randint(1, 3))
    ]
    busy = {slot for span in work for slot in range(*span)}
    legal = {
        (start, end)
        for start, end in combinations(range(14), 2)
        if start <= min(busy) <= max(busy) < end
        and limits.shortest <= end - start <= limits.longest
        and any(not busy & blocked for blocked in legal_breaks(limits, start, end))
    }
    gaps = gaps_around(limits, work)
    start, end = shortest_shift(limits, gaps, len(gaps), 0, 13)
    assert end - start == min((b - a for a, b in legal), default=0)
    if legal:
        parts = break_parts(limits, gaps, start, end)
        blocked = {slot for a, b in parts for slot in range(a, b + limits.preparation)}
        assert blocked in legal_breaks(limits, start, end)
        assert not busy & blocked


@given(datasets(), st.randoms(use_true_random=True))
def test_a_previewed_change_is_what_rescoring_finds(data, chance):
    before = data.assess(data.blank_roster())
    for _ in range(12):
        editor = Editor(data.instance, before.roster)
        edit = random_edit(chance, editor)
        change = editor.change(edit)
        after = data.assess(patched(before.tables, editor.patch(edit, before.tables)))
        assert change.objective == pytest.approx(after.score.objective - before.score.objective)
        assert change.terms == pytest.approx(
            {k: v - before.score.terms[k] for k, v in after.score.terms.items()}
        )
        assert {*after.score.violations} == {*before.score.violations} - {*change.mended} | {
            *change.broken
        }
        before = after


def edited(make, tables=DESK, roster=DESK_ROSTER):
    data = dataset(tables)
    before = data.assess(roster_of(data, roster))
    editor = Editor(data.instance, before.roster)
    return data.assess(patched(before.tables, editor.patch(make(editor), before.tables)))


def give(task, operator):
    return lambda editor: editor.give(
        [Handover(task, next(iter(editor.holders[task]), None), operator)]
    )


def times(assessment, table):
    return [
        f"{row['operator']} {row['start']:%H:%M}-{row['end']:%H:%M}"
        for row in assessment.tables[table].rows()
    ]


def test_a_shift_shrinks_and_loses_the_break_that_it_no_longer_needs():
    after = edited(give(FINAL, BEN))
    assert (times(after, "shifts"), times(after, "breaks")) == (
        ["Ada 08:00-11:00", "Ben 09:00-14:00"],
        [],
    )
    assert after.score.feasible


def test_a_shift_goes_with_its_last_task():
    assert times(edited(give(PUTT, None)), "shifts") == ["Ada 08:00-14:00"]


def test_a_break_moves_out_of_the_way_unless_it_is_pinned():
    tables = changed(
        DESK,
        "tasks",
        "judo,2027-03-01 09:00,2027-03-01 10:00",
        "judo,2027-03-01 11:00,2027-03-01 11:10",
    )
    after = edited(give(BOUT, ADA), tables)
    assert (times(after, "breaks"), after.score.feasible) == (["Ada 11:10-11:40"], True)
    after = edited(give(BOUT, ADA), tables, changed(DESK_ROSTER, "breaks", "11:30,", "11:30,yes"))
    assert (times(after, "breaks"), after.score.feasible) == (["Ada 11:00-11:30"], False)


def test_a_swap_sends_back_only_what_is_in_the_way():
    data = dataset(DESK)
    editor = Editor(data.instance, data.assess(roster_of(data, DESK_ROSTER)).roster)
    assert [step.task for step in editor.swapped([Handover(BOUT, None, ADA)])] == [BOUT, CUP]
    assert (editor.takers([FINAL]), editor.takers([LATE])) == ([BEN], [])
