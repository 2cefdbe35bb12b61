"""Tolerance allocation: the cheapest tolerances that meet the requirement."""
