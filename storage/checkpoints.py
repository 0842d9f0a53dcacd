"""Storing a solve's best as it goes, so that a crash or a power cut loses little."""

from contextlib import suppress
from dataclasses import replace

from solvers.core.dataset import Assessment
from solvers.core.errors import InputError
from solvers.core.sheet import Tables
from solvers.core.watching import Looker
from storage.connection import transaction
from storage.plans import Plan
from storage.project import Project

SECONDS_APART = 10.0
ORIGIN = "The best so far of a solve that did not finish"


class Checkpoint:
    """One plan, which each newer one replaces in a single transaction."""

    def __init__(self, project: Project, scenario: int | None) -> None:
        self.plan: Plan | None = None
        self._project, self._scenario, self._stamp = project, scenario, ""

    @property
    def looker(self) -> Looker:
        return Looker(SECONDS_APART, self._keep)

    def finish(self, plan: Plan, roster: Tables) -> Plan:
        """The result takes its place."""
        plan, self.plan = self._replace(plan, roster, same_id=False), None
        return plan

    def _keep(self, best: Assessment, bound: float | None) -> None:
        plan = Plan("Unfinished 1", ORIGIN, best.data.own_settings, scenario=self._scenario)
        with suppress(InputError):  # The solve goes on, and storing its result will tell.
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
