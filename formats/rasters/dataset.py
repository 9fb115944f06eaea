"""Open a raster, or say why it cannot be read."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from osgeo import gdal

from ...core.errors import UnmixError
from ...core.limits import MAX_RASTER_BANDS, MAX_RASTER_PIXELS, MAX_RASTER_SIDE
from ..envi_header import normal_key
from ..gdal_calls import gdal_errors
from ..text import decode

_WEB_MAP_DRIVERS = ("WMS", "WMTS")
WEB_MAP_ADVICE = "Web maps are pictures, not measurements. Download the product itself and open that file."


def open_dataset(path: str, driver: str | None = None) -> Any:
    """The GDAL dataset. Complaints about a file that opens all the same, such as a damaged CRS, are dropped."""
    dataset = None
    try:
        with gdal_errors(f"Cannot read {path} as a raster"):
            dataset = gdal.OpenEx(path, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR, [driver] if driver else [])
    except UnmixError:
        if dataset is None:
            raise
    if dataset is None:
        raise UnmixError(f"Cannot read {path} as a raster.")
    return dataset


def open_checked(path: str) -> Any:
    """The dataset, if it has bands of real numbers, a believable size and all its bytes."""
    dataset = open_dataset(_data_file(path))
    name = display_name(path)
    if dataset.GetDriver().ShortName in _WEB_MAP_DRIVERS:
        raise UnmixError(f"{name} is a web map service. {WEB_MAP_ADVICE}")
    if dataset.RasterCount == 0:
        parts = [source for source, _ in dataset.GetSubDatasets()]
        raise UnmixError(
            f"{name} is a container of {len(parts)} datasets, not a cube. Add the one that holds the spectra "
            f"as a layer, or give its full name: {', '.join(parts[:8])}"
        )
    width, height, n_bands = dataset.RasterXSize, dataset.RasterYSize, dataset.RasterCount
    if n_bands > MAX_RASTER_BANDS or max(width, height) > MAX_RASTER_SIDE or width * height > MAX_RASTER_PIXELS:
        raise UnmixError(
            f"{name} claims {width:,} × {height:,} pixels in {n_bands:,} bands. The limits are {MAX_RASTER_SIDE:,} "
            f"pixels a side, {MAX_RASTER_PIXELS:,} in all and {MAX_RASTER_BANDS:,} bands. Check its header."
        )
    if gdal.DataTypeIsComplex(dataset.GetRasterBand(1).DataType):
        raise UnmixError(f"{name} holds complex numbers. Unmixing needs reflectance or radiance.")
    if dataset.GetDriver().ShortName == "ENVI":
        _check_envi_length(dataset, name)
    return dataset


def display_name(path: str) -> str:
    """What messages call the raster."""
    return re.split(r"[/\\]", path)[-1] or path


def metadata(item: Any, domain: str = "") -> dict[str, str]:
    """The metadata of a dataset or band, by normal key."""
    return {normal_key(as_text(key)): as_text(value) for key, value in (item.GetMetadata(domain) or {}).items()}


def as_text(value: str | bytes) -> str:
    """GDAL hands over what is not UTF-8, such as a header's Windows “µ”, as bytes or with escapes."""
    data = value if isinstance(value, bytes) else value.encode("utf-8", "surrogateescape")
    return data.decode("ascii") if data.isascii() else decode(data)


def _data_file(path: str) -> str:
    """People pick an ENVI raster by its header, which GDAL refuses."""
    header = Path(path)
    if header.suffix.lower() != ".hdr":
        return path
    stem = header.with_suffix("")
    endings = ("", ".img", ".dat", ".bsq", ".bil", ".bip", ".raw", ".bin", ".tif")
    return next((f"{stem}{ending}" for ending in endings if Path(f"{stem}{ending}").is_file()), path)


def _check_envi_length(dataset: Any, name: str) -> None:
    """GDAL would fill the missing end of an ENVI file with zeros."""
    header, status = metadata(dataset, "ENVI"), gdal.VSIStatL(dataset.GetDescription())
    if status is None or header.get("file compression", "0").strip() != "0":
        return
    value_bytes = gdal.GetDataTypeSize(dataset.GetRasterBand(1).DataType) // 8
    offset = header.get("header offset", "").strip()
    expected = dataset.RasterXSize * dataset.RasterYSize * dataset.RasterCount * value_bytes
    expected += int(offset) if offset.isdigit() else 0
    if status.size < expected:
        raise UnmixError(
            f"{name} has {status.size:,} bytes, but its header describes {expected:,}. The file is cut short, "
            "or the header belongs to another one."
        )
