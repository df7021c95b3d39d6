"""Linear least squares in exact arithmetic, so that conditioning costs no digits."""

import math
import numbers
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from operator import mul
from typing import Any, Self

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from chainsym.errors import InputError


@dataclass(frozen=True)
class ExactVector:
    """Rationals over one denominator: sums of products then need only integers."""

    numerators: Sequence[int]
    denominator: int = 1

    @classmethod
    def of(cls, values: Iterable[Any]) -> Self:
        """From integers, rationals and decimals. A float stands for the decimal that it prints."""
        ratios = [_ratio(value) for value in values]
        common = math.lcm(*{below for _, below in ratios})
        return cls([above * (common // below) for above, below in ratios], common)

    @classmethod
    def of_floats(cls, values: NDArray[np.float64]) -> Self:
        """Like `of`, and far faster for an array of measured decimals."""
        largest = np.abs(values).max(initial=0)
        # Up to 15 digits, only one decimal rounds to a given float.
        for scale in (10**places for places in range(16) if largest < 10 ** (15 - places)):
            whole = np.rint(values * scale)
            if (whole / scale == values).all():
                return cls(whole.astype(np.int64).tolist(), scale)
        return cls.of(values.tolist())

    def __len__(self) -> int:
        return len(self.numerators)

    def __mul__(self, other: "ExactVector") -> "ExactVector":
        products = list(map(mul, self.numerators, other.numerators))
        return ExactVector(products, self.denominator * other.denominator)

    def plus(self, factor: sp.Rational, other: "ExactVector") -> "ExactVector":
        """This vector plus `factor` times `other`."""
        common = math.lcm(self.denominator, factor.q * other.denominator)
        mine = common // self.denominator
        theirs = factor.p * (common // (factor.q * other.denominator))
        pairs = zip(self.numerators, other.numerators, strict=True)
        return ExactVector([a * mine + b * theirs for a, b in pairs], common)

    def dot(self, other: "ExactVector") -> sp.Rational:
        products = sum(map(mul, self.numerators, other.numerators))
        return sp.Rational(products, self.denominator * other.denominator)

    def total(self) -> sp.Rational:
        return sp.Rational(sum(self.numerators), self.denominator)

    def scatter(self) -> sp.Rational:
        """The sum of squared distances from the mean."""
        return self.dot(self) - self.total() ** 2 / len(self)

    def floats(self) -> list[float]:
        return [above / self.denominator for above in self.numerators]


def _ratio(value: Any) -> tuple[int, int]:
    if isinstance(value, float):
        value = Decimal(float.__repr__(value))
    if isinstance(value, Decimal) and value.is_finite():
        return value.as_integer_ratio()
    if isinstance(value, numbers.Rational):
        return int(value.numerator), int(value.denominator)
    raise InputError(f"Least squares needs finite rational numbers, not {value!r}.")


class Undetermined(InputError):
    """The data leave some combination of the coefficients free."""


class LeastSquares:
    """The coefficients that bring a sum of `columns` nearest to `observations`."""

    def __init__(self, columns: Sequence[ExactVector], observations: ExactVector) -> None:
        self._columns, self._observations = columns, observations
        size = len(columns)
        gram = sp.zeros(size)
        for i in range(size):
            for j in range(i + 1):
                gram[i, j] = gram[j, i] = columns[i].dot(columns[j])
        rank = gram.to_DM(domain=sp.QQ).rank()
        if rank < size:
            raise Undetermined(
                f"The data determine only {rank} independent combinations of the {size} "
                "coefficients."
            )
        self._inverse = sp.ImmutableMatrix(gram.to_DM(domain=sp.QQ).inv().to_Matrix())
        moments = sp.Matrix([column.dot(observations) for column in columns])
        solution = self._inverse * moments
        self.coefficients: tuple[sp.Rational, ...] = tuple(solution)
        self.degrees_of_freedom = len(observations) - size
        self.residual_sum_of_squares = observations.dot(observations) - moments.dot(solution)

    @cached_property
    def residual_vector(self) -> ExactVector:
        """Observed minus fitted."""
        left = self._observations
        for coefficient, column in zip(self.coefficients, self._columns, strict=True):
            left = left.plus(-coefficient, column)
        return left

    @cached_property
    def residuals(self) -> tuple[sp.Rational, ...]:
        """Observed minus fitted."""
        vector = self.residual_vector
        return tuple(sp.Rational(above, vector.denominator) for above in vector.numerators)

    @cached_property
    def has_intercept(self) -> bool:
        """Whether the model can represent a constant."""
        totals = sp.Matrix([column.total() for column in self._columns])
        return bool(totals.dot(self._inverse * totals) == len(self._observations))

    @property
    def r2(self) -> sp.Rational:
        """Measured from the mean, or from zero for a model without an intercept."""
        observed = self._observations
        spread = observed.scatter() if self.has_intercept else observed.dot(observed)
        if spread == 0:
            raise InputError("R² is undefined: all observations are equal.")
        return 1 - self.residual_sum_of_squares / spread

    @property
    def r2_adjusted(self) -> sp.Rational:
        return 1 - (1 - self.r2) * (len(self._observations) - self.has_intercept) / self._spare()

    @property
    def variance(self) -> sp.Rational:
        """The estimated variance of one observation."""
        return self.residual_sum_of_squares / self._spare()

    @property
    def covariance(self) -> sp.ImmutableMatrix:
        return self.variance * self._inverse

    def intervals(self, level: float = 0.95) -> tuple[tuple[float, float], ...]:
        """Student's interval of each coefficient, for independent errors of equal variance."""
        from scipy.special import stdtrit

        if not 0 < level < 1:
            raise InputError(f"A confidence level lies between 0 and 1, such as 0.95, not {level}.")
        student = -float(stdtrit(self._spare(), (1 - level) / 2))
        halves = (
            student * float(sp.sqrt(spread.evalf(20))) for spread in self.covariance.diagonal()
        )
        pairs = zip(map(float, self.coefficients), halves, strict=True)
        return tuple((centre - half, centre + half) for centre, half in pairs)

    def _spare(self) -> int:
        if not self.degrees_of_freedom:
            raise InputError("With as many coefficients as points, the scatter is unknown.")
        return self.degrees_of_freedom


def least_squares(
    design_rows: Iterable[Iterable[Any]], observations: Iterable[Any]
) -> LeastSquares:
    """Fit `observations` by the columns of a design matrix, given row by row.

    >>> least_squares([[1, 0], [1, 1], [1, 2]], [0.1, 1.1, 2.4]).coefficients
    (1/20, 23/20)
    """
    rows, observed = [tuple(row) for row in design_rows], ExactVector.of(observations)
    if len(rows) != len(observed):
        raise InputError(f"There are {len(rows)} design rows for {len(observed)} observations.")
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise InputError("The design matrix needs rows of one length, with at least one entry.")
    return LeastSquares([ExactVector.of(column) for column in zip(*rows, strict=True)], observed)
