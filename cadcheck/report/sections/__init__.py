"""Plane sections of assemblies, with their gaps found and magnified."""
