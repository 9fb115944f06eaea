"""A layer or a library file as spectra."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsWkbTypes
from qgis.PyQt.QtCore import QByteArray

from ...core.spectra import Spectra
from ...formats.libraries import from_records, read_library
from .checks import is_empty
from .job import Job
from .vector_input import all_features, read_source


def read_spectra(job: Job, name: str) -> Spectra:
    """The spectra of a `parameters.spectra` parameter. For an optional one, ask ``job.value(name)`` first."""
    found = job.layer_or_path(name)
    if isinstance(found, str) and os.path.exists(found):
        return read_library(found, monitor=job.monitor)
    source = read_source(job, name)
    features = list(all_features(source))
    rows = [[_plain(value) for value in feature.attributes()] for feature in features]
    spectra = from_records(source.fields().names(), rows, source.sourceName(), job.monitor)
    if len(spectra) != len(features) or QgsWkbTypes.flatType(source.wkbType()) != QgsWkbTypes.Type.Point:
        return spectra
    crs = source.sourceCrs().toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED_GDAL)
    return replace(spectra, points=np.array([_point(feature.geometry()) for feature in features]), crs=crs)


def _plain(value: Any) -> Any:
    if isinstance(value, QByteArray):
        return bytes(value)
    return None if is_empty(value) else value


def _point(geometry: Any) -> tuple[float, float]:
    return (np.nan, np.nan) if geometry.isEmpty() else (geometry.asPoint().x(), geometry.asPoint().y())
