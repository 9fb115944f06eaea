"""Endmembers by the simplex growing algorithm."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.result import Extraction
from ...core.extraction.sga import sga
from ..shared import extractor_options, parameters
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Sga(ExtractorAlgorithm):
    ID = "sga"
    TITLE = tr("SGA (simplex growing)")
    TAGS = tr("endmember,extraction,simplex,volume,greedy,growing")
    HELP = tr(
        """Grows a simplex one pixel at a time, using one more component for each.

        It assumes that each material has a pure pixel, and never takes a choice back. Choose it when a higher
        count should only add to the endmembers of a lower one.

        Chang, Wu, Liu and Ouyang, IEEE Transactions on Geoscience and Remote Sensing 44(10), 2006."""
    )

    def options(self) -> list[Any]:
        return [extractor_options.reduction(), parameters.seed()]

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return sga(scene, count, reduction=job.choice("REDUCTION"), seed=job.integer("SEED"))
