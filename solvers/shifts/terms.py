"""The terms."""

from solvers.core.fairness import FAIRNESS
from solvers.core.score import Term
from solvers.shifts.data.rule_tables import RULE_TABLES

_WISHES = {
    "totals": ("Totals", "limits on someone's days, hours or weekends"),
    "streaks": ("Days in a row", "limits on days in a row"),
    "sequences": ("Sequences", "rules on which shift may follow which"),
    "staffing": ("Staffing levels", "limits on how many are on a shift"),
    "pairings": ("Working together", "rules on who works with whom"),
    "unavailable": ("Unavailable times", "times to be kept free"),
}

TERMS = (
    Term(
        "uncovered",
        "Uncovered hours",
        "Person-hours of demand that are not met.",
        weight="w_uncovered",
    ),
    Term("surplus", "Surplus hours", "Person-hours above demand.", weight="w_surplus"),
    Term(
        "second_skill",
        "Second skill",
        "Shifts not in the employee's first skill.",
        weight="w_second_skill",
        in_window=("Shifts in a second skill", "Shifts in a skill other than the person's first."),
    ),
    Term(
        "unskilled",
        "Unskilled",
        "Shifts in a skill that the employee lacks.",
        weight="w_unskilled",
        in_window=("Shifts without the skill", "Shifts in a skill that the person lacks."),
    ),
    Term(
        "split_rest",
        "Split rest",
        "People's weeks without two days off in a row.",
        weight="w_split_rest",
        in_window=(
            "Weeks with split days off",
            "Weeks in which someone has no two days off in a row.",
        ),
    ),
    Term(
        "cover",
        "Cover cost",
        "Too few or too many on a shift type and day, each at its cost.",
        weight="w_cover",
        in_window=(
            "Cover by day (points)",
            "Points for each person too few or too many on a shift.",
        ),
    ),
    Term(
        "requests",
        "Wishes missed",
        "The weights of the requests that are not granted.",
        weight="w_requests",
        in_window=(
            "Missed wishes (points)",
            "The points of people's wishes that are not granted. One wish can have several.",
        ),
    ),
    FAIRNESS,
    Term("pay", "Pay", "Paid hours times each person's hourly pay.", weight="w_pay"),
    *(
        Term(
            table.name,
            f"{table.name.capitalize()} cost",
            f"The cost of the wishes in the table {table.name} that are missed.",
            weight=f"w_{table.name}",
            in_window=(
                f"{_WISHES[table.name][0]} (points)",
                f"Points for missing those {_WISHES[table.name][1]} that are only wishes.",
            ),
        )
        for table in RULE_TABLES
    ),
)
DEFAULT_WEIGHTS = {
    "uncovered": 10,
    "surplus": 0,
    "second_skill": 1,
    "unskilled": 1000,
    "split_rest": 5,
    "cover": 1,
    "requests": 1,
    "fairness": 0,
    "pay": 0,
    **{table.name: 1 for table in RULE_TABLES},
}
