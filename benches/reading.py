"""Time and memory to read large files of each shape, and write them as CSV: python benches/reading.py"""

import json
import math
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from command import peak_megabytes, row, table

SIZES = (250_000, 1_000_000)
DEGREE = 10


def files(count: int) -> Iterator[tuple[str, str]]:
    """One graph of `count` edges in several shapes, and a full matrix of as many cells."""
    side = count // DEGREE
    edges = [(f"v{at // DEGREE}", f"u{at * 7919 % (side - 1)}", (1 + at % 99) / 100) for at in range(count)]
    neighbours = {edges[at][0]: [edge[1] for edge in edges[at : at + DEGREE]] for at in range(0, count, DEGREE)}
    rows = [f"{v},{u},{p}\n" for v, u, p in edges]
    columns = {name: dict(enumerate(cells)) for name, cells in zip(("user", "item", "p"), zip(*edges))}
    width = math.isqrt(count)
    yield "An edge list", "online,offline,p\n" + "".join(rows)
    yield "One with an id for each row", "offer_id,user_id,item_id,p\n" + "".join(f"{at},{line}" for at, line in enumerate(rows))
    yield "An adjacency list", "".join(f"{v} {' '.join(others)}\n" for v, others in neighbours.items())
    yield "A printed matrix", f"array({[[edge[2] for edge in edges[at : at + width]] for at in range(0, width * width, width)]})"
    yield "pandas' `to_json`", json.dumps(columns, separators=(",", ":"))
    yield "A JSON object of neighbours", json.dumps(neighbours)


def main() -> None:
    cells: dict[str, list[str]] = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph"
        for count in SIZES:
            for name, text in files(count):
                path.write_text(text)
                start = time.perf_counter()
                megabytes = peak_megabytes("convert", str(path), "--to", "csv")
                cells.setdefault(name, []).append(f"{time.perf_counter() - start:.2g} s, {megabytes:.0f} MB")
    table("File", *(f"{count:,} edges" for count in SIZES))
    for name, figures in cells.items():
        row(name, *figures)


if __name__ == "__main__":
    main()
