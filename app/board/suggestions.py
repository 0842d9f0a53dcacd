"""Who could do some work: everyone's best way to take it, in order of merit."""

from collections.abc import Collection
from typing import NamedTuple

from app.board.picture import Gesture, Key, Presenter, Way


class Suggestion(NamedTuple):
    row: int
    ways: list[Way]  # Those that break no rule, the best first.
    obstacle: str  # What the nearest of the others would break.


def suggestions(presenter: Presenter, keys: Collection[Key]) -> list[Suggestion]:
    """Those who cannot come last. Whoever is on that work already is left out."""
    holders = {placed.row for key in keys if (placed := presenter.locate(key))}
    found = [
        _suggestion(row, [*presenter.ways(keys, row)])
        for row in range(len(presenter.rows))
        if holders != {row} and not presenter.is_on(keys, row)
    ]
    return sorted(
        found, key=lambda each: (0, *_rank(each.ways[0])) if each.ways else (1, not each.obstacle)
    )


def reason(presenter: Presenter, keys: Collection[Key], row: int) -> str:
    """Why someone for whom no way was worth a look cannot simply take it."""
    if lack := presenter.lack(keys, row):
        return lack
    proposal = presenter.propose(Gesture(tuple(keys), row))
    broken = proposal.change.worsened if proposal else []
    own = [found for found in broken if presenter.rows[row].name in found.message]
    return (own or broken)[0].message if broken else "It would change nothing."


def _suggestion(row: int, ways: list[Way]) -> Suggestion:
    nearest = min(filter(None, (way.change.worsened for way in ways)), key=len, default=None)
    valid = sorted((way for way in ways if not way.change.worsened), key=_rank)
    return Suggestion(row, valid, nearest[0].message if nearest else "")


def _rank(way: Way) -> tuple[float, int]:
    """Of equals, the one that is told in fewer steps moves less."""
    return round(-way.change.gain, 6), way.how.count(";")
