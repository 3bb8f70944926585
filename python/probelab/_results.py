"""What the engine answers, as plain objects."""

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from . import _native, _showing
from ._native import InputError

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Quantity:
    """A number that says how far it can be trusted.

    `method` is one of these.

    - "exact": `low` and `high` equal the value.
    - "bracket": the true value is proved to lie between `low` and `high`, and `value` is their middle.
    - "sampled": `value` is the mean of `trials` runs, and `low` to `high` is a 95% confidence interval.
    - "sampled range": a bracket with one end from a sample, which holds with probability 95%.
    - "unavailable": the numbers are None, and `reason` says why and what to change.
    """

    value: float | None
    method: str
    low: float | None
    high: float | None
    trials: int | None = None
    reason: str | None = None

    @classmethod
    def _from_json(cls, data: dict[str, Any]) -> Self:
        value = data.get("value")
        ends = data.get("low", value), data.get("high", value)
        return cls(value, data.get("method", "unavailable"), *ends, data.get("trials"), data.get("unavailable"))

    def __float__(self) -> float:
        if self.value is None:
            raise InputError(self.reason)
        return self.value

    def __repr__(self) -> str:
        hidden = ("low", "high") if self.method == "exact" else ()
        shown = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None and name not in hidden)
        return f"Quantity({', '.join(shown)})"


class Match(NamedTuple):
    """A matched edge. It has `earned` its weight, unless it took the last of a budget."""

    offline: str
    online: str
    earned: float


@dataclass(frozen=True)
class Run:
    """One seeded run: what it earned in all, and its matches in the order in which they were made."""

    value: float
    matching: list[Match] = field(repr=False)
    _played: _native.Played | None = field(repr=False, compare=False, default=None)

    def __reduce__(self) -> tuple[Any, ...]:
        return Run, (self.value, self.matching)

    def to_pandas(self) -> "pandas.DataFrame":
        """The matching, with the columns offline, online and earned."""
        import pandas

        return pandas.DataFrame(self.matching, columns=list(Match._fields))

    def _fragment(self, **keys: object) -> str:
        if self._played is None:
            raise InputError("A run that was pickled has no link. Play it again with the same seed.")
        return self._played.link(json.dumps(keys))

    def link(self, base: str = "") -> str:
        """A link to this run. `base` is the address of a hosted probelab, to put before the #."""
        return base + self._fragment()

    def show(self, *, height: int | None = None) -> None:
        """Steps through this run in the page. A function's probes are shown as if you had chosen them by hand."""
        _showing.show(self._fragment, height)
