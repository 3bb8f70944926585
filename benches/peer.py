"""HiGHS as the peer of probelab's LP solver. Only the time inside HiGHS is counted."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

# An edge of one online vertex: the offline vertex's index, p and w.
Edge = tuple[int, float, float]


@dataclass
class Graph:
    offline: int
    stars: list[list[Edge]]
    patience: list[int]
    # The expected number of arrivals of each online vertex.
    masses: list[float]
    # Empty if each offline vertex can be matched once. Otherwise each has a budget, and no other limit.
    budgets: list[float]

    def usage(self, edge: Edge) -> float:
        """What a match uses of its offline vertex's constraint."""
        return edge[2] if self.budgets else 1.0


def number(value: float | str) -> float:
    if isinstance(value, str) and value.endswith("%"):
        return float(value[:-1]) / 100
    top, _, bottom = str(value).partition("/")
    return float(top) / float(bottom or 1)


def graph_of(instance: dict[str, Any], is_iid: bool = False) -> Graph:
    offline = {u["id"]: (at, u.get("weight", 1)) for at, u in enumerate(instance["offline"])}
    stars: dict[str, list[Edge]] = {v["id"]: [] for v in instance["online"]}
    for edge in instance["edges"]:
        u, weight = offline[edge["offline"]]
        stars[edge["online"]].append((u, number(edge.get("p", 1)), number(edge.get("weight", weight))))
    patience = [int(number(v.get("patience", 1))) for v in instance["online"]]
    masses = [1.0] * len(stars)
    if is_iid:
        rates = [number(v.get("rate", 1)) for v in instance["online"]]
        scale = instance["rounds"] / sum(rates)
        masses = [rate * scale for rate in rates]
    budgets = [number(u["budget"]) for u in instance["offline"] if "budget" in u]
    return Graph(len(offline), list(stars.values()), patience, masses, budgets)


class Solver:
    """A packing LP whose columns can be added between warm solves."""

    def __init__(self, limits: list[float]) -> None:
        self.highs = new_highs()
        self.seconds = 0.0
        count = len(limits)
        self.highs.addRows(count, np.full(count, -highspy.kHighsInf), np.array(limits, float), 0, [], [], [])

    def add(self, value: float, entries: list[tuple[int, float]], most: float = highspy.kHighsInf) -> None:
        rows, loads = zip(*entries)
        self.highs.addCol(-value, 0, most, len(rows), np.array(rows, np.int32), np.array(loads))

    def solve(self) -> float:
        start = time.perf_counter()
        self.highs.run()
        self.seconds += time.perf_counter() - start
        return -float(self.highs.getObjectiveValue())


def new_highs() -> Any:
    make: Callable[[], Any] = highspy.Highs
    highs = make()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def best_list(graph: Graph, v: int, prices: list[float]) -> tuple[float, tuple[Edge, ...]]:
    """The pricing that probelab uses: OPT(v, U) under the weights w - price."""
    nets = [(edge[2] - prices[edge[0]] * graph.usage(edge), edge) for edge in graph.stars[v]]
    best: list[tuple[float, tuple[Edge, ...]]] = [(0.0, ())] * (min(graph.patience[v], len(nets)) + 1)
    for net, edge in sorted(pair for pair in nets if pair[0] > 0):
        for left in range(len(best) - 1, 0, -1):
            value = edge[1] * net + (1 - edge[1]) * best[left - 1][0]
            if value >= best[left][0]:
                best[left] = (value, (edge, *best[left - 1][1]))
    return best[-1]


def lp_new(graph: Graph, gaps: list[float], most_seconds: float = float("inf")) -> tuple[float, list[float]]:
    """Warm-started column generation. Returns the value, and the seconds until each of the falling gaps.

    Raises TimeoutError once HiGHS has used `most_seconds`.
    """
    limits = graph.budgets or [1.0] * graph.offline
    solver = Solver(limits + graph.masses)
    duals = [0.0] * (graph.offline + len(graph.stars))
    low, high = 0.0, float("inf")
    times: list[float] = []
    while True:
        bound, added = sum(limit * dual for limit, dual in zip(limits, duals)), 0
        for v, mass in enumerate(graph.masses):
            gain, probes = best_list(graph, v, duals)
            bound += mass * gain
            if gain > duals[graph.offline + v] + 1e-7:
                alive, value, entries = 1.0, 0.0, [(graph.offline + v, 1.0)]
                for u, p, w in probes:
                    entries.append((u, alive * p * graph.usage((u, p, w))))
                    value, alive = value + alive * p * w, alive * (1 - p)
                solver.add(value, entries)
                added += 1
        high = min(high, bound)
        times += [solver.seconds for gap in gaps[len(times) :] if not added or high - low <= gap * high]
        if len(times) == len(gaps):
            return low, times
        if solver.seconds > most_seconds:
            raise TimeoutError
        low = solver.solve()
        duals = [max(0.0, -dual) for dual in solver.highs.getSolution().row_dual]


def lp_old(graph: Graph) -> tuple[float, float]:
    """LP-patience-old, solved directly. Returns the value and the seconds."""
    online = len(graph.stars)
    solver = Solver([1.0] * (graph.offline + online) + [float(patience) for patience in graph.patience])
    for v, star in enumerate(graph.stars):
        for u, p, w in star:
            solver.add(p * w, [(u, p), (graph.offline + v, p), (graph.offline + online + v, 1.0)], 1.0)
    return solver.solve(), solver.seconds


def quickest_lp_new(graph: Graph, most_seconds: float) -> tuple[float, float]:
    """The value and the seconds. At patience 1 LP-new is LP-standard, which is quicker solved directly."""
    if max(graph.patience) > 1:
        value, (seconds,) = lp_new(graph, [1e-7], most_seconds)
        return value, seconds
    solver = Solver([1.0] * (graph.offline + len(graph.stars)))
    for v, star in enumerate(graph.stars):
        for u, p, w in star:
            solver.add(p * w, [(u, p), (graph.offline + v, 1.0)])
    return solver.solve(), solver.seconds


def lp_file(path: str, most_seconds: float) -> tuple[float, float] | None:
    """An exported LP's optimum and the seconds, if HiGHS finishes."""
    highs = new_highs()
    highs.setOptionValue("time_limit", most_seconds)
    if highs.readModel(path) == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS cannot read {path}")
    start = time.perf_counter()
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return float(highs.getObjectiveValue()), time.perf_counter() - start
