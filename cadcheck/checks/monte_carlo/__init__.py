"""Seeded random assemblies: the `monte_carlo` table, its results and their explanation."""
