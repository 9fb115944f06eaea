"""SciPy and Dask: imported where they are used, since some QGIS installs lack them."""

from importlib import import_module
from typing import Any

from .errors import UnmixError


def require(module: str, purpose: str) -> Any:
    """Import `module`, or say that `purpose` (“Pairing spectra”) needs it and how to get it."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise UnmixError(
            f"{purpose} needs the Python package {package}, which is not installed. Add python3-{package} "
            f"with OSGeo4W Setup or your Linux package manager, or run “python -m pip install {package}” "
            "in the Python that QGIS uses."
        ) from error
