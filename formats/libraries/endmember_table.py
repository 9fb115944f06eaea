"""The endmember table."""

from __future__ import annotations

import json
from typing import Any

import numpy as np

from ...core.spectra import Spectra


def to_records(spectra: Spectra, *, packed: bool = False) -> tuple[list[str], list[list[Any]]]:
    """The columns and rows of the endmember table."""
    none = [None] * len(spectra)
    described = {"name": spectra.names, "method": none, "row": none, "col": none, **spectra.attributes}
    numbers, wavelengths = spectra.bands.numbers, spectra.bands.wavelengths
    values = np.where(np.isfinite(spectra.values), spectra.values.astype(object), None).tolist()
    columns = [f"b{number:03d}" for number in numbers]
    if packed:
        axis = {} if wavelengths is None else {"x": wavelengths.tolist(), "xUnit": "Nanometers"}
        columns, values = ["profiles"], [[json.dumps({"y": row, **axis})] for row in values]
    elif wavelengths is not None:
        columns = [f"{column}_{wavelength:.2f}" for column, wavelength in zip(columns, wavelengths)]
    cells = (
        [cell.item() if isinstance(cell, np.generic) else cell for cell in row] for row in zip(*described.values())
    )
    return [*described, *columns], [head + row for head, row in zip(cells, values)]
