"""A short run of the differential test. `python -m tests.solvers.differential` makes long ones."""

from collections import Counter
from dataclasses import replace

import pytest

from app import api
from tests.cases import each_kind
from tests.solvers.differential.harness import faults_of

SEEDS = range(24)
# Each of these once showed a fault.
MENDED = {"shifts": (259, 260), "tasks": (3957,), "engagements": (119,), "supervision": (996, 1748)}


@each_kind
def test_every_method_holds_to_brute_force(kind):
    tally = Counter()
    seeds = *SEEDS, *MENDED.get(kind, ())
    assert [fault for seed in seeds for fault in faults_of(kind, seed, tally)] == []
    assert min(tally[name] for name in ("with pins", "auto proven", "exact proven", "replan")) >= 2


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda result: replace(result, bound=result.score.objective - 0.001), "the bound is"),
        (
            lambda result: replace(
                result,
                assessment=result.assessment.data.assess(result.assessment.data.blank_roster()),
            ),
            "a pin was lost",
        ),
    ],
)
def test_a_wrong_result_is_noticed(monkeypatch, spoil, said):
    solve = api.solve
    monkeypatch.setattr(api, "solve", lambda *data, **options: spoil(solve(*data, **options)))
    found = (fault for seed in SEEDS for fault in faults_of("engagements", seed, Counter()))
    assert any(said in fault for fault in found)
