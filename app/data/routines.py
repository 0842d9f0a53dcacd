"""Dialogs for the common changes to data, such as an absence or new work."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtWidgets import QFormLayout, QWidget

from app.data import entries
from app.data.editor import CellEditor, choices_for
from app.look.messages import Question
from app.look.text import label, tooltip
from solvers.core.cells import DATE, MOMENT, TIME, WEEK
from solvers.core.checks import check_tables
from solvers.core.clock import HOUR, to_moment
from solvers.core.errors import Fault, InputError, refuse
from solvers.core.routines import Away, whole_days
from solvers.core.schema import Column, Reference, Table
from solvers.core.sheet import Row
from storage import revision
from storage.importers.columns import typed_sheet
from storage.importers.spelling import respelled
from storage.revision import Revision, Texts, Working

MadeT = TypeVar("MadeT")


class Made(NamedTuple):
    title: str
    revision: Revision
    day: date  # The first that it concerns.


class RowDialog(Question, Generic[MadeT]):
    """A field for each column. It stays open, showing why, until `make` takes what was typed."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        working: Working,
        table: Table,
        texts: Texts,
        day: date,
        make: Callable[[Texts], MadeT],
    ) -> None:
        super().__init__(parent, title, title.split()[0])
        self.made: MadeT | None = None
        self.editors = dict[str, CellEditor]()
        self.fault = label(tone="bad", wrap=True)
        self._make, self._table = make, table
        form = QFormLayout()
        for column in table.columns:
            editor = self.editors[column.name] = CellEditor(
                column, choices_for(working.data.tables, table, column), day
            )
            editor.near = entries.middle_of(working.data, day)
            editor.stored = texts.get(column.name, "")
            editor.setToolTip(tooltip(entries.guidance(column)))
            if column.optional and not editor.placeholderText():
                editor.setPlaceholderText("optional")
            form.addRow(column.title, editor)
        self.body.addLayout(form)
        self.body.addWidget(self.fault)
        self.fault.hide()
        blank = (
            self.editors[c.name] for c in table.columns if not (c.optional or texts.get(c.name))
        )
        next(blank, self.editors[table.columns[0].name]).setFocus()

    def accept(self) -> None:
        texts = {name: editor.stored for name, editor in self.editors.items()}
        try:
            self.made = self._make(texts)
        except InputError as error:
            self.fault.setText("\n".join(self._said(own, texts) for own in error.faults[:4]))
            self.fault.show()
            self.editors.get(error.faults[0].column or "", self).setFocus()
        else:
            super().accept()

    def _said(self, fault: Fault, texts: Texts) -> str:
        column = self._table.column(fault.column or "")
        cause = entries.cause_of(fault, column, texts.get(column.name, ""))
        return f"{column.title}: {cause}" if fault.column else cause


def absence_dialog(parent: QWidget, working: Working, person: str, minute: int) -> RowDialog[Made]:
    kind, day = working.data.kind, to_moment(minute).date()
    table = _absence_table(kind.people, kind.routines.absent_by_days, kind.routines.absence_details)

    def make(texts: Texts) -> Made:
        row = _row_of(working, table, texts)
        start, end = whole_days(row["first_day"], row["last_day"])
        start += timedelta(minutes=row.get("from") or 0)
        if row.get("until"):
            end -= timedelta(minutes=24 * HOUR - row["until"])
        if end <= start:
            raise InputError(Fault("It must be later than the start.", column="until"))
        away = Away(
            row["who"], start, end, {c.name: row[c.name] for c in kind.routines.absence_details}
        )
        return Made(
            f"Mark {away.person} absent",
            revision.patching(working, kind.routines.absent(working.data.tables, [away])),
            row["first_day"],
        )

    texts = {"who": person, "first_day": str(day), "last_day": str(day)}
    return RowDialog(parent, "Mark absent", working, table, texts, day, make)


def work_dialog(parent: QWidget, working: Working, minute: int) -> RowDialog[Made]:
    name = working.data.kind.routines.work_table
    table, start = working.data.tables[name].table, to_moment(minute - minute % HOUR)
    place = name, working.next_number(name)
    usual: Mapping[str, str] = {
        "start": MOMENT.format(start),
        "end": MOMENT.format(start + timedelta(hours=1)),
        "week": WEEK.format(start.date()),
    }

    def make(texts: Texts) -> Made:
        made = revision.typing(working, {place: texts})
        refuse(made.after.faults.get(place, ()))
        return Made(f"Add a row to {table.title}", made, start.date())

    return RowDialog(
        parent, f"Add work to {table.title}", working, table, usual, start.date(), make
    )


def ask_day(parent: QWidget, title: str, working: Working, minute: int) -> date | None:
    table, day = Table("day", "", (Column("day", DATE, ""),)), to_moment(minute).date()
    dialog = RowDialog[date](
        parent,
        title,
        working,
        table,
        {"day": str(day)},
        day,
        lambda texts: _row_of(working, table, texts)["day"],
    )
    return dialog.made if dialog.ask() else None


def _row_of(working: Working, table: Table, texts: Texts) -> Row:
    faults: list[Fault] = []
    sheet = typed_sheet(table, {name: [text] for name, text in texts.items()}, [1], "", faults)
    sheets = respelled({table.name: sheet}, working.data.tables)
    refuse(faults or check_tables(sheets, working.data.tables))
    return sheets[table.name].rows()[0]


def _absence_table(people: Table, by_days: bool, details: Sequence[Column]) -> Table:
    names = people.columns[0]
    times = (
        Column("from", TIME, "On the first day; if blank, from midnight.", optional=True),
        Column("until", TIME, "On the last day; if blank, until midnight.", optional=True),
    )
    columns = (
        replace(
            names,
            name="who",
            label="Who",
            help="Who is away.",
            refers=Reference(people.name, names.name),
        ),
        Column("first_day", DATE, "The first day away."),
        Column("last_day", DATE, "The last day away.", not_before="first_day"),
    )
    return Table("absence", "", (*columns, *(() if by_days else times), *details))
