"""Sampling Ranking beside a plain C++ loop: python benches/sampling.py [FILE]

The graph is read unmirrored, with sure edges of weight 1 and equally likely types.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import peer
from command import generated, probelab_json, row, table

TRIALS = 40_000


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source = sys.argv[1] if len(sys.argv) > 1 else generated(folder, "--size 769 --density 0.028")
        instance = probelab_json("convert", source, "--to", "json", "--mirror", "no")
        plain = {side: [{"id": vertex["id"]} for vertex in instance[side]] for side in ("offline", "online")}
        plain["edges"] = [{"offline": edge["offline"], "online": edge["online"]} for edge in instance["edges"]]
        path, baseline = Path(folder) / "plain.json", str(Path(folder) / "baseline")
        path.write_text(json.dumps({"version": 1, **plain}))
        subprocess.run(["g++", "-O2", Path(__file__).with_name("ranking.cpp"), "-o", baseline], check=True)
        graph = peer.graph_of(plain)
        lists = "\n".join(" ".join(map(str, [len(star), *(edge[0] for edge in star)])) for star in graph.stars)
        given = f"{graph.offline} {len(graph.stars)} {TRIALS}\n{lists}"

        theirs, ours = [], []
        for _ in range(7):
            mean, seconds = map(float, subprocess.check_output([baseline], input=given, text=True).split())
            theirs.append(seconds)
            start = time.perf_counter()
            own = probelab_json("evaluate", str(path), "--algorithm", "ranking", "--arrival", "iid", "--trials", str(TRIALS))
            ours.append(time.perf_counter() - start)
            if abs(own["value"] - mean) > 1e-3 * mean:
                raise ValueError(f"probelab finds {own['value']}, and the baseline {mean}")
        table("Ranking, i.i.d., µs a trial", "probelab, reading included", "g++ -O2", "Speed")
        times = (f"{min(seconds) / TRIALS * 1e6:.1f}" for seconds in (ours, theirs))
        row(os.path.basename(source), *times, f"{min(theirs) / min(ours):.1f}×")


if __name__ == "__main__":
    main()
