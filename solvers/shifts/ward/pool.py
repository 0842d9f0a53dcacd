"""One thread's mixes, as Python sees them."""

import math

import numpy as np

from solvers.core.arrays import Floats, Ints, Records, records
from solvers.core.budget import Run
from solvers.core.chance import Dice
from solvers.shifts.loads import MEASURES, contracts
from solvers.shifts.search.problem import Problem
from solvers.shifts.ward import mixes, renewing
from solvers.shifts.ward.contracts import cells_of, width_of
from solvers.shifts.ward.facts import FREE, NO_ROW, Facts, shift_worth
from solvers.shifts.ward.lines import BEAM
from solvers.shifts.ward.table import Desk

MOST_LINES, MOST_ENTRIES = 48, 12_000_000
CELLS_A_SLICE = 6_000_000
CELLS_FOR_A_BOUND, MOST_TOLLS_TRIED = 400_000_000, 25
ENTRIES_A_SLICE = 2_000_000
STIFFNESS = 0.1  # A row's price leans by this share of its costs for each unit that it is off.
PRICE_STEP = 0.1
STEADY = 0.002  # Of a unit of a row.
TOLERANCE = 2e-4  # Of what a shift is worth.


class Pool:
    def __init__(self, problem: Problem, facts: Facts, rows: Records, dice: Dice) -> None:
        self.facts, self._instance = facts, problem.instance
        self._shift_worth = shift_worth(problem.instance)
        count, days = facts.model.menu_of.shape
        longest = int(facts.model.options["length"].max(initial=0))
        size = days * (2 + longest * (facts.layout.slots != NO_ROW)) + len(MEASURES)
        shape = count, int(np.clip(MOST_ENTRIES // max(1, count * size), 4, MOST_LINES))
        self.mixes = mixes.Mixes(
            records(shape[0] * shape[1], "is_held size", "weight cost value").reshape(shape),
            np.zeros((*shape, days), np.int64),
            np.zeros((*shape, size), np.uint32),
            np.zeros((*shape, size), np.float32),
            rows.copy(),
            np.zeros(len(rows)),
            np.zeros(len(rows)),
            np.zeros(len(rows)),
            np.zeros(len(rows)),
            np.full((count, days), FREE),
        )
        self.desk = _new_desk(facts, dice)
        self.desk.notes[["longest", "tolerance"]] = longest, TOLERANCE * self._shift_worth
        self.everyone = np.arange(count)
        first = facts.layout.rules
        self._counted = slice(first, first + len(problem.instance.rules) * (first != NO_ROW))
        self.stiffen(1.0)

    def batches(self, people: Ints, tables: Records | None = None) -> list[Ints]:
        """Each takes a few milliseconds to price."""
        tables = self.facts.contracts.banded if tables is None else tables
        cells = cells_of(tables[people], self.mixes.fixed.shape[1])
        edges = np.flatnonzero(np.diff(cells.cumsum() // CELLS_A_SLICE)) + 1
        return np.split(people, edges) if len(people) else []

    def add_lines(self, people: Ints) -> int:
        return renewing.renew(self.facts, self.desk, self.mixes, people, renewing.ADDING)

    def settle(self, people: Ints, sweeps: int) -> None:
        self._share_fairly()
        lines = self.mixes.lines[people]
        sweeps = min(
            sweeps, 1 + ENTRIES_A_SLICE // max(1, int((lines["size"] * lines["is_held"]).sum()))
        )
        mixes.settle(self.mixes, self.desk, people.copy(), sweeps, PRICE_STEP)

    def hold(self, choices: Ints, people: Ints | None = None, keeps_others: bool = False) -> None:
        people = self.everyone if people is None else people
        mixes.hold_only(self.facts, self.mixes, choices, people, keeps_others)

    def strike_out(self, people: Ints) -> None:
        mixes.strike_out(self.mixes, people)

    def respond(self, people: Ints) -> int:
        return renewing.renew(self.facts, self.desk, self.mixes, people, renewing.RESPONDING)

    def lean(self, people: Ints) -> None:
        renewing.renew(self.facts, self.desk, self.mixes, people, renewing.LEANING)

    def move_prices(self, step: float) -> None:
        self._share_fairly()
        mixes.settle(self.mixes, self.desk, self.everyone[:0].copy(), 1, step)

    def push_counts(self, share: float) -> None:
        """Move the prices of rules whose counts are missed, by this much of a shift's worth."""
        rows, level = self.mixes.rows[self._counted], self.mixes.level[self._counted]
        way = (level < rows["low"] - 0.5).astype(float) - (level > rows["high"] + 0.5)
        self.mixes.price[self._counted] += share * self._shift_worth * way

    def leaders(self) -> Ints:
        """Each one's heaviest line."""
        leaders: Ints = self.mixes.choices[self.everyone, self.mixes.lines["weight"].argmax(axis=1)]
        return leaders

    def agreement(self, people: Ints, leaders: Ints) -> Floats:
        """By employee and day: the weight of the lines that have the leader's choice."""
        same = self.mixes.choices[people] == leaders[people, None]
        weights: Floats = np.einsum("ep,epd->ed", self.mixes.lines["weight"][people], same)
        return weights

    def standing(self) -> tuple[int, float]:
        """Where each holds one line: by how much the rules' counts are missed, and the cost."""
        own = self.mixes
        own.level[:] = own.level.round(6)
        self._share_fairly()
        short = (own.rows["low"] - own.level).clip(0)
        excess = (own.level - own.rows["high"]).clip(0)
        counted = self._counted
        missed = round((short + excess)[counted].sum())
        short[counted] = excess[counted] = 0
        cost = (own.lines["weight"] * own.lines["cost"]).sum()
        return missed, float(cost + own.rows["under"] @ short + own.rows["over"] @ excess)

    def estimate(self) -> float:
        """About the least that the lines now held can cost."""
        lines = self.mixes.lines
        values = np.einsum("ep,ep->", lines["weight"], lines["cost"])
        rows, worth = self.mixes.rows, self.mixes.worth
        return float(
            values + worth @ (np.where(worth > 0, rows["low"], rows["high"]) - self.mixes.level)
        )

    def bound(self, run: Run) -> float:
        """On any valid roster, at the prices now. Fairness is left out, as its targets move."""
        rows, price, first = self.mixes.rows, self.mixes.price.copy(), self.facts.layout.fairness
        price[len(price) if first == NO_ROW else first :] = 0
        total = float(price @ np.where(price > 0, rows["low"], rows["high"]))
        free = np.full(self.mixes.fixed.shape[1], FREE)
        cells = cells_of(self.facts.contracts.whole, len(free)).sum()
        tries = int(np.clip(CELLS_FOR_A_BOUND // max(1, cells), 1, MOST_TOLLS_TRIED))
        for batch in self.batches(self.everyone, self.facts.contracts.whole):
            if run.interrupted:
                return 0.0
            total += renewing.least_costs(self.facts, self.desk, price, free, batch, tries)
        return max(0.0, total - 1e-9 * abs(total)) if math.isfinite(total) else 0.0

    def stiffen(self, share: float) -> None:
        rows = self.mixes.rows
        rows["stiffness"] = (
            share * STIFFNESS * (rows["under"] + rows["over"]).clip(max=self._shift_worth)
        )
        rows["stiffness"][self._counted] /= 5 * max(1, len(self.everyone))  # All add to these.
        if (first := self.facts.layout.fairness) != NO_ROW:
            rows["stiffness"][first :: len(MEASURES)] /= 8  # A shift is about that many hours.

    def is_steady(self) -> bool:
        """Whether the prices have all but stopped moving."""
        moves = abs(self.mixes.worth - self.mixes.price) / self.mixes.rows["stiffness"].clip(1e-12)
        return bool(moves.max(initial=0) < STEADY)

    def _share_fairly(self) -> None:
        if (first := self.facts.layout.fairness) != NO_ROW:
            totals = self.mixes.level[first:].reshape(-1, len(MEASURES)).sum(axis=0)
            shares = contracts(self._instance) / (contracts(self._instance).sum() or np.inf)
            self.mixes.rows["low"][first:] = self.mixes.rows["high"][first:] = np.outer(
                shares, totals
            ).ravel()


def _new_desk(facts: Facts, dice: Dice) -> Desk:
    model, own = facts.model, facts.contracts
    people, days = np.concatenate((own.banded, own.whole)), model.menu_of.shape[1]
    options = (model.menus["stop"] - model.menus["first"])[model.menu_of].sum(axis=1).max(initial=0)
    label = "flag run exit cell steered outlook ready slots tally key before offer"
    return Desk(
        np.empty(cells_of(people, days).max(initial=0), np.int32),
        np.empty((people["runs"] * people["entries"] * width_of(people)).max(initial=0), np.int32),
        np.empty(width_of(people).max(initial=0), np.int32),
        records(days + 1, "first stop units weekends drift"),
        records(options + days, "choice entry exit rule start length units steered", "cost toll"),
        np.zeros((facts.roles, model.demand.shape[1] + 1)),
        records(own.most.size, "used way", "toll step").reshape(own.most.shape),
        records((days + 1) * (BEAM + 1), label, "cost").reshape(days + 1, BEAM + 1),
        np.zeros((2, BEAM, len(model.rules) + 7), np.int64),
        np.zeros(days, np.int64),
        records(
            1,
            "row sheet width phases longest steered_weekend steered_split",
            "weekend reach scale tolerance",
        ),
        dice,
    )
