"""SGA, the simplex growing algorithm: Chang, Wu, Liu and Ouyang, IEEE TGRS 44(10), 2006."""

from __future__ import annotations

from functools import partial

from ..arrays import Array
from ..engine.scene import Scene
from ..reduction import fit_reduction
from .result import Extraction, check_count
from .simplex import Simplex, check_seed, height, normals


def sga(scene: Scene, n_endmembers: int, *, reduction: str = "pca", seed: int = 0) -> Extraction:
    """Grow a simplex and never replace a vertex. With n vertices, the next is sought in the first n components.

    Parameters
    ----------
    seed : draws the pixel from which the first vertex lies farthest on component 1. The first two vertices
        are always that component's two ends, so it decides only their order, and restarts would gain nothing.
    """
    check_seed(seed)
    check_count(scene, n_endmembers)
    cloud = scene.project(fit_reduction(scene, reduction, n_endmembers - 1, seed=seed))
    simplex = Simplex.of(cloud.argmax(partial(_height_in_leading_components, cloud.draw(1, seed)[1])))
    while len(simplex.pixels) < n_endmembers:
        simplex = simplex.plus(cloud.argmax(partial(_height_in_leading_components, simplex.vertices)))
    return Extraction.of_pixels(scene, simplex.pixels)


def _height_in_leading_components(vertices: Array, points: Array) -> Array:
    facet = vertices[:, : len(vertices)]
    return height(normals(facet)[0], facet[0], points[:, : len(vertices)])
