"""The parts of an equation at which a slip may be, and the equation with parts replaced."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.trials import Sides
from chainsym.numerics.floats.translating import Scaled
from chainsym.numerics.unevaluated import with_parts
from chainsym.reading.formulas import notation

Path = tuple[int, ...]
"""The side, then the place among the arguments of each node on the way down."""

OPERATORS = (
    *(sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Subs, notation.Transform, notation.Mean),
    *(notation.Grad, notation.Div, notation.Laplacian, notation.Total, notation.Expectation),
)
_CLOSED = (
    *(notation.Quantity, notation.UnitFactor, notation.Opaque, notation.BigO, notation.Labelled),
    *(notation.RegionIntegral, notation.Differential, sp.Limit, sp.Piecewise, AppliedUndef),
)


class Site(NamedTuple):
    path: Path
    node: sp.Expr
    is_term: bool = False
    is_factor: bool = False
    is_exponent: bool = False
    is_under_operator: bool = False

    @property
    def name(self) -> str:
        return f"(site {self.path})"

    @property
    def is_name(self) -> bool:
        return isinstance(self.node, sp.Symbol | AppliedUndef)

    @property
    def is_number(self) -> bool:
        return isinstance(self.node, sp.Number | notation.Quantity)


@lru_cache(maxsize=2000)
def sites_of(sides: Sides, among: tuple[int, ...] = (0, 1)) -> list[Site]:
    return [site for n in among for site in _sites(Site((n,), sides[n]))]


def _sites(site: Site) -> Iterator[Site]:
    node = site.node
    # A minus sign and a fraction bar are a −1 that nobody typed.
    if isinstance(node, sp.Expr) and node not in (sp.S.NegativeOne, sp.S.Zero, sp.oo, -sp.oo):
        yield site
    if not isinstance(node, _CLOSED):
        is_operator = isinstance(node, OPERATORS)
        is_below = node.is_Pow and node.exp is sp.S.NegativeOne
        for n, part in enumerate(node.args[:1] if is_operator else node.args):
            yield from _sites(
                Site(
                    (*site.path, n),
                    part,
                    is_term=bool(node.is_Add),
                    is_factor=bool(node.is_Mul or (is_below and not part.is_Add)),
                    is_exponent=bool(node.is_Pow and n),
                    is_under_operator=site.is_under_operator or is_operator,
                )
            )


@lru_cache(maxsize=500)
def with_multipliers(sides: Sides, among: tuple[int, ...]) -> Sides:
    """Each site times an unknown of its name."""
    names = {site.path: site.name for site in sites_of(sides, among)}
    return _rebuilt(sides, names, lambda path, node: Scaled(node, names[path]))


def replaced(sides: Sides, put: Mapping[Path, sp.Expr]) -> Sides:
    return _rebuilt(sides, put, lambda path, _: put[path])


def _rebuilt(
    sides: Sides, paths: Mapping[Path, object], new: Callable[[Path, sp.Expr], sp.Expr]
) -> Sides:
    above = {path[:n] for path in paths for n in range(1, len(path))}

    def rebuilt(path: Path, node: sp.Expr) -> sp.Expr:
        if path in above:
            node = with_parts(node, [rebuilt((*path, n), part) for n, part in enumerate(node.args)])
        return new(path, node) if path in paths else node

    return rebuilt((0,), sides[0]), rebuilt((1,), sides[1])
