import numpy as np
import pytest

from app import api
from solvers.core import processes, programme
from solvers.core.budget import Budget, Run
from tests.solvers.supervision.instances import generated


@pytest.fixture
def spares(monkeypatch):
    monkeypatch.setattr(programme, "SPARES", own := processes.Spares())
    monkeypatch.setattr(programme, "_MOST_SECONDS_TO_KEEP", np.inf)
    return own


@pytest.fixture
def started(monkeypatch):
    found, start = [], processes.start_module
    monkeypatch.setattr(
        processes, "start_module", lambda *own: found.append(start(*own)) or found[-1]
    )
    return found


def best_of(values, solver=programme.HIGHS):
    model = programme.Programme()
    model.add(model.rows([1]), model.columns(values, whole=True))
    no_start = np.zeros(0, int), np.zeros(0)
    *_, last = programme.findings(model, solver, Run(Budget(iterations=99)), no_start)
    return last.solution.argmax()


@pytest.mark.parametrize("solver", [programme.HIGHS, programme.CP_SAT])
def test_one_process_answers_in_turn_and_ends_with_its_keepers(spares, started, solver):
    with spares.kept():
        with spares.kept():
            assert best_of([1, 5, 2], solver) == 1
        assert best_of([7, 5], solver) == 0
        (process,) = started
        assert process.poll() is None
    assert process.poll() is not None


def test_a_spare_that_died_is_replaced_and_none_is_kept_unasked(spares, started):
    with spares.kept():
        best_of([1, 2])
        started[0].kill()
        started[0].wait()
        assert best_of([3, 2]) == 0
    best_of([1, 2])
    assert [process.poll() is None for process in started] == [False] * 3


def test_a_process_that_is_cut_short_or_fails_is_not_kept(spares, started, capfd):
    with spares.kept():
        assert list(programme.answers(programme.HIGHS, (), lambda: True)) == []
        with pytest.raises(RuntimeError, match="status 1"):
            list(programme.answers(programme.HIGHS, (), lambda: False))
        assert [process.poll() is None for process in started] == [False] * 2
    assert "TypeError" in capfd.readouterr().err


def test_a_used_process_answers_as_a_new_one_does(spares, started):
    data = generated(60, 3)
    with spares.kept():
        new, used = (api.solve(data, method="exact", iterations=30, seed=4) for _ in range(2))
    assert (len(started), new.roster) == (1, used.roster)
