"""Finding out whether a folder can be written in."""

import secrets
from contextlib import suppress
from pathlib import Path


def try_writing_in(folder: Path) -> None:
    """Raise OSError if no file can be made there.

    `tempfile` will not do: on Windows it takes a refusal for a name in use, and tries on and on.
    """
    trial = folder / f".{secrets.token_hex(6)}.shiftwright-part"
    trial.touch(exist_ok=False)
    with suppress(OSError):  # A virus scanner may be holding it.
        trial.unlink()
