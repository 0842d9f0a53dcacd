"""Marking people absent, given that someone with no window at all is always available."""

from collections.abc import Sequence
from datetime import timedelta

from solvers.core.routines import Away, appended, as_shorter_windows
from solvers.core.sheet import Patch, Tables, patched

_MARGIN = timedelta(days=366)  # Around all tasks, for a window that was unlimited.
_MINUTE = timedelta(minutes=1)


def absent(tables: Tables, absences: Sequence[Away]) -> Patch:
    sheet, people = tables["availability"], dict.fromkeys(away.person for away in absences)
    times = [time for away in absences for time in (away.start, away.end)]
    times += [*tables["tasks"].columns["start"], *tables["tasks"].columns["end"]]
    if not people:
        return {}
    first, last, limited = min(times), max(times), {*sheet.columns["employee"]}
    always = {"start": first - _MARGIN, "end": last + _MARGIN}
    changes = appended(
        sheet, ({"employee": name, **always} for name in people if name not in limited)
    )
    changes = {
        **changes,
        **as_shorter_windows(patched(tables, {"availability": changes}), absences)["availability"],
    }
    left = {*sheet.changed(changes).columns["employee"]}
    # Someone who is away throughout keeps one idle minute, long before any task.
    token = {"start": first - _MARGIN, "end": first - _MARGIN + _MINUTE}
    tokens = ({"employee": name, **token} for name in people if name not in left)
    return {
        "availability": changes | dict(enumerate(tokens, max([sheet.next_number, *changes]) + 1))
    }
