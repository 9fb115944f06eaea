"""Tell hot pixels, bad lines and glint from small materials. Both lie far from the other pixels."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, BoolArray, IntArray
from ..engine.moments import Moments
from ..engine.monitor import checkpoint
from ..reduction import pca
from .cone import unit_rows
from .floor import RESOLUTION
from .sample import Sample

_MAX_AXES = 32
_ORDINARY_SHARE = 0.85
_N_ORDINARY = 1500
_MIN_PIXELS = 48


def find_defects(sample: Sample, width: int) -> BoolArray:
    """Which pixels of the sample show no material. `width` is the raster's.

    Gross defects hide milder ones by taking up the principal components, so the search is repeated without them.
    """
    defective = np.zeros(len(sample), dtype=bool)
    for _ in range(3):
        rows = np.flatnonzero(~defective)
        if len(rows) < _MIN_PIXELS:
            break
        rest = sample.take(rows) if defective.any() else sample
        found = _one_round(rest, width)
        defective[rows[found]] = True
        if _variance(rest.spectra[found], rest) < 0.05 * _variance(rest.spectra, rest):
            break
    return defective


def _variance(spectra: Array, sample: Sample) -> float:
    offsets = spectra - sample.spectra.mean(axis=0)
    return float(np.vdot(offsets, offsets))


def _one_round(sample: Sample, width: int) -> IntArray:
    whitened, remote, bulk = _remote_pixels(sample)
    suspects = np.flatnonzero(remote)
    if not len(suspects):
        return suspects
    spectra, index, weights = sample.spectra[suspects], sample.index[suspects], sample.weights[suspects]
    lengths = np.sqrt(np.einsum("ij,ij->i", sample.spectra, sample.spectra))
    bright = lengths[suspects] > 1.25 * np.quantile(lengths[~remote], 0.999)
    steps = np.array([1, width - 1, width, width + 1])
    # Only a pixel that was certain to be drawn can expect its like neighbours in the sample.
    isolated = ~np.isin(index[:, None] + np.concatenate([steps, -steps]), index).any(axis=1) & (weights == 1)
    rows, cols = np.divmod(sample.index, width)
    accused = (bright & isolated) | _is_distorted(
        spectra, sample.spectra[bulk[:: 1 + len(bulk) // _N_ORDINARY]], bright
    )
    on_line = _on_bad_line(cols, remote, sample.weights) | _on_bad_line(rows, remote, sample.weights)
    return suspects[on_line[suspects] | _verdicts(sample, whitened, suspects, accused)]


def _remote_pixels(sample: Sample) -> tuple[Array, BoolArray, IntArray]:
    """Coordinates in which the bulk has unit variance, which pixels lie far outside it, and some of its rows."""
    moments = Moments.of(sample.spectra)
    components = pca(moments, min(_MAX_AXES, len(sample) // 12))
    centred = sample.spectra - moments.mean
    points = centred @ components.axes
    remainder = np.einsum("ij,ij->i", centred, centred) - np.einsum("ij,ij->i", points, points)
    least = RESOLUTION * float(np.median(np.einsum("ij,ij->i", sample.spectra, sample.spectra)))
    least += 1e-14 * components.eigenvalues[0]

    bulk = fair = sample.even_rows(4000)
    for _ in range(4):
        checkpoint()
        scatter = Moments.of(points[bulk] - points[bulk].mean(axis=0))
        values, vectors = np.linalg.eigh(scatter.covariance)
        values = np.maximum(values, least)
        whitened = (points - points[bulk].mean(axis=0)) @ (vectors / np.sqrt(values))
        distance = np.einsum("ij,ij->i", whitened, whitened)
        bulk = fair[distance[fair] <= np.quantile(distance[fair], _ORDINARY_SHARE) * (1 + 1e-9)]

    # The pure pixels among even mixtures of p materials lie at a squared distance of p², and are no outliers.
    n_materials = 1 + np.sum(values > 2 * np.median(values)) if len(values) == _MAX_AXES else len(values)
    limit = max(min(75 + 1.5 * n_materials**2, 250), 2 * distance[bulk].max())
    remote = (distance > limit) | (remainder > 4 * max(np.quantile(remainder[fair], _ORDINARY_SHARE), least))
    return whitened, remote, bulk[~remote[bulk]]


def _verdicts(sample: Sample, whitened: Array, suspects: IntArray, accused: BoolArray) -> BoolArray:
    """Suspects that lie the same way are judged together, by majority. One that lies alone is no material."""
    points = whitened[suspects]
    distances = np.linalg.norm(points, axis=1)
    directions = unit_rows(points)
    bearings = unit_rows(sample.spectra[suspects] - sample.weights @ sample.spectra / sample.weights.sum())
    votes = np.where(accused, 1, -1) * sample.weights[suspects]
    defective = np.zeros(len(suspects), dtype=bool)
    for start in range(0, len(suspects), 256):
        checkpoint()
        part = slice(start, start + 256)
        alike = (directions[part] @ directions.T > 0.9) & (bearings[part] @ bearings.T > 0.9)
        defective[part] = alike @ votes > 0
        defective[part] |= np.count_nonzero(directions[part] @ whitened.T > distances[part, None] / 4, axis=1) < 3
    return defective


def _is_distorted(spectra: Array, ordinary: Array, bright: BoolArray) -> BoolArray:
    """It is an ordinary pixel with a gain and a flat offset, or with spikes. A new material differs smoothly."""
    n_probes = min(200, len(ordinary) // 4)
    probes = np.linspace(0, len(ordinary) - 1, n_probes).astype(np.int64)
    others = np.delete(ordinary, probes, axis=0)
    usual, _, _ = _departures(ordinary[probes], others)
    departures, gains, matches = _departures(spectra, others)

    allowance = np.maximum(gains, 1) ** 2
    energy = np.sum(departures**2, axis=1)
    usual_energy = np.quantile(np.sum(usual**2, axis=1), 0.75) * allowance
    changed = np.sum((spectra - matches) ** 2, axis=1) > 9 * energy
    # A negative offset is the mark of a pure pixel whose match is its mixture with something grey.
    added = spectra.mean(axis=1) - gains * matches.mean(axis=1) > -0.1 * np.abs(spectra.mean(axis=1))
    copied = changed & added & (energy <= 1.5 * usual_energy) & (bright | (gains > 0.7))

    # The squared steps between bands sum to twice the energy for spikes. For a spectrum they sum to far less,
    # the more so the more bands sample it.
    steps = np.sum(np.diff(departures) ** 2, axis=1)
    usual_steps = np.quantile(np.sum(np.diff(usual) ** 2, axis=1), 0.75) * allowance
    rough = steps - usual_steps > max(0.6, 80 / spectra.shape[1]) * (energy - usual_energy)
    return copied | (rough & (energy > 1.5 * usual_energy)) | (np.max(departures**2, axis=1) > 0.7 * energy)


def _departures(spectra: Array, ordinary: Array) -> tuple[Array, Array, Array]:
    """What is left of each spectrum after the best ``gain * ordinary pixel + offset``; that gain; that pixel."""
    relief, patterns = (rows - rows.mean(axis=1, keepdims=True) for rows in (spectra, ordinary))
    shapes = unit_rows(patterns)
    best = (relief @ shapes.T).argmax(axis=1)
    fitted = np.einsum("ij,ij->i", relief, shapes[best])
    lengths = np.linalg.norm(patterns[best], axis=1)
    gains = np.divide(fitted, lengths, out=np.zeros_like(fitted), where=lengths > 0)
    return relief - fitted[:, None] * shapes[best], gains, ordinary[best]


def _on_bad_line(lines: IntArray, remote: BoolArray, weights: Array) -> BoolArray:
    """Most of its column or row is remote, while the lines two away are not."""
    total = np.bincount(lines, weights)
    share = np.bincount(lines, weights * remote) / np.maximum(total, 1)
    around = np.pad(share, 2)
    bad = (share > 0.5) & (np.maximum(around[:-4], around[4:]) < share / 2) & (np.bincount(lines, remote) >= 10)
    return bad[lines]
