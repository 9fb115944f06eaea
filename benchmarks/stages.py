"""Each stage of the main job against its floor: reading the bytes, plus the matrix products it cannot avoid."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from harness import best_time

from unmixkit.core import find_endmembers
from unmixkit.core.engine.blas import single_threaded_blas
from unmixkit.core.engine.runner import available_cores
from unmixkit.formats import open_scene, write_abundances

_PIECE_BYTES = 2**21
_CHUNK_PIXELS = 1000


def on_all_cores(work: Callable[[int], Any], count: int) -> float:
    """The time for ``work(0)`` to ``work(count - 1)``, shared out evenly."""
    cores = available_cores()

    def share(first: int) -> None:
        for number in range(first, count, cores):
            work(number)

    with single_threaded_blas(), ThreadPoolExecutor(cores) as pool:
        return best_time(lambda: list(pool.map(share, range(cores))))


def print_stages(path: Path) -> None:
    scene = open_scene(path)
    endmembers = find_endmembers(scene)
    n_chunks, chunk = scene.moments.count // _CHUNK_PIXELS, scene.probe()[:_CHUNK_PIXELS]
    planes = bytes(4 * scene.moments.count * len(endmembers))

    def read(number: int) -> None:
        np.fromfile(path, np.uint8, _PIECE_BYTES, offset=number * _PIECE_BYTES)

    reading = on_all_cores(read, path.stat().st_size // _PIECE_BYTES)
    gram = on_all_cores(lambda _: chunk.T @ chunk, n_chunks)
    products = on_all_cores(lambda _: chunk @ endmembers.values.T, n_chunks)
    writing = best_time(lambda: path.with_name("floor.bin").write_bytes(planes))

    statistics = best_time(lambda: open_scene(path).moments)
    search = best_time(lambda: find_endmembers(open_scene(path))) - statistics
    unmixing = best_time(lambda: write_abundances(scene, endmembers, path.with_name("floor.tif")))
    for stage, ours, floor, what in (
        ("statistics", statistics, reading + gram, "read + Gram matrix"),
        ("sample, count and refine", search, reading + products, "read + products"),
        ("unmix and write", unmixing, reading + products + writing, "read + products + write"),
    ):
        print(f"{stage:<28} {ours:6.2f} s   floor {floor:5.2f} s ({what})   {ours / floor:5.1f}× the floor")
