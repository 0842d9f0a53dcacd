"""Going on to the next period, and renewing what the last one left."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QFormLayout, QLineEdit, QWidget

from app.data.editor import CellEditor
from app.document import Document, Opened
from app.look.messages import Message, Question, ask_name
from app.look.text import label
from app.look.typed_dates import day_shown
from app.revisions import Revisions
from app.window.files import PROJECTS, Files
from solvers.core.cells import DATE
from solvers.core.errors import Fault, InputError, refuse
from solvers.core.labels import labelled
from solvers.core.schema import Column, Table
from solvers.core.words import for_people
from storage.files import exists
from storage.header import SUFFIX
from storage.importers.columns import typed_sheet
from storage.project import Project
from storage.succession import Predecessor

_LAST_DAY = Column("last_day", DATE, "The new period's last day.")


class NextPeriodDialog(Question):
    """It stays open, showing why, until the project has been made."""

    def __init__(self, parent: QWidget, before: Predecessor) -> None:
        super().__init__(parent, "Start the next period", "Start")
        self.setMinimumWidth(500)
        self._before, (self._first, last) = before, before.next_period
        self.path, self.notes = Path(), list[str]()
        self.last_day = CellEditor(_LAST_DAY, (), last)
        self.last_day.stored = str(last)
        self.name = QLineEdit(self._free_name())
        self.fault = label(tone="bad", wrap=True)
        about = (
            f"People, shift types and rules carry over. The shifts of `{before.plan.name}` become "
            "history, and each person's balance of hours is brought forward. This project stays "
            "as it is, and the new one is saved beside it."
        )
        form = QFormLayout()
        form.addRow("First day", label(day_shown(self._first)))
        form.addRow("&Last day", self.last_day)
        form.addRow("&Name", self.name)
        self.body.addWidget(label(for_people(about), "faint", wrap=True))
        self.body.addLayout(form)
        self.body.addWidget(self.fault)
        self.fault.hide()

    def accept(self) -> None:
        try:
            self.path = self._chosen_path()
            self.notes = [*self._before.create(self.path, self._chosen_day()).notes]
        except InputError as error:
            self.fault.setText("\n".join(for_people(own.cause) for own in error.faults[:4]))
            self.fault.show()
        else:
            super().accept()

    def _chosen_day(self) -> date:
        faults, texts = list[Fault](), {_LAST_DAY.name: [self.last_day.stored]}
        sheet = typed_sheet(Table("period", "", (_LAST_DAY,)), texts, [1], "", faults)
        refuse(faults)
        day: date = sheet.columns[_LAST_DAY.name][0]
        return day

    def _chosen_path(self) -> Path:
        name = self.name.text().strip().removesuffix(SUFFIX)
        if not name or any(mark in name for mark in '\\/:*?"<>|'):
            raise InputError(Fault('Give it a name, with none of \\ / : * ? " < > | in it.'))
        if exists(path := self._beside(name)):
            raise InputError(Fault("There is a project of that name. Choose another."))
        return path

    def _beside(self, name: str) -> Path:
        return self._before.project.path.with_name(name + SUFFIX)

    def _free_name(self) -> str:
        """`Ward May 2027` or `Ward 2027-05-01`, with this period's own month or date taken off."""
        old, stem = (
            self._before.assessment.data.settings["first_day"],
            self._before.project.path.stem,
        )
        if f"{old:%B %Y}" in stem and (old.day, self._first.day) == (1, 1):
            stem = stem.replace(f"{old:%B %Y}", f"{self._first:%B %Y}")
        else:
            stem = f"{stem.replace(str(old), '').strip()} {self._first}".strip()
        names = (stem, *(f"{stem} ({number})" for number in range(2, 100)))
        return next((name for name in names if not exists(self._beside(name))), stem)


def start(parent: QWidget, document: Document, files: Files) -> None:
    dialog = NextPeriodDialog(parent, Predecessor.of(document.project, document.view.plan))
    if dialog.ask():
        path, tell = dialog.path, partial(_tell, parent.window(), "The next period", dialog.notes)

        def show(opened: Opened) -> None:
            files.opened.emit(opened)
            tell()

        files.work(path.name, "opened", partial(Opened.from_file, path), show)


def refresh(parent: QWidget, document: Document, revisions: Revisions) -> None:
    folder = str(document.project.path.parent)
    title = "Choose the project of the period before"
    if not (chosen := QFileDialog.getOpenFileName(parent, title, folder, PROJECTS)[0]):
        return
    earlier = Project.open(Path(chosen))
    before = Predecessor.of(earlier)
    if others := [plan.name for plan in earlier.plans() if plan != before.plan]:
        names = [before.plan.name, *others]
        if not (name := ask_name(parent, "Which plan was worked?", names[0], names)):
            return
        before = Predecessor.of(earlier, earlier.plan_named(name))
    made, notes = before.renewal(document.project, document.working)
    revisions.revise("Renew history and balances", made)
    outcome = "were renewed" if made.patch else "were up to date"
    _tell(parent.window(), f"History and balances {outcome}", notes)


def _tell(window: QWidget, title: str, notes: Sequence[str]) -> None:
    Message(window, title, "\n".join(map(labelled, notes)))
