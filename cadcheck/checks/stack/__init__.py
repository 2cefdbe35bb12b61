"""`[[stack]]`: a chain of dimensions."""

from cadcheck.checks.stack.entry import Stack
from cadcheck.checks.stack.tables import Link

__all__ = ["Link", "Stack"]
