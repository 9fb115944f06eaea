"""Spectra as directions, and their non-negative mixtures."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, squared_lengths
from ..unmixing.solver import constrained_least_squares


def unit_rows(rows: Array) -> Array:
    """Each row scaled to length 1. A row of zeros stays one."""
    lengths = np.sqrt(squared_lengths(rows))[:, None]
    return rows / np.where(lengths > 0, lengths, 1)


def shares(pixels: Array, endmembers: Array, *, sum_to_one: bool) -> Array:
    """Non-negative abundances. The slight ridge lets endmembers repeat, or outnumber the dimensions."""
    gram = endmembers @ endmembers.T
    gram += 1e-10 * np.trace(gram) * np.eye(len(gram))
    return constrained_least_squares(gram, pixels @ endmembers.T, sum_to_one=sum_to_one)


def misfits(pixels: Array, endmembers: Array, *, sum_to_one: bool) -> Array:
    """What is left of each pixel after its best mixture."""
    return pixels - shares(pixels, endmembers, sum_to_one=sum_to_one) @ endmembers


def angles_off(spectra: Array, endmembers: Array) -> Array:
    """The angle between each spectrum and the nearest non-negative mixture of the endmembers."""
    misfit = np.linalg.norm(misfits(unit_rows(spectra), unit_rows(endmembers), sum_to_one=False), axis=1)
    return np.arcsin(np.minimum(misfit, 1))


def novelty(endmembers: Array) -> Array:
    """The angle between each endmember and the nearest non-negative mixture of the others."""
    rows = range(len(endmembers))
    return np.concatenate([angles_off(endmembers[[row]], np.delete(endmembers, row, axis=0)) for row in rows])
