"""Storing a solve's best as it goes, so that a crash or a power cut loses little."""

import threading
from collections.abc import Collection
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

from solvers.core.dataset import Assessment
from solvers.core.errors import InputError
from solvers.core.sheet import Tables
from solvers.core.watching import Looker
from storage.connection import transaction
from storage.files import exists
from storage.plans import Plan
from storage.project import Project

SECONDS_APART = 10.0
ORIGIN = "The best so far of a solve that did not finish"


class Checkpoint:
    """One plan, which each newer one replaces in a single transaction."""

    def __init__(self, project: Project, scenario: int | None) -> None:
        self.plan: Plan | None = None
        self._project, self._scenario, self._stamp = project, scenario, ""
        self.lock = threading.Lock()  # Held while it writes.

    @property
    def looker(self) -> Looker:
        return Looker(SECONDS_APART, self._keep)

    def finish(self, plan: Plan, roster: Tables) -> Plan:
        """The result takes its place."""
        plan, self.plan = self._replace(plan, roster, same_id=False), None
        return plan

    def _keep(self, best: Assessment, bound: float | None) -> None:
        plan = Plan("Unfinished 1", ORIGIN, best.data.own_settings, scenario=self._scenario)
        with (
            self.lock,
            suppress(InputError),
        ):  # The solve goes on, and storing its result will tell.
            self.plan = self._replace(plan, best.tables, same_id=True)

    def _replace(self, plan: Plan, roster: Tables, same_id: bool) -> Plan:
        """One that was edited or renamed meanwhile, in another window, is left alone."""
        query = "SELECT name || changed_at FROM plans WHERE id = ?"
        with transaction(self._project.path, write=True) as db:
            if self.plan and db.execute(query, (self.plan.id,)).fetchone() == (self._stamp,):
                self._project.drop_plan(db, self.plan)
                plan = replace(plan, id=self.plan.id if same_id else None)
            plan = self._project.insert_plan(db, plan, roster)
            (stamp,) = db.execute(query, (plan.id,)).fetchone()
        self._stamp = stamp
        return plan


def move(project: Project, path: Path, running: Collection[Checkpoint]) -> None:
    """From now on the project is a copy at `path`, where running solves store their results too.

    The old file keeps what it has, apart from those solves' plans so far.
    """
    if exists(path) and exists(project.path) and path.samefile(project.path):
        return
    with ExitStack() as held:
        for checkpoint in running:
            held.enter_context(checkpoint.lock)
        old, project.path = project.path, project.copy_to(path).path
        if unfinished := [checkpoint.plan for checkpoint in running if checkpoint.plan]:
            with suppress(InputError), transaction(old, write=True) as db:
                for plan in unfinished:
                    project.drop_plan(db, plan)
