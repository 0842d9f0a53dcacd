"""A ward from Thursday 1 to Wednesday 14 April, whose rosters are written a letter a day."""

from datetime import datetime, timedelta

from tests.support import dataset, roster

FIRST = datetime(2027, 4, 1)
APRIL = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-04-01\nlast_day,2027-04-14\nw_split_rest,0",
    "employees": "employee,groups,max_week_minutes\nAda,Senior,9000\nBen,,9000\nCleo,,9000",
    "shift_rules": """rule,code,start,end,break_minutes,by_hand,colour
        Early,E,07:00,15:00,30,,#FFE08A
        Late,L,13:30,21:30,30,,
        Night,N,21:15,07:15,60,,#202060
        Course,C,,,,yes,""",
    "staffing": "max\n9",
}
_TIMES = {
    "E": ("Early", 420, 900),
    "L": ("Late", 810, 1290),
    "N": ("Night", 1275, 1875),
    "C": ("Course", 550, 730),
}


def rows(first=0, **lines):
    """Each line starts so many days after 1 April. A dot is a day off."""

    def moment(day, minute):
        return f"{FIRST + timedelta(day, minutes=minute):%Y-%m-%d %H:%M}"

    found = [
        f"{name},{_TIMES[code][0]},{moment(day, _TIMES[code][1])},{moment(day, _TIMES[code][2])}"
        for name, line in lines.items()
        for day, code in enumerate(line, first)
        if code != "."
    ]
    return "\n".join(["employee,rule,start,end", *found])


def planned(lines, **tables):
    """Lines are those of Ada, Ben and Cleo, with spaces between. Ada's history is before a `|`."""
    past, _, lines = lines.rpartition("|")
    history = {"history": rows(-len(past), Ada=past)} if past else {}
    data = dataset(APRIL | history | tables)
    people = dict(zip(("Ada", "Ben", "Cleo"), lines.split(), strict=False))
    return data.assess(roster(data, rows(**people)))
