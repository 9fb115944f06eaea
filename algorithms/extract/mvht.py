"""Endmembers by Householder transformations."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.mvht import mvht
from ...core.extraction.result import Extraction
from ..shared import extractor_options
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Mvht(ExtractorAlgorithm):
    ID = "mvht"
    TITLE = tr("MVHT (maximum volume by Householder transformation)")
    TAGS = tr("endmember,extraction,simplex,volume,greedy,householder")
    HELP = tr(
        """Grows a simplex by adding, each time, the pixel that lies highest above it.

        It assumes that each material has a pure pixel, and never takes a choice back. Choose it for a quick
        answer without randomness; FCA starts from its simplex and enlarges it.

        Liu and Zhang, IEEE Transactions on Geoscience and Remote Sensing 50(1), 2012."""
    )

    def options(self) -> list[Any]:
        return [extractor_options.reduction()]

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return mvht(scene, count, reduction=job.choice("REDUCTION"))
