"""Read a library."""

from __future__ import annotations

import csv
import os
from pathlib import Path

from osgeo import ogr

from ...core.engine.monitor import Monitor
from ...core.spectra import Spectra
from ..gdal_calls import gdal_errors
from ..text import read_text
from .records import from_records


def read_library(path: str | os.PathLike[str], *, name_filter: str = "", monitor: Monitor | None = None) -> Spectra:
    """The spectra in a file."""
    file = Path(path)
    if file.suffix == ".gpkg":
        with gdal_errors(f"Cannot read {file.name}"):
            dataset = ogr.Open(str(file))
            layer = dataset.GetLayer(0)
            columns = [field.name for field in layer.schema]
            rows = [[feature.GetField(i) for i in range(len(columns))] for feature in layer]
    else:
        columns, *rows = csv.reader(read_text(file).splitlines())
    spectra = from_records(columns, rows, file.name, monitor)
    return spectra.take([row for row, name in enumerate(spectra.names) if name_filter.lower() in name.lower()])
