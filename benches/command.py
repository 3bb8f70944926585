"""Runs the release build of probelab on one thread."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

BINARY = os.environ.get("PROBELAB", str(Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "release/probelab"))


def probelab(*words: str) -> str:
    return subprocess.run([BINARY, *words, "--threads", "1"], check=True, capture_output=True, text=True).stdout


def probelab_json(*words: str) -> Any:
    return json.loads(probelab(*words, "--json"))


def timed(*words: str) -> tuple[Any, float]:
    start = time.perf_counter()
    return probelab_json(*words), time.perf_counter() - start


def peak_megabytes(*words: str) -> float:
    # A child's peak starts from its parent's, so a small interpreter stands between.
    script = "import os,sys; print(os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2].ru_maxrss)"
    output = subprocess.check_output([sys.executable, "-S", "-c", script, BINARY, *words, "--threads", "1"])
    return int(output.split()[-1]) / (1e6 if sys.platform == "darwin" else 1e3)


def compiled(algorithm: str, folder: Path) -> Path:
    """Builds the algorithm's C++ baseline, and returns its path."""
    source, baseline = Path(__file__).with_name(algorithm.replace("-", "_") + ".cpp"), folder / "baseline"
    subprocess.run(["g++", "-O2", source, "-o", baseline], check=True)
    return baseline


def generated(folder: str, flags: str) -> str:
    """Writes a seeded random instance, and returns its path."""
    path = Path(folder) / "instance.json"
    path.write_text(probelab("generate", "random", *flags.split()))
    return str(path)


def table(*cells: str) -> None:
    """Starts a Markdown table."""
    print()
    row(*cells)
    row(*("---" for _ in cells))


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)
