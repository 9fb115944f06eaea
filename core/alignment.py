"""Bring spectra onto the bands and into the units of a raster, or of other spectra."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .arrays import Array, BoolArray
from .engine.monitor import Monitor
from .engine.scene import Scene
from .errors import UnmixError
from .ranges import format_ranges
from .resampling import resample
from .spectra import Bands, Spectra
from .unmixing.solver import constrained_least_squares

# Shade and the choice of materials explain differences of brightness up to this factor.
_SAME_UNITS = 5.0
# How far, in powers of ten, a mismatch may lie from one. A factor of 5000 is 0.3 from 10000, and not clear.
_CLEAR_POWER = 0.2
_MAX_SPECTRA_FOR_SCALE = 30


def on_bands(spectra: Spectra, bands: Bands, monitor: Monitor, *, target: str = "the raster") -> Spectra:
    """The spectra on `bands`, NaN where they have no value: by wavelength if both have one, else by number.

    `target` is what messages call the owner of `bands`.
    """
    if spectra.bands.wavelengths is not None and bands.wavelengths is not None:
        values = resample(spectra.values, spectra.bands, bands)
        if np.isnan(values).all():
            raise UnmixError(
                f"The spectra cover {_span(spectra.bands.wavelengths)}, which leaves out every band of "
                f"{target} ({_span(bands.wavelengths)}). Use spectra that overlap it, or check the units."
            )
    else:
        values = _by_number(spectra, bands, monitor, target)
    return replace(spectra, values=values, bands=bands)


def complete_bands(spectra: Spectra, monitor: Monitor) -> BoolArray:
    """The bands in which every spectrum has a value. Losing others is a warning; keeping under two, an error."""
    present = np.isfinite(spectra.values)
    complete = present.all(axis=0)
    counts = present.sum(axis=1)
    shortest = f"“{spectra.names[int(counts.argmin())]}” covers {counts.min()} of {len(complete)} bands"
    if complete.sum() < 2:
        raise UnmixError(
            f"The spectra have fewer than two bands in common: {shortest}. Remove the spectra that lie "
            "outside the range in use."
        )
    if not complete.all():
        monitor.warn(
            f"Only {complete.sum()} of {len(complete)} bands are used: the spectra do not cover bands "
            f"{format_ranges(spectra.bands.numbers[~complete])}"
            + ("." if counts.min() == counts.max() else f" ({shortest}).")
        )
    return complete


def align(
    spectra: Spectra, scene: Scene, *, scale: float | None = None, any_scale: bool = False
) -> tuple[Spectra, Scene]:
    """The spectra and the scene on the bands that both have, in the scene's units.

    Parameters
    ----------
    scale : multiplies the spectra. By default it is 1, or the power of ten by which the units clearly differ.
    any_scale : the caller's result does not depend on the scale, so an unclear one is no error.
    """
    moved = on_bands(spectra, scene.bands, scene.monitor)
    complete = complete_bands(moved, scene.monitor)
    moved, scene = moved.take_bands(complete), scene.take_bands(complete)
    if scale is None:
        scale = unit_factor(moved.values, scene.probe(), scene.monitor, any_scale=any_scale)
    elif not 0 < scale < np.inf:
        raise UnmixError(f"The scale factor must be a positive number, not {scale}.")
    return replace(moved, values=moved.values * scale), scene


def unit_factor(spectra: Array, pixels: Array, monitor: Monitor, *, any_scale: bool = False) -> float:
    """The factor that brings spectra into the units of some pixels on the same bands.

    Units differ only if two signs agree: the brightest pixels against the brightest spectrum, and the
    sum of the non-negative abundances. Either alone would mistake a dark scene for other units.
    """
    lengths = np.linalg.norm(spectra, axis=1)
    if not lengths.any():
        raise UnmixError("Every spectrum is zero in all bands, so nothing can be unmixed with them.")
    brightest = float(np.percentile(np.linalg.norm(pixels, axis=1), 99) / lengths.max())
    if 1 / _SAME_UNITS < brightest < _SAME_UNITS:
        return 1.0
    factor = _typical_abundance_sum(spectra[lengths > 1e-3 * lengths.max()], pixels) or brightest
    if not (min(brightest, factor) >= _SAME_UNITS or max(brightest, factor) <= 1 / _SAME_UNITS):
        return 1.0
    power = round(float(np.log10(factor)))
    if abs(np.log10(factor) - power) <= _CLEAR_POWER:
        monitor.warn(
            f"The spectra are in other units than the raster, and were multiplied by {10.0**power:g} to "
            "match it. Set SCALE to choose another factor."
        )
        return 10.0**power
    mismatch = (
        f"The raster's values are about {float(f'{factor:.2g}'):g} times those of the spectra, which is no "
        "clear power of ten. Set SCALE to the factor that brings the spectra into the raster's units, "
        "or to 1 to use them as they are."
    )
    if not any_scale:
        raise UnmixError(mismatch)
    monitor.warn(mismatch)
    return 1.0


def _typical_abundance_sum(spectra: Array, pixels: Array) -> float:
    some = spectra[:: -(-len(spectra) // _MAX_SPECTRA_FOR_SCALE)]
    gram = some @ some.T
    # A slight ridge lets this rough estimate take duplicate spectra, and more of them than bands.
    gram += 1e-6 * np.diag(np.diag(gram))
    return float(np.median(constrained_least_squares(gram, pixels @ some.T, sum_to_one=False).sum(axis=1)))


def _by_number(spectra: Spectra, bands: Bands, monitor: Monitor, target: str) -> Array:
    own = spectra.bands
    if own.total is not None and own.total != bands.total and len(own) == len(bands):
        monitor.warn(f"Without wavelengths, the spectra's {len(own)} values are matched to the bands in order.")
        return spectra.values
    count, target_count = own.total or int(own.numbers.max()), bands.total or int(bands.numbers.max())
    too_many = bands.total is not None and count > target_count
    too_few = own.total is not None and count < target_count
    _, in_spectra, in_target = np.intersect1d(own.numbers, bands.numbers, return_indices=True)
    if too_many or too_few or not len(in_target):
        raise UnmixError(
            f"The spectra have bands {format_ranges(own.numbers)}, but {target} has {target_count} bands, and "
            f"{'the spectra have' if own.wavelengths is None else f'{target} has'} no wavelengths to match them "
            "by. Give both wavelengths (Prepare cube sets a raster's), or use spectra with the same bands."
        )
    if (own.wavelengths is None) != (bands.wavelengths is None):
        monitor.warn(f"Either the spectra or {target} lack wavelengths, so bands are matched by their number.")
    values = np.full((len(spectra), len(bands)), np.nan)
    values[:, in_target] = spectra.values[:, in_spectra]
    return values


def _span(wavelengths: Array) -> str:
    return f"{wavelengths.min():.0f}–{wavelengths.max():.0f} nm"
