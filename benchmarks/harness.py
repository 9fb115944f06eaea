"""Times us and a peer in turn, in one run, and prints the ratio. Each benchmark is a script that `run` starts."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from unmixkit.core.simulation import Simulation, synthetic_spectra
from unmixkit.formats import read_library

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("UNMIXKIT_DATA", ROOT.parent / "shared" / "data"))


def real_data(relative: str) -> Path:
    """A file of the real data. QGIS writes beside what it opens, so copy a raster before giving it to QGIS."""
    if not (DATA / relative).exists():
        raise SystemExit(f"This benchmark needs {relative} of the real data. Set UNMIXKIT_DATA to its folder.")
    return DATA / relative


def minerals(count: int, n_bands: int = 224) -> Any:
    """USGS minerals on evenly chosen AVIRIS bands, or synthetic spectra where the real data is missing."""
    path = DATA / "libraries" / "usgs" / "minerals_18.csv"
    if not path.exists():
        return synthetic_spectra(count, n_bands)
    library = read_library(path).take(range(count))
    return library.take_bands(np.linspace(0, len(library.bands) - 1, n_bands).round().astype(int))


def mixed_scene(shape: tuple[int, int], count: int, n_bands: int, **options: Any) -> tuple[Any, Any]:
    """A cube, (height, width, n_bands), at 30 dB unless `Simulation` options say otherwise; its endmembers."""
    endmembers = minerals(count, n_bands).values
    return Simulation(endmembers, shape, **options).rows()[0], endmembers


def best_time(work: Callable[[], Any], repeats: int = 15, patience: float = 10.0) -> float:
    """The shortest of `repeats` runs in seconds. It stops repeating after `patience` seconds."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < patience:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def report(work: str, ours: float, peer: str, theirs: float, target: float | None = None) -> None:
    """One line: both times and how many times as fast we are."""
    verdict = "" if target is None else f"  (target {target:.3g}: {'met' if theirs / ours >= target else 'MISSED'})"
    print(f"{work:<58} {ours:8.3f} s   {peer:<24} {theirs:8.3f} s   {theirs / ours:7.2f}×{verdict}", flush=True)
