"""Endmembers by orthogonal subspace projection."""

from __future__ import annotations

from ...core.engine.scene import Scene
from ...core.extraction.osp import osp
from ...core.extraction.result import Extraction
from ..shared.extractor import ExtractorAlgorithm
from ..shared.job import Job
from ..shared.translation import tr


class Osp(ExtractorAlgorithm):
    ID = "osp"
    TITLE = tr("OSP (orthogonal subspace projection, ATGP)")
    TAGS = tr("endmember,extraction,atgp,target,orthogonal,projection")
    HELP = tr(
        """Takes the brightest pixel, then each time the one that those found so far explain least. Also known
        as ATGP.

        It assumes that each material has a pure pixel, and works in all bands. Choose it for small, bright or
        unusual targets. It tends to pass over dark materials such as water.

        Ren and Chang, IEEE Transactions on Aerospace and Electronic Systems 39(4), 2003."""
    )
    PASSES = 4

    def extract(self, job: Job, scene: Scene, count: int) -> Extraction:
        return osp(scene, count)
