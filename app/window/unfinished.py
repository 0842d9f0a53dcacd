"""Telling, before a solve, of the rows that it would go without."""

from itertools import islice

from PySide6.QtWidgets import QDialogButtonBox

from app.data.entries import draft_text
from app.look.messages import Question
from app.look.text import label
from app.window.workspace import Workspace
from solvers.core.words import counted
from storage.revision import Working

_MOST_LISTED = 4


class UnfinishedDialog(Question):
    """Its default is to go to them, so that Enter after Solve ignores nothing."""

    def __init__(self, parent: Workspace, working: Working) -> None:
        count = len(working.faults)
        are, them = ("is", "it") if count == 1 else ("are", "them")
        super().__init__(parent, f"{counted(count, 'row')} {are} unfinished", f"Go to {them}")
        self.setMinimumWidth(540)
        self.solves_anyway = False
        about = (
            "A new row is left out until it is mended, and a changed one counts as it was before."
        )
        self.body.addWidget(label(about, "faint", wrap=True))
        for place in islice(working.faults, _MOST_LISTED):
            self.body.addWidget(label(draft_text(working, place), wrap=True))
        if count > _MOST_LISTED:
            self.body.addWidget(label(f"and {count - _MOST_LISTED:,} more", "faint"))
        self.anyway = self.buttons.addButton(
            "&Solve anyway", QDialogButtonBox.ButtonRole.ActionRole
        )
        self.anyway.clicked.connect(self._solve)
        self.allow(True)
        self.ok.setFocus()

    def _solve(self) -> None:
        self.solves_anyway = True
        self.accept()


def may_solve(workspace: Workspace) -> bool:
    working = workspace.document.working
    if not working.faults:
        return True
    dialog = UnfinishedDialog(workspace, working)
    if dialog.ask() and not dialog.solves_anyway:
        workspace.problems.chosen.emit(next(iter(working.faults)))
    return dialog.solves_anyway
