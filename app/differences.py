"""How two rosters differ, even where their data does."""

from app.board.picture import Difference
from app.view import View
from solvers.core.dataset import Assessment
from solvers.core.sheet import Tables


def differences(first: Tables, second: Assessment) -> list[Difference]:
    """Rows of the first that name what the second's data lacks come before the rest."""
    other, found = second.data.assess(first), []
    for name, numbers in other.strays.items():
        columns = [column for column in first[name].table.columns if not column.optional]
        for row in filter(None, map(first[name].row, numbers)):
            names = ", ".join(row[column.name] for column in columns if column.refers)
            when = next(c.type.format(row[c.name]) for c in columns if not c.refers)
            found.append(Difference(names, when, "planned", "not in the data", ()))
    return [*found, *View.unstored(second).presenter.differences(other)]
