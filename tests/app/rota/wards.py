"""A small ward for two weeks, and ways to read its grid."""

import pytest

from app.rota.cells.entries import Reader
from app.rota.month import Month
from solvers.core.dataset import Dataset
from solvers.core.sheet import patched
from tests.support import dataset, roster, table

NAMES = ("Ada", "Ben", "Cleo", "Dev")
WARD = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-04-05\nlast_day,2027-04-18\n"
    "protect_absences,yes\nw_split_rest,0",
    "employees": "employee,groups,hours_per_week\n"
    "Ada,Senior,30\nBen,Senior,30\nCleo,Nurse,30\nDev,Nurse,20",
    "shift_rules": "rule,code,start,end,break_minutes\n"
    "Early,E,07:00,15:00,30\nLate,L,13:30,21:30,30\nNight,N,21:00,07:00,",
    "staffing": "shifts,on,who,min,cost\nEarly,Mon-Fri,,1,\nLate,Mon,Senior,1,5",
    "streaks": "shifts,max\nNight,2",
    "absences": "employee,first_day,last_day,reason,form\nDev,2027-04-12,2027-04-16,Leave,F7",
    "requests": "employee,day,wanted,weight\nCleo,2027-04-06,no,5",
}
LINES = {
    "Ada": "EE.LL..EEE....",
    "Ben": "L.EEE..L..EE..",
    "Cleo": ".LNN....NN....",
    "Dev": "." * 14,
}
_TYPES = {"E": "Early", "L": "Late", "N": "Night"}


def planned(tables=WARD, lines=LINES):
    rows = [
        (name, _TYPES[code], f"2027-04-{5 + day:02} 00:00")
        for name, line in lines.items()
        for day, code in enumerate(line)
        if code != "."
    ]
    data = dataset(tables)
    with pytest.warns(UserWarning, match="worked out"):
        return data, roster(data, table("employee,rule,start", rows))


def month_of(tables=WARD, lines=LINES):
    data, tables = planned(tables, lines)
    return Month(data.assess(tables))


def after(changes):
    shown = changes.month.assessment
    data = Dataset.checked(shown.data.kind, patched(shown.data.tables, changes.data_patch()))
    return Month(data.assess(patched(shown.tables, changes.roster_patch())))


def line(month, name):
    """A letter a day: a code, `o` for a pinned day off, `A` for absence."""
    person, reader = NAMES.index(name), Reader(month)
    texts = (reader.text_in(person, day) for day in range(month.instance.days))
    return "".join(
        text if text in _TYPES else {"": ".", "off": "o"}.get(text, "A") for text in texts
    )
