"""What QGIS loads: the plugin, its Processing provider, its settings and its ready-made models."""
