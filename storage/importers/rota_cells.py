"""What someone means by the text that they typed in a cell of a rota."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from solvers.core.clock import DAY, HOUR, to_steady, to_wall
from solvers.core.diary import AWAY, times_text
from solvers.core.words import did_you_mean, listed, quoted
from solvers.shifts.codes import codes_of, has_one_shape
from solvers.shifts.drafts import Drafter, held, usual_times
from solvers.shifts.edits import Editor
from solvers.shifts.model import Instance, Shift
from solvers.shifts.scoring.rules import faults_of
from storage.formulas import unmarked
from storage.importers.dates import read_time
from storage.importers.roster_grid import read_cell
from storage.importers.spans import spans_in
from storage.importers.spelling import folded

OFF_WORDS = ("off", ".", "-", "–", "—", "x", "rd", "do", "d/o", "r/d", "rest", "free", "day off")
_LEAVE = re.compile(
    r"\b(leave|sick\w*|ill|holidays?|hols?|vacation|absen\w+|away|training|course|study|"
    r"[mp]aternity|parental|compassionate|bereavement|jury|toil|lieu|unpaid|pto|[asm]/?l|bh)\b"
)
_ANOTHER_SHIFT = re.compile(r"\+(?=\s*(?:[^\d\s]|[\d:.]+\s*[-–]))")  # But not `08:00+1`.
_LONGEST_LIKELY = 16 * HOUR


class Meant(NamedTuple):
    shifts: Sequence[Shift] = ()
    is_leave: bool = False
    guesses: Sequence[str] = ()  # Clauses for a note.


class CellReader:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._drafter = instance, Drafter(Editor(instance, []))
        names, codes = [own.name for own in instance.rules], codes_of(instance.rules)
        self._types = {name: number for number, name in enumerate(names)}
        self._exact = {
            word: ("rule", name)
            for words in (codes, names)
            for word, name in zip(words, names, strict=True)
        }
        meanings = Counter(word for word, _ in {(folded(w), n) for w, n in self._exact.items()})
        self._known = {
            "rule": {folded(w): n for w, (_, n) in self._exact.items() if meanings[folded(w)] == 1},
            "skill": {folded(skill): skill for own in instance.employees for skill in own.skills},
        }
        self._known["skill"].pop("", None)
        self._codes = codes
        self._reasons = {*map(folded, filter(None, instance.tables["absences"].columns["reason"]))}

    def read(self, text: str, person: int, day: int, old: Sequence[Shift]) -> Meant:
        """What the text leaves open stays as in the `old` shifts. Raises ValueError."""
        text, word = unmarked(text.strip()), folded(text)
        is_type = text in self._exact or word in self._known["rule"]
        if not is_type and word in ("", *OFF_WORDS):
            return Meant()
        if not is_type and (word in self._reasons or word.startswith(AWAY.casefold())):
            return Meant(is_leave=True)
        pieces = [text] if is_type else _ANOTHER_SHIFT.split(text)
        try:
            cells = [read_cell(piece.strip(), self._known, self._exact) for piece in pieces]
        except LookupError as error:
            if _LEAVE.search(word) and not re.search(r"\d", word):
                return Meant(is_leave=True)
            raise ValueError(self._unknown(error.args[0])) from None
        said = [
            each
            for cell in cells
            for each in zip_longest(cell.names["rule"], cell.shifts, cell.names["skill"])
        ]
        if not said:
            if not any(cell.no_work for cell in cells):
                raise ValueError(self._unknown(text))
            return Meant(is_leave=bool(_LEAVE.search(word)))
        if any(cell.no_work or cell.breaks or cell.starts for cell in cells):
            raise ValueError(f"{quoted(text)} says more than shifts. Keep either them or the rest.")
        shifts, guesses = [], list[str]()
        for place, (name, span, skill) in enumerate(said):
            blank = Shift(0, 0, person, 0, self._instance.employees[person].skills[0])
            was = old[place] if place < len(old) else blank
            if span:
                new = self._timed(
                    was, self._types.get(name), day, span["start"], span["end"], guesses
                )
            elif name:
                new = self._coded(was, self._types[name], day, guesses)
            else:
                raise ValueError(f"{quoted(skill)} is a skill. Give a code or times with it.")
            new = new._replace(skill=skill or new.skill)
            shifts.append(new if new == was else held(self._instance, new))
        return Meant(shifts, False, guesses)

    def _unknown(self, word: str) -> str:
        hint = did_you_mean(word, self._exact) or f" The codes are {listed(self._codes, most=12)}."
        return f"{quoted(word)} is no code, times or word for leave.{hint}"

    def _coded(self, was: Shift, type: int, day: int, guesses: list[str]) -> Shift:
        instance, own = self._instance, self._instance.rules[type]
        start, end = usual_times(instance, type, day)
        if not (own.by_hand or has_one_shape(own)):
            if was.row and was.rule == type:
                return was
            raise ValueError(f"{quoted(own.name)} has no fixed times. Type them, such as `9-13`.")
        if own.by_hand and own.starts == (0, DAY - 1):
            guesses.append(f"{quoted(own.name)} with no times was read as {times_text(start, end)}")
        elif not (own.is_fixed or own.by_hand) and instance.grid.zone:
            zone = instance.grid.zone.key
            end = to_wall(to_steady(start, zone) + own.lengths.most, zone)
        return was._replace(start=start, end=end, rule=type)

    def _timed(
        self, was: Shift, type: int | None, day: int, start: str, end: str, guesses: list[str]
    ) -> Shift:
        """By the 24-hour clock, unless only the 12-hour one makes sense of them."""
        midnight, written = self._instance.midnight(day), quoted(f"{start}-{end}")
        try:
            spans = [(midnight + first, midnight + last) for first, last in _readings(start, end)]
        except ValueError:
            raise ValueError(f"{written} are no times of day.") from None
        if not self._types:
            raise ValueError("The data has no shift type.")
        if was.row and was[:2] == spans[0] and type in (None, was.rule):
            return was
        shifts = [self._typed(was._replace(start=first, end=last), type) for first, last in spans]
        likely = [own for own in shifts if own.end - own.start <= _LONGEST_LIKELY]
        fitting = [own for own in shifts if self._fits(own)]
        chosen = (fitting or likely or shifts)[0]
        if chosen is not shifts[0]:
            guesses.append(f"{written} was read as {times_text(*chosen[:2])}")
        if type is None and not fitting:
            name = quoted(self._instance.rules[chosen.rule].name)
            guesses.append(f"{written} fits no shift type, and was counted as {name}")
        return chosen

    def _typed(self, shift: Shift, type: int | None) -> Shift:
        if type is not None:
            return shift._replace(rule=type)
        if shift.row and self._fits(shift):
            return shift
        return self._drafter.ruled(shift._replace(row=0))._replace(row=shift.row)

    def _fits(self, shift: Shift) -> bool:
        """A type that is given by hand takes any times, so it is evidence of none."""
        faults = (name for name, _ in faults_of(self._instance, shift))
        is_by_hand = self._instance.rules[shift.rule].by_hand
        return not (is_by_hand or any(name.startswith("rule") for name in faults))


def _readings(start: str, end: str) -> list[tuple[int, int]]:
    """In minutes from midnight, the literal one first."""
    end, _, days = end.partition("+")
    first, last = read_time(start), read_time(end)
    literal = first, last + DAY * (min(int(days), 7) if days else last <= first)
    return [literal] if days else [*dict.fromkeys((literal, *spans_in(start, end)))]
