"""What is wrong with a set of endmembers, said in terms of its rows."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array, BoolArray, IntArray
from ..errors import UnmixError
from ..limits import MAX_ENDMEMBERS

# Lengths of a spectrum, as shares of the typical one.
_BLACK = 1e-3
_DARK = 2e-2
# Singular values of the spectra at unit length. Single precision alone leaves about 1e-7.
_DEPENDENT = 1e-6
_NEARLY_DEPENDENT = 5e-4
_MAX_ROWS_NAMED = 12


def name_rows(rows: IntArray, names: Sequence[str]) -> str:
    """Such as ``rows 2 (“Sand”), 5 (“Clay”)``, counted from 1."""
    listed = [f"{row + 1} (“{names[row]}”)" if names else str(row + 1) for row in rows[:_MAX_ROWS_NAMED]]
    more = f" and {len(rows) - len(listed)} more" if len(rows) > len(listed) else ""
    return f"{'row' if len(rows) == 1 else 'rows'} {', '.join(listed)}{more}"


def require_spectra(spectra: Array, names: Sequence[str]) -> None:
    """Stop unless these are finite spectra, (n_spectra, n_bands), not all of them zero."""
    if spectra.ndim != 2 or not spectra.size or len(names) not in (0, len(spectra)):
        raise UnmixError(
            f"Spectra are an array of shape (n_spectra, n_bands) with a name for each, not {spectra.shape} "
            f"with {len(names)} names."
        )
    broken = np.flatnonzero(~np.isfinite(spectra).all(axis=1))
    if len(broken):
        raise UnmixError(f"Values are missing in {name_rows(broken, names)}. Leave out those rows or bands.")
    if not spectra.any():
        raise UnmixError("Every spectrum is zero in all bands, so nothing can be unmixed with them.")


def black_spectra(spectra: Array) -> BoolArray:
    """Which spectra are zero, or as good as zero beside the others."""
    return _relative_lengths(spectra) < _BLACK


def usable_rows(
    endmembers: Array, names: Sequence[str], *, sum_to_one: bool, bounded: bool
) -> tuple[IntArray, list[str]]:
    """The rows to unmix with, and warnings about the others and about those that are hard to tell apart.

    Dependent endmembers are an error unless the abundances are `bounded` below, for they could be of any size.
    """
    require_spectra(endmembers, names)
    if len(endmembers) > MAX_ENDMEMBERS:
        raise UnmixError(
            f"{len(endmembers):,} spectra are too many to unmix with at once; the limit is {MAX_ENDMEMBERS}. "
            "Select the rows that you need, or use MESMA, which picks a few for each pixel."
        )
    warnings = []
    usable = np.ones(len(endmembers), dtype=bool)
    if not sum_to_one:
        usable = ~black_spectra(endmembers)
        dark = usable & (_relative_lengths(endmembers) < _DARK)
        for rows, verdict in (
            (~usable, "(almost) zero, and got an abundance of 0"),
            (dark, "very dark, and may get an abundance of any size"),
        ):
            if rows.any():
                warnings.append(
                    f"Each spectrum in {name_rows(np.flatnonzero(rows), names)} is {verdict}: only sum-to-one "
                    "can measure shade. Use fcls or scls, or leave shade out and use scaled."
                )

    groups: dict[bytes, list[int]] = {}
    for row in np.flatnonzero(usable):
        groups.setdefault(endmembers[row].tobytes(), []).append(int(row))
    warnings += [
        f"The spectra in {name_rows(np.array(group), names)} are the same. The first gets all their abundance."
        for group in groups.values()
        if len(group) > 1
    ]
    kept = np.array([group[0] for group in groups.values()])
    return kept, warnings + _dependence(endmembers, kept, names, sum_to_one, bounded)


def _dependence(
    endmembers: Array, rows: IntArray, names: Sequence[str], sum_to_one: bool, bounded: bool
) -> list[str]:
    spectra = endmembers[rows]
    count, n_bands = spectra.shape
    if sum_to_one:
        scaled = np.column_stack([(spectra - spectra.mean(axis=0)) / _typical_length(spectra), np.ones(count)])
    else:
        scaled = spectra / np.linalg.norm(spectra, axis=1, keepdims=True)
    squares, combinations = np.linalg.eigh(scaled @ scaled.T)
    if squares[0] > _NEARLY_DEPENDENT**2:
        return []

    exact = squares[0] < _DEPENDENT**2
    shares = np.linalg.norm(combinations[:, squares <= (_DEPENDENT if exact else _NEARLY_DEPENDENT) ** 2], axis=1)
    involved = name_rows(rows[shares > 0.02 * shares.max()], names)
    if count > n_bands + sum_to_one:
        cause = (
            f"{n_bands} bands can tell at most {n_bands + sum_to_one} endmembers apart, not {count}: {involved}."
        )
    else:
        cause = f"The spectra in {involved} are {'' if exact else 'nearly '}mixtures or multiples of one another."
    if exact and not bounded:
        raise UnmixError(f"{cause} Remove some of these rows, or use fcls or nnls.")
    return [
        f"{cause} The fit is the best there is, but very different abundances would fit as well. Remove some "
        "of these rows, trust only their sum, or use MESMA."
    ]


def _typical_length(spectra: Array) -> float:
    """The upper median of those that are not zero, which neither shade nor one glaring spectrum can move."""
    lengths = np.sort(np.linalg.norm(spectra, axis=1))
    lengths = lengths[lengths > 0]
    return float(lengths[len(lengths) // 2])


def _relative_lengths(spectra: Array) -> Array:
    return np.linalg.norm(spectra, axis=1) / _typical_length(spectra)
