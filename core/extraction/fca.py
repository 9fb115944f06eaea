"""FCA, the fast cofactor N-FINDR: Li, Meng, Sun and Zhao, J. Electronics & Information Technology 37(5), 2015."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..arrays import Array, IntArray
from ..engine.cloud import TIE, Cloud, Pick
from ..engine.scene import Scene
from ..reduction import fit_reduction
from .result import Extraction, check_count
from .simplex import Simplex, growth, height, largest, normals, replace_slots, squared_lengths, starts

_RIM_SHARE = 1 / 16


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
    cloud = scene.project(fit_reduction(scene, reduction, n_endmembers - 1, seed=seed))
    found = (maximise_volume(cloud, first) for first in starts(cloud, n_endmembers, start, seed, restarts))
    return Extraction.of_pixels(scene, largest(found).pixels)


def maximise_volume(cloud: Cloud, start: Simplex) -> Simplex:
    """Put the best pixel in each slot in turn, until no slot enlarges the simplex.

    With the vertices as columns of E under a row of ones, det E is linear in column j, and its
    coefficients are that column's cofactors. Up to a factor that all pixels share, they are the
    equation of the facet opposite vertex j. So one product ranks every pixel, with no minors to
    overflow, also when E is singular.
    """
    rim = _Rim(cloud)

    def best_for(vertices: Array, slot: int) -> Pick:
        facet = np.delete(vertices, slot, axis=0)
        normal = normals(facet)[0]
        best = rim.highest(normal, facet[0])
        return best._replace(score=growth(best.score, height(normal, facet[0], vertices)[slot]))

    return replace_slots(start, best_for)


class _Rim:
    """The outermost points of a cloud, which nearly always hold the highest one above a facet.

    All others lie within an ellipsoid. If the rim's highest point rises above that, they need no visit.
    """

    def __init__(self, cloud: Cloud) -> None:
        self._cloud = cloud
        self._axes = np.sqrt(np.sum(list(cloud.map(lambda _, points: squared_lengths(points.T))), axis=0))
        self._axes[self._axes == 0] = 1
        self._radius = 0.0
        self._points = Cloud(self._parts(), cloud.engine)

    def highest(self, normal: Array, base: Array) -> Pick:
        """The point of the whole cloud that lies farthest from this hyperplane."""
        above = partial(height, normal, base)
        best = self._points.argmax(above)
        within = abs(base @ normal) + self._radius * np.linalg.norm(normal * self._axes)
        return best if best.score > within * (1 + 2 * TIE) else self._cloud.argmax(above)

    def _parts(self) -> Iterator[tuple[IntArray, Array]]:
        for index, points, radius in self._cloud.map(self._outermost):
            self._radius = max(self._radius, radius)
            yield index, points

    def _outermost(self, index: IntArray, points: Array) -> tuple[IntArray, Array, float]:
        radii = np.sqrt(np.einsum("ij,ij,j->i", points, points, self._axes**-2))
        n_inner = int(len(index) * (1 - _RIM_SHARE))
        order = np.argpartition(radii, n_inner)
        outer = order[n_inner:]
        return index[outer], points[outer], float(radii[order[:n_inner]].max(initial=0))
