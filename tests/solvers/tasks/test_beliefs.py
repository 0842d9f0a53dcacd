import numpy as np
from hypothesis import given

from app import api
from solvers.core.chance import new_dice
from solvers.tasks.methods.auto import method, strategies
from solvers.tasks.methods.auto.beliefs import Beliefs
from solvers.tasks.parts import split
from tests.solvers.tasks.instances import datasets


def planted(path, shifts, people, skill, seed):
    """Full days of work with short gaps, hidden among random qualifications."""
    chance, tasks = np.random.default_rng(seed), []
    for shift in range(shifts):
        start = chance.integers(25)
        while (end := start + int(chance.triangular(3, 100, 200))) <= 1440:
            tasks.append((start, end, shift))
            start = end + chance.integers(18)
    tasks = chance.permutation(tasks)
    able = chance.random((people, len(tasks))) < skill
    able[tasks[:, 2], np.arange(len(tasks))] = True
    lines = [
        "Type = 1",
        f"Jobs = {len(tasks)}",
        *(f"{start} {end}" for start, end, _ in tasks),
        f"Qualifications = {people}",
        *(
            f"{own.sum()}: {' '.join(map(str, own.nonzero()[0]))}"
            for own in chance.permutation(able)
        ),
    ]
    path.write_text("\n".join(lines))
    return api.load(path)


def test_messages_find_a_hidden_roster_that_the_sweeps_miss(tmp_path, monkeypatch):
    data = planted(tmp_path / "tight.dat", shifts=40, people=46, skill=0.24, seed=0)
    result = api.solve(data, iterations=2500, threads=1)
    assert (result.score.objective, result.proven_optimal) == (40, True)
    others = tuple(line for line in method.SEARCHES if line is not strategies.believe)
    monkeypatch.setattr(method, "SEARCHES", others)
    assert api.solve(data, iterations=2500, threads=1).score.objective > 40


@given(datasets())
def test_whatever_is_believed_no_shift_overlaps_itself(data):
    for part in split(data.instance, ()).parts:
        beliefs = Beliefs(part, 2, new_dice(0))
        beliefs.advance(3, 0.5)
        beliefs._messages.belief[:] = 1  # As after an overflow.
        cover = beliefs.cover()
        assert 1 <= cover.shifts <= 2
        for window in set(cover.windows):
            own = cover.tasks[cover.windows == window]
            assert (np.sort(part.start[own])[1:] >= np.sort(part.end[own])[:-1]).all()
