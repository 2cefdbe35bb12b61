"""How a result draws itself in a notebook.

Results are made below the reports and may not import them, so `cadcheck/__init__.py` supplies the renderer.
"""

from collections.abc import Callable

_renderers: list[Callable[[object], str]] = []


def draw_with(renderer: Callable[[object], str]) -> None:
    _renderers.append(renderer)


def html_of(outcome: object) -> str:
    return _renderers[-1](outcome)
