"""probelab's LP solver beside HiGHS: python benches/lp.py [FILE]"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import peer
from command import generated, peak_megabytes, probelab, probelab_json, row, table

WRITTEN_OUT_SECONDS = 120


def ours(path: str, bound: str, gap: float = 0) -> tuple[float, float]:
    """The value, and the least seconds of three solves."""
    answers = [probelab_json("bounds", path, "--only", bound, "--gap", str(gap), "--timing")[bound] for _ in range(3)]
    if gap == 0 and answers[0]["method"] != "exact":
        raise ValueError(f"{bound} is not exact: {answers[0]}")
    return answers[0]["value"], min(answer["seconds"] for answer in answers)


def beside(own: tuple[float, float], value: float, seconds: float, gap: float = 1e-6) -> str:
    if abs(own[0] - value) > gap * value:
        raise ValueError(f"probelab finds {own[0]}, and HiGHS {value}")
    return f"{own[1]:.3g} / {seconds:.3g} ({seconds / own[1]:.1f}×)"


def written_out(path: str, folder: str) -> str:
    target = Path(folder) / "written.lp"
    try:
        target.write_text(probelab("convert", path, "--to", "lp"))
    except subprocess.CalledProcessError:
        return "too large"
    solved = peer.lp_file(str(target), WRITTEN_OUT_SECONDS)
    return f"{solved[1]:.3g}" if solved else f"over {WRITTEN_OUT_SECONDS}"


def compare(name: str, path: str, folder: str) -> None:
    graph = peer.graph_of(probelab_json("convert", path, "--to", "json"))
    value, (rough, exact) = peer.lp_new(graph, [1e-4, 1e-7])
    row(
        name,
        beside(ours(path, "lp-new"), value, exact),
        beside(ours(path, "lp-new", 1e-4), value, rough, 1e-4),
        beside(ours(path, "lp-old"), *peer.lp_old(graph)),
        written_out(path, folder),
    )


def main() -> None:
    shapes: dict[str, str] = json.loads(Path(__file__).with_name("shapes.json").read_text())
    with tempfile.TemporaryDirectory() as folder:
        table("Seconds, probelab / HiGHS", "LP-new, exact", "LP-new, gap 1e-4", "LP-old", "HiGHS, LP-new written out")
        for name, flags in shapes.items():
            compare(name, generated(folder, flags), folder)
        for path in sys.argv[1:]:
            compare(os.path.basename(path), path, folder)
        table("Degree 10, ℓ = 3, gap 1e-4", "Seconds", "Peak MB, reading included")
        for size in (1000, 10000):
            path = generated(folder, f"--size {size} --density {10 / size} --patience 3 --weights edge")
            peak = peak_megabytes("bounds", path, "--only", "lp-new", "--gap", "1e-4")
            row(f"{size}×{size}", f"{ours(path, 'lp-new', 1e-4)[1]:.3g}", f"{peak:.0f}")


if __name__ == "__main__":
    main()
