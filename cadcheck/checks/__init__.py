"""Checking one entry. A folder with an `entry.py` is a kind of entry. The kinds share the rest."""
