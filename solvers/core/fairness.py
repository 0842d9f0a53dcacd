"""How unevenly work is shared out: everyone's distance from their fair share, added up."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.score import Change, Score, Share, Term
from solvers.core.tolerances import denoised
from solvers.core.words import figure

JudgedT = TypeVar("JudgedT", Score, Change)
FAIRNESS_WEIGHT = "w_fairness"
FAIRNESS = Term(
    "fairness",
    "Uneven hours",
    "How far each person's work is from their fair share, added up.",
    weight=FAIRNESS_WEIGHT,
    decimals=1,
)


class Load(NamedTuple):
    """One measure of work, by person. A fair share of it is in proportion to `contracts`."""

    label: str
    names: Sequence[str]
    amounts: Floats
    contracts: Floats
    hours: float = 1.0  # What one of it counts as.

    @property
    def fair(self) -> Floats:
        fair: Floats = self.contracts * (self.amounts.sum() / (self.contracts.sum() or np.inf))
        return fair


def spread(loads: Iterable[Load]) -> float:
    return denoised(sum(load.hours * float(abs(load.amounts - load.fair).sum()) for load in loads))


def with_fairness(judged: JudgedT, hours: float, weight: float) -> JudgedT:
    """A score with this term added, or a change with the term's change."""
    terms = {**judged.terms, FAIRNESS.name: hours}
    if not weight:
        return replace(judged, terms=terms, idle=judged.idle | {FAIRNESS.name})
    objective = judged.objective + weight * (-hours if judged.maximised else hours)
    return replace(judged, objective=objective, terms=terms, sole_term=None)


def changed_spread(load: Load, changes: Iterable[tuple[int, float]]) -> float:
    """`changes` are people, each with an amount that they gain."""
    amounts = load.amounts.copy()
    for person, amount in changes:
        amounts[person] += amount
    return denoised(spread([load._replace(amounts=amounts)]) - spread([load]))


def fairness_shares(loads: Iterable[Load], start: int, end: int) -> Iterator[Share]:
    for load in loads:
        for name, own, fair in zip(
            load.names, load.amounts.tolist(), load.fair.tolist(), strict=True
        ):
            detail = f"{figure(own, decimals=1)}, and {figure(fair, decimals=1)} would be fair"
            yield Share(name, load.label, detail, start, end, load.hours * abs(own - fair))
