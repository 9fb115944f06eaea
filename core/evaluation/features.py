"""Continuum removal and spectral feature fitting (SFF)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..engine.monitor import checkpoint
from ..metrics import floored, zero_filled


class FeatureFit(NamedTuple):
    """For each spectrum and reference, (n_spectra, n_references).

    Attributes
    ----------
    scale : the factor on the reference's absorption depths that best gives the spectrum's.
    rms : of the depths that this leaves unexplained.
    """

    scale: Array
    rms: Array


def fit_features(spectra: Array, references: Array, wavelengths: Array) -> FeatureFit:
    """Fit each reference's absorptions to each spectrum's. NaN where a spectrum has no positive value."""
    _, distinct = np.unique(wavelengths, return_index=True)
    (x, has_x), (y, has_y) = (
        zero_filled(1 - continuum_removed(values[:, distinct], wavelengths[distinct]))
        for values in (spectra, references)
    )
    shared, power, n_bands = x @ y.T, has_x @ y.T**2, has_x @ has_y.T
    n_bands[n_bands == 0] = np.nan
    # A reference without absorptions explains nothing, whatever its scale.
    scale = np.where(np.isnan(n_bands), np.nan, shared / np.where(power > 1e-20, power, np.inf))
    return FeatureFit(scale, np.sqrt(np.maximum(x**2 @ has_y.T - scale * shared, 0) / n_bands))


def continuum_removed(spectra: Array, wavelengths: Array) -> Array:
    """Each spectrum divided by its upper convex hull. Wavelengths must increase; NaN stays NaN."""
    values = floored(spectra)
    present = np.isfinite(values)
    if not present.any():
        return values
    # Laid end to end on one axis, all spectra are worked on at once.
    rows, cols = np.nonzero(present)
    x, y = wavelengths[cols] - wavelengths[0] + rows * (np.ptp(wavelengths) + 1), values[present]
    boundary = np.diff(rows) != 0
    hull_x, hull_y, ends = x, y, np.r_[True, boundary] | np.r_[boundary, True]
    while True:
        checkpoint()
        keep = ends.copy()
        keep[1:-1] |= np.diff(np.diff(hull_y) / np.diff(hull_x)) < 0
        if keep.all():
            break
        hull_x, hull_y, ends = hull_x[keep], hull_y[keep], ends[keep]
    values[present] = y / np.interp(x, hull_x, hull_y)
    return values
