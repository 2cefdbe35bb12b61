"""JSON on standard output."""

import json
from collections.abc import Mapping

from cadcheck.values.plain import plain
from cadcheck.version import FORMAT


def json_text(document: Mapping[str, object]) -> str:
    """The document under its format number, in ASCII so that any pipe carries it."""
    return json.dumps(plain({"format": FORMAT, **document}), indent=2, allow_nan=False)
