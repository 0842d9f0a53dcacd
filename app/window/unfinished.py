"""Telling, before a solve, of the rows and cells that it would go without."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QDialogButtonBox

from app.data.entries import draft_text
from app.look.messages import Question
from app.look.text import label
from app.look.typed_dates import day_shown
from app.window.workspace import Workspace
from solvers.core.words import counted, for_people

_MOST_LISTED = 4


class UnfinishedDialog(Question):
    """Its default is to go to them, so that Enter after Solve ignores nothing."""

    def __init__(
        self, parent: Workspace, noun: str, about: str, lines: Sequence[str], verb: str = "Solve"
    ) -> None:
        are, them = ("is", "it") if len(lines) == 1 else ("are", "them")
        super().__init__(parent, f"{counted(len(lines), noun)} {are} unfinished", f"Go to {them}")
        self.setMinimumWidth(540)
        self.solves_anyway = False
        self.body.addWidget(label(about, "faint", wrap=True))
        for line in lines[:_MOST_LISTED]:
            self.body.addWidget(label(for_people(line), wrap=True))
        if len(lines) > _MOST_LISTED:
            self.body.addWidget(label(f"and {len(lines) - _MOST_LISTED:,} more", "faint"))
        self.anyway = self.buttons.addButton(
            f"&{verb} anyway", QDialogButtonBox.ButtonRole.ActionRole
        )
        self.anyway.clicked.connect(self._solve)
        self.allow(True)
        self.ok.setFocus()

    def _solve(self) -> None:
        self.solves_anyway = True
        self.accept()


def may_solve(workspace: Workspace) -> bool:
    working = workspace.document.working
    if working.faults:
        about = (
            "A new row is left out until it is mended, and a changed one counts as it was before."
        )
        lines = [draft_text(working, place) for place in working.faults]
        go_to = partial(workspace.problems.chosen.emit, next(iter(working.faults)))
        if not _goes_on(UnfinishedDialog(workspace, "row", about, lines), go_to):
            return False
    return may_pass_red_cells(workspace, "Solve")


def may_pass_red_cells(workspace: Workspace, verb: str) -> bool:
    if workspace.rota and (wrong := workspace.rota.misentries):
        about = "A red cell of the rota counts as what it held before, until it is mended."
        lines = [f"{name}, {day_shown(day)}: {own.reason}" for (name, day), own in wrong.items()]
        return _goes_on(
            UnfinishedDialog(workspace, "cell", about, lines, verb), workspace.show_misentry
        )
    return True


def _goes_on(dialog: UnfinishedDialog, go_to: Callable[[], object]) -> bool:
    if dialog.ask() and not dialog.solves_anyway:
        go_to()
    return dialog.solves_anyway
