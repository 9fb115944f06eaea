"""A raster's size and georeference."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from osgeo import gdal, osr

from ...core.arrays import Array
from ...core.spectra import Spectra
from ..gdal_calls import gdal_quiet

Transform = tuple[float, ...]

# Where QGIS draws a raster that has no georeference.
_UNREFERENCED: Transform = (0.0, 1.0, 0.0, 0.0, 0.0, -1.0)


@dataclass(frozen=True)
class Grid:
    """Where a raster's pixels lie.

    Attributes
    ----------
    shape : (height, width)
    transform : GDAL's geotransform; None without one.
    crs : WKT; empty when unknown.
    gcps : ground control points (x, y, z, col, row), which stand in for a missing transform.
    """

    shape: tuple[int, int]
    transform: Transform | None = None
    crs: str = ""
    gcps: tuple[tuple[float, ...], ...] = ()

    @classmethod
    def of(cls, dataset: Any) -> Grid:
        transform = dataset.GetGeoTransform()
        unreferenced = transform == (0, 1, 0, 0, 0, 1)
        gcps = tuple((p.GCPX, p.GCPY, p.GCPZ, p.GCPPixel, p.GCPLine) for p in dataset.GetGCPs() if unreferenced)
        crs = ""
        with gdal_quiet():
            crs = dataset.GetGCPProjection() if gcps else dataset.GetProjection()
        return cls((dataset.RasterYSize, dataset.RasterXSize), None if unreferenced else transform, crs, gcps)

    @classmethod
    def north_up(cls, shape: tuple[int, int], corner: tuple[float, float], pixel_size: float, epsg: int) -> Grid:
        crs = osr.SpatialReference()
        with gdal_quiet():
            crs.ImportFromEPSG(epsg)
        return cls(shape, (corner[0], pixel_size, 0.0, corner[1], 0.0, -pixel_size), crs.ExportToWkt())

    @property
    def map_transform(self) -> Transform:
        """From (col, row) to the coordinates at which QGIS shows the raster."""
        fitted = gdal.GCPsToGeoTransform([gdal.GCP(*gcp) for gcp in self.gcps]) if self.gcps else None
        return self.transform or fitted or _UNREFERENCED

    def same_as(self, other: Grid) -> bool:
        """Whether the two have the same pixels, to a hundredth of one. No georeference fits any."""
        if self.shape != other.shape or self.transform is None or other.transform is None:
            return self.shape == other.shape
        rows, cols = np.array([0, 0, self.shape[0]]), np.array([0, self.shape[1], 0])
        apart = np.abs(self.centres(rows, cols) - other.centres(rows, cols)).max()
        return bool(apart <= 0.01 * np.hypot(self.transform[1], self.transform[4])) and _same_crs(
            self.crs, other.crs
        )

    def centres(self, rows: Any, cols: Any) -> Array:
        """Map coordinates of pixel centres, (n_pixels, 2)."""
        transform = np.reshape(self.map_transform, (2, 3))
        return np.column_stack([np.ones(len(rows)), cols + 0.5, rows + 0.5]) @ transform.T

    def locate(self, spectra: Spectra) -> Spectra:
        """The spectra with a point at each one's ``row`` and ``col``."""
        rows, cols = (np.array(spectra.attributes[key], dtype=np.float64) for key in ("row", "col"))
        return replace(spectra, points=self.centres(rows, cols), crs=self.crs)

    def apply_to(self, dataset: Any) -> None:
        """Give a new dataset this georeference."""
        if self.gcps:
            dataset.SetGCPs([gdal.GCP(*gcp) for gcp in self.gcps], self.crs)
            return
        if self.transform:
            dataset.SetGeoTransform(self.transform)
        if self.crs:
            dataset.SetProjection(self.crs)


def _same_crs(first: str, second: str) -> bool:
    same = not first or not second or first == second
    with gdal_quiet():
        same = same or bool(osr.SpatialReference(first).IsSame(osr.SpatialReference(second)))
    return same
