"""Writes NetworkX graphs, DataFrames and arrays as files that the engine reads. All checks of their values are its own."""

import json
import math
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._native import InputError
from ._reading import Source

if TYPE_CHECKING:
    import networkx
    import pandas
    from numpy.typing import ArrayLike

# Each field of a vertex, as Python and a table call it, with its key in probelab's JSON.
ONLINE_FIELDS = {"patience": "patience", "rate": "rate", "probe_budget": "probe_budget", "leave": "leave"}
OFFLINE_FIELDS = {"capacity": "capacity", "budget": "budget", "offline_patience": "patience"}
ROLES = ["online", "offline", "p", "weight", "probe_cost", "failure", *ONLINE_FIELDS, *OFFLINE_FIELDS]
LIMITS = {"capacity", "budget", "offline_patience", "probe_budget"}
# A file's reader points out a field of the wider model. Under its own name, that is no news to the caller.
EXPECTED_FIELD = re.compile(f"The attribute “({'|'.join(ROLES)})” was read as the")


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


def from_networkx(
    graph: "networkx.Graph[Any]", online: Iterable[Hashable] | None, options: dict[str, object]
) -> Source:
    def attributes(data: Mapping[Any, Any]) -> dict[str, object]:
        return {str(key): plain(value) for key, value in data.items()}

    if not hasattr(graph, "is_directed"):
        raise TypeError(f"from_networkx takes a NetworkX graph, and this is of type {type(graph).__name__}.")
    nodes = {node: {**attributes(data), "id": str(node)} for node, data in graph.nodes(data=True)}
    if online is not None:
        for data in nodes.values():
            data["bipartite"] = 1
        for node in online:
            if node not in nodes:
                raise InputError(f"online: the graph has no node {node!r}.")
            nodes[node]["bipartite"] = 0
    edges = list(graph.edges(data=True))
    about = attributes(graph.graph)
    if graph.graph.get("arrivals") is not None:
        about["arrivals"] = [str(node) for node in graph.graph["arrivals"]]
    file = {
        "directed": graph.is_directed(),
        "graph": about,
        "nodes": list(nodes.values()),
        "edges": [{**attributes(data), "source": str(u), "target": str(v)} for u, v, data in edges],
    }

    def name(place: re.Match[str]) -> str:
        at = int(place[2]) - 1
        return f"node {list(nodes)[at]!r}" if place[1] == "node" else f"edge {edges[at][:2]!r}"

    def relabel(message: str) -> str:
        if EXPECTED_FIELD.match(message):
            return ""
        if message.startswith("Assumed: The online side"):
            return (
                "The sides were guessed. To state them, pass the online nodes as online=…, or give those bipartite=0."
            )
        return renaming(r"\b(node|link) (\d+)\b", name)(message)

    has_sides = {data.get("bipartite") for data in nodes.values()} == {0, 1}
    return Source(json_bytes(file), options | {"online": "first"} if has_sides else options, relabel)


def from_pandas(frame: "pandas.DataFrame", rounds: int | None, keywords: dict[str, Any]) -> Source:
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
        # A row without one of its ids declares the other vertex. The gap has made floats of any whole numbers.
        if (gaps := table[side].isna().to_numpy()).any():
            table = table.assign(**{side: table[side].convert_dtypes()}).astype(object)
            table = table.mask(table.isna().to_numpy() & gaps[:, None], "")
    has_roles = {"online", "offline"} <= set(table.columns) <= set(ROLES)
    options: dict[str, object] = {"columns": list(table.columns)} if has_roles else {}
    has_header = not table.columns.equals(pandas.RangeIndex(table.shape[1]))
    preamble = "" if rounds is None else f"# rounds={rounds}\n"
    text = preamble + table.to_csv(index=False, header=has_header, na_rep="NA", lineterminator="\n")
    first_row = 1 + bool(preamble) + has_header * table.columns.nlevels

    def name(place: re.Match[str]) -> str:
        at = int(place[1]) - first_row
        return f"the row at index {plain(labels[at])!r}" if 0 <= at < len(labels) else "the header"

    return Source(text.encode(), options | keywords, renaming(r"\brow (\d+)\b", name))


def from_numpy(
    p: "ArrayLike", ids: dict[str, Sequence[object] | None], rounds: int | None, fields: dict[str, Any]
) -> Source:
    import numpy

    def shaped(name: str, value: Any, shape: tuple[int, ...] | None) -> Any:
        try:
            array = numpy.asarray(value.toarray() if hasattr(value, "toarray") else value, dtype=float)
            return array if shape is None else numpy.broadcast_to(array, shape)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"{name}: this must be numbers of the shape {shape or '(online, offline)'}: {error}"
            ) from None

    def vertices(side: str, letter: str, count: int, keys: dict[str, str]) -> list[dict[str, object]]:
        given = ids[side]
        names = [f"{letter}{at + 1}" for at in range(count)] if given is None else [str(id) for id in given]
        if len(names) != count:
            raise InputError(f"{side}: there are {len(names)} ids, and p has {count} {side} vertices.")
        entries: list[dict[str, object]] = [{"id": id} for id in names]
        for name in keys.keys() & fields.keys():
            for entry, value in zip(entries, shaped(name, fields[name], (count,)).tolist(), strict=True):
                if not (name in LIMITS and value == math.inf and (name != "capacity" or "budget" in fields)):
                    entry[keys[name]] = plain(value)
        return entries

    known = ["weight", "probe_cost", *ONLINE_FIELDS, *OFFLINE_FIELDS]
    for name in fields.keys() - set(known):
        raise TypeError(f"from_numpy has no argument {name!r}. Its fields are {', '.join(known)}.")
    fields = {name: value for name, value in fields.items() if value is not None}
    matrix = shaped("p", p, None)
    if matrix.ndim != 2:
        raise InputError(
            f"p: this must be a matrix with a row for each online vertex, and its shape is {matrix.shape}."
        )
    edge_keys, offline_keys = {"weight": "weight", "probe_cost": "cost"}, dict(OFFLINE_FIELDS)
    if "weight" in fields and shaped("weight", fields["weight"], None).ndim < 2:
        offline_keys["weight"] = edge_keys.pop("weight")
    online = vertices("online", "v", matrix.shape[0], ONLINE_FIELDS)
    offline = vertices("offline", "u", matrix.shape[1], offline_keys)
    rows, columns = matrix.nonzero()
    edges = [{"online": online[v]["id"], "offline": offline[u]["id"]} for v, u in zip(rows, columns, strict=True)]
    for name, key in {"p": "p", **{name: key for name, key in edge_keys.items() if name in fields}}.items():
        values = shaped(name, fields.get(name, matrix), matrix.shape)[rows, columns].tolist()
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
