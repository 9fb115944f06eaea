"""Give NumPy back the BLAS that it was built against.

On Linux, QGIS links GSL, whose plain-C CBLAS has the same function names as OpenBLAS and is loaded first. The
dynamic linker therefore hands NumPy GSL's matrix products, which makes a run about ten times as slow. NumPy is
imported before any plugin, so the only cure short of LD_PRELOAD is to correct the addresses that the linker
wrote. Both libraries implement the same interface, so this is safe while other threads compute.
"""

from __future__ import annotations

import ctypes
import mmap
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

_ROUTINES = [f"cblas_{precision}{name}" for precision in "sd" for name in ("gemm", "gemv", "syrk", "dot", "axpy")]
_lock = threading.Lock()


@cache
def rebind_numpy() -> None:
    """Does nothing unless NumPy really is bound to GSL."""
    if sys.platform != "linux":
        return
    extension = sys.modules.get("numpy._core._multiarray_umath") or sys.modules["numpy.core._multiarray_umath"]
    path = os.path.realpath(str(extension.__file__))
    with _lock, suppress(OSError, AttributeError):
        # A name looked up through NumPy's own handle is found in the libraries that NumPy asked for.
        gsl, own = (ctypes.CDLL(name, os.RTLD_NOLOAD) for name in ("libgslcblas.so.0", path))
        corrections = {_address(gsl, name): _address(own, name) for name in _ROUTINES}
        for start, size, writable in _data_segments(path):
            words = np.ctypeslib.as_array((ctypes.c_char * size).from_address(start)).view(np.uintp)
            slots = np.flatnonzero(np.isin(words, np.array(list(corrections), dtype=np.uintp)))
            if len(slots) and (writable or _protect(start, size, mmap.PROT_READ | mmap.PROT_WRITE)):
                for slot in slots:
                    words[slot] = corrections[int(words[slot])]
                if not writable:
                    _protect(start, size, mmap.PROT_READ)


def _address(library: Any, name: str) -> int:
    return ctypes.cast(getattr(library, name), ctypes.c_void_p).value or 0


def _data_segments(path: str) -> Iterator[tuple[int, int, bool]]:
    """Start, size and whether it is writable, of each part of a loaded library that is no code."""
    for line in Path("/proc/self/maps").read_text(errors="replace").splitlines():
        span, rights = line.split()[:2]
        if line.endswith(f" {path}") and rights in ("r--p", "rw-p"):
            start, end = (int(bound, 16) for bound in span.split("-"))
            yield start, end - start, "w" in rights


def _protect(start: int, size: int, rights: int) -> bool:
    return bool(ctypes.CDLL(None).mprotect(ctypes.c_void_p(start), ctypes.c_size_t(size), rights) == 0)
