"""ENVI's text header, which describes rasters and spectral libraries alike."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..core.arrays import Array

Header = dict[str, str]

_ENTRY = re.compile(r"^[ \t]*([^=;\n{}]{1,200}?)[ \t]*=(\s*\{[^}]*\}?|[^\n]*)", re.MULTILINE)


def normal_key(key: str) -> str:
    """“Wavelength_Units” as “wavelength units”."""
    return " ".join(key.replace("_", " ").casefold().split())


def parse_header(text: str) -> Header:
    """Values by their normal key. Lists lose their braces and keep their commas."""
    entries = _ENTRY.findall(re.sub(r"\r\n?", "\n", text))
    return {normal_key(key): value.strip().strip("{}").strip() for key, value in entries}


def items(value: str) -> list[str]:
    """The entries of a comma-separated list."""
    return [" ".join(item.split()) for item in value.strip().strip("{}").split(",")]


def numbers(value: str | None) -> Array | None:
    """The numbers of a list; None if there is no list, or if something in it is no number."""
    try:
        return np.array([float(item) for item in re.findall(r"[^\s,{}]+", value or "")]) if value else None
    except ValueError:
        return None


def find_header(path: Path) -> Path | None:
    """The header beside a data file: ``cube.img.hdr`` or ``cube.hdr``, in either case."""
    candidates = (path.with_name(stem + ending) for stem in (path.name, path.stem) for ending in (".hdr", ".HDR"))
    return next((candidate for candidate in candidates if candidate.is_file()), None)
