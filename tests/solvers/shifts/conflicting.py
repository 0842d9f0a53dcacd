"""Small wards in trouble: one with a sick call, and one whose rules cannot hold together."""

from tests.support import table

_TYPES = "rule,start,end\nEarly,07:00,15:00\nLate,14:00,22:00\nNight,22:00,06:00"

# Ada is sick on Tuesday. Cleo has too little rest for her Early, so Ben must move to it.
SICK_CALL = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-03-01\nlast_day,2027-03-02",
    "employees": "employee\nAda\nBen\nCleo",
    "shift_rules": _TYPES,
    "absences": "employee,first_day,last_day\nAda,2027-03-02,2027-03-02",
    "cover": table(
        "day,rule,people", [(f"2027-03-0{d}", r, 1) for d in (1, 2) for r in ("Early", "Late")]
    ),
}
SICK_ROSTER = """
    employee,rule,skill,start,end
    Ada,Early,,2027-03-01 07:00,2027-03-01 15:00
    Cleo,Late,,2027-03-01 14:00,2027-03-01 22:00
    Ada,Early,,2027-03-02 07:00,2027-03-02 15:00
    Ben,Late,,2027-03-02 14:00,2027-03-02 22:00
"""

# Ben would have to work four nights in a row.
SENIORS = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-04-05\nweeks,1",
    "employees": "employee,groups\nAda,Senior\nBen,Senior\nCleo,",
    "shift_rules": _TYPES,
    "absences": """
        employee,first_day,last_day
        Cleo,2027-04-10,2027-04-11
        Ada,2027-04-05,2027-04-08
    """,
    "staffing": "shifts,who,min,max\nEarly,,,2\nNight,Senior,1,",
    "streaks": "shifts,max\nNight,3\nany,6",
}
SENIORS_CONFLICT = [
    ("staffing", 2, "At least 1 Senior on Night"),
    ("streaks", 1, "At most 3 Nights in a row"),
    ("absences", 2, "Ada is away from 5 to 8 April"),
]
