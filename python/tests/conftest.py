import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BINARY = os.environ.get("PROBELAB", ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/probelab")


@pytest.fixture
def command():
    """Runs the command line, and returns its JSON."""

    def run(*words, input=None):
        done = subprocess.run(
            [BINARY, *map(str, words), "--json"], input=input, capture_output=True, text=True, check=True
        )
        return json.loads(done.stdout)

    return run


@pytest.fixture
def root():
    return ROOT
