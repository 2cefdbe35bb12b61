"""The kinds of entry.

A folder `checks/<kind>` is a kind if it has an `entry.py`. It exports the class `<Kind>`, and is imported
only when a study uses it.
"""

import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path

from cadcheck import checks
from cadcheck.checks.entry import Entry
from cadcheck.checks.presentation import Presentation


@cache
def kind_names() -> tuple[str, ...]:
    folders = (module.name for module in pkgutil.iter_modules(checks.__path__) if module.ispkg)
    return tuple(
        name for name in folders if any(Path(root, name, "entry.py").is_file() for root in checks.__path__)
    )


def entry_class(kind: str) -> type[Entry]:
    """A row of a sweep that made no study has a result of no known kind. It gets the defaults of `Entry`."""
    if kind not in kind_names():
        return Entry
    found: type[Entry] = getattr(import_module(f"{checks.__name__}.{kind}"), kind.capitalize())
    return found


def presentation_of(kind: str) -> Presentation:
    return entry_class(kind).presentation
