"""Markets with few types or with budgets, beside HiGHS and a C++ loop: python benches/markets.py"""

import json
import random
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import peer
from command import compiled, peak_megabytes, probelab_json, row, table, timed

Instance = dict[str, Any]

PRODUCTS, UNITS, BUYERS = 40, 15, 15
ADVERTISERS, KEYWORDS, BIDS = 1000, 2000, 20
LOG = 1_000_000
MOST_SECONDS = 20


def shop(seed: int, noise: float = 0) -> Instance:
    """Each product is listed as identical units. `noise` changes each weight by up to that share."""
    draws, errors = random.Random(seed), random.Random(seed + 1)
    prices = [draws.randint(20, 300) for _ in range(PRODUCTS)]
    rates = [draws.randint(10, 160) for _ in range(BUYERS)]
    edges = []
    for buyer in range(BUYERS):
        for product in draws.sample(range(PRODUCTS), 13):
            p = round(draws.uniform(0.05, 0.5), 2)
            offer = round(prices[product] * draws.uniform(0.7, 1.3))
            for unit in range(UNITS):
                weight = offer * (1 + noise * errors.uniform(-1, 1))
                edges.append({"offline": f"p{product}.{unit}", "online": f"t{buyer}", "p": p, "weight": weight})
    return {
        "version": 1,
        "rounds": 1280,
        "offline": [{"id": f"p{product}.{unit}"} for product in range(PRODUCTS) for unit in range(UNITS)],
        "online": [{"id": f"t{buyer}", "patience": 3, "rate": rate} for buyer, rate in enumerate(rates)],
        "edges": edges,
    }


def adwords(seed: int, arrivals: int, supply: float = 1, patience: int = 3, sure: bool = False) -> Instance:
    """Keywords have Zipf frequencies. The budgets add up to about `supply` for each arrival, and bids average 1."""
    draws = random.Random(seed)
    return {
        "version": 2,
        "rounds": arrivals,
        "offline": [
            {"id": f"a{u}", "budget": round(supply * arrivals / ADVERTISERS * draws.uniform(0.2, 1.8), 2)}
            for u in range(ADVERTISERS)
        ],
        "online": [{"id": f"k{v}", "patience": patience, "rate": 1 / (v + 10)} for v in range(KEYWORDS)],
        "edges": [
            {
                "offline": f"a{u}",
                "online": f"k{v}",
                "p": 1 if sure else draws.randint(5, 60) / 100,
                "weight": draws.randint(10, 190) / 100,
            }
            for v in range(KEYWORDS)
            for u in sorted(draws.sample(range(ADVERTISERS), BIDS))
        ],
    }


LPS: dict[str, Callable[[], Instance]] = {
    "40 products as 15 units each, 15 types": lambda: shop(1),
    "The same, weights perturbed by 1%": lambda: shop(1, 0.01),
    "The same, weights perturbed by 20%": lambda: shop(1, 0.2),
    "1,000 advertisers, 2,000 types, ample budgets": lambda: adwords(1, LOG, 2),
    "The same, with half the budgets": lambda: adwords(1, LOG, 1),
    "The same, with a quarter of the budgets": lambda: adwords(1, LOG, 0.5),
}


def solve(name: str, instance: Instance, path: Path) -> None:
    path.write_text(json.dumps(instance))
    words = ("bounds", str(path), "--arrival", "iid", "--only", "lp-new", "--timing")
    answers = [probelab_json(*words)["lp-new"] for _ in range(3)]
    if answers[0]["method"] != "exact":
        raise ValueError(f"LP-new is not exact: {answers[0]}")
    ours = min(answer["seconds"] for answer in answers)
    try:
        value, (theirs,) = peer.lp_new(peer.graph_of(instance, is_iid=True), [1e-7], MOST_SECONDS)
    except TimeoutError:
        row(name, f"{ours:.3g}", f"over {MOST_SECONDS}", "")
        return
    if abs(answers[0]["value"] - value) > 1e-6 * value:
        raise ValueError(f"probelab finds {answers[0]}, and HiGHS {value}")
    row(name, f"{ours:.3g}", f"{theirs:.3g}", f"{theirs / ours:.1f}×")


def replay(name: str, instance: Instance, folder: Path) -> None:
    """Times MSVV on one log. Both sides leave out reading, which is the time of one trial fewer."""
    types = instance["online"]
    log = random.Random(2).choices(range(len(types)), [v.pop("rate") for v in types], k=instance.pop("rounds"))
    path, arrivals = folder / "bids.json", folder / "log.txt"
    path.write_text(json.dumps(instance))
    arrivals.write_text("".join(f"{types[v]['id']}\n" for v in log))
    graph = peer.graph_of(instance)
    stars = [
        " ".join([f"{patience} {len(star)}", *(f"{u} {p} {w}" for u, p, w in star)])
        for patience, star in zip(graph.patience, graph.stars)
    ]
    given = " ".join(map(str, [graph.offline, len(stars), len(log), *graph.budgets, *stars, *log]))
    words = ("evaluate", str(path), "--arrivals", str(arrivals), "--algorithm", "msvv", "--arrival", "fixed", "--trials")
    baseline, theirs, ours = compiled("msvv", folder), [], []
    for _ in range(3):
        earned, seconds = map(float, subprocess.check_output([baseline], input=given, text=True).split())
        (_, few), (own, more) = timed(*words, "2"), timed(*words, "7")
        theirs.append(seconds)
        ours.append((more - few) / 5)
        if abs(own["value"] - earned) > 3e-3 * earned:
            raise ValueError(f"probelab finds {own['value']}, and the baseline {earned}")
    speed = f"{median(theirs) / median(ours):.1f}×"
    row(name, f"{median(ours):.3f}", f"{median(theirs):.3f}", speed, f"{peak_megabytes(*words, '2'):.0f}")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table("LP-new, i.i.d., exact, in seconds", "probelab", "HiGHS", "Speed")
        for name, make in LPS.items():
            solve(name, make(), Path(folder) / "market.json")
        table("MSVV on 1,000,000 arrivals, in seconds", "probelab", "g++ -O2", "Speed", "Peak MB, reading included")
        replay("Patience 3", adwords(1, LOG), Path(folder))
        replay("Patience 1, p = 1", adwords(1, LOG, 1.5, patience=1, sure=True), Path(folder))


if __name__ == "__main__":
    main()
