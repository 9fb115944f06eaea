"""The plugin, which only adds and removes the provider and its menu entry."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .provider import UnmixKitProvider


class UnmixKitPlugin:
    def __init__(self) -> None:
        self._provider: UnmixKitProvider | None = None
        self._action: Any = None

    def initProcessing(self) -> None:
        if self._provider is None:
            provider = UnmixKitProvider()
            if QgsApplication.processingRegistry().addProvider(provider):
                self._provider = provider
                provider.add_models()

    def initGui(self) -> None:
        from .modeler_action import OpenInModeler

        self.initProcessing()
        self._action = OpenInModeler()
        self._action.add_to_toolbox()

    def unload(self) -> None:
        if self._action is not None:
            self._action.remove_from_toolbox()
            self._action = None
        if self._provider is not None and QgsApplication.processingRegistry().removeProvider(UnmixKitProvider.ID):
            self._provider = None
