"""How a score, and a change in it, read."""

from collections.abc import Sequence
from typing import NamedTuple

from solvers.core.score import Change, Score, Term
from solvers.core.words import counted, figure, for_people

MOST_RULES_SHOWN = 3


class Remark(NamedTuple):
    text: str
    tone: str  # A colour of the theme: `text`, `good`, `bad` or `faint`.


def not_valid(score: Score) -> str:
    return f"Not valid: {counted(len(score.violations), 'problem')}"


def is_no_news(bound: float | None, score: Score) -> bool:
    """That no plan is below 0 goes without saying, unless it proves this one."""
    return bound == 0 and not (score.meets(0) or score.is_partial)


def amount(difference: float, more_is_better: bool, decimals: int = 2) -> Remark:
    """With its sign; empty if it is too small to show."""
    if not round(difference, decimals):
        return Remark("", "faint")
    text = figure(difference, signed=True, decimals=decimals).replace("-", "−")
    return Remark(text, "good" if (difference > 0) == more_is_better else "bad")


def remarks(change: Change, terms: Sequence[Term]) -> list[Remark]:
    """The total first, then each term that moves, then the rules."""
    amounts = {
        t.title: amount(change.terms[t.name], t.more_is_better, t.decimals)
        for t in terms
        if t.name not in change.idle
    }
    moved = [Remark(f"{label} {text}", tone) for label, (text, tone) in amounts.items() if text]
    if not moved:
        moved = [Remark("No change in the score", "faint")]
    elif not change.sole_term:
        text, tone = amount(change.objective, change.maximised)
        moved.insert(0, Remark(f"Score {text or 'unchanged'}", tone))
    moved += [Remark(for_people(v.message), "bad") for v in change.broken[:MOST_RULES_SHOWN]]
    if (more := len(change.broken) - MOST_RULES_SHOWN) > 0:
        moved.append(Remark(f"and {counted(more, 'more problem')}", "bad"))
    if (fewer := len(change.mended) - len(change.broken)) > 0:
        moved.append(Remark(f"Mends {counted(fewer, 'problem')}", "good"))
    return moved
