"""`[[fit]]`: a hole and a pin, or a slot and a rail."""

from cadcheck.checks.fit.entry import Fit
from cadcheck.checks.fit.problem import FitFeature

__all__ = ["Fit", "FitFeature"]
