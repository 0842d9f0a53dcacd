"""What an import would read, with its sheets and columns open to mapping by hand."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from app.jobs import Job
from app.look import theme
from app.look.icons import icon
from app.look.messages import Question
from app.look.text import label, set_tone, tooltip
from solvers.core.dataset import Dataset
from solvers.core.errors import MOST_FAULTS_SHOWN, Fault, InputError
from solvers.core.labels import labelled
from solvers.core.schema import Table
from solvers.core.words import counted, for_people
from solvers.kinds import KINDS
from storage import revision
from storage.importers.encoding import ENCODINGS
from storage.importers.grid import Grid, plain
from storage.importers.layout import Raw, laid_out, mappable
from storage.importers.reading import LEFT_OUT, Reading
from storage.importers.tables import Import
from storage.importers.trial import Trial
from storage.importers.units import MINUTES, unit_in

_ROWS_SHOWN = 30
_AS_FOUND = "As found"
_CHOICES: Mapping[str, Mapping[str, str]] = {
    "kind": {name: name for name in KINDS},
    "dates": {"dmy": "Day first: 31/12", "mdy": "Month first: 12/31"},
    "decimal": {"point": "Point: 1,200.5", "comma": "Comma: 1.200,5"},
    "encoding": {name: name for name in ENCODINGS},
}
_UNKNOWN = Table("", "", ())


class ImportPreview(Question):
    """Each choice tries the import again, on another thread. A refresh replaces `old`."""

    def __init__(
        self, parent: QWidget, trial: Trial, for_roster: bool = False, old: Dataset | None = None
    ) -> None:
        verb = "Refresh" if old else "Import"
        super().__init__(parent, f"{verb}{' from' * bool(old)} {trial.path.name}", verb)
        self._old = old
        self.resize(1060, 660)
        self.trial, self._reading, self._for_roster = trial, trial.attempt.reading, for_roster
        self._job: Job | None = None
        self.options = {
            name: QComboBox()
            for name in _CHOICES
            if name != "kind" or not (for_roster or self._reading.kind)
        }
        self.sheets, self.table_choice, self.cells = QListWidget(), QComboBox(), QTableWidget()
        self.summary, self.remarks = label(), QListWidget()
        self.remarks.setWordWrap(True)
        self.again = self.buttons.addButton("Read again", QDialogButtonBox.ButtonRole.ResetRole)
        self.again.setToolTip("After you have changed and saved the files")
        self.again.setAutoDefault(False)
        self.again.clicked.connect(lambda: self._try(replace(self._reading)))
        self._lay_out()
        for name, box in self.options.items():
            box.addItem(_AS_FOUND, None)
            for value, text in _CHOICES[name].items():
                box.addItem(text, value)
            box.setCurrentIndex(max(0, box.findData(getattr(self._reading, name))))
            box.activated.connect(partial(self._choose_option, name))
        self.sheets.currentRowChanged.connect(self._show_sheet)
        self.table_choice.activated.connect(self._choose_table)
        self._show()

    def done(self, result: int) -> None:
        if job := self._job:
            self._job = None
            job.wait()
        super().done(result)

    @property
    def _grid(self) -> Grid:
        return self.trial.attempt.grids[self.sheets.currentRow()]

    def _lay_out(self) -> None:
        top, middle, choice = QHBoxLayout(), QGridLayout(), QHBoxLayout()
        for name, box in self.options.items():
            box.setAccessibleName(name)
            top.addWidget(label(f"{name.capitalize()} ", "faint"))
            top.addWidget(box)
            top.addSpacing(12)
        top.addStretch()
        choice.addWidget(label("Read this sheet as", "faint"))
        choice.addWidget(self.table_choice)
        choice.addWidget(
            label("Below each header, choose which column it is.", "faint"),
            1,
            Qt.AlignmentFlag.AlignRight,
        )
        for widget, name in (
            (self.sheets, "Sheets"),
            (self.table_choice, "Table"),
            (self.cells, "First rows"),
            (self.remarks, "Faults and notes"),
        ):
            widget.setAccessibleName(name)
        self.sheets.setFixedWidth(250)
        self.cells.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.cells.setWordWrap(False)
        self.remarks.setFixedHeight(170)
        self.remarks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        middle.addWidget(self.sheets, 0, 0, 2, 1)
        middle.addLayout(choice, 0, 1)
        middle.addWidget(self.cells, 1, 1)
        self.body.addLayout(top)
        self.body.addLayout(middle, stretch=1)
        self.body.addWidget(self.summary)
        self.body.addWidget(self.remarks)

    def _show(self) -> None:
        attempt, faults, colours = self.trial.attempt, self.trial.faults, theme.current()
        faulty, place = {fault.file for fault in faults}, self.sheets.currentRow()
        self.sheets.clear()
        for grid in attempt.grids:
            raw = attempt.found.get(grid.name)
            mark = (
                icon("problem", colours.bad)
                if grid.source in faulty
                else icon("check", colours.good)
                if raw
                else icon("reason", colours.faint)
            )
            use = f"{raw.table.title}, {counted(len(raw.numbers), 'row')}" if raw else "left out"
            use = f"hidden, {use}" if grid.is_hidden else use
            self.sheets.addItem(QListWidgetItem(mark, f"{grid.name}\n{use}"))
        wanting = (
            n
            for n, grid in enumerate(attempt.grids)
            if grid.source in faulty or (faults and grid.name not in attempt.found)
        )
        self.sheets.setCurrentRow(place if place >= 0 else next(wanting, 0))
        self._show_remarks()
        self.allow(not faults)

    def _show_remarks(self) -> None:
        attempt, faults, colours = self.trial.attempt, self.trial.faults, theme.current()
        data = self.trial.data
        losses = revision.losses(self._old, data) if self._old and data else []
        doubts = [*losses, *(own.warning for own in (data.cautions if data else ()) if own.effect)]
        notes = [*attempt.notes, *(data.warnings if data else ())]
        grave = [*map(self._as_shown, faults[:MOST_FAULTS_SHOWN]), *doubts]
        self.remarks.clear()
        for text in dict.fromkeys((*grave, *notes)):
            mark = icon("problem", colours.bad) if text in grave else icon("reason", colours.accent)
            self.remarks.addItem(QListWidgetItem(mark, _said(text)))
        self.remarks.setVisible(bool(self.remarks.count()))
        kind = attempt.kind.name if attempt.kind else ""
        if faults:
            said = (
                f"{counted(len(faults), 'fault')} to mend first. Choose otherwise above, "
                "or change the files and press Read again."
            )
        elif doubts:
            said = "It can be read, but look at the warnings below first."
        else:
            said = f"It can be read as {kind}. " + ("See the notes below." if notes else "")
        self.summary.setText(said.strip())
        set_tone(self.summary, "bad" if grave else "strong" if notes else "good")

    def _as_shown(self, fault: Fault) -> str:
        """With the header that the file has, which may not be the column's name."""
        attempt = self.trial.attempt
        titles = next(
            (raw.titles for raw in attempt.found.values() if raw.source == fault.file), {}
        )
        column = fault.column and titles.get(fault.column, fault.column)
        file = None if fault.file == attempt.origin else fault.file
        return str(replace(fault, file=file, column=column))

    def _show_sheet(self) -> None:
        attempt, kind = self.trial.attempt, self.trial.attempt.kind
        self.cells.setColumnCount(0)
        self.table_choice.clear()
        if self.sheets.currentRow() < 0:
            return
        kinds = [kind] if kind else KINDS.values()
        tables = [
            t
            for own in kinds
            for t in (*(() if self._for_roster else Import.tables_of(own)), *own.roster_tables)
        ]
        self.table_choice.addItem("Nothing: leave it out", LEFT_OUT)
        for name, title in {table.name: table.title for table in tables}.items():
            _offer(self.table_choice, title, name)
        try:
            raw = attempt.found.get(self._grid.name) or laid_out(self._grid, _UNKNOWN, {}, [])
        except InputError:
            return
        self.table_choice.setCurrentIndex(max(0, self.table_choice.findData(raw.table.name)))
        self._show_rows(raw)

    def _show_rows(self, raw: Raw) -> None:
        cells, numbers = self.cells, raw.numbers[:_ROWS_SHOWN]
        wrong = {(f.row, f.column) for f in self.trial.faults if f.file == raw.source}
        unfolded = self.trial.attempt.unfolded_headers(raw)
        cells.setRowCount(1 + len(numbers))
        cells.setColumnCount(len(raw.columns))
        cells.setHorizontalHeaderLabels([*raw.titles.values()])
        cells.setVerticalHeaderLabels(["", *map(str, numbers)])
        for place, (name, texts) in enumerate(raw.columns.items()):
            box = QComboBox()
            box.setAccessibleName(f"Column for {raw.titles[name]}")
            box.setEnabled(raw.table is not _UNKNOWN)
            box.addItem(
                "(read as a grid)" if raw.titles[name] in unfolded else "(not used)", LEFT_OUT
            )
            for column in (offered := mappable(raw.table)):
                _offer(box, _title_under(raw.titles[name], raw.table, column), column)
            places = (n for n, column in enumerate(offered, 1) if plain(column) == plain(name))
            box.setCurrentIndex(0 if raw.titles[name] in unfolded else next(places, 0))
            box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(len(box.currentText()) * 2 // 3)
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
            box.activated.connect(partial(self._choose_column, raw, raw.titles[name], box))
            cells.setCellWidget(0, place, box)
            for row, (number, text) in enumerate(zip(numbers, texts, strict=False), 1):
                cells.setItem(row, place, item := QTableWidgetItem(str(text)))
                if {(number, name), (number, raw.titles[name])} & wrong:
                    item.setBackground(theme.colour(theme.current().bad, 0.16))
        cells.resizeColumnsToContents()

    def _choose_option(self, name: str, _: int) -> None:
        self._try(replace(self._reading, **{name: self.options[name].currentData()}))

    def _choose_table(self) -> None:
        self._try(
            Reading(tables={plain(self._grid.name): self.table_choice.currentData()}).over(
                self._reading
            )
        )

    def _choose_column(self, raw: Raw, title: str, box: QComboBox, _: int) -> None:
        """Whichever header was that column before gives way."""
        meant, chosen = box.currentData(), self._reading.columns.get(raw.table.name, {})
        own = {header: name for header, name in chosen.items() if name != meant or not meant} | {
            plain(title): meant
        }
        self._try(replace(self._reading, columns={**self._reading.columns, raw.table.name: own}))

    def _try(self, reading: Reading) -> None:
        self._reading = reading
        self.allow(False)
        self.summary.setText("Reading…")
        if not self._job:
            self._job = Job(partial(Trial.of, self.trial.path, reading, self.trial.read))
            self._job.ended.connect(partial(self._end, self._job, reading))
            self._job.start()

    def _end(self, job: Job, reading: Reading) -> None:
        if job is self._job:
            self._job = None
            if reading is not self._reading:
                self._try(self._reading)
                return
            error = job.outcome.exception()
            self.trial = (
                replace(self.trial, faults=(Fault(str(error)),)) if error else job.outcome.result()
            )
            self._show()


def _offer(box: QComboBox, title: str, name: str) -> None:
    box.addItem(title, name)
    box.setItemData(box.count() - 1, tooltip(f"In files: {name}"), Qt.ItemDataRole.ToolTipRole)


def _title_under(header: str, table: Table, name: str) -> str:
    """In a file a length is in minutes, unless its header says otherwise."""
    column = table.column(name)
    if column not in table.columns:
        return name.replace("_", " ").capitalize()
    if column.most_hours:
        return f"{column.title.removesuffix(' (hours)')}, given in {unit_in(header) or MINUTES}"
    return column.title


def _said(text: str) -> str:
    """The window has its choices above, not options."""
    text = labelled(text)
    text = re.sub(r"(, with --map .*| \(--map .*)", " under `Read this sheet as`, above.", text)
    text = re.sub(
        r", with --(\w+) .*", lambda found: f" under {found[1].capitalize()}, above.", text
    )
    return for_people(re.sub(r" \(--\w+\)", " above", text))
