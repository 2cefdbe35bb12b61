"""Writing a file whole or not at all."""

import secrets
from contextlib import suppress
from pathlib import Path

from cadcheck.errors import InputError


def write_atomically(path: Path, content: bytes | str) -> None:
    """Replace `path`, so that a killed run or a full disk leaves the earlier file whole."""
    draft = path.parent / f".cadcheck-{secrets.token_hex(6)}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def unwritable(path: object, error: OSError) -> InputError:
    remedy = "Check the folder, its permissions and the free space."
    return InputError(f"it cannot be written ({error.strerror})", remedy, (str(path),))
