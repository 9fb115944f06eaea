"""The base class of the extraction methods: their common parameters and their endmember table."""

from __future__ import annotations

from typing import Any

from ...core.engine.scene import Scene
from ...core.extraction.result import Extraction
from ...core.material_count import estimate_count
from ...formats.rasters.grid import Grid
from . import parameters
from .algorithm import Algorithm
from .cube_input import read_scene
from .job import Job
from .table_output import write_spectra
from .translation import tr


class ExtractorAlgorithm(Algorithm):
    """A subclass declares its own `options` and calls its method in `extract`."""

    def options(self) -> list[Any]:
        """The method's own parameters and outputs."""
        return []

    def extract(self, job: Job, scene: Scene, grid: Grid, count: int) -> Extraction:
        raise NotImplementedError

    def declare(self) -> list[Any]:
        return [
            parameters.cube(),
            parameters.count(),
            parameters.choice(
                "SPECTRA",
                tr("Spectra to return"),
                tr("pixel: as found. denoised: projected on the signal subspace, which removes most noise."),
                ["pixel", "denoised"],
            ),
            parameters.spectra_output(
                "OUTPUT", tr("Endmembers"), tr("A row for each endmember, with its spectrum.")
            ),
            *self.options(),
            *parameters.cube_options(),
            parameters.number_output("COUNT", tr("Number of endmembers")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        count = job.optional_integer("COUNT")
        job.expect_passes(2 if count else 3)
        scene, grid = read_scene(job)
        found = self.extract(job, scene, grid, count or estimate_count(scene))
        if job.choice("SPECTRA") == "denoised":
            found = found.denoised(scene)
        write_spectra(job, "OUTPUT", grid.locate(found.to_spectra(scene, self.ID)))
        return {"COUNT": len(found.endmembers)}
