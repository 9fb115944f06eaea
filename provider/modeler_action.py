"""The toolbox's context-menu entry that opens a ready-made model. Only QGIS Desktop imports this."""

from __future__ import annotations

from processing.gui.ContextAction import ContextAction
from processing.gui.ProviderActions import ProviderContextMenuActions
from processing.modeler.ModelerDialog import ModelerDialog
from qgis.core import QgsProcessingModelAlgorithm

from ..algorithms.shared.translation import tr
from .ready_made import ReadyMadeModel


class OpenInModeler(ContextAction):
    def __init__(self) -> None:
        super().__init__()
        self.name = tr("Open a Copy in the Modeler…")

    def add_to_toolbox(self) -> None:
        ProviderContextMenuActions.registerProviderContextMenuActions([self])

    def remove_from_toolbox(self) -> None:
        ProviderContextMenuActions.deregisterProviderContextMenuActions([self])

    def isEnabled(self) -> bool:
        return isinstance(self.itemData, ReadyMadeModel)

    def execute(self) -> None:
        # A copy has no file, so saving it cannot overwrite the plugin's own.
        copy = QgsProcessingModelAlgorithm()
        copy.loadVariant(self.itemData.toVariant())
        dialog = ModelerDialog.create(copy)
        dialog.show()
        dialog.activate()
