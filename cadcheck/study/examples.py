"""The worked studies that come with cadcheck."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from cadcheck.errors import InputError, did_you_mean, quoted
from cadcheck.formats.atomic import write_atomically
from cadcheck.study.toml_text import read_toml

_PACKAGE = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Example:
    title: str
    files: tuple[Path, ...]  # The study, then the scripts and tables that it names.


def examples() -> dict[str, Example]:
    # A wheel carries them inside the package; a checkout, beside it.
    folder = _PACKAGE / "models" if (_PACKAGE / "models").is_dir() else _PACKAGE.parent / "models"
    found = {}
    for path in sorted(folder.rglob("*.toml"), key=lambda path: (len(path.parts), path.name)):
        document, _ = read_toml(path)
        beside = {file.name: file for file in path.parent.iterdir() if file.is_file()}
        named = dict.fromkeys(beside[text] for text in _texts(document) if text in beside)
        found[path.stem] = Example(document.get("title", ""), (path, *named))
    return found


def copy_example(name: str, folder: Path) -> list[Path]:
    known = examples()
    example = known.get(name.lower().removesuffix(".toml"))
    if example is None:
        raise InputError(f"there is no example {quoted(name)}", did_you_mean(name, known, "examples"))
    copies = {folder / file.name: file for file in example.files}
    for copy in copies:
        if copy.exists() or copy.is_symlink():
            raise InputError(
                "this file exists already", "Move it, or give another folder with -o.", (str(copy),)
            )
    for copy, file in copies.items():
        write_atomically(copy, file.read_bytes())
    return list(copies)


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
