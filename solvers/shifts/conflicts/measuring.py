"""The days and people that a conflict is about, and by how much it falls short."""

from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Flags
from solvers.shifts.conflicts.deciding import Answer, counted_shortfall, least_cost, reduced
from solvers.shifts.conflicts.musts import Musts
from solvers.shifts.conflicts.search import Proof, drop_in_runs
from solvers.shifts.conflicts.wording import Setting, Shortage
from solvers.shifts.primitives.model import Counter, Pattern, Row
from solvers.shifts.primitives.shapes import DAY_OFF
from solvers.shifts.programme.formulation import Formulation


def setting_of(proof: Proof) -> Setting:
    musts = proof.musts
    scope = musts.scope_of(np.ones(musts.sums.size, bool))
    people = () if musts.of_type(Row).any() else np.unique(musts.places.person).tolist()
    return Setting(scope.days, tuple(people), _reads_history(musts), None)


def _reads_history(musts: Musts) -> bool:
    origin, is_first = musts.sums.limits.origin, musts.places.first == 0
    for number, stop in {
        *zip(origin[is_first].tolist(), musts.places.stop[is_first].tolist(), strict=True)
    }:
        own = musts.origins[number]
        if isinstance(own, Pattern) and stop < len(own.steps):
            return True
        if isinstance(own, Counter) and (own.windows[own.windows[:, 1] == stop, 0] < 0).any():
            return bool(musts.primitives.past.size)
    return False


def measured(proof: Proof) -> Setting:
    """Narrowed to as few days and people as still have the conflict."""
    whole = proof.musts

    def can_drop(chosen: Flags) -> bool:
        nonlocal whole
        rest = whole.where(~chosen)
        if is_proven := proof.test(rest, rest.roster) is Answer.INFEASIBLE:
            whole = rest
        return is_proven

    def can_drop_people(people: Sequence[int]) -> bool:
        return can_drop(np.isin(whole.places.person, people))

    if not whole.of_type(Row).any():
        drop_in_runs(np.unique(whole.places.person).tolist()[::-1], can_drop_people)
    step = len(proof.scope.days)
    while step := step // 2 + (step > 2 and step % 2):
        can_drop(whole.places.stop > whole.places.stop.max() - step)
        can_drop(whole.places.first < whole.places.first.min() + step)
    proof = proof._replace(musts=whole)
    return setting_of(proof)._replace(shortage=_shortage(proof))


def _shortage(proof: Proof) -> Shortage | None:
    """What the least staffing, or else one row's least total, asks for, and what can be had."""
    musts, limits = proof.musts, proof.musts.sums.limits
    eased = (limits.low > 0) & musts.of_type(Row)
    if not eased.any():
        eased = (limits.low > 0) & musts.of_type(Counter)
        eased &= limits.origin == limits.origin[eased.argmax()]
    numbers = np.unique(limits.origin[eased]).tolist()
    origins = [musts.origins[number] for number in numbers]
    units = {_unit(own) for own in origins if isinstance(own, Counter | Row)}
    if len(units) != 1:
        return None
    if proof.is_counted:
        lack = counted_shortfall(musts, numbers, 2 * proof.effort)
    else:
        lack = _shortfall(musts, eased, 2 * proof.effort)
    if not lack:
        return None
    needed = int(limits.low[eased].sum())
    rows = tuple(musts.where(eased).present())
    people = tuple(n for n in np.unique(musts.places.person[eased]).tolist() if n >= 0)
    days = musts.scope_of(eased).days
    return Shortage(rows, people, days, units.pop(), needed, needed - round(lack))


def _unit(own: Counter | Row) -> str:
    if isinstance(own, Row):
        return "days off" if own.shapes[DAY_OFF] else "shifts"
    if own.depends is not None:
        return "weekends"
    if own.weights.max() > 1:
        return "minutes"
    return (
        "shifts" if not own.weights[DAY_OFF] else "days off" if own.weights.sum() == 1 else "days"
    )


def _shortfall(musts: Musts, eased: Flags, effort: float) -> float | None:
    part, limits = musts.part(musts.roster), musts.sums.limits
    without = limits._replace(low=np.where(eased, -np.inf, limits.low))
    own = reduced(part._replace(sums=part.sums._replace(limits=without)))
    model = Formulation(own.options, musts.roster)
    model.limit(model.expressed(part.sums), limits._replace(under=np.where(eased, 1, limits.under)))
    model.programme.set_values(-np.round(model.costs))
    return least_cost(model.programme, effort)
