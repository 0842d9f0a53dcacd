"""How two rosters differ: who has each task and, if it can move, when."""

from collections.abc import Sequence

import numpy as np

from app.board.picture import (
    Difference,
)
from app.kinds.tasks.keys import Place
from solvers.core.clock import span_text, time_text
from solvers.core.words import listed
from solvers.tasks.edits import Editor
from solvers.tasks.model import Assignment, Instance, by_task


def differences(editor: Editor, first: Sequence[Assignment]) -> list[Difference]:
    """`editor` holds the second."""
    instance, first_crews, found = editor.instance, by_task(first), []
    for task in np.argsort(instance.start, kind="stable").tolist():
        crew = editor.crews[task]
        before, after = _crew_text(instance, first_crews[task]), _crew_text(instance, crew)
        if before != after:
            when = span_text(int(instance.start[task]), int(instance.end[task]))
            keys = [Place(task, item.employee) for item in crew] or [Place(task, None)]
            found.append(Difference(instance.tasks[task], when, before, after, keys))
    return found


def _crew_text(instance: Instance, crew: Sequence[Assignment]) -> str:
    names = listed(instance.employees[e] for e in sorted(item.employee for item in crew))
    is_flexible = crew and instance.is_flexible[crew[0].task]
    return f"{names} at {time_text(min(crew).start)}" if is_flexible else names or "nobody"
