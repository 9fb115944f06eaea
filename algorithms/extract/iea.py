"""Endmembers by iterative error analysis."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.iea import MAX_AVERAGED, iea
from ...core.extraction.result import Extraction
from ..shared import parameters
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Iea(ExtractorAlgorithm):
    ID = "iea"
    TITLE = tr("IEA (iterative error analysis)")
    TAGS = tr("endmember,extraction,error,residual,constrained,greedy")
    HELP = tr(
        """Unmixes the raster with the endmembers so far, and adds the pixel that is fitted worst.

        It assumes that each material has a pure pixel, and works in all bands. Choose it when no pixel may be
        left with a large error. Averaging several of the worst pixels reduces noise; the endmembers then have
        no location.

        Neville, Staenz, Szeredi, Lefebvre and Hauff, 21st Canadian Symposium on Remote Sensing, 1999."""
    )
    PASSES = 4

    def options(self) -> list[Any]:
        return [
            parameters.integer(
                "AVERAGE",
                tr("Pixels to average"),
                tr("An endmember is the mean of up to this many of the worst-fitted pixels."),
                1,
                minimum=1,
                maximum=MAX_AVERAGED,
                advanced=True,
            ),
            parameters.number(
                "MAX_ANGLE",
                tr("Largest angle to average (rad)"),
                tr("Only pixels within this spectral angle of the very worst are averaged."),
                0.05,
                minimum=0,
                advanced=True,
            ),
            parameters.number(
                "ERROR_LIMIT",
                tr("Error limit"),
                tr("Stop with fewer endmembers once no pixel's RMSE exceeds this, in the raster's units."),
                minimum=0,
                advanced=True,
            ),
        ]

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return iea(
            scene,
            count,
            n_averaged=job.integer("AVERAGE"),
            max_angle=job.number("MAX_ANGLE"),
            error_limit=job.optional_number("ERROR_LIMIT") or 0.0,
        )
