"""Endmembers by the smallest simplex that holds every pixel."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.mvsa import mvsa
from ...core.extraction.result import Extraction
from ..shared import extractor_options
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Mvsa(ExtractorAlgorithm):
    ID = "mvsa"
    TITLE = tr("MVSA (minimum volume simplex analysis)")
    TAGS = tr("endmember,extraction,minimum volume,simplex,no pure pixels")
    HELP = tr(
        """Fits the smallest simplex that holds every pixel.

        It needs no pure pixels, only linear mixtures that reach every face of the simplex. Noise and outliers
        inflate it, so choose it for very clean data, and SISAL otherwise. Its endmembers are no pixels: it
        warns when one is negative.

        Li and Bioucas-Dias, IEEE International Geoscience and Remote Sensing Symposium, 2008."""
    )

    def options(self) -> list[Any]:
        return extractor_options.attempts()

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return mvsa(scene, count, **extractor_options.read_attempts(job))
