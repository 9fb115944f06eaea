"""Endmembers by vertex component analysis."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.result import Extraction
from ...core.extraction.vca import vca
from ..shared import extractor_options, parameters
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Vca(ExtractorAlgorithm):
    ID = "vca"
    TITLE = tr("VCA (vertex component analysis)")
    TAGS = tr("endmember,extraction,vertex,projection,random")
    HELP = tr(
        """Takes, each time, the most extreme pixel along a random direction orthogonal to the endmembers so
        far.

        It assumes that each material has a pure pixel. At a high signal-to-noise ratio it ignores brightness,
        so choose it for scenes with shade or relief. The result varies with the seed: use several restarts.

        Nascimento and Bioucas-Dias, IEEE Transactions on Geoscience and Remote Sensing 43(4), 2005."""
    )

    def options(self) -> list[Any]:
        return [
            parameters.number(
                "SNR",
                tr("Signal-to-noise ratio (dB)"),
                tr("Decides whether brightness is divided out. If empty, it is estimated."),
                advanced=True,
            ),
            *extractor_options.attempts(),
        ]

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return vca(scene, count, snr=job.optional_number("SNR"), **extractor_options.read_attempts(job))
