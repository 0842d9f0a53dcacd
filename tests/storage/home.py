"""A small home for April that uses every table of rules, and a plan for it."""

HOME = {
    "settings": "key,value\nkind,shifts\nfirst_day,2027-04-01\nlast_day,2027-04-30",
    "employees": """
        employee,groups,skills,hours_per_week,balance_hours,workdays,pattern
        Ada,Senior,care,5,4,Mon-Fri,
        Ben,Nurse,care,3.5,-3,,
        "Smith, Cy",Nurse,,,,,1/2/3
    """,
    "absences": """
        employee,first_day,last_day,reason
        Ada,2027-04-05,2027-04-06,Leave
        Ben,2027-07-01,2027-07-09,Leave
    """,
    "shift_rules": """
        rule,start,end,break_minutes,colour
        Early,07:00,15:00,30,#FFD966
        Night,21:15,07:15,30,
    """,
    "holidays": "day,name\n2027-04-02,Spring\n2027-05-03,May Day",
    "history": """
        employee,rule,start,end
        Ben,Early,2027-03-29 07:00,2027-03-29 15:00
        Ada,Early,2027-03-31 07:00,2027-03-31 15:00
    """,
    "totals": "who,count,per,min,max,cost\n,balance,period,-8,8,2\nnot Ben,days,2 weeks,,9,",
    "streaks": "shifts,max\nNight,3",
    "sequences": "sequence,on\nNight > any;not Night,\nNight > off > Early,Sat",
    "staffing": """
        shifts,on,who,min,cost
        Early,Mon-Fri;not holidays,Senior,1,5
        not Night,2027-04-10..2027-04-12,Ada;Ben,1,5
    """,
    "pairings": 'who,with,cost\n"Smith, Cy",Ada;Ben,1',
    "unavailable": "who,on,to\nBen,Tue,17:00",
}
HOME_ROSTER = """
    employee,rule,skill,start,end
    Ada,Early,care,2027-04-01 07:00,2027-04-01 15:00
    Ada,Early,care,2027-04-14 07:00,2027-04-14 15:00
    Ada,Early,care,2027-04-29 07:00,2027-04-29 15:00
    Ben,Early,care,2027-04-21 07:00,2027-04-21 15:00
    Ben,Night,care,2027-04-30 21:15,2027-05-01 07:15
"""


def without(tables, *names):
    return {name: text for name, text in tables.items() if name not in names}
