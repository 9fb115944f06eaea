"""Text files in the encodings that editors, spreadsheets and instruments write."""

from __future__ import annotations

import codecs
import os
import re
from contextlib import suppress
from pathlib import Path

from ..core.errors import UnmixError

MAX_TEXT_BYTES = 2**30

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file in UTF-8, UTF-16, GBK or Windows-1252, every line ending in a plain line feed."""
    file = Path(path)
    try:
        if file.stat().st_size > MAX_TEXT_BYTES:
            raise UnmixError(f"{file.name} is larger than 1 GiB, the limit for a text file. Split it.")
        data = file.read_bytes()
    except OSError as error:
        raise UnmixError(f"Cannot read {file}: {error.strerror}.") from error
    text = _decode(data).lstrip("\ufeff").rstrip("\x1a\0")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > min(len(data), 4096) / 8 > 2 * min(even, odd):
        return data.decode("utf-16-be" if even > odd else "utf-16-le", errors="replace")
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    with suppress(UnicodeDecodeError):
        chinese = data.decode("gb18030")
        if _is_chinese(chinese):
            return chinese
    return data.decode("cp1252", errors="replace")


def _is_chinese(text: str) -> bool:
    """Whether a valid reading as GBK is also a likely one.

    An accented letter and the plain one after it, as in “Böden”, make a valid but rare character. Everyday
    Chinese lies in GB 2312, and does not stand alone inside a Latin word, as the “öß” of “Größe” would.
    """
    foreign = re.findall(r"[^\x00-\x7f]", text)
    everyday = len("".join(foreign).encode("gb2312", errors="ignore")) // 2
    inside_words = len(re.findall(r"[A-Za-z][^\x00-\x7f](?=[a-z])", text))
    return everyday - inside_words > len(foreign) / 2
