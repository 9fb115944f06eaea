"""Exact least-squares abundances under the usual constraints."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..engine.blocks import Block
from ..errors import UnmixError
from .active_set import active_set

METHODS = ("fcls", "nnls", "scls", "ucls", "scaled")


def constrained_least_squares(gram: Array, products: Array, *, sum_to_one: bool) -> Array:
    """Non-negative abundances, (n_pixels, n_endmembers), from EEᵀ and YEᵀ."""
    return active_set(gram, products, sum_to_one=sum_to_one)


@dataclass(frozen=True, eq=False)
class Fit:
    """Abundances (n_pixels, n_endmembers), RMSE (n_pixels,) and, for `scaled`, brightness (n_pixels,)."""

    abundances: Array
    rmse: Array
    brightness: Array | None


class Unmixer:
    """Endmembers, (n_endmembers, n_bands), checked once and ready to unmix by one of `METHODS`."""

    def __init__(self, endmembers: Array, method: str = "fcls", names: Sequence[str] | None = None) -> None:
        if method not in METHODS:
            raise UnmixError(f"“{method}” is no unmixing method. Choose one of: {', '.join(METHODS)}.")
        self.endmembers = np.array(endmembers, dtype=np.float64)
        self.method = method
        self.warnings: list[str] = []
        self._centre = self.endmembers.mean(axis=0) * (method in ("fcls", "scls"))
        self._edges = self.endmembers - self._centre
        self._inverse = np.linalg.pinv(self._edges, 1e-10)

    def abundances(self, pixels: Array) -> Array:
        """(n_pixels, n_bands) to (n_pixels, n_endmembers)."""
        return self._normalised(self._weights(pixels))

    def fit(self, block: Block) -> Fit:
        weights, errors = [], []
        for pixels in block.chunks():
            weights.append(self._weights(pixels))
            errors.append(np.sqrt(np.mean((pixels - weights[-1] @ self.endmembers) ** 2, axis=1)))
        joined = np.concatenate(weights)
        brightness = joined.sum(axis=1) if self.method == "scaled" else None
        return Fit(self._normalised(joined), np.concatenate(errors), brightness)

    def _weights(self, pixels: Array) -> Array:
        centred = pixels - self._centre
        if self.method in ("ucls", "scls"):
            return centred @ self._inverse + (self.method == "scls") / len(self._edges)
        gram = self._edges @ self._edges.T
        return constrained_least_squares(gram, centred @ self._edges.T, sum_to_one=self.method == "fcls")

    def _normalised(self, weights: Array) -> Array:
        if self.method != "scaled":
            return weights
        total = weights.sum(axis=1, keepdims=True)
        return weights / np.where(total > 0, total, 1)
