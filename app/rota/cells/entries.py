"""What a planner can type into a cell, and the text that a cell gives when it is copied."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from app.rota.month import Month
from app.rota.strengths import HIGH, NORMAL
from solvers.core import diary
from solvers.core.words import did_you_mean, listed, quoted
from solvers.shifts.drafts import usual_times
from solvers.shifts.model import Shift
from storage.importers.rota_cells import OFF_WORDS
from storage.importers.spans import SPAN, spans_in

OFF_TEXT = OFF_WORDS[0]
_WORK_WORDS = ("work", "on", "any")
_UNPAID = "Unpaid leave"
_REASONS = {
    **dict.fromkeys(("leave", "al", "a/l", "annual leave", "holiday", "hol", "vacation"), "Leave"),
    **dict.fromkeys(("sick", "ill", "off sick"), "Sick"),
    **dict.fromkeys(("unpaid", "unpaid leave"), _UNPAID),
    **{word: word.capitalize() for word in ("training", "study", "course", "maternity", "away")},
}


@dataclass(frozen=True)
class Work:
    """`spans` are what its times could mean, from midnight. It has those, a type, or both."""

    type: int | None
    spans: tuple[tuple[int, int], ...] = ()
    skill: str | None = None


@dataclass(frozen=True)
class DayOff:
    pass


@dataclass(frozen=True)
class Away:
    reason: str
    is_paid: bool = True


@dataclass(frozen=True)
class Wish:
    type: int | None
    wanted: bool
    weight: float = NORMAL


@dataclass(frozen=True)
class Nothing:
    """An empty cell. It takes out a shift, but leaves leave and wishes."""


Entry = Work | DayOff | Away | Wish | Nothing


class Reader:
    """The project's own names come before the usual words."""

    def __init__(self, month: Month) -> None:
        self._month, rules = month, month.instance.rules
        self._types = _by_spelling(
            (name, number)
            for names in (month.codes, [own.name for own in rules])
            for number, name in enumerate(names)
        )
        self._skills = {own.casefold(): own for own in month.instance.skills if own}
        absences = month.assessment.data.tables["absences"].records("reason", "paid")
        self._reasons = {word: Away(own, own != _UNPAID) for word, own in _REASONS.items()}
        self._reasons |= {own.casefold(): Away(own, paid) for _, own, paid in absences if own}

    def read(self, text: str) -> Entry:
        """Raises ValueError with a sentence that says what can be typed."""
        text = " ".join(text.split())
        if not text:
            return Nothing()
        if (type := self._type(text)) is not None:
            return Work(type)
        if "?" in (text[0], text[-1]):
            return self._wish(text.strip("? "), HIGH if "??" in text else NORMAL)
        if text.casefold() in OFF_WORDS:
            return DayOff()
        if found := re.fullmatch(r"(?i)away: ?(.+)", text):
            return self._reasons.get(found[1].casefold(), Away(found[1]))
        return self._reasons.get(text.casefold()) or self._work(text)

    def text_in(self, person: int, day: int) -> str:
        """It reads back as what the cell holds, apart from wishes."""
        month, employee = self._month, self._month.instance.employees[person]
        if shift := month.editor.lines[person].on_day.get(day):
            return self._text_of(shift)
        if day in employee.absent and employee.employed.holds(day):
            reason = employee.absences[day] or "Away"
            is_clear = self._type(reason) is None and reason.casefold() not in OFF_WORDS
            return reason if is_clear else diary.AWAY + reason
        is_pinned = day in month.days_off.get(person, ())
        return next(own for own in OFF_WORDS if self._type(own) is None) * is_pinned

    def _text_of(self, shift: Shift) -> str:
        instance = self._month.instance
        is_usual = shift[:2] == usual_times(instance, shift.rule, instance.day_of(shift.start))
        is_usual &= len({*instance.rules[shift.rule].starts}) == 1
        times = diary.times_text(shift.start, shift.end).partition("+")[0] * (not is_usual)
        skill = shift.skill * (shift.skill != instance.employees[shift.employee].skills[0])
        return " ".join(filter(None, (self._month.codes[shift.rule], times, skill)))

    def _type(self, text: str) -> int | None:
        return self._types.get(text, self._types.get(text.casefold()))

    def _wish(self, text: str, weight: float) -> Wish:
        if (type := self._type(text)) is not None:
            return Wish(type, True, weight)
        if text.casefold() in (*OFF_WORDS, *_WORK_WORDS):
            return Wish(None, text.casefold() in _WORK_WORDS, weight)
        against = re.fullmatch(r"(?i)(?:not? |!)(.+)", text)
        if against and (type := self._type(against[1])) is not None:
            return Wish(type, False, weight)
        code = next(iter(self._month.codes), "work")
        raise ValueError(f"A wish is such as `off?`, `{code}?` or `not {code}?`.")

    def _work(self, text: str) -> Work:
        """Any of a type, times and a skill, in that order."""
        if times := SPAN.search(text):
            try:
                spans = tuple(spans_in(times[1], times[2]))
            except ValueError:
                raise ValueError(f"{quoted(times[0])} is not two times of day.") from None
            before, after = text[: times.start()].strip(), text[times.end() :].strip()
            for name, skill in ((before, after), (after, before)):
                if (not name or self._type(name) is not None) and self._is_skill(skill):
                    return Work(self._type(name), spans, self._skills.get(skill.casefold()))
        for gap in re.finditer(" ", text):
            type, skill = self._type(text[: gap.start()]), text[gap.end() :]
            if type is not None and self._is_skill(skill):
                return Work(type, (), self._skills[skill.casefold()])
        names = (own.name for own in self._month.instance.rules)
        codes = listed((*self._month.codes[:6], "times such as 9-5", "off", "leave"), "or", 9)
        advice = did_you_mean(text, (*names, *self._reasons)) or f" Type {codes}."
        raise ValueError(f"{quoted(text)} is not a shift type.{advice}")

    def _is_skill(self, text: str) -> bool:
        return not text or text.casefold() in self._skills


def _by_spelling(names: Iterable[tuple[str, int]]) -> dict[str, int]:
    """Each name as it is, and in any letter case where that has one meaning."""
    exact, folded = dict[str, int](), dict[str, set[int]]()
    for name, number in names:
        exact.setdefault(name, number)
        folded.setdefault(name.casefold(), set()).add(number)
    return {name: min(own) for name, own in folded.items() if len(own) == 1} | exact
