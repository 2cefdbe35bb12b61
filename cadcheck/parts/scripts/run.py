"""Runs a user's CadQuery script.

Use a worker process, since this changes the folder and the output streams.
"""

import inspect
import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from types import ModuleType
from typing import Any

from cadcheck.errors import InputError, did_you_mean, quoted

_MODULE = "cadcheck_script"


def silence() -> None:
    """Discard all that the script or the kernel prints, so that it does not mix with the results."""
    nowhere = Path(os.devnull).open("w", encoding="utf-8", errors="replace")  # noqa: SIM115
    for descriptor in (1, 2):
        os.dup2(nowhere.fileno(), descriptor)
    sys.stdout = sys.stderr = nowhere


def load_script(path: Path, source: str) -> ModuleType:
    """Run the script as a module, in its own folder. Its `if __name__ == "__main__"` part does not run."""
    os.chdir(path.parent)
    sys.path.insert(0, str(path.parent))
    sys.dont_write_bytecode = True
    module = sys.modules[_MODULE] = ModuleType(_MODULE)
    # Scripts written for CQ-editor expect `show_object` and `debug`.
    vars(module).update(__file__=str(path), show_object=_show_nothing, debug=_show_nothing)
    exec(compile(source, str(path), "exec"), vars(module))
    return module


def function_of(module: ModuleType, name: str) -> Callable[..., Any]:
    found: Callable[..., Any] | None = getattr(module, name, None)
    if not callable(found):
        own = [key for key, value in vars(module).items() if getattr(value, "__module__", "") == _MODULE]
        raise InputError(f"it has no function {quoted(name)}", did_you_mean(name, own, "functions"))
    return found


def require_arguments(function: Callable[..., Any], names: Iterable[str]) -> None:
    """Refuse a function that does not take the dimensions by name, or that needs other arguments."""
    signature = inspect.signature(function)
    try:
        signature.bind(**dict.fromkeys(names))
    except TypeError as error:
        raise InputError(
            f"the function does not match the dimensions ({error})",
            f"It takes ({', '.join(signature.parameters)}), and the entry gives ({', '.join(names)}).",
        ) from None


def _show_nothing(*arguments: object, **options: object) -> None:
    pass
