"""All of a project's rules, in the order in which the list has them."""

from collections.abc import Iterator, Sequence
from copy import copy

from app.conflicts import Conflict
from app.rota.rules.limits import limits_in
from app.rota.rules.sentence import Heading, Sentence
from app.rota.rules.settings import Protected, weighed_in
from app.rota.rules.stated import stated_in
from storage.revision import Working

MAKE_A_WISH, UNPIN, SHOW = "Make it a wish", "Unpin it", "Show it"


def sentences_of(working: Working) -> list[Sentence]:
    limits = [*limits_in(working)]

    def stated(*tables: str) -> Iterator[Sentence]:
        return (sentence for table in tables for sentence in stated_in(working, table))

    sections: dict[str, list[Sentence]] = {
        "How many people": [
            *weighed_in(working, "uncovered", "surplus", "cover"),
            *stated("staffing"),
            *(own for own in limits if own.form.table == "shift_rules"),
        ],
        "Days in a row, and rest": [
            *stated("streaks", "sequences"),
            *(own for own in limits if own.form.table == "successions" or own.form.off),
            *weighed_in(working, "split_rest"),
            Protected(working),
        ],
        "Hours and fair shares": [
            *stated("totals"),
            *(
                own
                for own in limits
                if own.form.table not in ("shift_rules", "successions") and not own.form.off
            ),
            *weighed_in(working, "fairness", "pay"),
        ],
        "Particular people": [
            *stated("pairings", "unavailable"),
            *weighed_in(working, "requests", "second_skill", "unskilled"),
        ],
    }
    return [line for title, own in sections.items() if own for line in (Heading(title), *own)]


def in_conflict(conflict: Conflict, sentences: Sequence[Sentence]) -> list[Sentence]:
    """Each with a button. Those that one click can mend come first."""
    found: dict[object, Sentence] = {}
    for row in conflict.rows:
        place = row.table, row.number
        holders = [own for own in sentences if place in own.places and own.is_on]
        for own in (own for own in holders if own.can_be_wish):
            found[own] = sentence = copy(own)
            sentence.button = MAKE_A_WISH
        if not (holders and all(own.can_be_wish for own in holders)):
            button = UNPIN if row.table == "assignments" else SHOW
            found[place] = Sentence("{subject}", {"subject": row.message}, [place], button=button)
    title = "No rota can keep all of these" if len(found) > 1 else "No rota can keep this rule"
    heading = Heading(title, fault=" ".join(conflict.reasons[:1]))
    return [
        heading,
        *sorted(found.values(), key=lambda own: [MAKE_A_WISH, UNPIN, SHOW].index(own.button)),
    ]
