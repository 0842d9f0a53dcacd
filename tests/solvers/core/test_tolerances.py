"""Proofs at any scale of weights."""

import numpy as np
import pytest

from solvers.core.budget import Budget, Run
from solvers.core.incumbent import Incumbent
from solvers.core.programme import CP_SAT, HIGHS, Programme, findings
from solvers.core.score import Score
from solvers.core.tolerances import Scaled, common_grain


def test_values_with_no_common_divisor_are_rounded_up_and_prove_nothing():
    values = np.array([np.pi, -1, 1e15 * np.e])
    scaled = Scaled.for_cp_sat(values, np.ones(3))
    assert not scaled.is_exact
    assert (scaled.bound(scaled.units) >= values).all()


def test_many_large_values_have_no_grain_to_overflow_on():
    values = np.random.default_rng(0).uniform(1e8, 3e9, 150).tolist()
    assert common_grain(values) == 0


@pytest.mark.parametrize("solver", [HIGHS, CP_SAT])
def test_a_tiny_value_beside_a_huge_one_is_within_the_bound(solver):
    programme = Programme()
    columns = programme.columns([1e12, 0.001, 0.002], whole=True)
    programme.add(programme.rows([2]), columns)
    nothing = columns[:0], np.zeros(0)
    *_, last = findings(programme, solver, Run(Budget(iterations=99)), nothing)
    assert last.bound >= 1e12 + 0.002
    assert last.optimal == (solver == CP_SAT)


@pytest.mark.parametrize(("value", "gap"), [(8e7, 0.001), (1e9, 0.001), (1e-3, 1e-8), (5.0, 1e-5)])
def test_a_small_gap_is_no_proof(value, gap):
    score = Score(value, {}, (), maximised=True)
    best = Incumbent(Run(Budget()), score, lambda found: found, 0.0, value)
    best.tighten(value + gap)
    assert not best.proven
    assert not score.meets(value + gap)
    best.tighten(np.nextafter(value, np.inf))
    assert best.proven
    assert score.meets(best.bound)
