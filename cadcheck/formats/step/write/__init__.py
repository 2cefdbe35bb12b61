"""Writes parts and assemblies as STEP files."""
