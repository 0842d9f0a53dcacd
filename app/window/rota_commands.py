"""The commands of a rota in use: off sick, rotations, pins, and the menu of a cell."""

from collections.abc import Callable
from datetime import timedelta
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolButton, QWidget

from app.look.text import menu_text
from app.rota.cells import gestures
from app.rota.cells.entries import Away, DayOff, Entry, Wish, Work
from app.rota.month import is_calendar_month
from app.rota.rotation import RotationDialog
from app.rota.sick.dialogs import SickDialog, WhomToTell
from app.rota.sick.repairs import messages
from app.rota.strengths import HIGH
from app.window import unfinished
from app.window.actions import Actions
from app.window.rota_tabs import RotaTabs
from app.window.workspace import Workspace

_MOST_LOOKED_AT = 500  # Of the selected cells, to word a menu.


class RotaCommands(QObject):
    def __init__(self, workspace: Workspace, rota: RotaTabs, actions: Actions) -> None:
        super().__init__(workspace)
        self._workspace, self._rota, self._actions = workspace, rota, actions
        self._grid, self._editing = rota.grid, rota.page.editing
        self.handlers: dict[QAction, Callable[[], object]] = {
            actions.off_sick: self._off_sick,
            actions.rotation: self._rotation,
            actions.unpin_all: rota.unpin_all,
        }
        # These act on cells while the grid is on show, and otherwise on the board.
        self.in_the_grid: dict[QAction, Callable[[], object]] = {
            actions.pin: self._editing.toggle_pins,
            actions.unplan: self._editing.clear,
            actions.give: rota.ask_who_could,
        }
        self._grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._grid.customContextMenuRequested.connect(self._offer)
        self._grid.addAction(actions.give)
        corner = QWidget()
        buttons = QHBoxLayout(corner)
        buttons.setContentsMargins(0, 0, 6, 0)
        self.buttons = {
            own: QToolButton() for own in (actions.off_sick, actions.rotation, actions.next_period)
        }
        for action, button in self.buttons.items():
            button.setObjectName("corner")
            button.setDefaultAction(action)
            buttons.addWidget(button)
        workspace.tabs.setCornerWidget(corner)
        rota.solve_wanted.connect(actions.solve.trigger)

    def available(self) -> dict[QAction, bool]:
        """It also words the commands for what they would do."""
        actions, grid, view = self._actions, self._grid, self._workspace.document.view
        instance, first = view.assessment.data.instance, view.assessment.data.settings["first_day"]
        is_monthly = is_calendar_month(first, first + timedelta(instance.days - 1))
        actions.next_period.setText("Next m&onth…" if is_monthly else "Next peri&od…")
        actions.next_period.setIconText("Next month…" if is_monthly else "Next period…")
        has_people = bool(instance.employees and instance.rules)
        found = {actions.off_sick: has_people and not view.is_blank, actions.rotation: has_people}
        if self._rota.is_shown:
            is_pinned = bool(grid.current) and gestures.are_pinned(
                grid.month, grid.places[:_MOST_LOOKED_AT]
            )
            actions.pin.setText("Unp&in" if is_pinned else "P&in")
            found |= dict.fromkeys(self.in_the_grid, bool(grid.current))
            found |= dict.fromkeys(
                (
                    actions.zoom_in,
                    actions.zoom_out,
                    actions.zoom_all,
                    actions.earlier,
                    actions.later,
                ),
                False,
            )
        return found | ({actions.unpin_all: True} if grid.month.days_off else {})

    def may_hand_out(self) -> bool:
        """What is printed must be what stays on the screen, so a running solve ends first."""
        self._workspace.solves.finish_followed()
        return unfinished.may_pass_red_cells(self._workspace, "Go on")

    def _off_sick(self) -> None:
        self._workspace.solves.finish_followed()
        self._workspace.show_rota()
        month, (person, _) = self._rota.month, self._grid.current or (0, 0)
        days = self._grid.state.selection.days
        days = (
            days if len(days) < month.instance.days else days[:1]
        )  # A click on a name selects all.
        dialog = SickDialog(self._workspace, month, person, days, self._workspace.compiler)
        if dialog.ask():
            call, repair = dialog.call, dialog.chosen
            title = f"Off sick: {month.name(call.person)}"
            if (
                self._rota.save_patches(title, call.absence.data_patch(), repair.patch)
                and repair.differences
            ):
                WhomToTell(self._workspace, messages(month, repair))

    def _rotation(self) -> None:
        self._workspace.solves.finish_followed()
        self._workspace.show_rota()
        month, selection = self._rota.month, self._grid.state.selection
        people = {person for person, _ in self._grid.places}
        dialog = RotationDialog(
            self._workspace, month, people, selection.days[0] * (len(selection.days) > 1)
        )
        if dialog.ask():
            self._editing.enter(dialog.entries, "Rotation")

    def _offer(self, point: QPoint) -> None:
        if not self._grid.current:
            return
        month, actions, menu = self._grid.month, self._actions, QMenu(self._grid)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        types = [*enumerate(zip(month.instance.rules, month.codes, strict=True))]

        def add(into: QMenu, text: str, typed: str, entry: Entry) -> None:
            into.addAction(menu_text(f"{text}\t{typed}"), partial(self._enter, entry))

        for number, (type, code) in types:
            add(menu, type.name, code, Work(number))
        add(menu, "Day off", "off", DayOff())
        add(menu, "Leave", "leave", Away("Leave"))
        wishes = menu.addMenu("Wish for")
        add(wishes, "A day off", "off?", Wish(None, False))
        add(wishes, "A day off, very much", "off??", Wish(None, False, HIGH))
        for wanted, word in ((True, ""), (False, "Not ")):
            wishes.addSeparator()
            for number, (type, code) in types:
                add(wishes, word + type.name, f"{word.lower()}{code}?", Wish(number, wanted))
        menu.addSeparator()
        menu.addActions(
            [actions.off_sick, actions.give, actions.form, actions.pin, actions.rotation]
        )
        menu.addSeparator()
        for text, act in (
            ("Cu&t", self._editing.cut),
            ("&Copy", self._editing.copy),
            ("&Paste", self._editing.paste),
            ("C&lear", self._editing.clear),
        ):
            menu.addAction(text, act)
        menu.popup(self._grid.viewport().mapToGlobal(point))

    def _enter(self, entry: Entry) -> None:
        self._editing.enter(dict.fromkeys(self._grid.places, entry))
