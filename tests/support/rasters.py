"""Small rasters and tables for tests, written and read with GDAL and QGIS alone."""

import csv

import numpy as np
from osgeo import gdal, gdal_array, osr

TRANSFORM = (500_000.0, 30.0, 0.0, 5_800_000.0, 0.0, -30.0)


def write_raster(
    path,
    cube,
    *,
    wavelengths=None,
    nodata=None,
    scale=None,
    transform=TRANSFORM,
    epsg=32633,
    driver="GTiff",
    options=(),
):
    """Write (height, width, n_bands) or (height, width) values in their own data type, and return the path."""
    planes = np.atleast_3d(cube).transpose(2, 0, 1)
    data_type = gdal_array.NumericTypeCodeToGDALTypeCode(planes.dtype.type)
    dataset = gdal.GetDriverByName(driver).Create(str(path), *planes.shape[::-1], data_type, list(options))
    if transform:
        dataset.SetGeoTransform(transform)
    if transform and epsg:
        crs = osr.SpatialReference()
        crs.ImportFromEPSG(epsg)
        dataset.SetProjection(crs.ExportToWkt())
    for position, plane in enumerate(planes):
        band = dataset.GetRasterBand(position + 1)
        if nodata is not None:
            band.SetNoDataValue(nodata)
        if scale is not None:
            band.SetScale(scale)
        if wavelengths is not None:
            band.SetMetadata({"wavelength": str(wavelengths[position]), "wavelength_units": "nm"})
        band.WriteArray(plane)
    return path


def read_raster(path):
    """The stored values, (height, width, n_bands)."""
    dataset = gdal.Open(str(path))
    return dataset.ReadAsArray().reshape(-1, dataset.RasterYSize, dataset.RasterXSize).transpose(1, 2, 0)


def band_names(path):
    dataset = gdal.Open(str(path))
    return [dataset.GetRasterBand(number + 1).GetDescription() for number in range(dataset.RasterCount)]


def read_rows(table):
    """The rows of a layer or a table file, as dicts. NULL is None; a CSV's values are text."""
    from qgis.core import NULL, QgsVectorLayer

    if str(table).endswith(".csv"):
        with open(table, newline="", encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))
    layer = table if isinstance(table, QgsVectorLayer) else QgsVectorLayer(str(table))
    names = layer.fields().names()
    return [{name: None if row[name] == NULL else row[name] for name in names} for row in layer.getFeatures()]


def read_endmembers(table):
    """The band columns of an endmember table, (n_endmembers, n_bands)."""
    return np.array(
        [[float(v) for key, v in row.items() if key[0] == "b" and key[1:4].isdigit()] for row in read_rows(table)]
    )


def matched_angles(found, truth):
    """The angle from each true spectrum to the found one that optimal assignment gives it, and that one's row."""
    from scipy.optimize import linear_sum_assignment

    unit = [spectra / np.linalg.norm(spectra, axis=1, keepdims=True) for spectra in (truth, found)]
    angles = np.arccos(np.clip(unit[0] @ unit[1].T, -1, 1))
    rows, partners = linear_sum_assignment(angles)
    return angles[rows, partners], partners
