"""Abundances of known spectra in every pixel.

solver    the methods, and what a library must satisfy for each
passes    a scene unmixed block by block
"""
