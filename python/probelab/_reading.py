"""Hands a file's bytes to the engine's reader, and passes on its warnings and errors in Python's terms."""

import inspect
import os
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from . import _native
from ._converting import id_text
from ._native import InputError
from ._working import computed

FilePath: TypeAlias = str | os.PathLike[str]
Log: TypeAlias = FilePath | Iterable[object]


class InputWarning(UserWarning):
    """Something was assumed or dropped in reading a graph, or an argument had no effect."""


def warn(message: str) -> None:
    """Warns at the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


@dataclass
class Source:
    """What the reader is given."""

    data: bytes
    options: Mapping[str, object] = field(default_factory=dict)
    # Where the text was written from a Python object, this rewrites a message in that object's terms, or empties it.
    relabel: Callable[[str], str] = str


def option_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def is_missing(item: object) -> bool:
    return not isinstance(item, str) and str(item) in ("None", "nan", "<NA>", "NaT")


def log_bytes(arrivals: Log) -> bytes:
    if isinstance(arrivals, str | os.PathLike):
        if arrivals in ("fixed", "random", "iid") and not os.path.exists(arrivals):
            raise InputError(f"arrivals takes a log. For that model, pass arrival={arrivals!r} to run or evaluate.")
        return Path(arrivals).expanduser().read_bytes()
    if getattr(arrivals, "ndim", 1) != 1 or isinstance(arrivals, set | Mapping):
        raise TypeError("arrivals must be a file, or a list or column of online ids in the order of their arrival.")
    ids = ["" if is_missing(item) else id_text(item) for item in arrivals]
    for id in set(ids):
        if not id.strip() or "\n" in id or "\r" in id:
            raise InputError(f"arrivals[{ids.index(id)}]: this id is missing, or has a line break.")
    return "\n".join(ids).encode()


def read(source: Source, arrivals: Log | None) -> _native.Instance:
    def in_python_terms(message: str) -> str:
        return re.sub(r"(?<=[\s(])--(columns|online|repeats|shape)\b ?", r"\1=", source.relabel(message))

    options = [(name, option_text(value)) for name, value in source.options.items() if value is not None]
    log = None if arrivals is None else log_bytes(arrivals)
    try:
        instance, remarks = computed("Reading", lambda _: _native.Instance.read(source.data, options, log))
    except InputError as error:
        raise InputError(in_python_terms(str(error))) from None
    if text := "\n".join(filter(None, map(in_python_terms, remarks))):
        warn(text)
    return instance
