"""Parallel coordinates: one upright axis a term, one line a plan. Higher is always better."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from app.charts.frame import ChartFrame
from app.charts.saving import Row
from solvers.core.score import Score, Term
from solvers.core.words import figure

if TYPE_CHECKING:
    from app.charts.plots.canvas import Canvas

SCORE, PROBLEMS = "the score", "the problems"
_MOST_READ_OUT = 20


class Strand(NamedTuple):
    name: str
    score: Score
    colour: int
    stressed: bool


def axes_for(terms: Sequence[Term], total: Score | None) -> list[Term]:
    """With `total`, a sample of the scores, the weighted sum comes first."""
    if len(terms) == 1:
        return [*terms, Term(PROBLEMS, "Problems", "Broken hard rules.")]
    return [
        *([Term(SCORE, "Score", "The weighted sum.", total.maximised)] if total else []),
        *terms,
    ]


def measures(score: Score) -> Mapping[str, float]:
    return {**score.terms, SCORE: score.objective, PROBLEMS: len(score.violations)}


class ParallelChart(ChartFrame):
    def __init__(self, hint: str) -> None:
        super().__init__("Plans compared")
        self.hint = hint
        self.axes: Sequence[Term] = ()
        self.strands: Sequence[Strand] = ()
        self.setMinimumHeight(170)

    def show_strands(self, axes: Sequence[Term], strands: Sequence[Strand]) -> None:
        if (axes, strands) != (self.axes, self.strands):
            self.axes, self.strands = axes, strands
            self.redraw()

    @property
    def is_empty(self) -> bool:
        return not self.strands

    def new_plot(self, for_picture: bool) -> "Canvas":
        from app.charts.plots.parallel import ParallelPlot

        return ParallelPlot(self)

    def values(self, axis: Term) -> list[float]:
        return [measures(strand.score)[axis.name] for strand in self.strands]

    def reading(self, axis: Term) -> str:
        """The best comes first."""
        names = (strand.name for strand in self.strands)
        ranked = sorted(zip(self.values(axis), names, strict=True), reverse=axis.more_is_better)
        lines = [f"{name}: {figure(value, decimals=axis.decimals)}" for value, name in ranked]
        if len(lines) > _MOST_READ_OUT:
            lines[_MOST_READ_OUT - 1 :] = [f"and {len(lines) - _MOST_READ_OUT + 1} more"]
        return "\n".join((f"{axis.title}. {axis.meaning}", *lines))

    def rows(self) -> Iterator[Row]:
        yield "Plan", *(axis.title for axis in self.axes)
        names = (strand.name for strand in self.strands)
        yield from zip(names, *map(self.values, self.axes), strict=True)
