"""Minimise −ln|det Q| + τ·Σ max(−Qy, 0) under sum-to-one, by linearisation and ADMM.

Q is the inverse of the vertex matrix, so Qy holds the abundances of a point y whose last coordinate is 1.
Row i of Q is the equation of facet i. Each row is given only the points near or beyond its facet.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..engine.monitor import checkpoint

_STEPS = 80
_SWEEPS = 20
_RELAXATION = 1.7
C=1.0
TOL=1e-6
STAT=[0]


def fit_facets(facets: Array, near: list[Array], weight: float) -> tuple[Array, bool]:
    """A better Q, and whether it has stopped moving.

    Parameters
    ----------
    facets : (p, p), the Q to start from.
    near : for each facet, its points as (n_points, p).
    weight : τ; infinity makes Qy ≥ 0 a hard constraint.
    """
    # Rows of zeros pad the sets to one size: they have no abundance, and so no penalty.
    points = np.zeros((len(near), max(map(len, near)), len(near)))
    for padded, own in zip(points, near):
        padded[: len(own)] = own
    grams = points.transpose(0, 2, 1) @ points
    abundances = _each(points, facets)
    width = np.mean([np.std(own @ facet) for own, facet in zip(near, facets)])
    stiffness = C * min(weight, 1.0) / max(width, 1e-6)
    split, dual = abundances, np.zeros_like(abundances)
    totals = np.eye(len(near))[-1]

    for _ in range(_STEPS):
        # About Q₀ = V⁻¹, −ln|det Q| is replaced by its tangent plus ‖(Q − Q₀)V‖²/2, which bounds its curvature.
        vertices = np.linalg.inv(facets)
        solvers = np.linalg.inv(vertices @ vertices.T + stiffness * grams)
        balance = np.linalg.inv(solvers.sum(axis=0))
        for _ in range(_SWEEPS):
            checkpoint()
            STAT[0]+=1
            free = _each(solvers, 2 * vertices.T + stiffness * _each(points.transpose(0, 2, 1), split - dual))
            facets = free + solvers @ (balance @ (totals - free.sum(axis=0)))
            wanted = split + _RELAXATION * (_each(points, facets) - split) + dual
            dual = wanted.clip(-weight / stiffness, 0)
            split = wanted - dual
        if np.abs(facets @ vertices - np.eye(len(near))).max() < TOL:
            return facets, True
    return facets, False


def _each(matrices: Array, vectors: Array) -> Array:
    """Matrix i times vector i."""
    return (matrices @ vectors[:, :, None])[:, :, 0]
