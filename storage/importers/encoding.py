"""From bytes to text. Where the encoding is a guess, a note says so and shows its effect."""

import codecs
import re
import unicodedata
from pathlib import Path

from solvers.core.errors import Fault, InputError
from solvers.core.words import quoted
from storage.files import file_error
from storage.importers import limits

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LATIN = ("windows-1252", "windows-1250", "macintosh", "cp850")
_ALPHABETS = ("windows-1251", "windows-1253", "windows-1255", "windows-1256")
_OTHERS = (*_ALPHABETS, "cp932", "gb18030", "cp949", "big5", "cp874", "koi8-r")
ENCODINGS = ("utf-8", "utf-16", *_LATIN, "windows-1254", "windows-1257", *_OTHERS)
_SAMPLE_BYTES = 200_000
_WORD_WITH_ACCENT = re.compile(r"[A-Za-z]*[^\x00-\x7f][^\x00-\x40\x5b-\x60\x7b-\x7f]*")
_SIGNS = "\xa0–—‘’“”„…€£°·×«»"  # noqa: RUF001


def read_text(path: Path, notes: list[str], encoding: str | None = None) -> str:
    """A file that says what it is, or is sound UTF-8, is read so whatever `encoding` is."""
    content = limits.read_bytes(path)
    own = next((name for mark, name in _MARKED if content.startswith(mark)), None) or _wide(content)
    text = _decoded(content, own or "utf-8")
    if text is None and not own and encoding:
        text = _decoded(content, encoding)
    elif text is None and not own and (text := _with_stray_bytes(content)):
        notes.append(f"{path.name} is UTF-8, but for some letters that were read as Windows-1252.")
    elif text is None and not own and (guess := _guess(content)):
        text = _decoded(content, guess)
        if word := _WORD_WITH_ACCENT.search(text or ""):
            notes.append(
                f"{path.name} is not UTF-8 and was read as {guess.capitalize()}, giving "
                f"{quoted(word[0])}. If that is wrong, choose the encoding (--encoding)."
            )
    if text is None or "\0" in text:
        cause = "This is not text in a known encoding. Save it as CSV UTF-8, or use --encoding."
        raise file_error(path.name, cause)
    return text.lstrip("\ufeff")


def check_encoding(name: str) -> None:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        raise InputError(
            Fault(f"{quoted(name)} is not an encoding such as `windows-1250`.", "--encoding")
        ) from None


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeError:
        return None


def _with_stray_bytes(content: bytes) -> str | None:
    """Lines from two programs may have been joined. Other code pages are UTF-8 only by chance."""
    text, stray = content.decode("utf-8", "surrogateescape"), re.compile("[\udc80-\udcff]")
    if len(re.findall("[\xa0-\u017f]", text)) <= len(stray.findall(text)):
        return None
    return stray.sub(lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _wide(content: bytes) -> str | None:
    """Headers are plain letters, so in UTF-16 without its mark every other byte is 0."""
    head = content[:200]
    odd, even = head[1::2].count(0), head[::2].count(0)
    if 4 * max(odd, even) > len(head):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guess(content: bytes) -> str | None:
    """Detectors need more text than a staff list has to tell the Latin code pages apart."""
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())
    sample = sample[: sample.find(b"\n", _SAMPLE_BYTES) + 1 or None]
    readings = {name: text for name in _LATIN if (text := _decoded(sample, name))}
    odd = {name: _share_of_odd_words(text) for name, text in readings.items()}
    if odd and min(odd.values()) < 0.5:
        return min(odd, key=odd.__getitem__)
    from charset_normalizer import from_bytes  # It is slow to load, and seldom needed.

    words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", sample))
    cased = (_decoded(words, "windows-1251") or "").split()
    is_alphabet = cased and all(word.istitle() or word.islower() for word in cased)
    best = from_bytes(words, cp_isolation=[*(_ALPHABETS if is_alphabet else _OTHERS)]).best()
    return best.encoding if best else next(iter(readings), None)


def _share_of_odd_words(text: str) -> float:
    def is_usual(word: str) -> bool:
        letters = re.sub(r"^[^\w]+|[^\w]+$", "", word)
        if re.search(r"[£€°][^\W\dCF]|\w[‘“„«£]", word):  # noqa: RUF001
            return False
        if any(sign not in _SIGNS for sign in word.replace(letters, "", 1)):
            return False
        pieces = re.split(r"[\xa0–—’·×]", letters)
        return not letters or all(map(_is_latin_word, filter(None, pieces)))

    words = _WORD_WITH_ACCENT.findall(text)
    return sum(not is_usual(word) for word in words) / max(1, len(words))


def _is_latin_word(word: str) -> bool:
    accents = [letter for letter in word if not letter.isascii()]
    return (
        all(
            unicodedata.name(letter, "").startswith("LATIN") and letter != "ƒ" for letter in accents
        )
        and (len(word) < 2 or len(accents) < len(word))
        and (
            word.isupper() or not any(letter.isupper() for letter in word[1:] if letter in accents)
        )
    )
