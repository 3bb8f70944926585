"""A DataFrame, as CSV."""

import csv
import re
from typing import TYPE_CHECKING, Any

from ._converting import ROLES, id_text, plain, renaming
from ._native import InputError
from ._reading import Source

if TYPE_CHECKING:
    import pandas


def ids_of(column: "pandas.Series[Any]", side: str) -> "pandas.Series[Any]":
    """The ids as text. It refuses two that a table could not tell apart."""
    texts = {value: id_text(value) for value in column.dropna().unique()}
    first_with: dict[str, object] = {}
    for value, text in texts.items():
        if (first := first_with.setdefault(text.strip(), value)) is not value:
            raise InputError(f"{side}: {first!r} and {value!r} would be one vertex. Write them alike, or rename one.")
    return column.astype(object).map(texts.get)


def source(frame: "pandas.DataFrame", rounds: int | None, keywords: dict[str, Any]) -> Source:
    import pandas

    if not isinstance(frame, pandas.DataFrame):
        raise TypeError(f"from_pandas takes a DataFrame, and this is of type {type(frame).__name__}.")
    labels = frame.index
    # An index of plain numbers without a name only counts the rows.
    if any(name is not None for name in labels.names) or not pandas.api.types.is_integer_dtype(labels):
        frame = frame.reset_index(names=[name or "" for name in labels.names], allow_duplicates=True)
    # `online` is also an option of the reader.
    is_side = keywords.get("online") in ("first", "second") and keywords["online"] not in frame.columns
    named = {role: keywords.pop(role) for role in ROLES if role in keywords and not (role == "online" and is_side)}
    for role, column in named.items():
        if column not in frame.columns:
            raise InputError(f"{role}: there is no column {column!r}. The columns are {list(frame.columns)}.")
    # A column gives way to the one that is named for its role, and one column may have two roles.
    others = [column not in named.values() and column not in named for column in frame.columns]
    table = frame.loc[:, others]
    for at, (role, column) in enumerate(named.items()):
        table.insert(at, role, frame[column])
    for side in {"online", "offline"}.intersection(table.columns):
        gaps = table[side].isna().to_numpy()
        table = table.assign(**{side: ids_of(table[side], side)})
        if gaps.any():
            # A row without one of its ids declares the other vertex.
            table = table.astype(object).mask(table.isna().to_numpy() & gaps[:, None], "")
    options: dict[str, object] = {}
    if {"online", "offline"} <= set(table.columns):
        options["shape"] = "edges"
        if set(table.columns) <= set(ROLES):
            options["columns"] = list(table.columns)
    has_header = not table.columns.equals(pandas.RangeIndex(table.shape[1]))
    preamble = "" if rounds is None else f"# rounds={rounds}\n"
    # Without quotation marks, an id that starts with # would make its row a comment.
    rows = table.to_csv(index=False, header=has_header, na_rep="NA", lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    first_row = 1 + bool(preamble) + has_header * table.columns.nlevels

    def name(place: re.Match[str]) -> str:
        at = int(place[1]) - first_row
        return f"the row at index {plain(labels[at])!r}" if 0 <= at < len(labels) else "the header"

    return Source((preamble + rows).encode(), options | keywords, renaming(r"\brow (\d+)\b", name))
