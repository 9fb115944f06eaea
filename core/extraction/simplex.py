"""The geometry of a simplex whose vertices are pixels: its volume, and how to start a search for the largest."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import cycle
from typing import Callable, NamedTuple

import numpy as np

from ..arrays import Array, IntArray, squared_lengths
from ..engine.cloud import TIE, Cloud, Pick
from ..errors import UnmixError

STARTS = ("deterministic", "random")
# A height below this share of the simplex's size is rounding error.
_FLAT = 1e-10


class Simplex(NamedTuple):
    """Flat pixel indices, (n_vertices,), and their coordinates, (n_vertices, n_dims)."""

    pixels: IntArray
    vertices: Array

    @classmethod
    def of(cls, pick: Pick) -> Simplex:
        return cls(np.array([pick.pixel]), pick.point[None])

    def plus(self, pick: Pick) -> Simplex:
        return Simplex(np.append(self.pixels, pick.pixel), np.vstack([self.vertices, pick.point]))


def log_volume(vertices: Array) -> float:
    """Natural logarithm of the volume of a simplex in any number of dimensions; −inf if it is flat."""
    heights = np.abs(np.diag(np.linalg.qr((vertices[1:] - vertices[0]).T, mode="r")))
    if len(heights) < len(vertices) - 1 or not heights.all():
        return -math.inf
    return float(np.log(heights).sum()) - math.lgamma(len(vertices))


def normals(vertices: Array) -> Array:
    """Orthonormal directions, as rows, that are perpendicular to the affine hull of the vertices."""
    basis = np.linalg.qr((vertices[1:] - vertices[0]).T, mode="complete")[0]
    return np.ascontiguousarray(basis[:, len(vertices) - 1 :].T)


def squared_heights(directions: Array, base: Array, points: Array) -> Array:
    """Squared distance of each point from `base`, along the orthonormal rows of `directions`."""
    offsets = directions @ points.T
    offsets -= (directions @ base)[:, None]
    return np.einsum("ij,ij->j", offsets, offsets)


def height(normal: Array, base: Array, points: Array) -> Array:
    """Distance of each point from the hyperplane through `base` that has this unit normal."""
    heights = points @ normal
    heights -= base @ normal
    return np.abs(heights, out=heights)


def grow(cloud: Cloud, n_vertices: int, first: Simplex | None = None) -> Simplex:
    """Add the point highest above the simplex so far, again and again.

    Without `first` vertices, begin with the point farthest from the origin.
    """
    simplex = first or Simplex.of(cloud.argmax(squared_lengths))
    while len(simplex.pixels) < n_vertices:
        above = partial(squared_heights, normals(simplex.vertices), simplex.vertices[0])
        simplex = simplex.plus(cloud.argmax(above))
    return simplex


def independent(simplex: Simplex) -> Simplex:
    """Without the vertices that lie in the affine hull of earlier ones, as duplicate pixels do."""
    vertices, kept = simplex.vertices, [0]
    flat = _FLAT**2 * squared_lengths(vertices).max()
    for row in range(1, len(vertices)):
        if squared_heights(normals(vertices[kept]), vertices[0], vertices[[row]])[0] > flat:
            kept.append(row)
    return Simplex(simplex.pixels[kept], vertices[kept])


def check_seed(seed: int) -> None:
    if seed < 0:
        raise UnmixError(f"The seed must be 0 or more, not {seed}.")


def seeds(seed: int, restarts: int) -> range:
    """One seed for each attempt."""
    check_seed(seed)
    if restarts < 1:
        raise UnmixError(f"The number of restarts must be 1 or more, not {restarts}.")
    return range(seed, seed + restarts)


def is_random(start: str) -> bool:
    """Whether this one of `STARTS` draws the first simplex."""
    if start not in STARTS:
        raise UnmixError(f"“{start}” is no way to start. Choose one of: {', '.join(STARTS)}.")
    return start == "random"


def starts(cloud: Cloud, n_vertices: int, start: str, seed: int, restarts: int) -> Iterator[Simplex]:
    """The simplices to search from: the grown one, or `restarts` of random pixels.

    A flat draw is completed by growing, since all its determinants would be zero.
    """
    if is_random(start):
        for attempt in seeds(seed, restarts):
            yield grow(cloud, n_vertices, independent(Simplex(*cloud.draw(n_vertices, attempt))))
    else:
        yield grow(cloud, n_vertices)


def replace_slots(start: Simplex, best_for: Callable[[Array, int], Pick]) -> Simplex:
    """Put the best pixel in each slot in turn, until no slot enlarges the simplex.

    ``best_for(vertices, slot)`` scores its pick by the factor by which the volume would grow.
    """
    pixels, vertices = start.pixels.copy(), start.vertices.copy()
    slots = cycle(range(len(pixels)))
    settled = 0
    while settled < len(pixels):
        slot = next(slots)
        best = best_for(vertices, slot)
        if best.pixel != pixels[slot] and best.score > 1 + TIE and not np.array_equal(best.point, vertices[slot]):
            pixels[slot], vertices[slot] = best.pixel, best.point
            settled = 0
        settled += 1
    return Simplex(pixels, vertices)


def growth(new_height: float, old_height: float) -> float:
    """The factor by which the volume grows when one vertex moves from one height above its facet to another."""
    return float(new_height / old_height) if old_height > 0 else math.inf


def largest(simplices: Iterable[Simplex]) -> Simplex:
    """The simplex of the largest volume; among equals, the first."""
    candidates = list(simplices)
    volumes = np.array([log_volume(simplex.vertices) for simplex in candidates])
    return candidates[int(np.argmax(volumes >= volumes.max() - TIE))]
