"""SymPy's normal evaluation of a written formula, kept from the steps that would not end."""

import math

import sympy as sp

from chainsym.reading.formulas.limits import MOST_DIGITS, Sizes, deep_recursion, too_many_digits

# SymPy's time grows exponentially with nested abs, and steeply with the arguments of min and max.
_MOST_INNER_ABS = 4
_MOST_COMPARED = 12
_EXPANDING = (sp.re, sp.im, sp.arg, sp.binomial)  # SymPy multiplies their arguments out
_OF_COMPLEX_NUMBERS = (sp.re, sp.im, sp.arg, sp.conjugate)
CALCULUS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)
"""SymPy's answers to these need confirming, so only `numerics.calculus` works them out."""
_MOST_EXPANDED = 40
_SMALL_DENOMINATOR = 100


def evaluated(written: sp.Expr) -> sp.Expr:
    if not written.args:
        return written
    with deep_recursion():
        return _Evaluator().evaluate(written)


class _Evaluator:
    """Measures each step first, since cancelling may reveal a huge number: 9^(9^9*x/x)."""

    def __init__(self) -> None:
        self._sizes = Sizes()
        self._done: dict[int, sp.Expr] = {}

    def evaluate(self, node: sp.Expr) -> sp.Expr:
        if node.args and id(node) not in self._done:
            arguments = self._factors(node) if node.is_Mul else map(self.evaluate, node.args)
            self._done[id(node)] = self._step(node, list(arguments))
        return self._done.get(id(node), node)

    def _factors(self, node: sp.Expr) -> list[sp.Expr]:
        """All at once, or SymPy would multiply out the 2*(x + 1) in y/(2*(x + 1))."""
        if node.is_Mul:
            return [factor for argument in node.args for factor in self._factors(argument)]
        if node.is_Pow and node.exp == -1 and node.base.is_Mul and node.is_commutative:
            return [1 / factor for factor in self._factors(node.base)]
        return [self.evaluate(node)]

    def _step(self, node: sp.Expr, arguments: list[sp.Expr]) -> sp.Expr:
        if node.is_Pow:
            return self._power(*arguments)
        if node.is_Add:
            _refuse_long_denominator(arguments)
        if node.is_Relational or isinstance(node, sp.Piecewise):
            return node.func(*arguments, evaluate=False)  # SymPy refuses to compare 1/0 or i
        if not isinstance(node, sp.Function | sp.Min | sp.Max):
            return node.func(*arguments)
        unevaluated = node.func(*arguments, evaluate=False)
        self._sizes.of(unevaluated)
        if isinstance(node, sp.exp):
            return self._exponential(*arguments)
        if len(arguments) > _MOST_COMPARED:
            return unevaluated
        if isinstance(node, sp.Abs) and len(arguments[0].atoms(sp.Abs)) > _MOST_INNER_ABS:
            return unevaluated
        if isinstance(node, _OF_COMPLEX_NUMBERS) and node.free_symbols and not node.has(sp.I):
            return unevaluated  # the z of Re(z) is complex, although its symbol is real
        if unevaluated.has(*CALCULUS):
            return unevaluated  # SymPy would compute it to find its sign
        if isinstance(node, _EXPANDING) and not self._is_quick_to_expand(unevaluated):
            return unevaluated
        try:
            return node.func(*arguments)
        except ValueError:
            if isinstance(node, sp.Min | sp.Max | sp.Heaviside):
                return sp.nan  # of something that is not real
            raise

    def _is_quick_to_expand(self, call: sp.Expr) -> bool:
        if isinstance(call, sp.binomial):
            return all(part.is_Rational for part in call.args)
        exponents = (power.exp for power in call.atoms(sp.Pow) if power.exp.is_Rational)
        is_flat = not call.args[0].has(*_EXPANDING) and self._sizes.of(call).nodes < _MOST_EXPANDED
        return is_flat and all(abs(exponent) <= _MOST_COMPARED for exponent in exponents)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        self._sizes.of(sp.Pow(base, exponent, evaluate=False))
        for factor in sp.Mul.make_args(base):
            if factor.is_Pow:
                self._sizes.of(sp.Pow(factor.base, factor.exp * exponent, evaluate=False))
        coefficient, rest = base.as_coeff_Mul(rational=True)
        is_fine_root = exponent.is_Rational and exponent.q > _SMALL_DENOMINATOR
        if not (is_fine_root and coefficient.is_Rational and coefficient):
            return base**exponent
        # For 24^0.523456789 SymPy builds an integer of 10^8 digits, but not prime by prime.
        primes = sp.factorrat(abs(coefficient), limit=2**15, use_rho=False, use_pm1=False)
        powers = [sp.Integer(prime) ** (count * exponent) for prime, count in primes.items()]
        return sp.Mul(*powers, (sp.sign(coefficient) * rest) ** exponent)

    def _exponential(self, exponent: sp.Expr) -> sp.Expr:
        """SymPy turns exp(c*ln(x)) into the power x^c, which needs the same care."""
        powers, others = [], []
        for addend in sp.Add.make_args(exponent):
            coefficient, rest = addend.as_coeff_Mul(rational=True)
            if isinstance(rest, sp.log):
                powers.append(self._power(rest.args[0], coefficient))
            else:
                others.append(addend)
        return sp.Mul(*powers, sp.exp(sp.Add(*others)))


def _refuse_long_denominator(addends: list[sp.Expr]) -> None:
    denominator = 1
    for addend in addends:
        coefficient = addend.as_coeff_Mul(rational=True)[0]
        denominator = math.lcm(denominator, coefficient.q if coefficient.is_Rational else 1)
        if math.log10(denominator) > MOST_DIGITS:
            raise too_many_digits()
