"""Endmembers by N-FINDR."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.nfindr import ORDERS, nfindr
from ...core.extraction.result import Extraction
from ..shared import extractor_options, parameters
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Nfindr(ExtractorAlgorithm):
    ID = "nfindr"
    TITLE = tr("N-FINDR")
    TAGS = tr("endmember,extraction,n-findr,winter,simplex,volume,determinant,baseline")
    HELP = tr(
        """Finds the pixels that span the largest simplex, with one determinant for each candidate.

        It assumes that each material has a pure pixel. It is slow, and here as a baseline: in slot order, FCA
        returns the same pixels much sooner.

        Winter, Proceedings of SPIE 3753, 1999."""
    )

    def options(self) -> list[Any]:
        return [
            parameters.choice(
                "ORDER",
                tr("Loop order"),
                tr("slot: all pixels are tried in one slot after another. pixel: the other way round."),
                ORDERS,
                advanced=True,
            ),
            extractor_options.reduction(),
            *extractor_options.start(),
        ]

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return nfindr(
            scene,
            count,
            order=job.choice("ORDER"),
            reduction=job.choice("REDUCTION"),
            **extractor_options.read_start(job),
        )
