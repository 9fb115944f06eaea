"""A Dask distributed cluster as the engine's executor."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from pkgutil import resolve_name
from typing import Any

from ..core.errors import UnmixError
from ..core.optional import require
from ..version import __version__

_TIMEOUT_SECONDS = 4
_WAY_OUT = "Check the cluster, or empty the scheduler setting to work on this machine."


@contextmanager
def connect(address: str) -> Iterator[Executor]:
    """The executor of the scheduler at `address`, once its workers are known to have this version of UnmixKit."""
    distributed = require("distributed", "Running on a Dask cluster")
    try:
        client = distributed.Client(address, timeout=_TIMEOUT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise UnmixError(f"The Dask scheduler at {address} cannot be reached: {error}. {_WAY_OUT}") from error
    # Not `with client`: that would make it the default client of everything else in QGIS.
    try:
        _check_workers(client, distributed, address)
        yield client.get_executor(pure=False)
    except distributed.KilledWorker as error:
        raise UnmixError(
            "The cluster's workers died again and again on one block, probably for lack of memory. Give them more, "
            "or lower the memory budget."
        ) from error
    except (CancelledError, distributed.comm.CommClosedError) as error:
        raise UnmixError(f"The connection to the Dask scheduler at {address} was lost. {_WAY_OUT}") from error
    finally:
        client.close()


def _check_workers(client: Any, distributed: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_TIMEOUT_SECONDS)
    except distributed.TimeoutError:
        raise UnmixError(f"The Dask scheduler at {address} has no workers. {_WAY_OUT}") from None
    # Naming this module makes each process import NumPy, GDAL and the package. The scheduler unpacks tasks too.
    name = f"{__name__}:__version__"
    try:
        versions = {client.run_on_scheduler(resolve_name, name), *client.run(resolve_name, name).values()}
    except (ImportError, AttributeError) as error:
        raise UnmixError(
            f"The cluster cannot import UnmixKit ({error}). Its scheduler and workers need NumPy, GDAL and the "
            "unmixkit package."
        ) from error
    if versions != {__version__}:
        raise UnmixError(
            f"The cluster has UnmixKit {', '.join(sorted(versions))}, but this is {__version__}. Install the same."
        )
