"""Spectral libraries in and out."""
