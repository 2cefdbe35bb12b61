"""How the engine's loops are compiled by Numba, and kept on disk between runs."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

from cadcheck.kernel import quick_imports

with quick_imports():
    import numba
    from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

INTERPRETED = bool(vars(numba.config)["DISABLE_JIT"])  # For debugging, with NUMBA_DISABLE_JIT=1.

# The loops allocate nothing, so they need no reference counts, which would take most of their time.
_OPTIONS: Any = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:8]


def inner(function: Function) -> Function:
    """A function that compiled code calls."""
    return register_jitable(**_OPTIONS)(function)


def compiled(function: Function) -> Function:
    """A function that Python calls."""
    if INTERPRETED:
        return function
    # Numba sees a change only in the function's own file. The digest covers the files that it calls too.
    function.__qualname__ += f"_{_DIGEST}"
    dispatcher: Any = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # There may be no folder to keep it in.
        dispatcher.enable_caching()
        if hasattr(kept := getattr(dispatcher, "_cache", None), "_load_overload"):
            dispatcher._cache.load_overload = partial(_load, kept)
    return cast(Function, dispatcher)


def _load(kept: Any, signature: Any, context: Any) -> Any:
    """Numba would first import its whole library, for half a second. These functions need none of it."""
    with suppress(OSError):
        if (found := kept._load_overload(signature, context)) is not None:
            return found
    _announce()
    return None


@cache
def _announce() -> None:
    if sys.stderr and sys.stderr.isatty():
        print("cadcheck: compiling the gauge. This takes a minute, the first time only.", file=sys.stderr)
