"""The plugin, which only adds and removes the provider."""

from __future__ import annotations

from qgis.core import QgsApplication

from .provider import UnmixKitProvider


class UnmixKitPlugin:
    def __init__(self) -> None:
        self._provider: UnmixKitProvider | None = None

    def initProcessing(self) -> None:
        if self._provider is None:
            self._provider = UnmixKitProvider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(UnmixKitProvider.ID)
            self._provider = None
