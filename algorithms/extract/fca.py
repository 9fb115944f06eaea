"""Endmembers by the fast cofactor N-FINDR."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.fca import fca
from ...core.extraction.result import Extraction
from ...core.extraction.simplex import STARTS
from ...core.reduction import REDUCTIONS
from ...formats.rasters.grid import Grid
from ..shared import parameters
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
        return [
            parameters.choice(
                "REDUCTION", tr("Reduction"), tr("How bands are reduced."), REDUCTIONS, advanced=True
            ),
            parameters.choice(
                "START",
                tr("First simplex"),
                tr("deterministic: grown greedily. random: drawn from the seed, as in the paper."),
                STARTS,
                advanced=True,
            ),
            parameters.seed(),
            parameters.integer(
                "RESTARTS",
                tr("Restarts"),
                tr("Random starts to try; the best is kept."),
                1,
                minimum=1,
                advanced=True,
            ),
        ]

    def extract(self, job: Job, scene: Scene, grid: Grid, count: int) -> Extraction:
        return fca(
            scene,
            count,
            reduction=job.choice("REDUCTION"),
            start=job.choice("START"),
            seed=job.integer("SEED"),
            restarts=job.integer("RESTARTS"),
        )
