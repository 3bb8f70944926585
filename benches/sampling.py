"""Sampling beside plain C++ loops: python benches/sampling.py [FILE]

Ranking's graph is read unmirrored, with sure edges of weight 1 and equally likely types.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

import peer
from command import compiled, generated, probelab_json, row, table, timed


def race(name: str, instance: dict[str, Any], stars: list[str], model: tuple[str, str], trials: int) -> None:
    """`model` is the algorithm and the arrivals, and `stars` has the baseline's line for each online vertex."""
    algorithm, arrival = model
    with tempfile.TemporaryDirectory() as folder:
        path, baseline = Path(folder) / "graph.json", compiled(algorithm, Path(folder))
        path.write_text(json.dumps(instance))
        given = "\n".join([f"{len(instance['offline'])} {len(stars)} {trials}", *stars])
        theirs, ours = [], []
        for _ in range(3):
            mean, seconds = map(float, subprocess.check_output([baseline], input=given, text=True).split())
            theirs.append(seconds)
            words = ("evaluate", str(path), "--algorithm", algorithm, "--arrival", arrival, "--trials")
            # The loop's time leaves out reading the graph, and so does this.
            (_, reading), (own, whole) = timed(*words, "2"), timed(*words, str(trials + 2))
            ours.append(whole - reading)
            if abs(own["value"] - mean) > 1e-3 * mean:
                raise ValueError(f"probelab finds {own['value']}, and the baseline {mean}")
    times = (f"{median(seconds) / trials * 1e6:.0f}" for seconds in (ours, theirs))
    means = f"{own['low']:.2f} to {own['high']:.2f} / {mean:.2f}"
    row(f"{algorithm}, {arrival}, {name}", *times, f"{median(theirs) / median(ours):.1f}×", means)


def ranking() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source = sys.argv[1] if len(sys.argv) > 1 else generated(folder, "--size 769 --density 0.028")
        instance = probelab_json("convert", source, "--to", "json", "--mirror", "no")
    plain = {side: [{"id": vertex["id"]} for vertex in instance[side]] for side in ("offline", "online")}
    plain["edges"] = [{"offline": edge["offline"], "online": edge["online"]} for edge in instance["edges"]]
    stars = [" ".join(map(str, [len(star), *(edge[0] for edge in star)])) for star in peer.graph_of(plain).stars]
    race(os.path.basename(source), {"version": 1, **plain}, stars, ("ranking", "iid"), 40_000)


def dp_greedy(name: str, *shape: str) -> None:
    instance = probelab_json("generate", *shape)
    graph = peer.graph_of(instance)
    stars = [
        " ".join([f"{patience} {len(star)}", *(f"{u} {p} {w}" for u, p, w in sorted(star, key=lambda edge: -edge[2]))])
        for patience, star in zip(graph.patience, graph.stars)
    ]
    race(name, instance, stars, ("dp-greedy", "random"), 20_000)


def main() -> None:
    table("µs a trial", "probelab", "g++ -O2", "Speed", "Interval / the loop's mean")
    ranking()
    dp_greedy("scouts 1000", "scouts", "--size", "1000")
    dp_greedy("complete 300×300", "random", "--size", "300", "--density", "1", "--patience", "2", "--weights", "vertex")


if __name__ == "__main__":
    main()
