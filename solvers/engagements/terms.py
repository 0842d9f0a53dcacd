"""The seven terms, each weighed by a setting."""

from solvers.core.score import Term

_DECLARED = (
    (
        "experience",
        "Experience (h)",
        5,
        "Hours worked by people who were on the engagement before.",
    ),
    ("team", "Team size", 20, "People on engagements: each pair with a booking counts once."),
    ("continuity", "Gap days", 4, "Days without a booking that come shortly before one."),
    ("travel", "Travel (km)", 0.05, "From home to the engagement, for each booking."),
    ("hours", "Hours worked", 10, "Hours given to needs."),
    ("mismatch", "Level mismatch", 2, "Hours times the penalty for their difference in level."),
    ("overtime", "Overtime (h)", 3, "Hours above a day's regular hours."),
)

TERMS = tuple(
    Term(name, label, help, more_is_better=name in ("experience", "hours"), weight=f"w_{name}")
    for name, label, _, help in _DECLARED
)
DEFAULT_WEIGHTS = {name: float(weight) for name, _, weight, _ in _DECLARED}
