"""The terms."""

from solvers.core.fairness import FAIRNESS
from solvers.core.score import Term
from solvers.shifts.data.rule_tables import RULE_TABLES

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
    ),
    Term(
        "unskilled", "Unskilled", "Shifts in a skill that the employee lacks.", weight="w_unskilled"
    ),
    Term(
        "split_rest",
        "Split rest",
        "People's weeks without two days off in a row.",
        weight="w_split_rest",
    ),
    Term(
        "cover",
        "Cover cost",
        "Too few or too many on a shift type and day, each at its cost.",
        weight="w_cover",
    ),
    Term(
        "requests",
        "Wishes missed",
        "The weights of the requests that are not granted.",
        weight="w_requests",
    ),
    FAIRNESS,
    Term("pay", "Pay", "Paid hours times each person's hourly pay.", weight="w_pay"),
    *(
        Term(
            table.name,
            f"{table.name.capitalize()} cost",
            f"The cost of the wishes in the table {table.name} that are missed.",
            weight=f"w_{table.name}",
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
