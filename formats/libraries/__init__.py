"""Spectral libraries and endmember tables."""

from .cells import escape_formula
from .endmember_table import to_records
from .reading import read_library
from .records import from_records
from .writing import write_library

__all__ = ["escape_formula", "from_records", "read_library", "to_records", "write_library"]
