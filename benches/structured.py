"""LP-new on textbook graphs, beside HiGHS: python benches/structured.py [WORD]

Each graph is solved as listed, and with both sides listed backwards. WORD picks the graphs whose name holds it.
"""

import json
import random
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import peer
from command import probelab_json, row, table

MOST_SECONDS = 20

Instance = dict[str, Any]
Pairs = Iterable[tuple[int, int]]


def instance(pairs: Pairs, p: float | None = 1, patience: int = 1, weights: str = "") -> Instance:
    """From (offline, online) pairs. Without `p` each edge draws its own. `weights` is "vertex", "edge" or neither."""
    coins, pairs = random.Random(7), list(pairs)

    def weight(kind: str) -> dict[str, float]:
        return {"weight": coins.randint(10, 99) / 10} if weights == kind else {}

    return {
        "version": 1,
        "offline": [{"id": f"u{u}", **weight("vertex")} for u in sorted({u for u, _ in pairs})],
        "online": [{"id": f"v{v}", "patience": patience} for v in sorted({v for _, v in pairs})],
        "edges": [
            {"offline": f"u{u}", "online": f"v{v}", "p": p or coins.randint(1, 100) / 100, **weight("edge")}
            for u, v in pairs
        ],
    }


def triangle(size: int) -> Pairs:
    return ((u, v) for v in range(size) for u in range(size - v))


def band(size: int, width: int) -> Pairs:
    return ((u, v) for v in range(size) for u in range(max(0, v - width + 1), v + 1))


def stars(size: int) -> Pairs:
    """One around an offline vertex and one around an online vertex, with their centres joined."""
    return [(0, v) for v in range(size)] + [(u, 0) for u in range(1, size)]


def power_law(size: int) -> Pairs:
    coins, shares = random.Random(7), [(rank + 1) ** -0.8 for rank in range(size)]
    ends = (coins.choices(range(size), shares, k=5 * size) for _ in range(2))
    return sorted(set(zip(*ends)))


GRAPHS: dict[str, Callable[[], Instance]] = {
    "Triangle 1000": lambda: instance(triangle(1000)),
    "Triangle 500": lambda: instance(triangle(500)),
    "Triangle 350, p = 0.8": lambda: instance(triangle(350), 0.8),
    "Triangle 300, p = 0.9, ℓ = 2": lambda: instance(triangle(300), 0.9, 2),
    "Triangle 500, vertex weights": lambda: instance(triangle(500), weights="vertex"),
    "Triangle 300, drawn p, ℓ = 2": lambda: instance(triangle(300), None, 2),
    "Path 5000": lambda: instance(band(5000, 2)),
    "Path 5000, p = 0.9, ℓ = 2": lambda: instance(band(5000, 2), 0.9, 2),
    "Path 5000, drawn p, vertex weights": lambda: instance(band(5000, 2), None, weights="vertex"),
    "Band 3000 of width 10": lambda: instance(band(3000, 10)),
    "Band 3000, p = 0.7, ℓ = 3, edge weights": lambda: instance(band(3000, 10), 0.7, 3, "edge"),
    "Band 3000 of width 5, p = 0.99, ℓ = 2": lambda: instance(band(3000, 5), 0.99, 2),
    "Band 1000, drawn p, ℓ = 2": lambda: instance(band(1000, 10), None, 2),
    "Stars 5000, p = 0.5, edge weights": lambda: instance(stars(5000), 0.5, weights="edge"),
    "Power law 5000": lambda: instance(power_law(5000)),
    "Power law 5000, p = 0.5, ℓ = 2, vertex weights": lambda: instance(power_law(5000), 0.5, 2, "vertex"),
    "Power law 2000, drawn p, ℓ = 2": lambda: instance(power_law(2000), None, 2),
    "Scouts 1000": lambda: probelab_json("generate", "scouts", "--size", "1000"),
}


def measured(graph: Instance, path: Path) -> str:
    path.write_text(json.dumps(graph))
    solves = (probelab_json("bounds", str(path), "--only", "lp-new", "--timing")["lp-new"] for _ in range(3))
    own = min(solves, key=lambda solve: solve["seconds"])
    low, high = own.get("low", own["value"]), own.get("high", own["value"])
    gap = "" if own["method"] == "exact" else f", gap {1 - low / high:.0e}"
    try:
        value, seconds = peer.quickest_lp_new(peer.graph_of(graph), MOST_SECONDS)
    except TimeoutError:
        return f"{own['seconds']:.2g} / over {MOST_SECONDS}{gap}"
    if not low * (1 - 1e-6) <= value <= high * (1 + 1e-6):
        raise ValueError(f"probelab finds {own}, and HiGHS {value}")
    return f"{own['seconds']:.2g} / {seconds:.2g}{gap}"


def main() -> None:
    table("LP-new in seconds, probelab / HiGHS", "As listed", "Backwards")
    with tempfile.TemporaryDirectory() as folder:
        for name, build in GRAPHS.items():
            if all(word in name for word in sys.argv[1:]):
                graph = build()
                backwards = {**graph, **{key: graph[key][::-1] for key in ("offline", "online", "edges")}}
                row(name, *(measured(own, Path(folder) / "graph.json") for own in (graph, backwards)))


if __name__ == "__main__":
    main()
