"""Messages that name a table, a column or a length in two ways.

Files, the command line and the API know things by their stored names, and the window by their
labels. Whoever writes a message marks each such name with `either`, so a user's text that happens
to equal one is never touched. `worded` then makes it a string that reads as the stored names.
"""

import re

# Unicode keeps these code points for a program's own use, so no text has them.
_OPEN, _OR, _CLOSE = "\ufdd0", "\ufdd1", "\ufdd2"
_MARK = re.compile(f"{_OPEN}(.*?){_OR}(.*?){_CLOSE}", re.DOTALL)


class _Worded(str):
    marked: str


def either(stored: object, shown: str) -> str:
    """A piece of a message, which must go through `worded` before anyone reads it."""
    return f"{_OPEN}{stored}{_OR}{shown}{_CLOSE}"


def worded(message: str) -> str:
    """With the stored names. It remembers its marks, but a string that is made from it does not."""
    if _OPEN not in message:
        return message
    result = _Worded(_MARK.sub(r"\1", message))
    result.marked = message
    return result


def marked(message: str) -> str:
    """With its marks again, to be a piece of a longer message."""
    return message.marked if isinstance(message, _Worded) else message


def labelled(message: str) -> str:
    return _MARK.sub(r"\2", marked(message))
