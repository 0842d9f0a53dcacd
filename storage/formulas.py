"""Formulas in CSV: keeping text from being run as one, reversibly, and knowing their errors."""

import re

_RISKY = re.compile(r"'*[=+\-@]")
_NEGATIVE_NUMBER = re.compile(r"-\d+([.,]\d+)?(e[+-]\d+)?")
# As Excel, LibreOffice, Numbers and Google Sheets show them, in the usual languages.
_NOT_AVAILABLE = """
N/A NV N/V N/D N/B I/T SAKNAS PUUTTUU HIÁNYZIK NENÍ_K_DISPOZICI NEDOSTUPNÝ YOK Н/Д Δ/Υ GETTING_DATA
"""  # noqa: RUF001
_EXCLAIMED = """
DIV/0 DEEL/0 DIVISION/0 DZIEL/0 JAKO/0 ZÉRÓOSZTÓ DĚLENÍ_NULOU SAYI/0 ДЕЛ/0 ΔΙΑΙΡ./0
VALUE WERT VALEUR VALOR VALORE WAARDE VÄRDEFEL VÆRDI VERDI ARVO ARG ÉRTÉK HODNOTA DEĞER ЗНАЧ ΤΙΜΗ
REF BEZUG RIF VERW REFERENS REFERENCE VIITTAUS ADR HIV ODKAZ BAŞV ССЫЛКА ΑΝΑΦ
NAME NOM NOMBRE NOME NAAM NAMN NAVN NIMI NAZWA NÉV NÁZEV AD ИМЯ ΟΝΟΜΑ
NUM ZAHL NÚM GETAL OGILTIGT LUKU LICZBA SZÁM ČÍSLO SAYI ЧИСЛО ΑΡΙΘ
NULL NUL NULO NULLO LEEG SKÄRNING TYHJÄ ZERO NULLA BOŞ ПУСТО ΚΕΝΟ
SPILL ÜBERLAUF PROPAGATION EPARS DESBORDAMIENTO ESPANSIONE OVERLOOP DESPEJAR TRANSPOSIÇÃO
CALC KALK FIELD FELD BLOCKED CONNECT BUSY UNKNOWN EXTERNAL PYTHON TIMEOUT ERROR
"""  # noqa: RUF001
_ERROR = re.compile(
    r"\s*(?:#(?:{})!?|#[¡¿]?(?:{})[!?]|####+|(?:Err|Fehler): ?\d\d\d)\s*".format(
        *("|".join(map(re.escape, names.split())) for names in (_NOT_AVAILABLE, _EXCLAIMED))
    ),
    re.IGNORECASE,
)


def is_error(text: str) -> bool:
    """A row of `#` is one too: it is what a date that cannot be shown is saved as."""
    return ("#" in text or "r:" in text) and bool(_ERROR.fullmatch(text))


def marked_as_text(text: str) -> str:
    """A name that reads like an error would be refused on import, unless it starts with `'`."""
    return f"'{text}" if is_error(text.lstrip("'")) else text


def unmarked(text: str) -> str:
    return text[1:] if text.startswith("'") and is_error(text.lstrip("'")) else text


def guarded(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
