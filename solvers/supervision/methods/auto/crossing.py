"""Taking over the better parts of another roster.

Where two rosters differ, windows that trade tasks or need a rest between them form a part. No part
depends on another, so each can come from either roster: one's Friday goes with the other's Sunday.
"""

import numpy as np

from solvers.core.arrays import Floats, Ints, laid_end_to_end
from solvers.supervision.search.problem import PINNED, Model
from solvers.supervision.search.state import TALLY, State


def absorb(model: Model, state: State, other: State) -> None:
    windows, pairs = model.windows, model.pairs
    part = _parts(model, state, other)
    ours, theirs = (
        np.bincount(part, _worth(model, roster), len(part)) for roster in (state, other)
    )
    is_better = (theirs > ours)[part]
    for roster in (state, other):
        tasks = np.flatnonzero(roster.taken >= 0)
        tasks = tasks[is_better[pairs["window"][roster.taken[tasks]]]]
        state.taken[tasks] = other.taken[tasks]
    state.shifts[is_better] = other.shifts[is_better]
    np.copyto(state.members, other.members, where=is_better[pairs["window"]])
    np.copyto(
        state.load, other.load, where=np.repeat(is_better, windows["closes"] - windows["opens"] + 1)
    )
    state.totals["gain"] = pairs["gain"][state.taken[state.taken >= 0]].sum()
    state.totals["duties"] = _duties(model, state).sum()
    for name in TALLY.split():
        state.totals[name] = state.shifts[name].sum()


def _parts(model: Model, state: State, other: State) -> Ints:
    """Each window's part, named by its lowest window."""
    windows = model.windows
    both = (state.taken >= 0) & (other.taken >= 0) & (state.taken != other.taken)
    near, _ = laid_end_to_end(windows["first_neighbour"], windows["stop_neighbour"])
    one = np.concatenate((model.pairs["window"][state.taken[both]], near))
    two = np.concatenate((model.pairs["window"][other.taken[both]], model.neighbours))
    part = np.arange(len(windows))
    while (part[one] != part[two]).any():
        np.minimum.at(part, one, part[two])
        np.minimum.at(part, two, part[one])
    return part


def _duties(model: Model, state: State) -> Ints:
    chosen = model.pairs[state.taken[state.taken >= 0]]
    tasks = np.bincount(chosen["window"], model.tasks["duty"][chosen["task"]], len(model.windows))
    duties: Ints = tasks.astype(np.int64) + PINNED * model.windows["pinned"] * (
        state.shifts["size"] > 0
    )
    return duties


def _worth(model: Model, state: State) -> Floats:
    """Each window's share of the objective. For the two means it is an estimate."""
    weights, shifts, (totals,) = model.weights, state.shifts, state.totals
    chosen = model.pairs[state.taken[state.taken >= 0]]
    worth = weights.duty * _duties(model, state) + weights.consecutive * shifts["links"]
    worth += np.bincount(chosen["window"], chosen["gain"], len(shifts))
    worth -= weights.groups * shifts["groups"] / max(1, totals["worked"])
    shares: Floats = worth + weights.workload * shifts["busy"] / max(1, totals["length"])
    return shares
