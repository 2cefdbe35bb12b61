"""The dictionary in which a `Result` holds its figures."""

from collections.abc import Mapping
from typing import Any

from cadcheck.errors import did_you_mean, quoted


class Values(dict[str, Any]):
    """A dictionary of plain JSON values whose keys can also be read as attributes.

    `values.hole.mmc` is `values["hole"]["mmc"]`. The methods of a dictionary come first, so a link that is
    named "items" is read as `values.links["items"]`.
    """

    __slots__ = ()

    @classmethod
    def of(cls, values: Mapping[str, object]) -> "Values":
        """A copy in which every nested dictionary has attribute access too."""
        return values if isinstance(values, cls) else cls({k: _nested(item) for k, item in values.items()})

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        hint = "" if name.startswith("_") else f" {did_you_mean(name, self, 'figures')}"
        raise AttributeError(f"there is no figure {quoted(name)} here.{hint}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *filter(str.isidentifier, self)]


def _nested(value: object) -> object:
    if isinstance(value, list):
        return [*map(_nested, value)]
    return Values.of(value) if isinstance(value, dict) else value
