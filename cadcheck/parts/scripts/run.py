"""Running a user's CadQuery script in a worker process, whose state it changes."""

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
    """What the script or the kernel prints must not reach the results."""
    nowhere = Path(os.devnull).open("w", encoding="utf-8", errors="replace")  # noqa: SIM115
    for descriptor in (1, 2):
        os.dup2(nowhere.fileno(), descriptor)
    sys.stdout = sys.stderr = nowhere


def load_script(path: Path, source: str) -> ModuleType:
    """Run it from its own folder, as a module, so that its `if __name__ == "__main__"` part stays idle."""
    os.chdir(path.parent)
    sys.path.insert(0, str(path.parent))
    sys.dont_write_bytecode = True
    module = sys.modules[_MODULE] = ModuleType(_MODULE)
    # CQ-editor gives its scripts these two.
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
    """The function must take the dimensions by name, and need nothing else."""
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
