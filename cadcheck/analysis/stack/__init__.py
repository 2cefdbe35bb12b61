"""A chain of dimensions: its ranges, an unknown link and the allocation of tolerances."""
