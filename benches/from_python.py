"""The Python package beside the command line and a plain Python simulation: python benches/from_python.py"""

import json
import os
import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import peer
import probelab
from command import generated, row, table, timed

# The command line runs on one thread too.
os.environ["RAYON_NUM_THREADS"] = "1"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def simulate(graph: peer.Graph, trials: int) -> float:
    """The mean weight of GreedyProbe in random order. Each vertex's edges are sorted once."""
    stars = [sorted(star, key=lambda edge: -edge[1] * edge[2]) for star in graph.stars]
    order, total = list(zip(stars, graph.patience, strict=True)), 0.0
    for _ in range(trials):
        random.shuffle(order)
        matched = set()
        for star, patience in order:
            for u, p, w in star:
                if u in matched:
                    continue
                if random.random() < p:
                    matched.add(u)
                    total += w
                    break
                patience -= 1
                if patience == 0:
                    break
    return total / trials


def greedy(v: probelab.Visit) -> list[probelab.Offer]:
    return sorted(v.options, key=lambda o: -o.w * o.p)


def race(name: str, flags: str, trials: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = generated(folder, flags)
        graph, instance = peer.graph_of(json.loads(Path(path).read_text())), probelab.Instance.read(path)
        words = ("evaluate", path, "--algorithm", "greedy-probe", "--trials")
        command, package = [], []
        for _ in range(5):
            # The package's time leaves out reading the graph, and so does this.
            (_, reading), (printed, whole) = timed(*words, "1"), timed(*words, str(trials))
            command.append(whole - reading)
            package.append(seconds(lambda: instance.evaluate("greedy-probe", trials=trials)))
    few = trials // 100
    if abs(simulate(graph, few) - printed["value"]) > 0.01 * printed["value"]:
        raise ValueError("the plain simulation disagrees")
    plain = seconds(lambda: simulate(graph, few))
    # Reading a list makes a function impure, so that none of its answers is cached.
    never = [False]
    uncached = seconds(lambda: instance.evaluate(lambda v: None if never[0] else greedy(v), trials=few))
    empty = seconds(lambda: instance.evaluate(lambda v: v.options if never[0] else None, trials=few))
    cached = seconds(lambda: instance.evaluate(greedy, trials=few))
    times = [median(command) / trials, median(package) / trials, plain / few, uncached / few, empty / few, cached / few]
    cells = [f"{time / len(graph.stars) * 1e6:.3g}" for time in times]
    row(name, *cells[:2], f"{times[1] / times[0] - 1:+.0%}", *cells[2:])


def main() -> None:
    functions = "As a function", "A function that probes nothing", "As a pure function"
    table("µs an arrival", "Command line", "Package", "Difference", "Plain Python", *functions)
    race("100×100, degree 5", "--size 100 --density 0.05", 400_000)
    race("300×300, degree 30", "--size 300 --density 0.1", 100_000)


if __name__ == "__main__":
    main()
