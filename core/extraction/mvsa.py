"""MVSA, minimum volume simplex analysis: Li and Bioucas-Dias, IGARSS 2008."""

from __future__ import annotations

import math

import numpy as np

from ..engine.scene import Scene
from .minimum_volume import SpheredScene, enclose, touching
from .result import Extraction
from .simplex import seeds


def mvsa(scene: Scene, n_endmembers: int, *, seed: int = 0, restarts: int = 1) -> Extraction:
    """The smallest simplex that holds every pixel: minimise −ln|det Q| under QY ≥ 0 and sum-to-one.

    Parameters
    ----------
    seed, restarts : of the VCA start; the smallest of the simplices found is kept.
    """
    attempts = seeds(seed, restarts)
    sphered = SpheredScene(scene, n_endmembers)
    found = [touching(sphered.cloud, enclose(sphered.cloud, sphered.start(attempt), math.inf)[0]) for attempt in attempts]
    return sphered.extraction(max(found, key=lambda facets: np.linalg.slogdet(facets)[1]))
