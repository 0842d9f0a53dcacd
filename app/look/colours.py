"""The colours of work, on the screen and on paper."""

import colorsys

# Paul Tol's "light" scheme, made for labelled cells and for colour-blind readers.
_SCHEME = ("77aadd", "ee8866", "44bb99", "eedd88", "ffaabb", "99ddff", "bbcc33", "aaaa00", "dddddd")


def _cousin(code: str) -> str:
    hue, saturation, value = colorsys.rgb_to_hsv(*(part / 255 for part in bytes.fromhex(code)))
    parts = colorsys.hsv_to_rgb((hue + 0.07) % 1, saturation / 2, value - 0.06)
    return bytes(round(255 * part) for part in parts).hex()


WORK = tuple(f"#{code}" for code in (*_SCHEME, *map(_cousin, _SCHEME[:-1])))
"""The scheme, then greyer cousins of it for when there are many things to tell apart."""


def on_paper(index: int) -> str:
    """Paler, to spare ink and keep small text clear."""
    return (
        "#"
        + bytes(
            255 - (255 - part) * 3 // 5 for part in bytes.fromhex(WORK[index % len(WORK)][1:])
        ).hex()
    )
