"""Runs the release build of probelab on one thread."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

BINARY = os.environ.get("PROBELAB", str(Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "release/probelab"))


def probelab(*words: str) -> str:
    return subprocess.run([BINARY, *words, "--threads", "1"], check=True, capture_output=True, text=True).stdout


def probelab_json(*words: str) -> Any:
    return json.loads(probelab(*words, "--json"))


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
