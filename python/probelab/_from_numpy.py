"""Arrays, as probelab's JSON."""

import math
import re
from collections.abc import Iterable
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

from ._converting import OFFLINE_FIELDS, ONLINE_FIELDS, id_text, json_bytes, plain, renaming
from ._native import InputError
from ._reading import Source

# The file leaves these out where they are infinite.
LIMITS = {"capacity", "budget", "offline_patience", "probe_budget"}


def numbers(name: str, value: Any) -> NDArray[numpy.float64]:
    """A sparse matrix is made dense, and a masked entry becomes NaN, which the reader refuses."""
    try:
        dense = value.toarray() if hasattr(value, "toarray") else value
        return numpy.ma.asarray(dense, dtype=float).filled(math.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: this must be an array of numbers: {error}") from None


def labels_of(value: Any) -> list[list[str]]:
    """The labels along each axis of a pandas object. Any other has none."""
    return [[id_text(label) for label in axis] for axis in getattr(value, "axes", [[]])]


def only_count(labels: list[str]) -> bool:
    """Whether the labels are pandas' default, or none at all."""
    return labels == list(map(str, range(len(labels))))


def aligned(name: str, value: Any, ids: list[list[str]]) -> NDArray[numpy.float64]:
    """The numbers with one axis for each list of ids. Labels count before positions."""
    array, shape = numbers(name, value), tuple(map(len, ids))
    for axis, (labels, wanted) in enumerate(zip(labels_of(value)[::-1], ids[::-1], strict=False)):
        if labels and sorted(labels) == sorted(wanted):
            places = {label: at for at, label in enumerate(labels)}
            array = array.take([places[id] for id in wanted], axis=-1 - axis)
        elif not only_count(labels):
            raise InputError(f"{name}: its labels are not the vertices' ids. To go by position, use to_numpy().")
    try:
        return numpy.broadcast_to(array, shape)
    except ValueError:
        raise InputError(f"{name}: this has the shape {array.shape}, and must have {shape}.") from None


def ids_of(side: str, given: Iterable[object] | None, labels: list[str], count: int) -> list[str]:
    if given is None:
        letter = "v" if side == "online" else "u"
        return [f"{letter}{at + 1}" for at in range(count)] if only_count(labels) else labels
    ids = [id_text(id) for id in given]
    if len(ids) != count:
        raise InputError(f"{side}: there are {len(ids)} ids, and p has {count} {side} vertices.")
    if labels != ids and not only_count(labels):
        raise InputError(f"{side}: these ids are not the labels of p. To rename its vertices, use to_numpy().")
    return ids


def vertices(ids: list[str], keys: dict[str, str], fields: dict[str, Any]) -> list[dict[str, object]]:
    entries: list[dict[str, object]] = [{"id": id} for id in ids]
    for name in [name for name in keys if name in fields]:
        for entry, value in zip(entries, aligned(name, fields[name], [ids]).tolist(), strict=True):
            if not (name in LIMITS and value == math.inf):
                entry[keys[name]] = plain(value)
    limits = {"capacity", "budget"} & fields.keys() & keys.keys()
    for entry in entries:
        if limits and not entry.keys() & limits:
            raise InputError(f"{min(limits)}: {entry['id']!r} needs a finite capacity or a finite budget.")
    return entries


def source(p: ArrayLike, ids: dict[str, Iterable[object] | None], rounds: int | None, fields: dict[str, Any]) -> Source:
    known = ["weight", "probe_cost", *ONLINE_FIELDS, *OFFLINE_FIELDS]
    for name in fields.keys() - set(known):
        raise TypeError(f"from_numpy has no argument {name!r}. Its fields are {', '.join(known)}.")
    fields = {name: value for name, value in fields.items() if value is not None}
    matrix = numbers("p", numpy.ma.filled(p, 0) if numpy.ma.isMaskedArray(p) else p)
    if matrix.ndim != 2:
        raise InputError(
            f"p: this must be a matrix with a row for each online vertex, and its shape is {matrix.shape}."
        )
    edge_keys, offline_keys = {"weight": "weight", "probe_cost": "cost"}, dict(OFFLINE_FIELDS)
    if "weight" in fields and numpy.ndim(fields["weight"]) < 2:
        offline_keys["weight"] = edge_keys.pop("weight")
    online_ids = ids_of("online", ids["online"], labels_of(p)[0], matrix.shape[0])
    offline_ids = ids_of("offline", ids["offline"], labels_of(p)[-1], matrix.shape[1])
    online, offline = vertices(online_ids, ONLINE_FIELDS, fields), vertices(offline_ids, offline_keys, fields)
    rows, columns = matrix.nonzero()
    edges: list[dict[str, object]] = [
        {"online": online_ids[v], "offline": offline_ids[u]} for v, u in zip(rows, columns, strict=True)
    ]
    for name, key in {"p": "p", **{name: key for name, key in edge_keys.items() if name in fields}}.items():
        values = aligned(name, fields.get(name, matrix), [online_ids, offline_ids])[rows, columns].tolist()
        for edge, value in zip(edges, values, strict=True):
            edge[key] = plain(value)

    def place_in_arrays(place: re.Match[str]) -> str:
        part, at, key = place[1], int(place[2]), place[3]
        keys = {"edges": edge_keys, "offline": offline_keys, "online": ONLINE_FIELDS}[part]
        name = next((name for name, own in keys.items() if own == key), "p" if part == "edges" else part)
        return f"{name}[{rows[at]}, {columns[at]}]" if part == "edges" else f"{name}[{at}]"

    file = {"version": 2, "offline": offline, "online": online, "edges": edges}
    places = renaming(r"line 1, (edges|offline|online)\[(\d+)\](?:\.(\w+))?", place_in_arrays)
    return Source(json_bytes(file if rounds is None else {**file, "rounds": rounds}), relabel=places)
