"""What a line of the list of rules is, whichever table it comes from."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from app.rota.grid.state import Light
from app.rota.month import Month
from app.rota.rules.blanks import BLANKS, NAME, Blank, step_blank, steps_of
from app.rota.strengths import HIGH, STRENGTHS
from solvers.core.cells import LIST, NOT
from solvers.core.sheet import merged
from solvers.core.words import counted
from storage.revision import Place, Revision, Working

Values = Mapping[str, str]
_CLAUSE = re.compile(r"\[([^]]*)\]")
_BLANK = re.compile(r"\{(\w+)\}")
_ENDING = r"(?<=^(?:mon|tue|wed|thu|fri|sat|sun))[a-z]*days?$|s$"
_OWN_WORDS = ("everyone", "anyone", "at least", "at most", "exactly", "any number", "none")


class Piece(NamedTuple):
    text: str
    blank: Blank | None = None


class Standing(NamedTuple):
    """How the plan on show keeps a rule."""

    text: str = ""
    is_kept: bool = True
    light: Light | None = None

    @classmethod
    def after(cls, breaches: int, is_must: bool, light: Light) -> "Standing":
        times = {1: "once", 2: "twice"}.get(breaches, counted(breaches, "time"))
        text = f"{'broken' if is_must else 'missed'} {times}" if breaches else "kept"
        return cls(text, not breaches, light)


@dataclass(eq=False)
class Sentence:
    """`text` has `{blanks}`, and `[clauses]` that are left out while their blank is empty.

    `values` are cells as they are stored. `cost` is empty for a must, and `active` is `no` for a
    rule that is set aside. A `{subject}` is plain text.
    """

    text: str
    values: Values = field(default_factory=dict)
    places: Sequence[Place] = ()
    fault: str = ""
    note: str = ""  # Said beside it, faintly.
    button: str = ""  # In place of its standing.
    caption: str = ""  # What the gallery calls it.

    has_tick = has_strength = can_be_must = can_be_wish = can_be_removed = is_heading = False

    @property
    def key(self) -> Hashable:
        """It stays the same through edits."""
        return tuple(self.places[:1]), self.button

    @property
    def is_on(self) -> bool:
        return self.values.get("active") != "no"

    @property
    def is_must(self) -> bool:
        return not self.values.get("cost")

    @property
    def strength(self) -> str:
        cost = self.values.get("cost", "")
        named = {str(number): word for number, word in STRENGTHS.items()}
        return "must" if self.is_must else f"wish: {named.get(cost, cost)}"

    @property
    def plain(self) -> str:
        return "".join(piece.text for piece in self.pieces())

    def pieces(self) -> list[Piece]:
        def clause(found: re.Match[str]) -> str:
            return "" if self._is_empty(found[1]) else found[1]

        pieces = []
        for place, part in enumerate(_BLANK.split(_CLAUSE.sub(clause, self.text))):
            pieces += self._filled(part) if place % 2 else [Piece(part)] * bool(part)
        pieces = [*map(_agreeing, [Piece(""), *pieces], pieces, [*pieces[1:], Piece("")])]
        named = [own for own in LIST.parse(self.values.get("who", "")) if not own.startswith(NOT)]
        pieces[:0] = [Piece("Each of ")] * (self.text.startswith("{who}") and len(named) > 1)
        first = pieces[0].text
        if any(first == own or first.startswith(f"{own} ") for own in _OWN_WORDS):
            pieces[0] = pieces[0]._replace(text=first[0].upper() + first[1:])
        return pieces

    def offers(self) -> Iterator[tuple[str, Blank]]:
        """The blanks that are not on show, each with its words for a menu."""
        for clause in filter(self._is_empty, _CLAUSE.findall(self.text)):
            blank = BLANKS[_BLANK.findall(clause)[0]]
            yield blank.offer, blank
        if "{sequence}" in self.text:
            yield "Add a day to it…", step_blank(len(steps_of(self.values["sequence"])))
        if "name" in self.values:
            yield "Rename it…" if self.values["name"] else NAME.offer, NAME

    def changed(self, working: Working, values: Values) -> Revision | None:
        """With these in place of some of its own."""
        return None

    def relaxed(self, working: Working) -> Revision | None:
        """As a wish, to end a conflict."""
        return self.changed(working, {"cost": str(HIGH)})

    def matches(self, sought: str, heading: str = "") -> bool:
        """`Tuesdays` finds `Tue`, and `nights` finds `Night`."""
        text = f"{heading} {self.caption} {self.plain} {self.note}".casefold()
        words = (re.sub(_ENDING, "", own) for own in sought.casefold().split())
        return not self.is_heading and all(word in text for word in words)

    def removed(self, working: Working) -> Revision | None:
        return None

    def standing(self, month: Month) -> Standing:
        return Standing()

    def _is_empty(self, clause: str) -> bool:
        columns = BLANKS[_BLANK.findall(clause)[0]].columns
        return not any(self.values.get(column) for column in columns)

    def _filled(self, name: str) -> list[Piece]:
        if name == "subject":
            return [Piece(self.values[name])]
        if name != "sequence":
            return [Piece(BLANKS[name].said(self.values), BLANKS[name])]
        steps = map(step_blank, range(len(steps_of(self.values[name]))))
        pieces = [(Piece(" then "), Piece(step.said(self.values), step)) for step in steps]
        return [piece for pair in pieces for piece in pair][1:]


def _agreeing(before: Piece, piece: Piece, after: Piece) -> Piece:
    """`1 weekend`, `none of`."""
    if piece.text == "no" and after.text.startswith(" of"):
        return piece._replace(text="none")
    if before.blank and not piece.blank and re.search(r"(?<![\d.,])1$", before.text):
        return Piece(
            re.sub(r"^( (?:working )?(?:hour|weekend|day|time|shift))s\b", r"\1", piece.text)
        )
    return piece


class Heading(Sentence):
    is_heading = True

    @property
    def key(self) -> Hashable:
        return self.text


def one_after_another(first: Revision, second: Revision) -> Revision:
    patch = merged(first.patch, second.patch)
    return Revision(second.after, patch, [*first.renamings, *second.renamings])
