"""A raster file as a scene."""

from __future__ import annotations

import os
import tempfile
from dataclasses import replace

from ..core.engine.runner import Engine
from ..core.engine.scene import Scene
from ..core.ranges import parse_ranges
from .rasters.cube import Cube
from .rasters.mask import Mask


def open_scene(
    path: str | os.PathLike[str],
    *,
    mask: str | os.PathLike[str] | None = None,
    invert_mask: bool = False,
    exclude_bands: str = "",
    exclude_wavelengths: str = "",
    engine: Engine | None = None,
) -> Scene:
    """The valid pixels and usable bands of any raster that GDAL reads. It is streamed, never loaded whole.

    Parameters
    ----------
    mask : a raster on any grid; pixels where it is zero or nodata are left out.
    exclude_bands, exclude_wavelengths : ranges such as ``"1-2,104-113"``; wavelengths are in nm.
    engine : threads, memory budget, or the executor of a cluster.
    """
    engine = engine or Engine()
    cube = Cube(path)
    cube.select(
        engine.monitor,
        exclude_bands=parse_ranges(exclude_bands, "exclude_bands"),
        exclude_wavelengths=parse_ranges(exclude_wavelengths, "exclude_wavelengths"),
    )
    if mask is not None:
        cube.mask = Mask.from_raster(os.fspath(mask), cube.grid, invert=invert_mask)
    return scene_of(cube, engine)


def scene_of(cube: Cube, engine: Engine) -> Scene:
    """The scene of a cube, whose reduced pixels may spill to a temporary file."""
    return Scene.open(cube, replace(engine, scratch=engine.scratch or tempfile.TemporaryFile))
