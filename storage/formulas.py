"""Keeping text in a CSV file from being run as a spreadsheet formula, reversibly."""

import re

_RISKY = re.compile(r"'*[=+\-@]")
_NEGATIVE_NUMBER = re.compile(r"-\d+([.,]\d+)?(e[+-]\d+)?")


def guarded(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
