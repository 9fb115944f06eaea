"""The FCA paper's methods and scenes, and trials on all cores."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from harness import minerals, real_data

from unmixkit.core.arrays import Array
from unmixkit.core.engine.blas import single_threaded_blas
from unmixkit.core.engine.runner import Engine, available_cores
from unmixkit.core.engine.scene import Scene
from unmixkit.core.extraction.catalogue import EXTRACTORS
from unmixkit.core.extraction.result import Extraction
from unmixkit.core.simulation import Simulation

FCA_PAPER_METHODS = {EXTRACTORS[method].title: method for method in ("fca", "nfindr", "nvfs", "mvht", "sga")}
ONE_THREAD = Engine(threads=1)
_STRIP_ROWS = 50


def paper_minerals(count: int) -> Array:
    """USGS spectra on 210 bands, the paper's five first."""
    real_data("libraries/usgs/minerals_18.csv")
    return minerals(count, 210).values


def simulated(simulation: Simulation, wavelengths: Array | None = None) -> Scene:
    """The scene in memory as Float32, worked on by one thread."""
    height, width = simulation.shape
    cube = np.empty((height, width, simulation.endmembers.shape[1]), np.float32)
    for first in range(0, height, _STRIP_ROWS):
        cube[first : first + _STRIP_ROWS] = simulation.rows(first, min(_STRIP_ROWS, height - first))[0]
    return Scene.from_array(cube, wavelengths=wavelengths, engine=ONE_THREAD)


def extract(method: str, scene: Scene, count: int, seed: int) -> Extraction:
    """A method as the papers run it: those that replace vertices start from random pixels."""
    extractor = EXTRACTORS[method]
    if method in ("fca", "nfindr", "nvfs"):
        return extractor.function(scene, count, start="random", seed=seed)
    return extractor.function(scene, count, **({"seed": seed} if extractor.random else {}))


def cpu_time(work: Callable[[], Any]) -> tuple[float, Any]:
    """Seconds of CPU time, which other programs disturb less than the clock's; and the result."""
    started = time.process_time()
    result = work()
    return time.process_time() - started, result


def on_all_cores(trial: Callable[..., Any], cases: Iterable[tuple[Any, ...]]) -> list[Any]:
    """``trial(*case)`` for each case, each on a single thread."""
    with ProcessPoolExecutor(min(available_cores(), 8)) as pool:
        return list(pool.map(partial(_on_one_thread, trial), cases))


def _on_one_thread(trial: Callable[..., Any], case: tuple[Any, ...]) -> Any:
    with single_threaded_blas():
        return trial(*case)
