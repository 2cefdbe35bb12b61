"""Reads the solids and the assembly structure of a STEP file."""
