"""All that the rest of Shiftwright knows about a kind of problem."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, TypeVar

from solvers.core.cautions import Caution
from solvers.core.changes import Placements
from solvers.core.diary import Entry
from solvers.core.errors import Fault
from solvers.core.fairness import Load
from solvers.core.freezing import OpenPart
from solvers.core.handovers import Offers
from solvers.core.lookup import look_up
from solvers.core.method import Method, Variant
from solvers.core.pins import Rows
from solvers.core.routines import Routines
from solvers.core.schema import Column, Table
from solvers.core.score import Score, Share, Term
from solvers.core.sheet import Tables

InstanceT = TypeVar("InstanceT")
RosterT = TypeVar("RosterT")
Settings = Mapping[str, Any]


@dataclass(frozen=True)
class SizeOption:
    """A whole-number option of a kind's generator."""

    name: str
    help: str
    default: int
    least: int
    most: int


@dataclass(frozen=True)
class Preset:
    """Named weights. `settings` are in their written form."""

    name: str
    help: str
    settings: Mapping[str, str]


@dataclass(frozen=True, repr=False)
class Kind(Generic[InstanceT, RosterT]):
    """A kind's declarations, and the steps from tables to instance, roster and score."""

    name: str
    tables: tuple[Table, ...]
    roster_tables: tuple[Table, ...]
    settings: tuple[Column, ...]
    terms: tuple[Term, ...]
    methods: tuple[Method, ...]
    replanner: Method
    """What `auto` does when changes to the start have a cost."""
    placements: Placements
    routines: Routines
    sizes: tuple[SizeOption, ...]

    check: Callable[[Tables, Settings], Iterable[Fault]]
    """Faults that the declarations cannot express. It sees only rows that passed theirs."""
    build_instance: Callable[[Tables, Settings], InstanceT]
    build_roster: Callable[[InstanceT, Tables], RosterT]
    tabulate: Callable[[InstanceT, RosterT], Tables]
    score: Callable[[InstanceT, RosterT], Score]
    diagnose: Callable[[InstanceT, RosterT], list[str]]
    """Causes in the data, in a planner's words, that keep this roster from being feasible."""
    shares: Callable[[InstanceT, RosterT, str], Iterable[Share]]
    """What one term is made of. The amounts add up to its value."""
    loads: Callable[[InstanceT, RosterT], Sequence[Load]]
    """What fairness shares out."""
    diary: Callable[[InstanceT, RosterT], Iterable[Entry]]
    pricing: str
    """The module whose `openings` values the work that one more person could do."""
    generate: Callable[..., Tables]
    """Takes `seed` and each of `sizes` by name."""
    derived_tables: tuple[Table, ...] = ()
    """Roster tables that follow from the others. They are exported, but never stored or read."""
    derive: Callable[[InstanceT, RosterT], Tables] = lambda instance, roster: {}
    complete: Callable[[InstanceT, Tables, Tables], Tables] = lambda instance, data, roster: roster
    """Fills in what follows, where an imported roster has left it out."""
    handovers: Callable[[InstanceT, RosterT], Offers] | None = None
    """For levelling the loads afterwards, unless `auto` weighs fairness itself."""
    fair_programme: Variant | None = None
    """Its module's `rosters` go on from the levelled one, on the small instances that it suits."""
    cautions: Callable[[InstanceT, Tables, Settings], Iterable[Caution]] = lambda *_: ()
    roster_cautions: Callable[[Tables, Tables, Settings], Iterable[Caution]] = lambda *_: ()
    """Given a roster's tables, and then the data's."""
    implied_pins: Callable[[Tables], Rows] = lambda roster: {}
    """The rows that a roster's pins hold in a solve, apart from their own."""
    open_part: Callable[[InstanceT, RosterT, date], OpenPart] | None = None
    """What is left to plan from a day on, unless general variants of its methods see to that."""
    tidy: Callable[[InstanceT, RosterT], RosterT] | None = None
    """A roster that scores no worse and that planners prefer, or else the same one. Pins stay."""
    absence_rule: str | None = None
    """The rule that work breaks during an absence. Only a kind that names it can refill."""
    presets: tuple[Preset, ...] = ()
    hardness: str | None = None
    """The module whose `indicators` say how hard an instance is."""

    def __repr__(self) -> str:
        return f"<kind {self.name}>"

    @property
    def people(self) -> Table:
        """Its first column has their names."""
        return self.tables[0]

    def method(self, name: str) -> Method:
        return look_up(self.name, "method", name, {own.name: own for own in self.methods})

    def preset(self, name: str) -> Preset:
        return look_up(self.name, "preset", name, {own.name: own for own in self.presets})


AnyKind = Kind[Any, Any]
