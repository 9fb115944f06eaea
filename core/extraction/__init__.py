"""Endmember extraction: a module a method, and `catalogue` to list them."""
