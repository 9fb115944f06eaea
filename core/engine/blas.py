"""Hold BLAS to one thread while our own threads use the cores.

QGIS does not ship threadpoolctl, so the library's own switch is looked up here. Where none is found
(Apple's Accelerate, the reference BLAS) nothing is changed.
"""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Callable

import numpy as np

_SWITCHES = [
    (f"{prefix}openblas_get_num_threads{suffix}", f"{prefix}openblas_set_num_threads{suffix}")
    for prefix in ("", "scipy_")
    for suffix in ("", "64_")
] + [("MKL_Get_Max_Threads", "MKL_Set_Num_Threads")]

_lock = threading.Lock()
_holders = 0
_restore = 1


@cache
def _switch() -> tuple[Callable[[], int], Callable[[int], None]]:
    # On Unix, symbols are found through NumPy's extension; on Windows, only in the bundled DLL itself.
    folder = Path(np.__file__).parent
    bundled = [*folder.parent.glob("numpy.libs/*openblas*.dll"), *folder.glob(".libs/*openblas*.dll")]
    for path in [sys.modules["numpy.linalg._umath_linalg"].__file__, *bundled]:
        with suppress(OSError):
            library = ctypes.CDLL(str(path))
            for getter, setter in _SWITCHES:
                if hasattr(library, getter):
                    return getattr(library, getter), getattr(library, setter)
    return lambda: 1, lambda threads: None


@contextmanager
def single_threaded_blas() -> Iterator[None]:
    """The setting belongs to the whole process, so the last of overlapping holders restores it."""
    global _holders, _restore
    get_threads, set_threads = _switch()
    with _lock:
        if _holders == 0:
            _restore = get_threads()
            set_threads(1)
        _holders += 1
    try:
        yield
    finally:
        with _lock:
            _holders -= 1
            if _holders == 0:
                set_threads(_restore)
