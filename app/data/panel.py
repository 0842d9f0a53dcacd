"""The Data tab: the scenario, its tables, and the one being edited."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.data import entries
from app.data.models import SettingsModel, SheetModel
from app.data.sheet_view import SheetView
from app.document import Document
from app.look import theme
from app.look.icons import icon
from app.look.messages import Message, ask_name, confirmed, reported
from app.look.text import label, set_tone, tooltip
from app.revisions import Revisions
from solvers.core.cautions import Caution
from solvers.core.clock import to_moment
from solvers.core.references import Renaming, columns_of, names_in, selections_of, source_of
from solvers.core.schema import SETTINGS
from solvers.core.words import counted, for_people, listed
from storage import revision
from storage.revision import Drafts, Place, Revision


class DataPanel(QWidget):
    def __init__(self, document: Document, revisions: Revisions) -> None:
        super().__init__()
        self._document, self._revisions, self._sought = document, revisions, ""
        self._tables = [table.name for table in (*document.data.kind.tables, SETTINGS)]
        self.scenarios, self._scenario_buttons = QComboBox(), QHBoxLayout()
        self.scenarios.setAccessibleName("Scenario")
        self.names = QListWidget()
        self.names.setObjectName("tables")
        self.names.setFrameShape(QFrame.Shape.NoFrame)
        self.names.setAccessibleName("Tables")
        self.names.addItems(self._tables)
        for place, name in enumerate(self._tables):
            self.names.item(place).setToolTip(tooltip(f"In files: {name}"))
        self._help = label(tone="faint", wrap=True)
        self.about_cell = label(wrap=True)
        self.about_draft = label(tone="bad", wrap=True)
        self.about_rows, self._standing = label(wrap=True), label(wrap=True)
        self.table = SheetView()
        self.remove = self.table.add_action("&Delete rows", self._remove_rows, "Ctrl+-")
        self.rename = self.table.add_action("&Rename everywhere…", self._rename, "Ctrl+H")
        self._lay_out()
        self.names.currentRowChanged.connect(self._show_table)
        self.scenarios.activated.connect(self._choose_scenario)
        self.table.refused.connect(partial(Message, self, "That could not be pasted"))
        for signal in (document.view_changed, document.plans_changed):
            signal.connect(self._refresh)
        self.names.setCurrentRow(0)
        self.setFocusProxy(self.table)

    def offer(self, scenario_actions: Sequence[QAction]) -> None:
        for action in scenario_actions:
            self._scenario_buttons.addWidget(_button(action))

    def seek(self, text: str) -> None:
        self._sought = text
        if self.isVisible():
            self.table.sheet.seek(text)

    def show_place(self, place: Place) -> None:
        self.names.setCurrentRow(self._tables.index(place[0]))
        sheet = self.table.sheet
        sheet.seek("")
        rows = [sheet.numbers.index(place[1])] if sheet.grows else range(sheet.rowCount())
        faulty = (
            sheet.index(r, c)
            for r in rows
            for c in range(len(sheet.columns))
            if sheet.cell(r, c).fault
        )
        self.table.setCurrentIndex(next(faulty, sheet.index(rows[0], 0)))
        self.table.setFocus()

    def show_rows(self, caution: Caution) -> None:
        """Select those that it is about."""
        self.show_place((caution.table, caution.rows[0]))
        sheet, rows, selection = self.table.sheet, {*caution.rows}, QItemSelection()
        last = len(sheet.columns) - 1
        for is_named, run in groupby(enumerate(sheet.numbers), lambda own: own[1] in rows):
            if is_named:
                places = [place for place, _ in run]
                selection.select(sheet.index(places[0], 0), sheet.index(places[-1], last))
        self.table.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.Select)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self.seek(self._sought)

    def _lay_out(self) -> None:
        left, top, right = QVBoxLayout(), QHBoxLayout(), QVBoxLayout()
        left.addWidget(label("Scenario", "heading"))
        left.addWidget(self.scenarios)
        left.addLayout(self._scenario_buttons)
        left.addSpacing(10)
        left.addWidget(label("Tables", "heading"))
        left.addWidget(self.names, stretch=1)
        left.addWidget(self._standing)
        side = QWidget()
        side.setLayout(left)
        side.setFixedWidth(250)
        left.setContentsMargins(4, 0, 6, 0)
        top.addWidget(self._help, stretch=1)
        for action in (self.table.fill_down, self.rename, self.remove):
            top.addWidget(_button(action))
        right.addLayout(top)
        right.addWidget(self.table, stretch=1)
        right.addWidget(self.about_rows)
        right.addWidget(self.about_draft)
        right.addWidget(self.about_cell)
        layout = QHBoxLayout(self)
        layout.addWidget(side)
        layout.addLayout(right, stretch=1)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        document, working, view = self._document, self._document.working, self._document.view
        self.scenarios.clear()
        self.scenarios.addItems([scenario.name for scenario in document.scenarios])
        self.scenarios.setCurrentIndex(document.scenarios.index(document.scenario))
        faulty = {table for table, _ in working.faults}
        for place, name in enumerate(self._tables):
            item, count = self.names.item(place), len(working.numbers(name))
            title = working.data.tables[name].table.title
            item.setText(title if name == SETTINGS.name else f"{title} ({count:,})")
            item.setData(
                Qt.ItemDataRole.DecorationRole,
                icon("problem", theme.current().bad) if name in faulty else None,
            )
        problems = len(view.assessment.score.violations)
        standing = f"has {counted(problems, 'problem')}" if problems else "keeps every rule"
        said = f"{view.plan.name} {standing}." if view.plan else ""
        if working.faults:  # A plan is not checked against a rule that cannot be read.
            drafts = f"What you typed in {counted(len(working.faults), 'row')} is not in use yet."
            said = f"{said} {drafts}".strip() if problems else drafts
        self._standing.setText(said)
        set_tone(self._standing, "bad" if problems or working.faults else "faint")
        self._standing.setMinimumHeight(max(0, self._standing.heightForWidth(self.names.width())))
        if view.presenter.span.start:
            self.table.usual_day = to_moment(view.presenter.span.start).date()
        self.table.sheet.usual_day = self.table.usual_day
        if self.table.sheet.working is not working:
            spot = self.table.currentIndex().row(), self.table.currentIndex().column()
            self.table.sheet.show(working)
            if not self.table.currentIndex().isValid():
                self.table.setCurrentIndex(
                    self.table.sheet.index(min(spot[0], self.table.sheet.rowCount() - 1), spot[1])
                )
        self._describe_cell()

    def _show_table(self, place: int) -> None:
        name, working, before = self._tables[place], self._document.working, self.table.model()
        model = (SettingsModel if name == SETTINGS.name else SheetModel)(working, name, self)
        model.usual_day = self.table.usual_day
        model.typed.connect(self._type)
        model.seek(self._sought)
        self.table.setModel(model)
        if before:
            before.deleteLater()
        self.table.verticalHeader().setVisible(model.grows)
        self.table.fit_columns()
        self.table.selectionModel().currentChanged.connect(self._describe_cell)
        self.table.setCurrentIndex(model.index(0, 0 if model.grows else 1))
        table = working.data.tables[name].table
        need = (
            " It may stay empty."
            if table.optional
            else " Type here, or paste rows from a spreadsheet."
        )
        self._help.setText(for_people(table.help) + need * (model.grows and not model.numbers))
        self.remove.setEnabled(model.grows)

    def _describe_cell(self) -> None:
        index = self.table.currentIndex()
        self.rename.setEnabled(bool(self._names_here()))
        self._describe_draft()
        self._describe_row()
        if not index.isValid():
            self.about_cell.clear()
            return
        cell = self.table.sheet.cell(index.row(), index.column())
        column = cell.column
        about = f"{column.title}: {entries.guidance(column)} {entries.how_to_type(column)}"
        self.about_cell.setText(
            f"{cell.fault} The row is used as it was before, if at all, until this is mended."
            if cell.fault
            else about * cell.is_editable
        )
        set_tone(self.about_cell, "bad" if cell.fault else "faint")

    def _describe_draft(self) -> None:
        """Enter and Tab leave a mistyped cell, so its fault is told from any other cell too."""
        index, sheet = self.table.currentIndex(), self.table.sheet
        drafts = (
            entries.draft_text(sheet.working, place)
            for place in sheet.working.faults
            if place[0] == sheet.table
        )
        is_told = index.isValid() and sheet.cell(index.row(), index.column()).fault
        self.about_draft.setText("" if is_told else next(drafts, ""))
        self.about_draft.setVisible(bool(self.about_draft.text()))

    def _describe_row(self) -> None:
        """The warning about this row or, failing that, the first about its table."""
        sheet, row = self.table.sheet, self.table.currentIndex().row()
        here = {*sheet.numbers[row : row + 1]}
        cautions = self._document.view.assessment.data.cautions
        own = [caution for caution in cautions if caution.table == sheet.table]
        own.sort(key=lambda caution: here.isdisjoint(caution.rows))
        self.about_rows.setText(for_people(own[0].warning) if own else "")
        self.about_rows.setVisible(bool(own))

    def _names_here(self) -> tuple[str, ...]:
        """Those in the current cell, if other tables can hold them too."""
        index, sheet, data = self.table.currentIndex(), self.table.sheet, self._document.data
        if not (index.isValid() and sheet.grows and index.row() < len(sheet.numbers)):
            return ()
        own, column = data.tables[sheet.table], sheet.columns[index.column()]
        tables, source = {**data.blank_roster(), **data.tables}, source_of(own.table, column)
        family = [*columns_of(tables, source), *selections_of(tables, source)]
        row = own.row(sheet.numbers[index.row()])
        return names_in(row.get(column.name)) if row and len(family) > 1 else ()

    def _choose_scenario(self, place: int) -> None:
        with reported(self, "The scenario could not be shown"):
            self._document.show_scenario(self._document.scenarios[place].id)

    def _type(self, title: str, cells: Drafts) -> None:
        self._revise(title, partial(revision.typing, self._document.working, cells))

    def _remove_rows(self) -> None:
        sheet = self.table.sheet
        numbers = {sheet.numbers[row] for row, _ in self.table.chosen if row < len(sheet.numbers)}
        title = f"Delete {counted(len(numbers), 'row')} of {sheet.title}"

        def removal() -> Revision | None:
            made = revision.removing(self._document.working, sheet.table, numbers)
            others = Counter(
                (made.after.data.tables[name].table.title, row is None)
                for name, changes in made.patch.items()
                for number, row in changes.items()
                if name != sheet.table or number not in numbers
            )
            gone, cut = (
                listed(
                    (
                        f"{counted(n, 'row')} of {t}"
                        for (t, own), n in others.items()
                        if own == goes
                    ),
                    most=len(others),
                )
                for goes in (True, False)
            )
            text = f"What refers to it goes too, in {gone}. " * bool(gone)
            text += (
                f"It is taken out of {cut}. " * bool(cut) + "Plans keep their rows, as problems."
            )
            return made if not others or confirmed(self, f"{title}?", text, "Delete") else None

        self._revise(title, removal)

    def _rename(self) -> None:
        sheet, names = self.table.sheet, self._names_here()
        table = self._document.data.tables[sheet.table].table
        source = source_of(table, sheet.columns[self.table.currentIndex().column()])
        old = names[0] if len(names) == 1 else ask_name(self, "Rename which?", names[0], names)
        if old and (new := ask_name(self, f"Rename {old} in all tables and plans", old)) not in (
            "",
            old,
        ):
            self._revise(
                f"Rename {old}",
                partial(revision.renaming, self._document.working, Renaming(source, {old: new})),
            )

    def _revise(self, title: str, make: Callable[[], Revision | None]) -> None:
        with reported(self, "The change was not made"):
            if made := make():
                self._revisions.revise(title, made)


def _button(action: QAction) -> QPushButton:
    button = QPushButton(action.iconText())
    button.setEnabled(action.isEnabled())
    keys = action.shortcut().toString()
    button.setToolTip(tooltip(action.text().replace("&", "") + (f" ({keys})" if keys else "")))
    button.setMinimumWidth(40)
    button.clicked.connect(action.trigger)
    action.enabledChanged.connect(button.setEnabled)
    return button
