"""The Rota and Rules tabs of a `shifts` project, and saving what is done in them."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from app.board.board import Board
from app.document import Document
from app.history import Step
from app.kinds.shifts.bars import Gap, key_of
from app.look.messages import reported
from app.revisions import Revisions
from app.rota.cells import gestures
from app.rota.cells.changes import CellChanges
from app.rota.grid.state import Light, Misentries, Selection
from app.rota.month import Month
from app.rota.page import RotaPage
from app.rota.rules.panel import RulesPanel
from app.solves import Solves
from solvers.core.clock import FOREVER
from solvers.core.score import Violation
from solvers.core.sheet import Patch
from storage import revision
from storage.revision import Place, Revision

_MOST_CELLS_DESCRIBED = 100


class RotaTabs(QObject):
    """The one grid moves under the rules while those are on show, so that a rule can light it."""

    solve_wanted = Signal()
    data_wanted = Signal(object)  # The place of a row.

    def __init__(
        self, document: Document, revisions: Revisions, solves: Solves, board: Board
    ) -> None:
        super().__init__(document)
        self._document, self._revisions, self._solves, self._board = (
            document,
            revisions,
            solves,
            board,
        )
        self.page, self.rules = RotaPage(Month(document.view.assessment)), RulesPanel(self._revise)
        self.grid = self.page.grid
        self.rota_tab, self.rules_tab = (
            QWidget(),
            QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False),
        )
        self._holder = QVBoxLayout(self.rota_tab)
        self._holder.setContentsMargins(0, 0, 0, 0)
        self._holder.addWidget(self.page)
        self.rules_tab.addWidget(self.rules)
        self.rota_tab.setFocusProxy(self.page)
        self.rules_tab.setFocusProxy(self.rules)
        for tab in (self.rota_tab, self.rules_tab):
            tab.installEventFilter(self)
        self.page.editing.changed.connect(self.save)
        self.page.pointer.dragging.connect(solves.hold)
        self.page.keyboard.typing_changed.connect(lambda: solves.hold(self.page.keyboard.is_typing))
        self.page.pointer.headcount_opened.connect(self._fill_gap)
        self.grid.selection_changed.connect(self._share_selection)
        self.rules.lit.connect(self._light)
        self.rules.relaxed.connect(self.solve_wanted)
        self.rules.place_chosen.connect(self._go_to)

    @property
    def is_shown(self) -> bool:
        return self.page.isVisible()

    @property
    def month(self) -> Month:
        """That of the plan on show. The grid catches up only when it is looked at."""
        if self.grid.month.assessment is not self._document.view.assessment:
            self.page.show_month(Month(self._document.view.assessment))
        return self.grid.month

    @property
    def misentries(self) -> Misentries:
        """Of cells that the plan on show has."""
        return self.grid.state.misentries if self.month else {}

    def refresh(self) -> None:
        self.page.recolour()
        month = self.month if self.is_shown else None
        if month and self.rules_tab.isVisible():
            self.rules.show_rules(
                self._document.working, month, self._solves.conflict_in(month.assessment)
            )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and not event.spontaneous():
            if watched is self.rules_tab and self.page.parent() is not watched:
                self.rules_tab.addWidget(self.page)
                self.rules_tab.setSizes([560, 440])
            elif watched is self.rota_tab:
                self._holder.addWidget(self.page)
                self._light(None)
            self.page.show()
            self.refresh()
            self._share_selection()
        return False

    def save(self, changes: CellChanges, misentries: Misentries | None = None) -> None:
        self.save_patches(changes.title, changes.data_patch(), changes.roster_patch(), misentries)
        if changes.remarks:
            self.page.warn(" ".join(changes.remarks), "strong")

    def save_patches(
        self, title: str, data: Patch, roster: Patch, misentries: Misentries | None = None
    ) -> bool:
        """As one step. Gives whether it was saved."""
        document, before = self._document, self.grid.state.misentries
        with reported(self.page, "The change could not be saved"):
            if data or roster:
                self._solves.yield_to_editing()
            with document.one_step(title):
                if data:
                    self._revisions.revise(title, revision.patching(document.working, data))
                if roster or (data and not (document.view.plan or document.view.is_blank)):
                    document.edit(title, roster)
                if misentries is not None and misentries != before:
                    self._show_misentries(misentries)
                    undo, redo = (
                        partial(self._show_misentries, own) for own in (before, misentries)
                    )
                    document.record(Step(title, undo, redo))
            return True
        return False

    def unpin_all(self) -> None:
        month = self.month
        shifts = [
            (own.employee, month.instance.day_of(own.start))
            for own in month.editor.roster
            if own.pinned
        ]
        days_off = [(person, day) for person, days in month.days_off.items() for day in days]
        changes = gestures.pinning(month, {*shifts, *days_off}, False)
        changes.title = "Unpin all"
        self.save(changes)

    def ask_who_could(self) -> None:
        """For the selected shifts or, from an empty cell, for a gap on its day."""
        if self._board.stage.selected:
            self._board.give_selection()
        elif place := self.grid.current:
            self._fill_gap(None, place[1])

    def show_violation(self, violation: Violation) -> None:
        month = self.month
        if places := month.places_of(violation.rows):
            self.grid.select_places(places)
        elif violation.rule == "staffing" and isinstance(violation.limit, tuple):
            day = violation.limit[1]
            self.grid.select(Selection((FOREVER, day), (0, day)))
        elif people := [n for n in self.grid.shape.people if month.name(n) == violation.work]:
            self.grid.select_places([(people[0], 0), (people[0], month.instance.days - 1)])
        self.grid.setFocus()

    def show_misentry(self) -> None:
        month = self.month
        people = {own.name: number for number, own in enumerate(month.instance.employees)}
        places = [(people[name], (day - month.first_day).days) for name, day in self.misentries]
        self.grid.select_places(places[:1])
        self.grid.setFocus()

    def _show_misentries(self, misentries: Misentries) -> None:
        self.grid.state.misentries = misentries
        self.grid.select(self.grid.state.selection, reveal=False)

    def _revise(self, title: str, made: Revision) -> None:
        self._solves.yield_to_editing()
        self._revisions.revise(title, made)

    def _light(self, light: Light | None) -> None:
        self.grid.state.light = light if self.rules_tab.isVisible() else None
        if light and (
            broken := [own for own in sorted(light.broken) if self.grid.shape.shows(own[0])]
        ):
            self.grid.reveal((self.grid.shape.people.index(broken[0][0]), max(0, broken[0][1])))
        self.grid.viewport().update()

    def _share_selection(self) -> None:
        """The board's selection is what the details panel and the commands for work go by."""
        stage, place, selection = self._board.stage, self.grid.current, self.grid.state.selection
        if not (self.is_shown and place):
            return
        editor, is_few = (
            self.grid.month.editor,
            len(selection.rows) * len(selection.days) <= _MOST_CELLS_DESCRIBED,
        )
        shifts = (
            shift
            for own in (self.grid.places if is_few else [place])
            for shift in editor.on_day(*own)
        )
        stage.clicked = editor.instance.midnight(place[1])
        stage.select([key_of(editor, shift) for shift in shifts], place[0])

    def _fill_gap(self, type: int | None, day: int) -> None:
        instance, stage = self.month.instance, self._board.stage
        gaps: Sequence[object] = [key for bar in stage.presenter.unplanned() for key in bar.keys]
        for gap in gaps:
            if (
                isinstance(gap, Gap)
                and instance.day_of(gap.start) == day
                and (not gap.need or type in (None, *gap.need.types))
            ):
                stage.select([gap])
                self._board.give_selection()
                self._share_selection()
                return
        self.page.warn("Nobody is missing there.", "strong")

    def _go_to(self, place: Place) -> None:
        """A pin that is in conflict is released."""
        month, (table, number) = self.month, place
        if table == "assignments":
            self.save(gestures.pinning(month, month.places_of([number]), False))
            self.solve_wanted.emit()
        else:
            self.data_wanted.emit(place)
