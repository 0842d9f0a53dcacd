"""Cooling again and again, until the budget ends or that stops finding anything."""

from collections.abc import Callable, Iterator

from solvers.core.budget import Run


def coolings(
    run: Run,
    slices: float,
    best: Callable[[], object],
    patience: int,
    growth: float = 1.0,
    until: Callable[[], bool] = lambda: False,
) -> Iterator[Iterator[float]]:
    """Each cooling gives the share of it that is done, before each of its slices.

    One that the budget has no room for is hurried. It is fruitless if `best` stays the same object.
    """
    fruitless = 0
    while fruitless < patience and not (run.over or until()):
        before = best()
        yield _cooling(run, slices, until)
        fruitless = fruitless + 1 if best() is before else 0
        slices *= growth


def _cooling(run: Run, slices: float, until: Callable[[], bool]) -> Iterator[float]:
    began, done, cooled = run.spent, 0, 0.0
    while cooled < 1 and not until() and run.next_slice():
        yield cooled
        done += 1
        cooled = max(done / slices, (run.spent - began) / max(1e-9, 1 - began))
