"""One adapter a kind, which presents its rosters to the board."""

from collections.abc import Callable

from app.board.picture import Presenter
from app.kinds.engagements.presenter import EngagementsPresenter
from app.kinds.shifts.presenter import ShiftsPresenter
from app.kinds.supervision.presenter import SupervisionPresenter
from app.kinds.tasks.presenter import TasksPresenter
from solvers.core.dataset import Assessment

PRESENTERS: dict[str, Callable[[Assessment], Presenter]] = {
    "tasks": TasksPresenter,
    "supervision": SupervisionPresenter,
    "engagements": EngagementsPresenter,
    "shifts": ShiftsPresenter,
}
