"""`[[shims]]`: a pack of equal shims. This kind exists only to show that a folder is all that one needs."""

from cadcheck.checks.shims.entry import Shims

__all__ = ["Shims"]
