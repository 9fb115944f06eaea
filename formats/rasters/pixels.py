"""Read a window's stored values, in the file's own interleave and by the fastest route for its format."""

from __future__ import annotations

import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, gdal_array

from ...core.arrays import BoolArray, IntArray
from ...core.engine.blocks import Window
from ...core.engine.source import Stored, select_bands
from ...core.errors import UnmixError
from ..gdal_calls import gdal_errors
from .dataset import metadata, open_dataset

# A tile or strip larger than this is read in parts, even if it must then be decoded more than once.
_MAX_UNIT_BYTES = 2**28


class PixelReader:
    """Reads on any thread, and on any worker that it is pickled to.

    Attributes
    ----------
    unit : height and width of a tile or strip that is decoded whole; None if any rows are cheap to read.
    """

    def __init__(self, dataset: Any, alpha_bands: IntArray) -> None:
        bands = [dataset.GetRasterBand(number) for number in range(1, dataset.RasterCount + 1)]
        structure = dataset.GetMetadata("IMAGE_STRUCTURE")
        self.path: str = dataset.GetDescription()
        self._driver = dataset.GetDriver().ShortName
        self._size = _size(dataset)
        self._gdal_dtype = np.result_type(*{gdal_array.GDALTypeCodeToNumericTypeCode(b.DataType) for b in bands})
        # Before GDAL 3.7, signed bytes were unsigned ones with a note.
        signed = bands[0].GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE") if self._gdal_dtype == np.uint8 else None
        self.dtype = np.dtype(np.int8) if signed == "SIGNEDBYTE" else self._gdal_dtype
        self._by_pixel = structure.get("INTERLEAVE") == "PIXEL"
        self._alpha_bands = alpha_bands.tolist()
        self._has_mask_band = bands[0].GetMaskFlags() == gdal.GMF_PER_DATASET
        self._raw = _raw_layout(dataset, self.dtype) if self._by_pixel else None
        self._direct = self._driver == "GTiff" and "COMPRESSION" not in structure and "NBITS" not in structure
        self._direct &= bands[0].GetMetadataItem("NBITS", "IMAGE_STRUCTURE") is None

        width, height = bands[0].GetBlockSize()
        plain_rows = self._direct and width >= dataset.RasterXSize
        too_large = width * height * len(bands) * self.dtype.itemsize > _MAX_UNIT_BYTES
        self.unit = None if plain_rows or too_large else (height, width)
        self._idle: list[Any] = []
        self._home = platform.node(), os.getpid()

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_idle": []}

    def read(self, window: Window, numbers: IntArray, inside: BoolArray | None) -> Stored:
        """The bands of these numbers, and `inside` narrowed by the file's own masks."""
        if inside is not None and not inside.any():
            return np.zeros((window.size, len(numbers)), self.dtype), inside
        box = (window.col, window.row, window.width, window.height)
        with gdal_errors(f"Cannot read the pixels of {self.path}", self._options()), self._dataset() as dataset:
            if self._by_pixel:
                stored = select_bands(self._all_bands(dataset, window), numbers - 1)
            else:
                planes = np.empty((len(numbers), window.height, window.width), self._gdal_dtype)
                dataset.ReadAsArray(*box, buf_obj=planes, band_list=numbers.tolist())
                stored = planes.reshape(len(numbers), -1).T
            masks = [dataset.GetRasterBand(number) for number in self._alpha_bands]
            masks += [dataset.GetRasterBand(1).GetMaskBand()] if self._has_mask_band else []
            for mask in masks:
                opaque = mask.ReadAsArray(*box).ravel() > 0
                inside = opaque if inside is None else inside & opaque
                mask.FlushCache()
        return stored.view(self.dtype), inside

    def _all_bands(self, dataset: Any, window: Window) -> NDArray[Any]:
        _, width, n_bands = self._size
        if self._raw is not None:
            start, dtype = self._raw
            start += window.row * width * n_bands * dtype.itemsize
            rows = np.fromfile(self.path, dtype, window.height * width * n_bands, offset=start)
            pixels = rows.astype(self.dtype, copy=False).reshape(window.height, width, n_bands)[:, window.slices[1]]
        else:
            pixels = np.empty((window.height, window.width, n_bands), self._gdal_dtype)
            box = (window.col, window.row, window.width, window.height)
            dataset.ReadAsArray(*box, buf_obj=pixels.transpose(2, 0, 1))
        return pixels.reshape(-1, n_bands)

    def _options(self) -> dict[str, str]:
        """These read straight into our array, past GDAL's block cache. In the wrong interleave they are slower."""
        if self._direct:
            return {"GTIFF_DIRECT_IO": "YES"}
        return {} if self._by_pixel or self._driver == "VRT" else {"GDAL_ONE_BIG_READ": "YES"}

    @contextmanager
    def _dataset(self) -> Iterator[Any]:
        """A handle for this thread alone. One that filled GDAL's block cache is closed, which empties it."""
        try:
            dataset = self._idle.pop()
        except IndexError:
            dataset = self._open()
        yield dataset
        if self._direct:
            self._idle.append(dataset)

    def _open(self) -> Any:
        try:
            dataset = open_dataset(self.path, self._driver)
            if _size(dataset) != self._size:
                raise UnmixError(f"{self.path} is no longer the raster that this run began with.")
        except UnmixError as error:
            if (platform.node(), os.getpid()) == self._home:
                raise
            raise UnmixError(
                f"A worker on {platform.node()} cannot see the raster. Every worker needs the same file at the "
                f"same path. {error}"
            ) from None
        return dataset


def _size(dataset: Any) -> tuple[int, int, int]:
    return dataset.RasterYSize, dataset.RasterXSize, dataset.RasterCount


def _raw_layout(dataset: Any, dtype: np.dtype[Any]) -> tuple[int, np.dtype[Any]] | None:
    """Offset and stored type of a plain local ENVI file. GDAL 3.6 reads BIP band by band, ten times slower."""
    header = {key: value.strip() for key, value in metadata(dataset, "ENVI").items()}
    offset, order = header.get("header offset", "0"), header.get("byte order")
    plain = header.get("file compression", "0") == "0" and not any("frame offsets" in key for key in header)
    local = dataset.GetDriver().ShortName == "ENVI" and os.path.isfile(dataset.GetDescription())
    if not (plain and local and offset.isdigit() and order in ("0", "1")):
        return None
    return int(offset), dtype.newbyteorder("<" if order == "0" else ">")
