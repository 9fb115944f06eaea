"""Write a library."""

from __future__ import annotations

import csv
import os

from ...core.spectra import Spectra
from .cells import escape_formula
from .endmember_table import to_records


def write_library(spectra: Spectra, path: str | os.PathLike[str]) -> None:
    """Write spectra as CSV."""
    columns, rows = to_records(spectra)
    with open(path, "w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(
            [escape_formula(cell) if isinstance(cell, str) else cell for cell in row] for row in [columns, *rows]
        )
