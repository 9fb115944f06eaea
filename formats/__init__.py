"""Rasters and spectral libraries on disk, through GDAL."""

from .libraries import read_library, write_library
from .scenes import open_scene

__all__ = ["open_scene", "read_library", "write_library"]
