"""What opens from a blank: a menu, a field or two, or a list to tick."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QWidget

from app.data.entries import middle_of, to_stored, to_typed
from app.look.text import menu_text
from app.rota.rules.blanks import Blank, Sort, steps_of
from app.rota.rules.popups import Choice, FieldsPopup, ListPopup
from app.rota.rules.sentence import Sentence, Values
from app.rota.strengths import STRENGTHS
from solvers.core.cells import WEEKDAY_NAMES
from solvers.core.dataset import Dataset
from solvers.core.schema import Column
from solvers.core.words import people
from solvers.shifts.data.lists import ANY_SHIFT, DAY_OFF, HOLIDAYS
from solvers.shifts.data.rule_tables import STAFFING
from solvers.shifts.model import Instance
from solvers.shifts.scoring.phrases import WEEKDAYS

_WINDOWS = ("period", "month", "week", "7 days", "2 weeks", "3 weeks", "4 weeks")


class Picker:
    """`give` takes the new values, once, unless nothing was changed."""

    def __init__(
        self,
        parent: QWidget,
        sentence: Sentence,
        data: Dataset,
        where: QPoint,
        give: Callable[[Values], object],
    ) -> None:
        self._parent, self._sentence, self._where, self._give = parent, sentence, where, give
        self._data, self._values = data, sentence.values

    def strength(self) -> None:
        musts = {"": "Must"} if self._sentence.can_be_must else {}
        wishes = {str(cost): f"Wish: {word} (costs {cost})" for cost, word in STRENGTHS.items()}
        self._choose("cost", musts | dict(reversed(wishes.items())), "Cost of each miss")

    def more(self, remove: Callable[[], object] | None) -> None:
        menu = self._menu()
        for text, blank in self._sentence.offers():
            menu.addAction(text, partial(self.blank, blank))
        if remove:
            menu.addSeparator()
            menu.addAction("Delete this rule", remove)
        if not menu.isEmpty():
            menu.popup(self._where)

    def blank(self, blank: Blank) -> None:
        instance: Instance = self._data.instance
        column, text = blank.columns[0], self._values.get(blank.columns[0], "")
        types = [own.name for own in instance.rules]
        shifts = [
            *(Choice(own, own) for own in types),
            Choice(ANY_SHIFT, "Any shift"),
            Choice(DAY_OFF, "A day off"),
        ]
        match blank.sort:
            case Sort.PEOPLE:
                self._tick(_people(instance), text, "Everyone", partial(self._put, column))
            case Sort.SHIFTS:
                self._tick(shifts, text, "Any shift", partial(self._put, column))
            case Sort.STEP:
                step = [*steps_of(text), ""][blank.step]
                self._tick(shifts, step, "Take this day out", partial(self._put_step, blank.step))
            case Sort.DAYS:
                self._tick(_days(), text, "Every day", self._put_days, has_dates=True)
            case Sort.ONE_SHIFT:
                self._choose(column, {own: own for own in types})
            case Sort.SKILL:
                self._choose(
                    column, {"": "Any skill"} | {own: own for own in instance.skills if own}
                )
            case Sort.WEEKDAY:
                self._choose(column, dict(zip(WEEKDAY_NAMES, WEEKDAYS, strict=True)))
            case Sort.TOGETHER:
                self._choose(
                    column, {"": "Count each shift alone", "yes": "Count the shifts together"}
                )
            case Sort.PER:
                windows = {own: blank.said({column: own}) for own in _WINDOWS}
                self._choose(column, windows, "In any, such as 10 days")
            case Sort.LIMITS:
                texts = (self._values.get(own, "").replace("-1", "") for own in blank.columns)
                self._ask(
                    ("At least", "At most"),
                    [*texts],
                    lambda *new: zip(blank.columns, new, strict=True),
                )
            case Sort.BALANCE:
                texts = (own for own in (_negated(text), self._values.get("max", "")))
                labels = "Most hours under", "Most hours over"
                self._ask(
                    labels, [*texts], lambda under, over: (("min", _negated(under)), ("max", over))
                )
            case Sort.HOURS:
                own = self._data.tables[self._sentence.places[0][0]].table.column(column)
                self._ask(
                    ("Hours",),
                    [to_typed(own, text)],
                    lambda new: [(column, self._stored(own, new))],
                )
            case Sort.TEXT:
                self._ask((blank.offer.rstrip("…"),), [text], lambda new: [(column, new)])

    def _put(self, column: str, text: str) -> None:
        if text != self._values.get(column, ""):
            self._give({column: text})

    def _put_days(self, text: str) -> None:
        self._put("on", self._stored(STAFFING.column("on"), text))

    def _stored(self, column: Column, typed: str) -> str:
        return to_stored(column, typed, middle_of(self._data, date.today()))

    def _put_step(self, step: int, text: str) -> None:
        steps = [*steps_of(self._values["sequence"]), ""]
        steps[step] = text
        self._put("sequence", " > ".join(filter(None, steps)) or self._values["sequence"])

    def _menu(self) -> QMenu:
        menu = QMenu(self._parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def _choose(self, column: str, choices: Mapping[str, str], other: str = "") -> None:
        menu, now = self._menu(), self._values.get(column, "")
        for value, text in choices.items():
            action = menu.addAction(menu_text(text), partial(self._put, column, value))
            action.setCheckable(True)
            action.setChecked(value == now)
        if other:
            menu.addSeparator()
            menu.addAction(
                "Other…", partial(self._ask, (other,), [now], lambda new: [(column, new)])
            )
        menu.popup(self._where)

    def _ask(self, labels: Sequence[str], texts: Sequence[str], cells: Callable[..., Any]) -> None:
        FieldsPopup(
            self._parent, labels, texts, lambda *new: self._give(dict(cells(*new)))
        ).open_at(self._where)

    def _tick(
        self,
        choices: Sequence[Choice],
        text: str,
        nothing: str,
        give: Callable[[str], object],
        has_dates: bool = False,
    ) -> None:
        near = self._data.settings["first_day"] if has_dates else None
        ListPopup(self._parent, choices, text, nothing, near, give).open_at(self._where)


def _people(instance: Instance) -> list[Choice]:
    groups = Counter(
        name for own in instance.employees for name in {*own.groups, *own.skills} if name
    )
    return [
        *(Choice(name, f"{name} ({people(count)})") for name, count in sorted(groups.items())),
        *(Choice(own.name, own.name) for own in instance.employees if own.name not in groups),
    ]


def _days() -> list[Choice]:
    return [
        Choice("Mon-Fri", "Monday to Friday"),
        Choice("Sat-Sun", "Weekends"),
        *map(Choice, WEEKDAY_NAMES, WEEKDAYS),
        Choice(HOLIDAYS, "Public holidays"),
    ]


def _negated(text: str) -> str:
    return text[1:] if text.startswith("-") else f"-{text}" if text not in ("", "0") else text
