"""UnmixKit: hyperspectral unmixing for QGIS Processing.

``unmixkit.core`` and ``unmixkit.formats`` work without QGIS, so nothing is imported here.
"""

from typing import Any

__version__ = "1.0.0"


def classFactory(iface: Any) -> Any:
    """The entry point that QGIS calls to load the plugin."""
    from .provider.plugin import UnmixKitPlugin

    return UnmixKitPlugin()
