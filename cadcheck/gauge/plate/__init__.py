"""A plate on a pattern of fasteners."""
