"""What terms are made of, and where one more person would help."""

import pytest

from app import api
from resources import SAMPLES
from solvers.core.bottlenecks import bottlenecks
from solvers.core.clock import period_text
from tests.solvers.supervision.instances import RULES
from tests.support import RAMP, changed, dataset

WITHOUT_ROWS = "fairness", "versatility", "requests"  # Someone with no work may count in these.


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.kind)
def test_each_terms_shares_add_up_to_it_and_point_at_rows(sample):
    data = api.load(sample.folder)
    plan = api.solve(data, iterations=8, threads=1).assessment
    for term in data.kind.terms:
        shares = [*data.kind.shares(data.instance, plan.roster, term.name)]
        assert sum(share.amount for share in shares) == pytest.approx(plan.score.terms[term.name])
        for share in shares[:20]:
            people = {
                plan.tables[share.table].row(n)[data.kind.people.columns[0].name]
                for n in share.rows
            }
            assert people == {share.person} - {""} or (not people and term.name in WITHOUT_ROWS)


SUPERVISION = {
    "operators": f"{RULES}\nAda,60,480,480,0,0,0,480,0",
    "skills": "operator,group,level,parallel\nAda,golf,1,1\nAda,chess,1,1",
    "availability": "operator,start,end\nAda,2027-03-01 08:00,2027-03-01 16:00",
    "tasks": """task,group,start,end,priority
        A,golf,2027-03-01 08:00,2027-03-01 09:00,10
        B,golf,2027-03-01 20:00,2027-03-01 22:00,50
        C,chess,2027-03-02 20:00,2027-03-02 22:00,20""",
}
ENGAGEMENTS = {
    "settings": "key,value\nfirst_day,2027-03-01\nlast_day,2027-03-12",
    "employees": "employee\nAda",
    "skills": "employee,skill,level\nAda,tax,1",
    "engagements": "engagement\nBank",
    "needs": "engagement,week,skill,level,hours\nBank,2027-W09,tax,1,16\nBank,2027-W10,tax,1,200",
}
SHIFTS = {
    "settings": "key,value\nfirst_day,2027-03-01\nweeks,1",
    "employees": "employee,skills\nAda,desk",
    "shift_rules": """rule,earliest_start,latest_start,min_minutes,max_minutes
        Day,08:00,08:00,240,240""",
    "demand": """start,end,skill,people
        2027-03-01 08:00,2027-03-01 10:00,desk,1
        2027-03-03 08:00,2027-03-03 12:00,desk,3""",
}


@pytest.mark.parametrize(
    ("tables", "skill", "when", "gain"),
    [
        (changed(RAMP, "tasks", "13:00,gate,", "13:00,gate,3"), "gate", "12:00 to 13:00", 1),
        (SUPERVISION, "golf", "Mon 1 Mar 20:00 to 22:00", 50),
        (ENGAGEMENTS, "tax, level 1", "Mon 8 Mar to Sun 14 Mar", 40 * 10 - 20 - 5 * 4),
        (SHIFTS, "desk", "Wed 3 Mar 08:00 to 12:00", 4 * 10),
    ],
)
def test_the_first_bottleneck_is_where_work_is_short(tables, skill, when, gain):
    first = bottlenecks(dataset(tables)).found[0]
    assert (first.skill, first.gain) == (skill, pytest.approx(gain, rel=0.05))
    assert when in period_text(first.start, first.end)
