from hypothesis import given
from hypothesis import strategies as st

from solvers.core.sheet import inverse, patched
from solvers.tasks.edits import Editor, Handover
from tests.solvers.tasks import rounds
from tests.solvers.tasks.instances import with_any_roster
from tests.support import RAMP, RAMP_ROSTER, dataset, pairs, roster


@given(with_any_roster() | rounds.with_any_roster(), st.data())
def test_a_previewed_change_is_the_real_one_and_undo_restores_the_rows(before, choose):
    instance = before.data.instance
    editor = Editor(instance, before.roster)
    places = [(item.task, item) for item in before.roster] + [
        (t, None) for t in range(len(instance.tasks))
    ]
    chosen = choose.draw(st.lists(st.sampled_from(places), min_size=1, max_size=3, unique=True))
    taker = st.none() | st.integers(0, len(instance.employees) - 1)
    move = editor.with_crews(
        [
            Handover(
                task,
                old,
                choose.draw(taker),
                choose.draw(st.sampled_from([None, *instance.starts(task)])),
            )
            for task, old in chosen
        ]
    )
    if choose.draw(st.booleans()):
        move = editor.swapped(move)

    change, patch = editor.change(move), editor.patch(move, before.tables["assignments"])
    after = before.data.assess(patched(before.tables, patch))

    assert before.score.objective + change.objective == after.score.objective
    expected = set(before.score.violations) - set(change.mended) | set(change.broken)
    assert expected == set(after.score.violations)
    assert patched(after.tables, inverse(before.tables, patch)) == before.tables


def ramp_editor():
    data = dataset(RAMP)
    before = data.assess(roster(data, RAMP_ROSTER))
    return before, Editor(data.instance, before.roster)


def test_takers_are_qualified_available_and_free():
    before, editor = ramp_editor()
    instance = before.data.instance

    def takers(task):
        return [
            instance.employees[e] for e in editor.takers([instance.tasks.index(task)]).nonzero()[0]
        ]

    assert takers("Push") == ["Ada", "Dee"]
    assert takers("Board") == ["Dee"]


def test_a_swap_sends_back_what_is_in_the_way():
    before, editor = ramp_editor()
    board = before.roster[2]
    move = editor.swapped([Handover(board.task, board, 0)])
    after = patched(before.tables, editor.patch(move, before.tables["assignments"]))
    assert pairs(after) - pairs(before.tables) == {("Board", "Ada"), ("Load", "Zoë")}


def test_a_suggestion_nudges_flexible_work_to_make_room():
    data = dataset(
        rounds.VISITS | {"precedences": "before,after", "availability": "employee,start,end"}
    )
    start = rounds.VISITS_ROSTER.replace("Ada,2027-03-01 09", "Ben,2027-03-01 09").replace(
        "08:", "09:"
    )
    before = data.assess(roster(data, start))
    editor = Editor(data.instance, before.roster)
    (move,) = editor.ways([Handover(1, before.roster[1], 0)])
    after = data.assess(patched(before.tables, editor.patch(move, before.tables["assignments"])))
    assert after.score.feasible
    assert f"{after.tables['assignments'].columns['start'][0]:%H:%M}" == "08:00"
