"""The kinds of entry. A subpackage `checks.<kind>` that exports the class `<Kind>` is one."""

import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path

from cadcheck import checks
from cadcheck.checks.entry import Entry


@cache
def kind_names() -> tuple[str, ...]:
    return tuple(module.name for module in pkgutil.iter_modules(checks.__path__) if _has_entry(module.name))


def entry_class(kind: str) -> type[Entry]:
    found: type[Entry] = getattr(import_module(f"{checks.__name__}.{kind}"), kind.capitalize())
    return found


def _has_entry(name: str) -> bool:
    return any(Path(folder, name, "entry.py").is_file() for folder in checks.__path__)
