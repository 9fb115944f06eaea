"""Move endmembers from the edge of the pixel cloud to the middle of their materials' pure pixels."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..engine.monitor import checkpoint
from .cone import shares, unit_rows
from .space import Space

# The least purity that counts, round by round. The first rounds leave an outlier behind, the last shed the
# mixtures. There are only five: run on, an endmember creeps towards wherever the pixels are densest.
_PURITIES = (0.7, 0.75, 0.8, 0.85, 0.875)
_NOISE_REACH = 1.2
_VARIABILITY_REACH = 10.0
MAX_REACH = 0.35


class Purified(NamedTuple):
    """The outcome of `purify`.

    Attributes
    ----------
    members : (n_endmembers, n_pixels), each sampled pixel's weight in each mean. A row is zero if none is near.
    corners : the endmembers in the basis of the space.
    company : (n_endmembers,), how many pixels of the scene consist mainly of each.
    """

    members: Array
    corners: Array
    company: Array


def purify(space: Space, endmembers: Array) -> Purified:
    """Unmix the pixels' shapes, replace each endmember by the mean of its purest pixels, and repeat.

    Only pixels within an endmember's reach take part. The reach is what noise and the material's variability,
    seen as the angle by which its pixels stray from the endmembers' span, could have displaced the start by.
    So on clean data, where the purest pixel is already right, an endmember stays put.
    """
    count, weights = len(endmembers), space.sample.weights
    points, basis = space.points(count), space.basis(count)
    corners = endmembers @ basis
    shapes, starts = unit_rows(points), unit_rows(corners)
    energies = np.einsum("ij,ij->i", points, points)
    foreign = _foreign_share(endmembers, corners, space.noise)
    members, company = np.zeros((count, len(points))), np.zeros(count)
    rows = np.flatnonzero(energies > 0)
    for least in _PURITIES:
        checkpoint()
        directions = unit_rows(corners)
        purity = shares(shapes[rows], directions, sum_to_one=True)
        company = weights[rows] @ (purity >= _PURITIES[0])
        span = np.linalg.qr(directions.T)[0]
        for slot in np.flatnonzero(purity.max(axis=0, initial=0) >= least):
            near = rows[purity[:, slot] >= least]
            stray = np.maximum(1 - np.sum((shapes[near] @ span) ** 2, axis=1), 1e-12)
            variability = np.average(stray, weights=weights[near])
            noise = count * space.noise / np.average(energies[near], weights=weights[near])
            reach = _NOISE_REACH**2 * noise + min(_VARIABILITY_REACH**2 * variability, MAX_REACH**2)
            within = np.sum((shapes[near] - starts[slot]) ** 2, axis=1) + foreign[slot] <= reach
            if within.any():
                members[slot] = 0
                members[slot, near] = within * weights[near] / (1 + stray / variability) ** 2
                members[slot] /= members[slot].sum()
                corners[slot] = members[slot, near] @ points[near]
        rows = rows[purity.max(axis=1) > least - 0.2]
    return Purified(members, corners, company)


def _foreign_share(endmembers: Array, corners: Array, noise: float) -> Array:
    """The share of each endmember's energy that is neither in the scene's subspace nor its noise."""
    energies = np.sum(endmembers**2, axis=1)
    excess = energies - np.sum(corners**2, axis=1) - 2 * noise * endmembers.shape[1]
    return np.divide(excess, energies, out=np.zeros_like(excess), where=excess > 0)
