"""Names for the invented staff of generated instances."""

import random
from collections.abc import Iterator
from itertools import count

_FIRST_NAMES = """
Ada Amir Anya Ben Bo Carmen Chen Dana Diego Elif Emil Farah Finn Greta Hana Hugo Ines Ivan Jade
Jonas Kai Kofi Lena Luca Maya Milo Nadia Noor Olga Omar Pia Priya Ravi Rosa Sam Sven Tara Theo Uma
Vera Wen Yara Yusuf Zoe
"""
_INITIALS = "ABCDEFGHJKLMNOPRSTVW"


def invented_names(chance: random.Random) -> Iterator[str]:
    """Endless different names, such as `Ada K.`; first names repeat only once all are used."""
    first_names = _FIRST_NAMES.split()
    initials = {name: chance.sample(_INITIALS, len(_INITIALS)) for name in first_names}
    for turn in count():
        lap, letter = divmod(turn, len(_INITIALS))
        for name in chance.sample(first_names, len(first_names)):
            yield f"{name} {initials[name][letter]}." + (f" {lap + 1}" if lap else "")
