"""What the writers of Python objects share. Each writes a file for the engine, whose reader checks all values."""

import json
import math
import re
from collections.abc import Callable
from typing import Any

# Each field of a vertex, as Python and a table call it, with its key in probelab's JSON.
ONLINE_FIELDS = {"patience": "patience", "rate": "rate", "probe_budget": "probe_budget", "leave": "leave"}
OFFLINE_FIELDS = {"capacity": "capacity", "budget": "budget", "offline_patience": "patience"}
ROLES = ["online", "offline", "p", "weight", "probe_cost", "failure", *ONLINE_FIELDS, *OFFLINE_FIELDS]


def plain(value: Any) -> object:
    """A value that JSON can hold. Anything else becomes text, which the reader accepts or refuses with its place."""
    value = value.item() if getattr(value, "ndim", None) == 0 else value
    is_plain = isinstance(value, int | str | None) or isinstance(value, float) and math.isfinite(value)
    return value if is_plain else str(value)


def json_bytes(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":"), default=plain).encode()


def renaming(pattern: str, name: Callable[[re.Match[str]], str]) -> Callable[[str], str]:
    """Renames each place that matches. A user's own text, which stands in quotation marks, is left alone."""
    return lambda message: re.sub(f"“.*?”|{pattern}", lambda found: name(found) if found[1] else found[0], message)


def id_text(value: object) -> str:
    """A vertex's id. NumPy and pandas turn whole numbers into floats at will, so 1.0 is the vertex 1."""
    value = plain(value)
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
