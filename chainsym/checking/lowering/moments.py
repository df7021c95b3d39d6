"""Expectations, variances and covariances, written in the moments of the random variables."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from chainsym.checking.lowering.claims import Claim, Lowered
from chainsym.checking.lowering.held_constant import constancy
from chainsym.checking.lowering.names import NAMED, is_array, names_in
from chainsym.numerics.factors import expanded
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.formulas import name_of
from chainsym.reading.formulas.notation import Covariance, Expectation, Variance

STATISTICS = (Expectation, Variance, Covariance)
_FIXED = frozenset(("a", "b", "c", "mu", "sigma"))
_FIXED_BESIDE_OTHERS = frozenset((*"dijkmnpt", "alpha", "beta", "lambda", "theta"))


def in_moments(claim: Claim, role: Lowered) -> Iterator[tuple[Claim, Lowered]]:
    """For any random variables, which proves; then for independent ones, which refute."""
    inside = sp.Tuple(*claim.trees.atoms(*STATISTICS))
    if not inside or any(map(is_array, inside.atoms(*NAMED))):
        yield claim, role.unrefuting("moments of arrays are not worked out") if inside else role
        return
    general = _Moments(claim, are_independent=False)
    defined = {left.name for left, _ in claim.equations if left.is_Symbol}
    if constants := sorted(names_in(inside) - general.random - general.bound - defined):
        role = replace(role, notes=(*role.notes, f"It is taken that {constancy(constants)}."))
    lowered = general.lowered()
    if doubt := general.doubt(lowered):
        yield lowered, role.unrefuting(doubt)
    elif not _has_mixed(lowered.sides) or _has_mixed(sp.Tuple(*lowered.equations)):
        yield lowered, role
    else:
        role = replace(role, doubt="it holds for independent random variables, but not for all")
        yield lowered, replace(role, refutes=False)
        yield _Moments(claim, are_independent=True).lowered(), replace(role, proves=False)


class _Moments:
    def __init__(self, claim: Claim, *, are_independent: bool) -> None:
        self._are_independent = are_independent
        self.bound = {str(v) for total in claim.trees.atoms(sp.Sum) for v in total.variables}
        names = names_in(sp.Tuple(*claim.trees.atoms(*STATISTICS)))
        self.random = set(filter(_is_random_name, names)) or names - _FIXED
        self._definitions: dict[sp.Expr, sp.Expr] = {}
        for name, body in claim.equations * len(claim.equations):  # each may bring in another
            varying = set(filter(_is_random_name, names_in(body)))
            if name.is_Symbol and name.name in names and not body.has(name, *STATISTICS):
                self._definitions[name] = body
                names, self.random = names | names_in(body), self.random | varying
        self._claim = replace(claim, given=(*claim.given, *self._by_convention(claim)))

    def lowered(self) -> Claim:
        given = (t for t in self._claim.given if self._definitions.get(t[0]) != t[2])
        claim = replace(self._claim, given=tuple(given)).changed(self._defined).changed(self._of)
        squares = (m.args[0] for m in claim.trees.atoms(Expectation) if m.args[0].is_Pow)
        spreads = [
            (Expectation(square), ">=", Expectation(square.base) ** 2)
            for square in sorted(squares, key=str)
            if square.exp == 2
        ]
        return replace(claim, given=(*claim.given, *spreads))

    def doubt(self, lowered: Claim) -> str:
        """Why the moments are not free to take the values of a counterexample."""
        moments = lowered.trees.atoms(Expectation)
        is_low = all(
            m.args[0].is_polynomial() and not m.has(sp.Function) and sp.total_degree(m.args[0]) <= 2
            for m in moments
        )
        is_family = len({name_of(name).letter for name in self.random}) < len(self.random)
        if lowered.operator != "==" or not is_low or is_family:
            return "it was not shown for every distribution"
        sides, given = (
            names_in(put_in(tree, dict.fromkeys(moments, sp.S.One)))
            for tree in (lowered.sides, sp.Tuple(*(t[::2] for t in lowered.given)))
        )
        operands = sp.Tuple(*self._claim.trees.atoms(*STATISTICS), *self._definitions.values())
        strangers = sorted(sides - given - names_in(operands) | (sides | given) & self.random)
        if (
            strangers
            or (moments and self._is_particular(lowered))
            or self._ties_spread_to_mean(lowered)
        ):
            return "it may hold for the distribution that is meant"
        return ""

    def _is_particular(self, lowered: Claim) -> bool:
        """As E[XY] = 0 and Var X = E[X] are, where nothing is given."""
        sides = self._claim.sides
        ours = [new for old, new in zip(sides, lowered.sides, strict=True) if old.has(*STATISTICS)]
        kinds = {(s.func, *sorted(names_in(s) & self.random)) for s in sides}
        is_unlike = len(kinds) > 1 and all(isinstance(s, STATISTICS) for s in sides)
        return not self._claim.equations and 0 not in ours and (len(ours) < 2 or is_unlike)

    def _ties_spread_to_mean(self, lowered: Claim) -> bool:
        """As Var X = E[X]² does, which names a family of distributions. E[X²] = E[X]² does not."""
        operands = (s.args[0].as_base_exp()[0] for s in self._claim.sides.atoms(*STATISTICS))
        squares = [m for m in lowered.sides.atoms(Expectation) if m.args[0].is_Pow]
        if len(squares) != 1 or lowered.stated.has(*squares) or any(o.args for o in operands):
            return False
        value = Expectation(squares[0].args[0].base) ** 2 + (spread := sp.Dummy())
        gap = expanded(worked_out(put_in(lowered.left - lowered.right, {squares[0]: value})))
        return gap.is_Add and gap.has(spread)

    def _by_convention(self, claim: Claim) -> Iterator[tuple[sp.Expr, str, sp.Expr]]:
        """μ and σ are the mean and the standard deviation, unless a formula speaks of them."""
        worded = (e for e in claim.equations if e[1].free_symbols or not e[0].is_Symbol)
        others = (e for e in worded if e[0] not in self._definitions)
        symbols = claim.trees.free_symbols - {*self._definitions} - sp.Tuple(*others).free_symbols
        undefined = claim.trees.free_symbols - {*self._definitions}
        variables = {s.name: s for s in undefined if s.name in self.random}
        for symbol in sorted(symbols, key=str):
            name = name_of(symbol)
            of = name.subscript or (min(variables) if len(variables) == 1 else "")
            if of in variables and name.stem == "mu":
                yield symbol, "==", Expectation(variables[of])
            elif of in variables and name.stem == "sigma":
                yield symbol, "==", sp.sqrt(Variance(variables[of]))

    def _defined(self, tree: sp.Expr) -> sp.Expr:
        for _ in self._definitions:
            tree = put_in(tree, self._definitions)
        return tree

    def _of(self, node: sp.Expr) -> sp.Expr:
        if not node.has(*STATISTICS):
            return node
        parts = list(map(self._of, node.args))
        if isinstance(node, Expectation):
            return self._mean(parts[0])
        if isinstance(node, Variance | Covariance):
            one, other = parts[0], parts[-1]
            return self._mean(one * other) - self._mean(one) * self._mean(other)
        return put_in(node, dict(zip(node.args, parts, strict=True)))

    def _mean(self, operand: sp.Expr) -> sp.Expr:
        total = sp.S.Zero
        for term in sp.Add.make_args(expanded(worked_out(operand))):
            random, fixed = sp.sift(sp.Mul.make_args(term), self._varies, binary=True)
            if len(random) == 1 and isinstance(random[0], sp.Sum) and not random[0].has(sp.oo):
                moments = [sp.Sum(self._mean(random[0].function), *random[0].limits)]
            else:
                apart = random if self._are_independent or not random else [sp.Mul(*random)]
                moments = list(map(Expectation, apart))
            total += sp.Mul(*fixed, *moments)
        return total

    def _varies(self, node: sp.Basic) -> bool:
        if isinstance(node, NAMED) and node.name in self.random:
            return True
        return not isinstance(node, Expectation) and any(map(self._varies, node.args))


def _is_random_name(name: str) -> bool:
    """To take a constant for random proves less, so only the usual letters are not."""
    return name_of(name).stem not in _FIXED | _FIXED_BESIDE_OTHERS


def _has_mixed(tree: sp.Basic) -> bool:
    return any(moment.args[0].is_Mul for moment in tree.atoms(Expectation))
