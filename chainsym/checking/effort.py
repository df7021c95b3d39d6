"""The earlier spelling of `numerics.budget.bounded`."""

from collections.abc import Callable
from typing import TypeVar

from chainsym.numerics.budget import bounded

T = TypeVar("T")


class Effort(float):
    def __new__(cls, seconds: float, by_clock: bool = False) -> "Effort":
        return super().__new__(cls, seconds)

    def run(self, share: float, work: Callable[[], T]) -> T | None:
        return bounded(share * self, work)
