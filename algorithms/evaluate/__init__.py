"""Whether a result means anything."""
