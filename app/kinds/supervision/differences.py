"""How two rosters differ: who has each task, and then each operator's shifts and breaks."""

from app.board.picture import Difference
from app.kinds.supervision.keys import TaskKey, stint_key
from solvers.core.words import listed
from solvers.supervision.edits import Editor


def differences(first: Editor, second: Editor) -> list[Difference]:
    instance, found = second.instance, []
    for number, task in sorted(enumerate(instance.tasks), key=lambda pair: pair[1].start):
        before, after = (
            sorted(item.operator for item in e.holders[number]) for e in (first, second)
        )
        if before != after:
            one, other = (
                listed(instance.operators[n].name for n in who) or "nobody"
                for who in (before, after)
            )
            keys = [TaskKey(number, operator) for operator in after] or [TaskKey(number, None)]
            found.append(
                Difference(task.name, instance.grid.text(task.start, task.end), one, other, keys)
            )
    for operator, old, new in zip(instance.operators, first.parts, second.parts, strict=True):
        for is_break, stints in (
            (False, (old.shifts, new.shifts)),
            (True, (old.breaks, new.breaks)),
        ):
            were, are = ({stint[:2]: stint for stint in each} for each in stints)
            for span in sorted(were.keys() ^ are.keys()):
                what = f"{operator.name}'s {'break' if is_break else 'shift'}"
                cells = ("no", "yes") if span in are else ("yes", "no")
                shown = [stint_key(are[span], is_break)] if span in are else []
                found.append(Difference(what, instance.grid.text(*span), *cells, shown))
    return found
