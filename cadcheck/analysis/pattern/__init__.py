"""Plates joined by fasteners: the fastener formulas, inspected holes and the best fit."""
