"""Profiles in binary fields. Over the years EnMAP-Box has written pickles, Qt's binary JSON and plain JSON.

Unpickling can run any code, so `pickle` never sees these bytes: the few instructions that build numbers,
text, lists and dictionaries are followed here, and any other is refused. `pickletools` only lists them.
"""

from __future__ import annotations

import json
import pickletools  # nosec B403
import struct
from typing import Any

_QT_MARK = b"qbjs\x01\0\0\0"
_PICKLE_MARK = b"\x80"
_LITERALS = ("BININT", "BININT1", "BININT2", "LONG1", "BINFLOAT", "BINUNICODE", "SHORT_BINUNICODE")
_CONSTANTS = {"NONE": None, "NEWTRUE": True, "NEWFALSE": False}
_QT_BOOL, _QT_NUMBER, _QT_TEXT, _QT_LIST = 1, 2, 3, 4


def is_profile_blob(blob: bytes) -> bool:
    """Whether the bytes begin like a profile, and not like a photograph."""
    return blob.startswith((b"{", _QT_MARK, _PICKLE_MARK))


def decode_blob(blob: bytes) -> Any:
    """The plain data in the bytes. Damage raises ValueError, TypeError, IndexError or struct.error."""
    if blob.startswith(_QT_MARK):
        return _qt_profile(blob)
    return _pickled_data(blob) if blob.startswith(_PICKLE_MARK) else json.loads(blob)


def _pickled_data(blob: bytes) -> Any:
    stack: list[Any] = []
    marks: list[int] = []
    memo: dict[Any, Any] = {}

    def pop_from(start: int) -> list[Any]:
        items = stack[start:]
        del stack[start:]
        return items

    for opcode, argument, _ in pickletools.genops(blob):
        name = opcode.name
        if name in _LITERALS or name in _CONSTANTS:
            stack.append(_CONSTANTS.get(name, argument))
        elif name in ("EMPTY_DICT", "EMPTY_LIST", "EMPTY_TUPLE"):
            stack.append({} if name == "EMPTY_DICT" else [])
        elif name == "MARK":
            marks.append(len(stack))
        elif name in ("TUPLE", "TUPLE1", "TUPLE2", "TUPLE3"):
            stack.append(pop_from(marks.pop() if name == "TUPLE" else -int(name[-1])))
        elif name in ("APPEND", "APPENDS"):
            items = pop_from(-1 if name == "APPEND" else marks.pop())
            list.extend(stack[-1], items)
        elif name in ("SETITEM", "SETITEMS"):
            items = pop_from(-2 if name == "SETITEM" else marks.pop())
            dict.update(stack[-1], zip(items[::2], items[1::2]))
        elif name in ("MEMOIZE", "BINPUT", "LONG_BINPUT"):
            memo[len(memo) if argument is None else argument] = stack[-1]
        elif name in ("BINGET", "LONG_BINGET"):
            stack.append(memo.get(argument))
        elif name not in ("PROTO", "FRAME", "STOP"):
            raise ValueError("it is a pickle of Python objects, which could run code and is not opened")
    return stack.pop()


def _qt_profile(blob: bytes) -> dict[str, Any]:
    """A profile is one object of texts and flat lists, so no deeper nesting is followed."""
    base = len(_QT_MARK)
    profile: dict[str, Any] = {}
    for offset in _qt_table(blob, base)[:32]:
        (word,) = struct.unpack_from("<I", blob, base + offset)
        key = _qt_text(blob, base + offset + 4, latin=bool(word & 16))
        place = base + (word >> 5)
        if word & 7 == _QT_LIST:
            profile[key] = [_qt_number(blob, place, item) for item in _qt_table(blob, place)]
        elif word & 7 == _QT_TEXT:
            profile[key] = _qt_text(blob, place, latin=bool(word & 8))
    return profile


def _qt_table(blob: bytes, base: int) -> tuple[int, ...]:
    """A word per entry. Its low three bits give the type, and those from the fifth the value or its offset."""
    _, length, offset = struct.unpack_from("<III", blob, base)
    return struct.unpack_from(f"<{length >> 1}I", blob, base + offset)


def _qt_number(blob: bytes, base: int, word: int) -> float | None:
    if word & 7 not in (_QT_BOOL, _QT_NUMBER):
        return None
    if word & 7 == _QT_BOOL or word & 8:
        return (word - (word >> 31 << 32)) >> 5
    return struct.unpack_from("<d", blob, base + (word >> 5))[0]


def _qt_text(blob: bytes, place: int, *, latin: bool) -> str:
    (length,) = struct.unpack_from("<H" if latin else "<I", blob, place)
    if latin:
        return blob[place + 2 : place + 2 + length].decode("latin-1")
    return blob[place + 4 : place + 4 + 2 * length].decode("utf-16-le")
