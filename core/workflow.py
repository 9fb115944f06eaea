"""The first half of the main job: from a scene to its endmember table."""

from __future__ import annotations

from typing import NamedTuple

from .arrays import Array
from .engine.scene import Scene
from .errors import UnmixError
from .extraction.fca import fca
from .extraction.result import Extraction
from .material_count import estimate_count
from .refinement import find_materials
from .spectra import Spectra

ROUTES = ("refined", "classical")


class Found(NamedTuple):
    """Endmembers and, if the route drew one, a sample of the scene's pixels, (n_pixels, n_bands)."""

    endmembers: Spectra
    sample: Array | None


def follow_route(scene: Scene, n_endmembers: int | None, route: str) -> Found:
    """``refined``: distinct count, FCA, refinement. ``classical``: HFC and FCA, as in the papers."""
    if route == "classical":
        count = estimate_count(scene, "hfc") if n_endmembers is None else n_endmembers
        return Found(fca(scene, count).to_spectra(scene, "fca"), None)
    if route != "refined":
        raise UnmixError(f"“{route}” is no route. Choose one of: {', '.join(ROUTES)}.")
    refined = find_materials(scene, n_endmembers)
    table = Extraction(refined.endmembers, refined.pixels).to_spectra(scene, "fca+refined")
    return Found(
        table.with_attributes(support=refined.support.tolist(), spread=refined.spread.tolist()), refined.sample
    )
