"""The build backend: it puts the page into the package, and leaves the rest to maturin.

PROBELAB_PAGE names a probelab.html that is already built, or is `none` to leave the page out.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import maturin

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "python/probelab/probelab.html"

# maturin warns of any backend but its own.
os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def built_page() -> Path | None:
    """Runs `make dist`. Only show() needs the page, so a failure does not stop the installation."""
    try:
        subprocess.run(["make", "dist"], cwd=ROOT, env={**os.environ, "PROBELAB_NO_SYSTEM_PACKAGES": "1"}, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"probelab: the page could not be built, so show() will not work: {error}", file=sys.stderr)
        return None
    return ROOT / "dist/probelab.html"


def add_page_and_licence() -> None:
    shutil.copyfile(ROOT / "LICENSE", PAGE.with_name("LICENSE"))
    given = os.environ.get("PROBELAB_PAGE")
    # A relative path starts at the checkout, since pip does not say where it was run.
    page = None if given == "none" else ROOT / given if given else built_page()
    PAGE.unlink(missing_ok=True)
    if page:
        shutil.copyfile(page, PAGE)


def build_wheel(*arguments: Any, **keywords: Any) -> str:
    add_page_and_licence()
    return str(maturin.build_wheel(*arguments, **keywords))


def build_editable(*arguments: Any, **keywords: Any) -> str:
    add_page_and_licence()
    return str(maturin.build_editable(*arguments, **keywords))


def __getattr__(hook: str) -> Any:
    return getattr(maturin, hook)
