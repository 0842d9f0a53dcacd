"""The kinds that Shiftwright plans, by name."""

from solvers.core.kind import AnyKind
from solvers.engagements.kind import ENGAGEMENTS
from solvers.shifts.kind import SHIFTS
from solvers.supervision.kind import SUPERVISION
from solvers.tasks.kind import TASKS

KINDS: dict[str, AnyKind] = {kind.name: kind for kind in (TASKS, SUPERVISION, ENGAGEMENTS, SHIFTS)}
