"""Fixtures that run algorithms in real QGIS."""
