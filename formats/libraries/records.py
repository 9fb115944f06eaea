"""Spectra from an attribute table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.engine.monitor import Monitor
from ...core.errors import UnmixError
from ...core.spectra import Bands, Spectra
from .cells import unescape_formula


def from_records(
    columns: Sequence[str], rows: Sequence[Sequence[Any]], source: str, monitor: Monitor | None = None
) -> Spectra:
    """The spectra in a table."""
    if not rows:
        raise UnmixError(f"{source} holds no spectra.")

    def numbers(positions: Sequence[int]) -> Any:
        return np.array([[np.nan if row[i] in (None, "") else row[i] for i in positions] for row in rows], float)

    if columns[0].startswith("wavelength"):
        table = numbers(range(len(columns)))
        return Spectra(table[:, 1:].T.copy(), Bands.numbered(len(rows), table[:, 0]), list(columns[1:]))
    found = {i: m for i, c in enumerate(columns) if (m := re.fullmatch(r"b(\d+)_?([\d.]+)?|()([\d. ]+)", c))}
    if not found:
        raise UnmixError(f"{source} holds no spectra.")
    wavelengths = [float(m[2] or m[4] or "nan") for m in found.values()]
    bands = Bands(
        np.array([int(m[1] or i) for i, m in found.items()]),
        None if np.isnan(wavelengths).any() else np.array(wavelengths),
    )
    other = {c: [row[i] for row in rows] for i, c in enumerate(columns) if i not in found and c != "fid"}
    names = [unescape_formula(str(name)) for name in other.pop("name" if "name" in other else next(iter(other)))]
    for key in {"row", "col"} & set(other):
        other[key] = [None if cell in (None, "") else int(cell) for cell in other[key]]
    return Spectra(numbers(list(found)), bands, names, other)
