"""A scene unmixed into its output rasters."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.engine.scene import Scene
from ...core.spectra import Spectra
from ...core.unmixing.passes import unmix_blocks
from ...core.unmixing.solver import Unmixer
from ...formats.rasters.grid import Grid
from ...formats.rasters.writer import Layout
from . import styles
from .job import Job
from .palette import material_colour
from .raster_output import RasterOutput
from .translation import tr


@dataclass(frozen=True, eq=False)
class Maps:
    """What a report needs of an unmixed scene: exact means, and previews of the rasters."""

    mean_rmse: float
    mean_abundances: Array
    abundances: styles.Preview
    rmse: styles.Preview


def write_maps(job: Job, scene: Scene, grid: Grid, endmembers: Spectra, method: str) -> Maps:
    """One pass that writes OUTPUT, OUTPUT_RMSE and OUTPUT_CLASSES, where the user asked for them."""
    unmixer = Unmixer(endmembers.values, method, endmembers.names)
    legend = Layout.of_classes(
        tr("Dominant material"), [(name, material_colour(row)) for row, name in enumerate(endmembers.names)]
    )
    n_pixels, rmse_total, totals = 0, 0.0, np.zeros(len(endmembers))
    abundances = RasterOutput(job, "OUTPUT", grid, Layout(endmembers.names), styles.fractions)
    rmse = RasterOutput(job, "OUTPUT_RMSE", grid, Layout(["RMSE"]), styles.ramp)
    classes = RasterOutput(job, "OUTPUT_CLASSES", grid, legend, styles.classes)
    with abundances, rmse, classes:
        for part in unmix_blocks(scene, unmixer):
            abundances.write(part.window, part.abundances)
            rmse.write(part.window, part.rmse)
            if classes.wanted:
                dominant = np.where(np.isnan(part.rmse), 0, part.abundances.argmax(axis=0) + 1)
                classes.write(part.window, dominant.astype(legend.dtype))
            n_pixels, rmse_total = n_pixels + part.n_pixels, rmse_total + part.rmse_total
            totals += np.nansum(part.abundances, axis=(1, 2), dtype=np.float64)
    job.monitor.info(tr("The mean RMSE is {:.4g}.").format(rmse_total / n_pixels))
    return Maps(rmse_total / n_pixels, totals / n_pixels, abundances.preview, rmse.preview)
