"""Rasters and spectral libraries on disk, through GDAL.

The names below are the public interface. The modules behind them may change.
"""

from .libraries import read_library, write_library
from .scenes import open_scene, write_abundances

__all__ = ["open_scene", "read_library", "write_abundances", "write_library"]
