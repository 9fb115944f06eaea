"""The provider's settings on the Processing page of QGIS's options."""

from __future__ import annotations

import sys
from typing import Any

from ..algorithms.shared.settings import SETTINGS


def _configuration() -> Any:
    """None where the Processing plugin is not loaded: nothing shows options there, and importing it is slow."""
    return sys.modules.get("processing.core.ProcessingConfig")


def add(group: str, icon: Any) -> None:
    module = _configuration()
    if module is None:
        return
    module.ProcessingConfig.settingIcons[group] = icon
    for setting in SETTINGS:
        entry = module.Setting(group, setting.name, setting.label, setting.default)
        module.ProcessingConfig.addSetting(entry)
        entry.read()


def remove() -> None:
    module = _configuration()
    if module is not None:
        for setting in SETTINGS:
            module.ProcessingConfig.settings.pop(setting.name, None)
