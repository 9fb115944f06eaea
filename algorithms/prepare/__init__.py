"""Making and preparing cubes."""
