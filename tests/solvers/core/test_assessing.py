from solvers.core.assessing import assess_roster
from solvers.shifts.drafts import usual_times
from solvers.shifts.model import Shift
from tests.solvers.shifts.wards import NURSES
from tests.support import dataset


def test_a_score_is_used_again_only_for_the_same_roster_and_data():
    data = dataset(NURSES)
    start, shift = data.blank_roster(), Shift(*usual_times(data.instance, 0, 0), 0, 0, "")
    first = assess_roster(data, [shift], start)
    assert assess_roster(data, [shift], start) is first

    reweighed = data.with_settings({"w_cover": "7"})
    assert assess_roster(reweighed, [shift], start).data is reweighed
    other = assess_roster(data, [shift._replace(employee=1)], start)
    assert [own.employee for own in other.roster] == [1]
