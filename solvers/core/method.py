"""A way of solving: `(instance, start roster, run) -> outcome`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, NamedTuple, TypeVar

from solvers.core.budget import Run
from solvers.core.conflict import ConflictRow
from solvers.core.errors import Fault, InputError
from solvers.core.lookup import look_up
from solvers.core.warming import compile_aside, is_cached, warmed_up

RosterT = TypeVar("RosterT")


@dataclass(frozen=True)
class Trace:
    """How some of a method's own figures moved, for a run's details. Lines follow `iterations`."""

    title: str
    iterations: Sequence[int]
    lines: Mapping[str, Sequence[float]]


@dataclass(frozen=True)
class Outcome(Generic[RosterT]):
    """`bound` holds for every feasible roster that keeps the start's pins."""

    roster: RosterT
    bound: float | None = None
    remarks: tuple[str, ...] = ()
    traces: tuple[Trace, ...] = ()
    measures: Mapping[str, float] = field(default_factory=dict)  # Its own; more is better.
    conflict: tuple[ConflictRow, ...] = ()  # Proven not to hold together, and minimal.


Solver = Callable[[Any, Any, Run], Outcome[Any]]


@dataclass(frozen=True)
class Parameter:
    """A number that steers a method. `levels` are the values that tuning tries."""

    name: str
    help: str
    default: float
    levels: tuple[float, ...]
    least: float
    most: float

    def of(self, run: Run) -> float:
        return float(run.budget.parameters.get(self.name, self.default))


@dataclass(frozen=True)
class Tuning:
    """A way to run a method. `settings` are the weights that it switches off."""

    method: str
    parameters: Mapping[str, float] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)


class Variant(NamedTuple):
    """A general one solves any instance, with fairness, a cost of change, a freeze or a refill."""

    module: str
    suits: Callable[[Any], bool]
    is_general: bool = False


@dataclass(frozen=True)
class Method:
    """`module` has `solve` and `warm_up`. It is imported late, because Numba is slow to load.

    Each of the `variants` is another such module, for the instances that pass its test. Only the
    one that is needed gets compiled.
    """

    name: str
    help: str
    module: str
    parameters: tuple[Parameter, ...] = ()
    variants: tuple[Variant, ...] = ()
    declines: Callable[[Any], Sequence[str]] = lambda instance: ()
    """The names of what it cannot honour in an instance."""

    @property
    def forms(self) -> list["Method"]:
        modules = self.module, *(variant.module for variant in self.variants)
        return [replace(self, module=module, variants=()) for module in modules]

    @property
    def general(self) -> "Method | None":
        modules = (variant.module for variant in self.variants if variant.is_general)
        return next((replace(self, module=module, variants=()) for module in modules), None)

    def suited_to(self, instance: object) -> "Method":
        module = next((own.module for own in self.variants if own.suits(instance)), self.module)
        return replace(self, module=module, variants=())

    def check(self, values: Mapping[str, float]) -> None:
        for name, value in values.items():
            own = look_up(self.name, "parameter", name, {p.name: p for p in self.parameters})
            if not own.least <= value <= own.most:
                raise InputError(
                    Fault(f"{name} must be from {own.least:g} to {own.most:g}, not {value:g}.")
                )

    @property
    def is_cached(self) -> bool:
        """Whether `compiled` will take a moment, not several seconds."""
        return is_cached(self.module)

    def compiled(self) -> Solver:
        """The solver, with its kernels ready, so that compiling never eats into a budget."""
        compile_aside(self.module)
        solver: Solver = warmed_up(self.module).solve
        return solver


def replanner(module: str, *variants: Variant) -> Method:
    help = "Mends a plan, weighing each change against the score."
    return Method("replan", help, module, variants=variants)
