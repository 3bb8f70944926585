"""The page as a notebook's widget.

The page travels in a message when the browser asks for it, and is no part of the widget's state. So a saved notebook
never holds it.
"""

from pathlib import Path
from typing import Any

import anywidget
import traitlets
from IPython import display

from ._showing import PAGE


class PageWidget(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("widget.js").read_text(encoding="utf-8")

    fragment = traitlets.Unicode().tag(sync=True)
    height = traitlets.Unicode().tag(sync=True)
    # Cells with the same edition share one copy of the page.
    edition = traitlets.Unicode(str(PAGE.stat().st_mtime_ns)).tag(sync=True)

    def display(self) -> None:
        self.on_msg(self._send_page)
        display.display(self)  # type: ignore[no-untyped-call]

    def _send_page(self, *_: Any) -> None:
        self.send("page", buffers=[PAGE.read_bytes()])

    def __repr__(self) -> str:
        return "Run this cell to see probelab’s page."
