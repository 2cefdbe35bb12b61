"""The search for the worst case of a function that is not linear in its sizes."""
