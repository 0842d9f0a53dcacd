"""The colours of work, on the screen and on paper."""

import colorsys
import re

# Paul Tol's "light" scheme, made for labelled cells and for colour-blind readers.
_SCHEME = ("77aadd", "ee8866", "44bb99", "eedd88", "ffaabb", "99ddff", "bbcc33", "aaaa00", "dddddd")


def _cousin(code: str) -> str:
    hue, saturation, value = colorsys.rgb_to_hsv(*(part / 255 for part in bytes.fromhex(code)))
    parts = colorsys.hsv_to_rgb((hue + 0.07) % 1, saturation / 2, value - 0.06)
    return bytes(round(255 * part) for part in parts).hex()


WORK = tuple(f"#{code}" for code in (*_SCHEME, *map(_cousin, _SCHEME[:-1])))
"""The scheme, then greyer cousins of it for when there are many things to tell apart."""


OWN = 1 << 24
"""A colour is a place in `WORK`, or else this plus the red, green and blue that a user chose."""


def own_colour(code: str) -> int | None:
    """From such as `#FFD966`."""
    return OWN + int(code[1:], 16) if re.fullmatch("#[0-9A-Fa-f]{6}", code) else None


def code_of(colour: int) -> str:
    return f"#{colour - OWN:06x}" if colour >= OWN else WORK[colour % len(WORK)]


def on_paper(colour: int) -> str:
    """The scheme's are paler, to spare ink and keep small text clear."""
    if colour >= OWN:
        return code_of(colour)
    return "#" + bytes(255 - (255 - part) * 3 // 5 for part in _parts(code_of(colour))).hex()


def is_dark(code: str) -> bool:
    """Whether white is the easier to read on it."""
    red, green, blue = ((part / 255) ** 2.2 for part in _parts(code))
    return bool(0.2126 * red + 0.7152 * green + 0.0722 * blue < 0.19)


def _parts(code: str) -> bytes:
    return bytes.fromhex(code[1:])
