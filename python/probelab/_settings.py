"""The settings of one computation, checked before they reach the engine."""

import operator
from dataclasses import dataclass
from numbers import Real
from typing import Any

from ._native import InputError


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    """`value` as an int. A float such as 1e6 is accepted if it is whole."""
    try:
        number = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, and this is {value!r}.") from None
    if not least <= number <= most:
        raise InputError(f"{name}: {value!r} does not lie between {least} and {most:,}.")
    return number


@dataclass
class Settings:
    """Each that is None keeps the default, which for an instance from a link is that link's."""

    arrival: str | None = None
    seed: int | None = None
    trials: int | None = None
    pass_fraction: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.arrival, str | None):
            raise TypeError(f'arrival must be "fixed", "random" or "iid", and this is {self.arrival!r}.')
        if not isinstance(self.pass_fraction, Real | None):
            raise TypeError(f"pass_fraction must be a number, and this is {self.pass_fraction!r}.")
        if self.seed is not None:
            self.seed = whole_number("seed", self.seed, 0, 2**53 - 1)
        if self.trials is not None:
            self.trials = whole_number("trials", self.trials, 1, 10**9)
