"""SISAL, simplex identification via split augmented Lagrangian: Bioucas-Dias, WHISPERS 2009."""

from __future__ import annotations

import math

import numpy as np

from ..arrays import Array
from ..engine.cloud import Cloud
from ..engine.sampling import lottery
from ..engine.scene import Scene
from ..errors import UnmixError
from .minimum_volume import SpheredScene, abundances, enclose
from .result import Extraction
from .simplex import seeds

_MOST_OUTSIDE = 0.25
_ENOUGH_OUTSIDE = 1000


def sisal(scene: Scene, n_endmembers: int, *, tau: float | None = None, seed: int = 0, restarts: int = 1) -> Extraction:
    attempts = seeds(seed, restarts)
    sphered = SpheredScene(scene, n_endmembers)
    facets = sphered.start(seed)
    for _ in range(2):
        t = tau or _tau_for_noise(sphered, facets)
        facets = _fit(sphered.cloud, facets, t, seed)
    return sphered.extraction(facets)


def _tau_for_noise(sphered: SpheredScene, facets: Array) -> float:
    n_dims, n_pixels = sphered.cloud.n_dims, sphered.cloud.n_points
    beyond = sphered.reduction.eigenvalues[n_dims:]
    noise = math.sqrt(max(beyond.sum(), 0) / max(len(beyond), 1))
    deviation = noise * np.linalg.norm(facets[:, :-1] @ sphered.reduction.axes.T, axis=1).mean()
    share = min(n_dims * deviation / math.sqrt(2 * math.pi), _MOST_OUTSIDE)
    return n_dims / max(share * n_pixels, 0.5)


def _fit(cloud: Cloud, facets: Array, tau: float, seed: int) -> Array:
    rate = _ENOUGH_OUTSIDE * tau / cloud.n_dims
    if rate < 1:
        index, points = cloud.where(lambda index, _: np.flatnonzero(lottery(index, seed) < rate))
        tau *= cloud.n_points / len(index)
        cloud = Cloud.of(points, index, cloud.engine)
    return enclose(cloud, facets, tau)[0]
