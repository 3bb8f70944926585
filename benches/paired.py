"""How much narrower a paired difference's interval is than the two separate ones: python benches/paired.py"""

import tempfile
from statistics import median
from typing import Any

from command import generated, probelab_json, row, table


def width(quantity: dict[str, Any]) -> float:
    return float(quantity["high"] - quantity["low"])


def gain(folder: str, flags: str, baseline: str, other: str) -> float:
    results = probelab_json("compare", generated(folder, flags), "--only", f"{baseline},{other}", "--trials", "100000")
    first, second = results["algorithms"].values()
    return (width(first["expected"]) + width(second["expected"])) / width(second["difference"])


def main() -> None:
    shapes = {"10×10": "--size 10", "30×30": "--size 30 --density 0.15", "100×100": "--size 100 --density 0.05"}
    table("Times narrower", *shapes)
    pairs = [
        ("dp-greedy", "msvv"),
        ("stochastic-swor", "poisson-ocs"),
        ("dp-greedy", "greedy-probe"),
        ("dp-greedy", "ranking"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for pair in pairs:
            gains = (
                median(gain(folder, f"{flags} --seed {seed}", *pair) for seed in range(5)) for flags in shapes.values()
            )
            row(" and ".join(pair), *(f"{each:.1f}" for each in gains))


if __name__ == "__main__":
    main()
