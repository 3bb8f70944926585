"""Shows the real page: in a notebook's cell, or else in the browser. Neither needs a network."""

import html
import sys
import tempfile
import webbrowser
from collections.abc import Callable
from pathlib import Path

from ._native import InputError
from ._settings import whole_number

PAGE = Path(__file__).with_name("probelab.html")
# The page has its usual layout from 560 pixels on.
USUAL_HEIGHT = "clamp(560px, 78vh, 720px)"
# Chromium opens no longer address.
LONGEST_LINK = 2_000_000


def is_in_notebook() -> bool:
    module = sys.modules.get("IPython")
    return module is not None and hasattr(module.get_ipython(), "kernel")


def open_in_browser(fragment: str) -> None:
    # Systems drop the fragment when they open a file, so a second page leads there.
    address = html.escape(PAGE.as_uri() + fragment)
    with tempfile.NamedTemporaryFile("w", prefix="probelab-", suffix=".html", encoding="utf-8", delete=False) as file:
        file.write(f'<!doctype html><meta http-equiv="refresh" content="0; url={address}">')
    if not webbrowser.open(Path(file.name).as_uri()):
        print(f"probelab: no browser could be started. Open {file.name} in one.", file=sys.stderr)


def show(fragment_with: Callable[..., str], height: int | None) -> None:
    """`fragment_with` makes the link, given any further keys for it."""
    if not PAGE.exists():
        raise FileNotFoundError(
            "This probelab was installed without its page. Install a released wheel, or run `make dist` in the "
            "checkout to see what is missing, and then install it again. link() works without the page."
        )
    css_height = USUAL_HEIGHT if height is None else f"{whole_number('height', height, 200, 10_000)}px"
    fragment = fragment_with(embed=is_in_notebook())
    if len(fragment) > LONGEST_LINK:
        raise InputError("This graph is too large to show from Python. Save to_json(), and open that in the page.")
    if is_in_notebook():
        from ._widget import PageWidget

        PageWidget(fragment=fragment, height=css_height).display()
    else:
        open_in_browser(fragment)
