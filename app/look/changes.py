"""How a change in the score reads."""

from collections.abc import Sequence
from typing import NamedTuple

from app.look.text import for_people
from solvers.core.score import Change, Term
from solvers.core.words import counted, figure

MOST_RULES_SHOWN = 3


class Remark(NamedTuple):
    text: str
    tone: str  # `good`, `bad` or `faint`.


def tone_of(difference: float, more_is_better: bool) -> str:
    if not round(difference, 2):
        return "faint"
    return "good" if (difference > 0) == more_is_better else "bad"


def signed(difference: float) -> str:
    return figure(difference, signed=True).replace("-", "−")


def remarks(change: Change, terms: Sequence[Term]) -> list[Remark]:
    """The total first, then each term that moves, then the rules."""
    moved = [
        Remark(f"{term.label} {signed(difference)}", tone_of(difference, term.more_is_better))
        for term in terms
        if round(difference := change.terms[term.name], 2)
    ]
    if not moved:
        moved = [Remark("No change in the score", "faint")]
    elif len(terms) > 1:
        total = f"Score {signed(change.objective)}"
        moved.insert(0, Remark(total, tone_of(change.objective, change.maximised)))
    moved += [Remark(for_people(v.message), "bad") for v in change.broken[:MOST_RULES_SHOWN]]
    if (more := len(change.broken) - MOST_RULES_SHOWN) > 0:
        moved.append(Remark(f"and {counted(more, 'more problem')}", "bad"))
    if (fewer := len(change.mended) - len(change.broken)) > 0:
        moved.append(Remark(f"Mends {counted(fewer, 'problem')}", "good"))
    return moved
