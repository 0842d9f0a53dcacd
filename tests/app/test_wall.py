"""A rota on the wall: what its pages say, and how many there are."""

from datetime import date, timedelta
from io import BytesIO

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QPageSize

from app.exports import printing
from app.exports.forms import Options, export_plan
from app.exports.wall import BROKEN, MUST, WISH
from app.view import View
from tests.cases import plan_of
from tests.solvers.shifts.april import APRIL, planned, rows
from tests.support import changed, dataset, faults_of, roster, table

pytestmark = pytest.mark.usefixtures("qapp")
AWAY = """employee,first_day,last_day,reason
    Ada,2027-04-05,2027-04-07,Sick
    Ben,2027-04-05,2027-04-07,Holiday
    Cleo,2027-04-05,2027-04-07,Training"""


def pages_of(plan, paper="A4", **options):
    layout = printing.usual_layout()
    layout.setPageSize(QPageSize(QPageSize.PageSizeId[paper]))
    whole = printing.printout(View.unstored(plan), "Ward 7", **options)
    pages = PdfReader(BytesIO(printing.as_pdf(whole, "", layout))).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def ward(people, last_day):
    names = [f"Alexandra Name{number:02}" for number in range(people)]
    staff = ((name, f"Band {number % 4}", 37.5) for number, name in enumerate(names))
    tables = changed(APRIL, "settings", "2027-04-14", last_day)
    data = dataset(tables | {"employees": table("employee,groups,hours_per_week", staff)})
    lines = {name: (("E.LN" + "." * 26) * 3)[number % 10 :] for number, name in enumerate(names)}
    days = (date.fromisoformat(last_day) - date(2027, 3, 31)).days
    return names, data.assess(roster(data, rows(**{n: own[:days] for n, own in lines.items()})))


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_31_days_for_30_people_are_one_page(paper):
    names, plan = ward(30, "2027-05-01")
    (page,) = pages_of(plan, paper)
    wanted = (*names, "Ward 7", "Band 3", "Night 21:15–07:15", "On duty", "Hours", "166.1")
    assert [text for text in wanted if text not in page] == []


def test_more_people_and_months_go_on_pages_that_repeat_their_headers():
    names, plan = ward(44, "2027-05-31")
    pages = pages_of(plan)
    assert [page.split()[0] for page in pages] == ["April", "April", "May", "May"]
    assert all("counting everyone" in page and "Early 07:00–15:00" in page for page in pages)
    assert {sum(name in page for page in pages) for name in names} == {2}
    (first, _) = pages_of(plan, first=date(2027, 5, 3), last=date(2027, 5, 9))
    assert first.startswith("3 to 9 May 2027")


def test_sickness_reads_like_any_leave_unless_reasons_are_asked_for():
    plan = planned("E L N", absences=AWAY)
    (private,), (open_,) = pages_of(plan), pages_of(plan, reasons=True)
    assert [private.count(word) for word in ("Sick", "Holiday", "Leave", "Training")] == [
        0,
        0,
        2,
        1,
    ]
    assert [open_.count(word) for word in ("Sick", "Holiday", "Leave")] == [1, 1, 0]


def test_reasons_are_refused_where_they_would_change_nothing(tmp_path):
    for plan, name in ((planned("E"), "r.csv"), (plan_of("tasks"), "r.pdf")):
        (fault,) = faults_of(
            export_plan, View.unstored(plan), tmp_path / name, Options(reasons=True)
        )
        assert fault.file == "--reasons"


def test_a_page_says_what_is_wrong_and_only_then():
    staffing = "shifts,on,min,cost\nLate,2027-04-02,1,\nEarly,2027-04-03,1,5"
    (good,), (bad,) = (pages_of(planned(own, staffing=staffing)) for own in (".L ..E", "NE"))
    words = ("Not valid", MUST, WISH, BROKEN)
    assert [(word in good, word in bad) for word in words] == [(False, True)] * 4


def test_holidays_odd_times_and_shifts_outside_the_period_are_named():
    (page,) = pages_of(planned("E.C...........E", holidays="day,name\n2027-04-02,Founders"))
    wanted = ("Founders, 2 Apr", "* Ada, 3 Apr: 09:10–12:10", "1 shift outside the period")
    assert [text for text in wanted if text not in page] == []


def test_free_times_are_shown_with_as_many_days_as_fit():
    types = "rule,earliest_start,latest_start,min_minutes,max_minutes\nShort,08:00,14:00,60,600"
    tables = changed(APRIL, "settings", "2027-04-14", "2027-05-26\nslot_minutes,30")
    data = dataset(tables | {"shift_rules": types})
    days = [date(2027, 4, 1) + timedelta(day) for day in range(56)]
    shifts = table(
        "employee,rule,start,end", (("Ada", "Short", f"{d} 10:30", f"{d} 14:30") for d in days)
    )
    pages = pages_of(data.assess(roster(data, shifts)))
    assert (len(pages) in (3, 4), sum(page.count("14:30") for page in pages)) == (True, 56)
