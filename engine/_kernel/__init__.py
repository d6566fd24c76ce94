"""Flat arrays, and the compiled plan builder and search that work on them."""
