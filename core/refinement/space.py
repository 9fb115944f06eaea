"""A sample together with its signal subspace and its noise."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, IntArray
from ..engine.cloud import Cloud
from ..engine.moments import Moments
from ..extraction.fca import maximise_volume
from ..extraction.simplex import grow
from ..reduction import pca
from .floor import RESOLUTION, flattened, floor_under
from .sample import Sample

_MAX_SIGNAL_AXES = 20


class Space:
    """Principal components of a sample. Its rare spectra are over-represented, so they shape the axes too.

    Attributes
    ----------
    flattening : makes the noise white; None if the eigenvalues show no noise floor.
    rank : how many components stand above that floor.
    noise : its variance along one direction.
    """

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self.moments = Moments.of(sample.spectra)
        n_bands = sample.spectra.shape[1]
        self._components = pca(self.moments, n_bands)
        self.flattening = flattened(self.moments)
        self.rank = n_bands if self.flattening is None else floor_under(self.flattening, self.moments).rank
        minor = self._components.eigenvalues[min(self.rank, _MAX_SIGNAL_AXES, n_bands - 1) :]
        self.noise = max(float(minor.mean()), RESOLUTION * float(np.mean(np.diag(self.moments.second_moment))))
        self._points: dict[int, Array] = {}

    def basis(self, n_endmembers: int) -> Array:
        """Orthonormal columns that span the signal's components and the mean, so that angles hold in them."""
        return np.linalg.qr(np.column_stack([self._axes(n_endmembers), self.moments.mean]))[0]

    def points(self, n_endmembers: int) -> Array:
        """The sample in that basis."""
        n_axes = self._axes(n_endmembers).shape[1]
        if n_axes not in self._points:
            self._points[n_axes] = self.sample.spectra @ self.basis(n_endmembers)
        return self._points[n_axes]

    def vertices(self, n_endmembers: int) -> IntArray:
        """The rows that FCA picks."""
        points = self.points(n_endmembers)[:, : n_endmembers - 1]
        cloud = Cloud.of(points - points.mean(axis=0))
        return maximise_volume(cloud, grow(cloud, n_endmembers)).pixels

    def average(self, members: Array) -> Array:
        """Weighted means of the spectra, for weights (n_endmembers, n_pixels) that sum to 1.

        What lies off the signal subspace is shrunk by the share of it that is noise: all of it for one noisy
        pixel, hardly any for many pixels of a real material.
        """
        axes = self._axes(len(members))
        means = members @ self.sample.spectra
        minor = means - self.moments.mean
        minor -= minor @ axes @ axes.T
        expected = 1.25 * self.noise * max(1, len(axes) - axes.shape[1]) * np.sum(members**2, axis=1)
        found = np.sum(minor**2, axis=1)
        return means - minor * np.divide(expected, found, out=np.ones_like(found), where=found > expected)[:, None]

    def _axes(self, n_endmembers: int) -> Array:
        return self._components.axes[:, : max(n_endmembers - 1, min(self.rank, _MAX_SIGNAL_AXES))]
