"""Looking up the keys of selected work, whatever their kind."""

from collections.abc import Collection, Iterable

from app.board.picture import Bar, Key, Placed


def last_key(keys: Collection[Key]) -> Key | None:
    """The one that was clicked last."""
    return list(keys)[-1] if keys else None


def placed_among(bars: Iterable[Bar], key: Key, row: int) -> Placed | None:
    """The bar in a row that stands for this key alone."""
    return next((Placed(row, bar) for bar in bars if bar.keys == (key,)), None)
