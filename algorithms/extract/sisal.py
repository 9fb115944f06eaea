"""Endmembers by a minimum-volume simplex with soft constraints."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.result import Extraction
from ...core.extraction.sisal import sisal
from ..shared import extractor_options, parameters
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Sisal(ExtractorAlgorithm):
    ID = "sisal"
    TITLE = tr("SISAL (minimum volume, tolerant of noise)")
    TAGS = tr("endmember,extraction,minimum volume,simplex,no pure pixels,augmented lagrangian")
    HELP = tr(
        """Fits a small simplex around the pixels, and leaves outside those that noise has pushed there.

        It needs no pure pixels, only linear mixtures that reach every face of the simplex. Choose it for highly
        mixed scenes. Its endmembers are no pixels, and on real scenes may be no materials: it warns when one is
        negative.

        Bioucas-Dias, IEEE Workshop on Hyperspectral Image and Signal Processing (WHISPERS), 2009."""
    )

    def options(self) -> list[Any]:
        return [
            parameters.number(
                "TAU",
                tr("Penalty for pixels outside"),
                tr("A lower one leaves more pixels outside the simplex. If empty, it follows the noise."),
                minimum=0,
                decimals=10,
                advanced=True,
            ),
            *extractor_options.attempts(),
        ]

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return sisal(scene, count, tau=job.optional_number("TAU"), **extractor_options.read_attempts(job))
