"""The geometry of a simplex whose vertices are pixels: its volume, and how to start a search for the largest."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array, IntArray
from ..engine.cloud import TIE, Cloud
from ..errors import UnmixError

STARTS = ("deterministic", "random")


class Simplex(NamedTuple):
    """Flat pixel indices, (n_vertices,), and their coordinates, (n_vertices, n_dims)."""

    pixels: IntArray
    vertices: Array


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


def grow(cloud: Cloud, n_vertices: int) -> Simplex:
    """The point farthest from the origin, then each time the one highest above the simplex so far."""
    picks = [cloud.argmax(lambda points: np.einsum("ij,ij->i", points, points))]
    while len(picks) < n_vertices:
        vertices = np.array([pick.point for pick in picks])
        picks.append(cloud.argmax(partial(squared_heights, normals(vertices), vertices[0])))
    return Simplex(np.array([pick.pixel for pick in picks]), np.array([pick.point for pick in picks]))


def starts(cloud: Cloud, n_vertices: int, start: str, seed: int, restarts: int) -> Iterator[Simplex]:
    """The simplices to search from: the grown one, or `restarts` of random pixels."""
    if start not in STARTS:
        raise UnmixError(f"“{start}” is no way to start. Choose one of: {', '.join(STARTS)}.")
    if start == "deterministic":
        yield grow(cloud, n_vertices)
    else:
        yield from (Simplex(*cloud.draw(n_vertices, seed + attempt)) for attempt in range(restarts))


def largest(simplices: Iterable[Simplex]) -> Simplex:
    """The simplex of the largest volume; among equals, the first."""
    candidates = list(simplices)
    volumes = np.array([log_volume(simplex.vertices) for simplex in candidates])
    return candidates[int(np.argmax(volumes >= volumes.max() - TIE))]
