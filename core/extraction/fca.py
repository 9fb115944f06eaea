"""FCA, the fast cofactor N-FINDR: Li, Meng, Sun and Zhao, J. Electronics & Information Technology 37(5), 2015."""

from __future__ import annotations

from functools import partial
from itertools import cycle

import numpy as np

from ..arrays import Array
from ..engine.cloud import TIE, Cloud
from ..engine.scene import Scene
from ..reduction import fit_reduction
from .result import Extraction, check_count
from .simplex import Simplex, largest, normals, starts


def fca(
    scene: Scene,
    n_endmembers: int,
    *,
    reduction: str = "pca",
    start: str = "deterministic",
    seed: int = 0,
    restarts: int = 1,
) -> Extraction:
    """The pixels that span the largest simplex in p − 1 components.

    Parameters
    ----------
    start : ``deterministic`` grows a first simplex greedily; ``random`` draws it, as the paper does.
    seed, restarts : for the random start; the largest of the simplices found is kept.
    """
    check_count(scene, n_endmembers)
    cloud = scene.project(fit_reduction(scene, reduction, n_endmembers - 1))
    found = (maximise_volume(cloud, first) for first in starts(cloud, n_endmembers, start, seed, restarts))
    return Extraction.of_pixels(scene, largest(found).pixels)


def maximise_volume(cloud: Cloud, start: Simplex) -> Simplex:
    """Put the best pixel in each slot in turn, until no slot enlarges the simplex.

    With the vertices as columns of E under a row of ones, det E is linear in column j, and its
    coefficients are that column's cofactors. Up to a factor that all pixels share, they are the
    equation of the facet opposite vertex j. So one product ranks every pixel, with no minors to
    overflow, also when E is singular.
    """
    pixels, vertices = start.pixels.copy(), start.vertices.copy()
    slots = cycle(range(len(pixels)))
    settled = 0
    while settled < len(pixels):
        slot = next(slots)
        facet = np.delete(vertices, slot, axis=0)
        height = partial(_height, normals(facet)[0], facet[0])
        best = cloud.argmax(height)
        if best.pixel != pixels[slot] and best.score > height(vertices)[slot] * (1 + TIE):
            pixels[slot], vertices[slot] = best.pixel, best.point
            settled = 0
        settled += 1
    return Simplex(pixels, vertices)


def _height(normal: Array, base: Array, points: Array) -> Array:
    heights = points @ normal
    heights -= base @ normal
    return np.abs(heights, out=heights)
