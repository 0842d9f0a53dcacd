import numpy as np
import pytest

from app import api
from resources import SAMPLES
from solvers.core.fairness import Load, spread
from solvers.core.pins import pinning, pins_digest
from solvers.core.sheet import patched
from tests.benchmarks.fairness import WEIGHTS


def test_the_spread_is_the_distance_from_shares_in_proportion_to_contract():
    amounts, contracts = np.array([30.0, 30.0, 0.0]), np.array([2.0, 1.0, 0.0])
    assert (
        spread(
            [Load("Hours", "ABC", amounts, contracts), Load("Nights", "ABC", amounts, amounts, 8)]
        )
        == 20
    )


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.folder.name)
def test_a_weight_narrows_the_spread_and_keeps_pins_rules_and_the_bound(sample):
    plain = api.load(sample.folder)
    options = {"iterations": 250 if sample.kind == "shifts" else 60, "threads": 1}
    data = plain.with_settings({"w_fairness": str(WEIGHTS[sample.kind])})
    first = data.assess(plain.checked_roster(api.solve(plain, **options).roster))
    rows = {"assignments": first.tables["assignments"].numbers[::9]}
    start = patched(first.tables, pinning(first.tables, rows, True))
    result = api.solve(data, start=start, **options)
    assert result.score.feasible
    assert pins_digest(result.assessment.tables) == pins_digest(start)
    assert result.score.terms["fairness"] < 0.9 * first.score.terms["fairness"]
    assert (
        first.score.worth
        < result.score.worth
        <= result.bound * (1 if result.score.maximised else -1)
    )


def test_solving_again_goes_on_from_a_levelled_plan():
    sample = next(own for own in SAMPLES if own.kind == "engagements")
    data, options = api.load(sample.folder, {"w_fairness": 5}), {"iterations": 20, "threads": 1}
    first = api.solve(data, **options)
    assert api.solve(data, start=first.roster, **options).score.worth > first.score.worth


@pytest.mark.parametrize("sample", SAMPLES[:3], ids=lambda sample: sample.kind)
def test_each_offer_to_level_has_its_true_change(sample):
    data = api.load(sample.folder, {"w_fairness": 2})
    plan, chance = api.solve(data, iterations=4, threads=1).assessment, np.random.default_rng(0)
    room = np.ones(len(data.tables[data.kind.people.name]))
    offers = data.kind.handovers(data.instance, plan.roster)
    made = [offer for giver in range(10) for offer in offers(giver, room, chance)]
    assert made
    for offer in made[:12]:
        after = data.assess(patched(plan.tables, offer.patch(plan.tables))).score
        assert after.objective == pytest.approx(plan.score.objective + offer.change.objective)
