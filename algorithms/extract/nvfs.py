"""Endmembers by the largest simplex in all bands."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.nvfs import nvfs
from ...core.extraction.result import Extraction
from ..shared import extractor_options
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Nvfs(ExtractorAlgorithm):
    ID = "nvfs"
    TITLE = tr("NVFS (largest simplex in all bands)")
    TAGS = tr("endmember,extraction,simplex,volume,gram,n-findr,no reduction")
    HELP = tr(
        """Finds the pixels that span the largest simplex in all bands, without a reduction.

        It assumes that each material has a pure pixel. Choose it for rare materials that the leading components
        miss. It is drawn to noisy pixels for the same reason, so exclude bad bands first.

        Geng, Zhao, Wang and Gong, International Journal of Remote Sensing 31(4), 2010."""
    )
    PASSES = 5

    def options(self) -> list[Any]:
        return extractor_options.start()

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return nvfs(scene, count, **extractor_options.read_start(job))
