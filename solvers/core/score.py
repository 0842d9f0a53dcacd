"""What a roster is worth, and which hard rules it breaks."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from solvers.core.tolerances import rounding
from solvers.core.words import figure

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Term:
    """One measure of a roster. `label` and `help` are for the command line and for files."""

    name: str
    label: str
    help: str
    more_is_better: bool = False
    weight: str | None = None  # The setting that weighs it.
    decimals: int = 2
    in_window: tuple[str, str] | None = None  # A label and a help in plainer words.

    @property
    def title(self) -> str:
        return self.in_window[0] if self.in_window else self.label

    @property
    def meaning(self) -> str:
        return self.in_window[1] if self.in_window else self.help


def signed_weights(terms: Sequence[Term], settings: Mapping[str, float]) -> dict[str, float]:
    """For an objective that is maximised: below 0 for the terms that are costs."""
    return {
        term.name: float(settings[term.weight]) * (1 if term.more_is_better else -1)
        for term in terms
        if term.weight
    }


@dataclass(frozen=True)
class Violation:
    """A broken hard rule. `rows` (of `table`) and `work` let the board point at it.

    `excess` is by how much it is missed, and below 0 where planning more could mend it. `limit`
    tells apart the limits that one rule sets on the same work.
    """

    rule: str
    message: str
    rows: tuple[int, ...] = field(default=(), repr=False, compare=False)
    work: str | None = field(default=None, repr=False, compare=False)
    table: str = field(default="assignments", repr=False, compare=False)
    excess: float = field(default=1, repr=False, compare=False)
    limit: Hashable = field(default=None, repr=False, compare=False)

    def eases(self, other: "Violation") -> bool:
        """Whether it is the same problem, made smaller."""
        same = self.work is not None and (self.rule, self.work) == (other.rule, other.work)
        return same and self.limit == other.limit and abs(self.excess) < abs(other.excess)


class Share(NamedTuple):
    """A part of a term's value. `work` is what sorts of work are grouped by; times are minutes."""

    person: str
    work: str
    detail: str
    start: int
    end: int
    amount: float
    rows: tuple[int, ...] = ()
    table: str = "assignments"


@dataclass(frozen=True)
class Score:
    objective: float
    terms: Mapping[str, float]
    violations: tuple[Violation, ...]
    maximised: bool = False
    sole_term: str | None = None  # The one that is the objective, if that is no weighted sum.
    idle: frozenset[str] = frozenset()  # Terms that play no part here, and are not shown.
    is_partial: bool = False  # Some of the data could not be used, so there is no proof.

    def headline(self, terms: Sequence[Term]) -> Term:
        own = (term for term in terms if term.name == self.sole_term)
        return next(own, Term("", "Score", "The weighted sum of the terms.", self.maximised))

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def worth(self) -> float:
        """The objective, signed so that more is better."""
        return self.objective if self.maximised else -self.objective

    def meets(self, bound: float | None) -> bool:
        """Whether a valid bound proves that no roster is better."""
        return (
            self.feasible
            and bound is not None
            and abs(self.objective - bound) <= rounding(self.objective)
        )

    def is_proven_by(self, bound: float | None) -> bool:
        """The one test of whether a plan may be called the best."""
        return self.meets(bound) and not self.is_partial

    def verdict(self, bound: float | None, given_pins: bool = False) -> str:
        """How close to the best this is known to be; empty where nothing is known."""
        if not self.feasible or bound is None:
            return ""
        limit = f"no plan is {'above' if self.maximised else 'below'} {figure(bound)}"
        if self.is_partial:
            return "Not proven, since some of the data could not be used"
        if self.meets(bound):
            verdict = "Proven best possible"
        elif bound <= 0 or self.objective > 2 * bound:  # Over 100% would only puzzle.
            verdict = limit.capitalize()
        else:
            permille = math.ceil(1000 * abs(self.objective - bound) / bound - TOLERANCE)
            verdict = f"At most {max(1, permille) / 10:.1f}% from the best: {limit}"
        return f"{verdict}, given the pins" if given_pins else verdict


@dataclass(frozen=True)
class Change:
    """The exact effect of an edit on a score."""

    objective: float
    terms: Mapping[str, float]
    broken: tuple[Violation, ...] = ()
    mended: tuple[Violation, ...] = ()
    maximised: bool = False
    sole_term: str | None = None
    idle: frozenset[str] = frozenset()

    @property
    def gain(self) -> float:
        return self.objective if self.maximised else -self.objective

    @property
    def worsened(self) -> list[Violation]:
        return [new for new in self.broken if not any(map(new.eases, self.mended))]

    @classmethod
    def between(cls, before: Score, after: Score) -> Self:
        """From the scores, before and after, of whatever the edit touches."""
        were, are = set(before.violations), set(after.violations)
        return cls(
            after.objective - before.objective,
            {name: value - before.terms[name] for name, value in after.terms.items()},
            broken=tuple(found for found in after.violations if found not in were),
            mended=tuple(found for found in before.violations if found not in are),
            maximised=after.maximised,
            sole_term=after.sole_term,
            idle=after.idle,
        )
