"""What the parts of the board share: the roster on show, the selection and the drag."""

from collections.abc import Collection, Iterable, Sequence

from PySide6.QtCore import QObject, Signal

from app.board.axis import TimeAxis
from app.board.picture import Key, Placed, Presenter, Proposal
from solvers.core.score import Term


class Stage(QObject):
    selection_changed = Signal()
    drag_changed = Signal()

    def __init__(self, presenter: Presenter, terms: Sequence[Term], parent: QObject) -> None:
        super().__init__(parent)
        self.presenter, self.terms = presenter, terms
        self.axis = TimeAxis(self)
        self.sought = ""  # What Find holds, in folded case.
        self.selected: dict[Key, None] = {}  # In the order chosen.
        self.selected_rows: set[int | None] = set()
        self.selected_row: int | None = None
        self.clicked: int | None = None  # The minute that was clicked last.
        self.takers: Collection[int] | None = None  # Not None during a drag.
        self.proposal: Proposal | None = None

    @property
    def current(self) -> Placed | None:
        """The work that was selected last."""
        return self.presenter.locate(next(reversed(self.selected))) if self.selected else None

    def select(self, keys: Iterable[Key], row: int | None = None) -> None:
        """`row` is the person to describe; by default, whoever has the work selected last."""
        ordered = reversed(dict.fromkeys(reversed(list(keys))))  # A key's last mention counts.
        found = {key: placed for key in ordered if (placed := self.presenter.locate(key))}
        self.selected, self.selected_rows = dict.fromkeys(found), {p.row for p in found.values()}
        current = self.current
        self.selected_row = current.row if current else row
        self.selection_changed.emit()

    def snapped(self, x: float) -> int:
        """The start of the presenter's step at this place; 0 where work cannot move in time."""
        step = self.presenter.step
        return int(self.axis.minute(x) // step) * step if step else 0

    def toggle(self, keys: Collection[Key]) -> None:
        if all(key in self.selected for key in keys):
            self.select([key for key in self.selected if key not in keys])
        else:
            self.select([*self.selected, *keys])

    def preview(self, takers: Collection[int] | None, proposal: Proposal | None) -> None:
        self.takers, self.proposal = takers, proposal
        self.drag_changed.emit()
