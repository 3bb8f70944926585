"""A NetworkX graph, as node-link JSON."""

import re
from collections.abc import Hashable, Iterable, Mapping
from numbers import Number
from typing import TYPE_CHECKING, Any

from ._converting import OFFLINE_FIELDS, ONLINE_FIELDS, ROLES, id_text, json_bytes, plain, renaming
from ._native import InputError
from ._reading import Source, warn

if TYPE_CHECKING:
    import networkx

NODE_ATTRIBUTES = ["bipartite", "weight", *ONLINE_FIELDS, *OFFLINE_FIELDS]
# A file's reader points out a field of the wider model. Under its own name, that is no news to the caller.
EXPECTED_FIELD = re.compile(f"The attribute “({'|'.join(ROLES)})” was read as the")


def attributes(data: Mapping[Any, Any]) -> dict[str, object]:
    return {str(key): plain(value) for key, value in data.items()}


def nodes_of(graph: "networkx.Graph[Any]", online: Iterable[Hashable] | None) -> dict[Hashable, dict[str, object]]:
    """Each node's entry. The online ones are in the order of `online`, unless that is a set."""
    nodes, ignored = {}, set()
    for node, data in graph.nodes(data=True):
        nodes[node] = attributes({key: data[key] for key in NODE_ATTRIBUTES if key in data}) | {"id": id_text(node)}
        ignored |= {str(key) for key, value in data.items() if key not in NODE_ATTRIBUTES and isinstance(value, Number)}
    if ignored:
        warn(
            f"The nodes' attributes {sorted(ignored)} were ignored. Those that count are {', '.join(NODE_ATTRIBUTES)}."
        )
    if online is None:
        return nodes
    for data in nodes.values():
        data["bipartite"] = 1
    for node in online:
        if node not in nodes:
            raise InputError(f"online: the graph has no node {node!r}.")
        nodes[node]["bipartite"] = 0
        if not isinstance(online, set | frozenset):
            nodes[node] = nodes.pop(node)
    return nodes


def source(graph: "networkx.Graph[Any]", online: Iterable[Hashable] | None, options: dict[str, object]) -> Source:
    if not hasattr(graph, "is_directed"):
        raise TypeError(f"from_networkx takes a NetworkX graph, and this is of type {type(graph).__name__}.")
    nodes = nodes_of(graph, online)
    edges = list(graph.edges(data=True))
    about = attributes(graph.graph)
    if graph.graph.get("arrivals") is not None:
        about["arrivals"] = [id_text(node) for node in graph.graph["arrivals"]]
    file = {
        "directed": graph.is_directed(),
        "graph": about,
        "nodes": list(nodes.values()),
        "edges": [{**attributes(data), "source": id_text(u), "target": id_text(v)} for u, v, data in edges],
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
