"""Running a method at each setting of an orthogonal array, and choosing the best."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product

import numpy as np

from solvers.core import solving
from solvers.core.arrays import Floats
from solvers.core.budget import Budget
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.method import Tuning
from solvers.core.runs import Workers
from solvers.core.tuning.design import MOST_LEVELS, orthogonal_array
from solvers.core.tuning.statistics import (
    Effect,
    Variance,
    analysis_of_variance,
    main_effects,
    signal_to_noise,
)
from solvers.core.words import listed, quoted


@dataclass(frozen=True)
class Factor:
    """A parameter, or a switch that gives a term its weight (1) or none (0)."""

    name: str
    levels: Sequence[float]
    usual: float
    weight: str | None = None


@dataclass(frozen=True)
class Trial:
    """One setting's repeats. A run that broke a hard rule has None."""

    values: Sequence[float]
    tuning: Tuning
    responses: Sequence[float | None] = ()


@dataclass(frozen=True)
class Report:
    factors: Sequence[Factor]
    trials: Sequence[Trial]  # The array's, the usual setting, and what the effects suggest.
    responses: Sequence[Sequence[float]]  # With a stand-in for each run that broke a rule.
    ratios: Sequence[float]
    effects: Sequence[Effect]
    variances: Sequence[Variance]
    best: int


def factors_of(
    data: Dataset, method: str, levels: Mapping[str, Sequence[float]], switches: bool
) -> list[Factor]:
    """`levels` replace a parameter's own. With only one, it is held there."""
    own = data.method(method)
    for name, values in levels.items():
        if not 1 <= len({*values}) == len(values) <= MOST_LEVELS:
            raise InputError(Fault(f"{name} needs from 1 to {MOST_LEVELS} different levels."))
        for value in values:
            own.check({name: value})
    factors = [Factor(p.name, levels.get(p.name, p.levels), p.default) for p in own.parameters]
    idle = data.assess(data.blank_roster()).score.idle
    used = (term for term in data.kind.terms if term.name not in idle)
    weighted = [term for term in used if term.weight and data.settings[term.weight]]
    factors += [Factor(term.name, (1, 0), 1, term.weight) for term in weighted if switches]
    if not any(len(factor.levels) > 1 for factor in factors):
        advice = " Add --switches to try its terms on and off." if weighted else ""
        raise InputError(Fault(f"{quoted(method)} has no parameter to vary.{advice}"))
    return factors


class Experiment:
    """Each run has one thread, and the workers make runs side by side.

    Every setting gets the same seeds, and every roster is scored at the instance's own weights.
    """

    def __init__(
        self,
        data: Dataset,
        method: str,
        factors: Sequence[Factor],
        budget: Budget,
        repeats: int,
        response: str = "objective",
    ) -> None:
        self._data, self._method, self._budget = data, method, budget
        self._repeats, self._response = repeats, response
        self._held = {
            factor.name: factor.levels[0] for factor in factors if len(factor.levels) == 1
        }
        self._factors = [factor for factor in factors if len(factor.levels) > 1]
        self._design = orthogonal_array([len(factor.levels) for factor in self._factors])
        self.runs = (len(self._design) + 2) * repeats
        is_maximised = data.assess(data.blank_roster()).score.maximised
        self.more_is_better = is_maximised if response == "objective" else response != "seconds"

    def run(
        self, workers: Workers, stop: threading.Event, on_run: Callable[[], None]
    ) -> Report | None:
        """None if it was stopped."""
        if workers.solve is solving.solve:
            self._data.method(self._method).compiled()  # Once, and not in every thread.
        settings = [
            [f.levels[level] for f, level in zip(self._factors, row, strict=True)]
            for row in self._design
        ]
        usual = Trial([factor.usual for factor in self._factors], Tuning(self._method))
        trials = self._try([*map(self._trial, settings), usual], workers, stop, on_run)
        if stop.is_set():
            return None
        responses = self._filled(trials)[:-1]
        effects = main_effects(
            self._design, responses, signal_to_noise(responses, self.more_is_better)
        )
        variances = analysis_of_variance(self._design, responses)
        trials += self._try(
            [self._trial([f.levels[e.best] for f, e in zip(self._factors, effects, strict=True)])],
            workers,
            stop,
            on_run,
        )
        if stop.is_set():
            return None
        responses = self._filled(trials)
        ratios = signal_to_noise(responses, self.more_is_better).tolist()
        best = max(
            range(len(trials)),
            key=lambda n: (-trials[n].responses.count(None), ratios[n], n == len(settings)),
        )
        return Report(self._factors, trials, responses.tolist(), ratios, effects, variances, best)

    def _try(
        self,
        trials: Sequence[Trial],
        workers: Workers,
        stop: threading.Event,
        on_run: Callable[[], None],
    ) -> list[Trial]:
        def respond(order: tuple[Trial, int]) -> float | None:
            tuning, seed = order[0].tuning, self._budget.seed + order[1]
            budget = replace(self._budget, threads=1, seed=seed, parameters=tuning.parameters)
            data = self._data.with_settings(tuning.settings)
            result = workers.solve(data, self._method, budget, stop=stop)
            on_run()
            return self._response_to(result)

        responses = iter(workers.each(respond, [*product(trials, range(self._repeats))], stop))
        return [replace(trial, responses=[*islice(responses, self._repeats)]) for trial in trials]

    def _trial(self, values: Sequence[float]) -> Trial:
        pairs = list(zip(self._factors, values, strict=True))
        parameters = {factor.name: value for factor, value in pairs if not factor.weight}
        off = {factor.weight: "0" for factor, value in pairs if factor.weight and not value}
        return Trial(values, Tuning(self._method, self._held | parameters, off))

    def _response_to(self, result: solving.Result) -> float | None:
        score = self._data.assess(result.assessment.tables).score
        known = {"objective": score.objective, "seconds": result.seconds, **result.measures}
        if score.feasible and self._response not in known:
            offered = listed(map(quoted, known), "or")
            raise InputError(
                Fault(f"There is no response {quoted(self._response)}; use {offered}.")
            )
        return known[self._response] if score.feasible else None

    def _filled(self, trials: Sequence[Trial]) -> Floats:
        """A run that broke a rule counts as worse than the worst by the spread of all."""
        responses = np.array([trial.responses for trial in trials], float)
        valid = responses[~np.isnan(responses)]
        if not len(valid):
            return np.ones_like(responses)
        spread = np.ptp(valid) or 1
        filled: Floats = np.nan_to_num(
            responses, nan=valid.min() - spread if self.more_is_better else valid.max() + spread
        )
        return filled
