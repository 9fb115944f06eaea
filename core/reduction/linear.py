"""What a linear reduction is, and the principal components."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..engine.moments import Moments
from ..engine.projection import thin_product


@dataclass(frozen=True, eq=False)
class Reduction:
    """The map ``(pixels - centre) @ axes``. Call it on pixels, or hand it to `Scene.project`.

    Attributes
    ----------
    centre : (n_bands,)
    axes : (n_bands, n_components)
    eigenvalues : all of them, largest first, also those of the components left out.
    """

    centre: Array
    axes: Array
    eigenvalues: Array

    def __call__(self, pixels: Array) -> Array:
        points = thin_product(pixels, self.axes)
        points -= self.centre @ self.axes
        return points


def eigenpairs(symmetric: Array) -> tuple[Array, Array]:
    """Eigenvalues, largest first, and eigenvectors as columns whose largest entry is positive."""
    values, vectors = np.linalg.eigh(symmetric)
    return values[::-1], with_fixed_signs(vectors[:, ::-1])


def with_fixed_signs(axes: Array) -> Array:
    """Columns flipped so that each one's largest entry is positive: LAPACK's signs are arbitrary."""
    return axes * np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(axes.shape[1])])


def pca(moments: Moments, n_components: int) -> Reduction:
    """The leading eigenvectors of the covariance."""
    values, vectors = moments.principal
    return Reduction(
        moments.mean, np.ascontiguousarray(with_fixed_signs(vectors[:, ::-1][:, :n_components])), values[::-1]
    )


def affine_rank(moments: Moments) -> int:
    """In how many dimensions the pixels differ from each other by more than rounding error."""
    return int(np.sum(moments.principal[0] > moments.roundoff))


def linear_rank(moments: Moments) -> int:
    """How many linearly independent spectra the pixels hold, beyond rounding error."""
    return int(np.sum(np.linalg.eigvalsh(moments.second_moment) > moments.roundoff))


def whitened(reduction: Reduction, moments: Moments) -> Reduction:
    """The same components, each scaled to a variance of 1."""
    variances = np.sum(reduction.axes * (moments.covariance @ reduction.axes), axis=0)
    return replace(reduction, axes=reduction.axes / np.sqrt(variances))


def denoise(spectra: Array, moments: Moments, n_components: int) -> Array:
    """Spectra projected on the signal subspace: the mean plus the leading principal components."""
    reduction = pca(moments, n_components)
    return reduction.centre + reduction(spectra) @ reduction.axes.T
