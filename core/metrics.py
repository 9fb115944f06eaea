"""How alike two spectra are."""

import numpy as np

from .arrays import Array


def unit_length(spectra: Array) -> Array:
    """Each spectrum scaled to length 1; NaN where one is all zero."""
    with np.errstate(invalid="ignore"):
        return spectra / np.linalg.norm(spectra, axis=-1, keepdims=True)


def spectral_angle(spectra: Array, references: Array) -> Array:
    """Angle in radians between each spectrum and each reference.

    Brightness does not change it, so shaded and sunlit pixels of one material agree.

    Parameters
    ----------
    spectra : (n_spectra, n_bands)
    references : (n_references, n_bands)

    Returns
    -------
    (n_spectra, n_references), NaN where a spectrum is all zero.
    """
    return np.arccos(np.clip(unit_length(spectra) @ unit_length(references).T, -1, 1))
