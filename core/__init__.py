"""The mathematics of unmixing: arrays in, arrays out."""
