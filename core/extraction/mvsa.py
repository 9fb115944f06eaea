"""MVSA, minimum volume simplex analysis: Li and Bioucas-Dias, IGARSS 2008."""

from __future__ import annotations

import math

from ..engine.scene import Scene
from .minimum_volume import SpheredScene, enclose, facets_of, smallest
from .result import Extraction
from .simplex import seeds
from .vca import vertex_components


def mvsa(scene: Scene, n_endmembers: int, *, seed: int = 0, restarts: int = 1) -> Extraction:
    """The smallest simplex that holds every pixel: minimise −ln|det Q| under QY ≥ 0 and sum-to-one.

    Parameters
    ----------
    seed, restarts : of the VCA start; the smallest of the simplices found is kept.
    """
    attempts = seeds(seed, restarts)
    sphered = SpheredScene(scene, n_endmembers)
    starts = (vertex_components(sphered.cloud, n_endmembers, attempt) for attempt in attempts)
    found = (enclose(sphered.cloud, facets_of(start.vertices), math.inf) for start in starts)
    return sphered.extraction(smallest(found))
