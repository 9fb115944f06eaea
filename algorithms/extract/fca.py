"""Endmembers by the fast cofactor N-FINDR."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.fca import fca
from ...core.extraction.result import Extraction
from ..shared import extractor_options
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Fca(ExtractorAlgorithm):
    ID = "fca"
    TITLE = tr("FCA (fast cofactor N-FINDR)")
    TAGS = tr("endmember,extraction,n-findr,simplex,volume,cofactor")
    HELP = tr(
        """Finds the pixels that span the largest simplex, as N-FINDR does, in a fraction of its time.

        It assumes that each material has a pure pixel. Choose it first among the classical methods; follow it
        with Refine endmembers on real scenes, where the most extreme pixel is often an outlier.

        Li, Meng, Sun and Zhao, Journal of Electronics & Information Technology 37(5), 2015."""
    )

    def options(self) -> list[Any]:
        return [extractor_options.reduction(), *extractor_options.start()]

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return fca(scene, count, reduction=job.choice("REDUCTION"), **extractor_options.read_start(job))
