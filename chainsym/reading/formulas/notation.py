"""Nodes for the notation that SymPy has none for. They stand for it, and compute nothing."""

import re
from fractions import Fraction
from typing import Any, ClassVar

import sympy as sp
from sympy.core.symbol import Str

from chainsym.reading.formulas.typesetting import harmless_latex, name_in_latex

_ONE_NAME = re.compile(r"(?:\\mathrm\{d\} )?(?:\\[A-Za-z]+\{)*\\?[A-Za-z]+\}*(?:_\{[^{}]*\})?'*")


class Notation(sp.Expr):
    """A node that SymPy treats as one unknown value. Text among its arguments becomes a Str."""

    is_commutative = True
    spelling: ClassVar[str]
    """In plain text, with {0}, {1} for the arguments."""
    typeset: ClassVar[str]
    """In LaTeX, with #0, #1 for the arguments."""
    spares_brackets: ClassVar[bool] = True
    """Whether LaTeX needs none around one name."""

    def __new__(cls, *arguments: Any) -> "Notation":
        parts = (Str(part) if isinstance(part, str) else sp.sympify(part) for part in arguments)
        node: Notation = sp.Expr.__new__(cls, *parts)
        return node

    @property
    def is_number(self) -> bool:
        return False

    @classmethod
    def in_latex(cls, *arguments: str) -> str:
        def filled(slot: re.Match[str]) -> str:
            argument = arguments[int(slot[1] or slot[2])]
            is_bare = slot[2] or (cls.spares_brackets and _ONE_NAME.fullmatch(argument))
            return f" {argument} " if is_bare else rf"\left({argument}\right)"

        return " ".join(re.sub(r"\\left\(#(.)\\right\)|#(.)", filled, cls.typeset).split())

    def _sympystr(self, printer: Any) -> str:
        return self.spelling.format(*map(printer._print, self.args))

    def _latex(self, printer: Any) -> str:
        return self.in_latex(*map(printer._print, self.args))


class Opaque(Notation):
    """Opaque("p(x|y)", x, y): a thing that is not understood, with the names that stand in it.

    It equals itself. It is no free quantity, so it is never the ground of a refutation.
    """

    @property
    def text(self) -> str:
        """In LaTeX, in one spelling."""
        return str(self.args[0].name)

    def _sympystr(self, printer: Any) -> str:
        return self.text

    def _latex(self, printer: Any) -> str:
        return harmless_latex(self.text)


class OpaqueCall(Opaque):
    """OpaqueCall("sinc", 2*x): a function that is not known here, with its arguments."""

    def _sympystr(self, printer: Any) -> str:
        return f"{self.text}({', '.join(map(printer._print, self.args[1:]))})"

    def _latex(self, printer: Any) -> str:
        arguments = ", ".join(map(printer._print, self.args[1:]))
        return rf"{name_in_latex(self.text)}\left({arguments}\right)"


class OpaqueArray(Opaque):
    """One that is no number, such as a ket. It keeps its place in a product."""

    is_commutative = False


class OpaqueArrayCall(OpaqueArray, OpaqueCall):
    """Such a function of a matrix, which may be a matrix too."""


class Quantity(Notation):
    """Quantity("10.0", "kN"): a number as it was printed, without its sign. The unit may be ""."""

    is_real = True

    @property
    def digits(self) -> str:
        """In one spelling, with a decimal point and no thousands marks: "5.70e-5"."""
        return str(self.args[0].name)

    @property
    def unit(self) -> str:
        """As `read_unit` takes it."""
        return str(self.args[1].name)

    @property
    def value(self) -> sp.Rational:
        """The exact value of the digits, in that unit."""
        return sp.Rational(*Fraction(self.digits).as_integer_ratio())

    @property
    def text(self) -> str:
        """As `read_number` takes it."""
        return f"{self.digits} {self.unit}".strip()

    def _sympystr(self, printer: Any) -> str:
        return f'({self.digits} "{self.unit}")' if self.unit else self.digits

    def _latex(self, printer: Any) -> str:
        digits = re.sub(r"e\+?(.*)", r" \\cdot 10^{\1}", self.digits)
        return rf"{digits}\,{unit_in_latex(self.unit)}" if self.unit else digits


class UnitFactor(Notation):
    """UnitFactor("m/s"): a unit after something other than one number, as in \\sqrt{2}\\,m/s."""

    is_positive = True
    spelling = '"{0}"'

    @property
    def unit(self) -> str:
        return str(self.args[0].name)

    def _latex(self, printer: Any) -> str:
        return unit_in_latex(self.unit)


def unit_in_latex(unit: str) -> str:
    parts = re.findall(
        r"\^\(?([-+0-9./]*[0-9])\)?|([*·])|([^*·^]+)", re.sub("[%_]", r"\\\g<0>", unit)
    )
    return "".join(
        f"^{{{power}}}" if power else r"{\cdot}" if times else rf"\text{{{name}}}"
        for power, times, name in parts
    )


class PlusMinus(Notation):
    """The sign ±, as a factor that is 1 or -1 throughout a statement. ∓ is its negative."""

    is_real = True
    is_nonzero = True
    spelling, typeset = "(±1)", r"\left(\pm 1\right)"


class Omitted(Notation):
    """The dots that stand for terms of a sum, or factors of a product, that are left out."""

    spelling, typeset = "…", r"\ldots"


class BigO(Notation):
    """BigO(x**3): terms of this order. Unlike SymPy's Order it absorbs nothing."""

    spelling, typeset = "O({0})", r"\mathcal{O}\left(#0\right)"
    spares_brackets = False


class Differential(Notation):
    """Differential(x): a dx that belongs to no derivative or integral, as in dW = F dx."""

    is_real = True
    spelling, typeset = "differential({0})", r"\mathrm{d}\left(#0\right)"


class Partial(sp.Derivative):
    """A derivative printed with ∂: the other arguments of a function are held fixed."""


class MaterialDerivative(Notation):
    """MaterialDerivative(f, t): Df/Dt, or df/dt beside ∂f/∂t: along a path that is not given."""

    spelling = "material_diff({0}, {1})"
    typeset = r"\frac{\mathrm{D}}{\mathrm{D} #1}\left(#0\right)"


class Mean(Notation):
    """Mean(f): an average, printed ⟨f⟩ or with a bar over more than a name. It is linear."""

    spelling, typeset = "mean({0})", r"\left\langle #0 \right\rangle"


class Total(Notation):
    """Total(f): a sum whose range is not given, as in ΣF = ma. It is linear."""

    spelling, typeset = "sum({0})", r"\sum\left(#0\right)"


class Expectation(Notation):
    """Expectation(X): E[X], however it is bracketed."""

    spelling, typeset = "expectation({0})", r"\mathbb{E}\left[#0\right]"


class Variance(Notation):
    """Variance(X)."""

    spelling, typeset = "variance({0})", r"\operatorname{Var}\left[#0\right]"


class Covariance(Notation):
    """Covariance(X, Y)."""

    spelling, typeset = "covariance({0}, {1})", r"\operatorname{Cov}\left[#0, #1\right]"


class Kronecker(Notation):
    """Kronecker(i, j): δ_ij. An index that is repeated beside it may be summed over."""

    spelling, typeset = "kronecker({0}, {1})", r"\delta_{#0, #1}"


class Transform(Notation):
    """Transform(f, old, new): of f as a function of the symbol `old`, taken at `new`."""

    @property
    def free_symbols(self) -> set[sp.Basic]:
        operand, old, new = self.args
        return set(operand.free_symbols - {old} | new.free_symbols)


class Laplace(Transform):
    """Laplace(f, t, s)."""

    spelling, typeset = "laplace({0}, {1}, {2})", r"\mathcal{L}\left\{#0\right\}(#2)"


class InverseLaplace(Transform):
    """InverseLaplace(F, s, t)."""

    spelling = "inverse_laplace({0}, {1}, {2})"
    typeset = r"\mathcal{L}^{-1}\left\{#0\right\}(#2)"


class Fourier(Transform):
    """Fourier(f, t, ω). The notation does not say where the factors of 2π stand."""

    spelling, typeset = "fourier({0}, {1}, {2})", r"\mathcal{F}\left\{#0\right\}(#2)"


class InverseFourier(Transform):
    """InverseFourier(F, ω, t)."""

    spelling = "inverse_fourier({0}, {1}, {2})"
    typeset = r"\mathcal{F}^{-1}\left\{#0\right\}(#2)"


class RegionIntegral(Notation):
    """RegionIntegral(f*Differential(V), "V"): over a named region. "∮" starts a closed one."""

    spelling = 'integrate({0}, "{1}")'

    def _latex(self, printer: Any) -> str:
        region = self.args[1].name
        sign = r"\oint" if region.startswith("∮") else r"\int"
        return rf"{sign}_{{{region.lstrip('∮')}}} {printer._print(self.args[0])}"


class Labelled(Notation):
    """Labelled(f, "max"): a group with a subscript, as (F/A)_max. It need not equal f."""

    spelling, typeset = "({0})_({1})", r"\left(#0\right)_{#1}"
    spares_brackets = False

    @property
    def is_commutative(self) -> bool:  # type: ignore[override]
        return bool(self.args[0].is_commutative)


class Dot(Notation):
    """Dot(a, b): the scalar product of two vectors."""

    spelling, typeset = "dot({0}, {1})", r"\left(#0\right) \cdot \left(#1\right)"


class Cross(Notation):
    """Cross(a, b): the vector product."""

    spelling, typeset = "cross({0}, {1})", r"\left(#0\right) \times \left(#1\right)"


class Outer(Notation):
    """Outer(a, b): the dyad of two vectors that stand side by side."""

    is_commutative = False
    spelling, typeset = "outer({0}, {1})", r"\left(#0\right) \otimes \left(#1\right)"


class Norm(Notation):
    """Norm(a): the length of a vector, or the norm of a matrix."""

    is_nonnegative = True
    spelling, typeset = "norm({0})", r"\left\| #0 \right\|"


class Grad(Notation):
    """Grad(f). Here and in the other operators with ∇, any name inside may vary in space."""

    spelling, typeset = "grad({0})", r"\nabla\left(#0\right)"


class Div(Notation):
    """Div(a): the divergence."""

    spelling, typeset = "div({0})", r"\nabla \cdot \left(#0\right)"


class Curl(Notation):
    """Curl(a)."""

    spelling, typeset = "curl({0})", r"\nabla \times \left(#0\right)"


class Laplacian(Notation):
    """Laplacian(f): ∇²f, of a scalar or a vector."""

    spelling, typeset = "laplacian({0})", r"\nabla^{2}\left(#0\right)"


class Advection(Notation):
    """Advection(u, f): (u·∇)f, of a scalar or a vector."""

    spelling = "advection({0}, {1})"
    typeset = r"\left(\left(#0\right) \cdot \nabla\right)\left(#1\right)"


class ExplicitMatrix(Notation):
    """ExplicitMatrix(Tuple(a, b), Tuple(c, d)), by rows. It does not commute.

    A symbolic matrix is a Symbol, or an undefined function, with commutative=False. So a product
    of matrices is a Mul that keeps its order, and an inverse is a Pow with the exponent -1.
    """

    is_commutative = False

    @property
    def rows(self) -> list[list[sp.Expr]]:
        return [list(row) for row in self.args]

    def _sympystr(self, printer: Any) -> str:
        rows = (", ".join(map(printer._print, row)) for row in self.args)
        return f"[[{'], ['.join(rows)}]]"

    def _latex(self, printer: Any) -> str:
        rows = r" \\ ".join(" & ".join(map(printer._print, row)) for row in self.args)
        return rf"\begin{{bmatrix}} {rows} \end{{bmatrix}}"


class Transposed(Notation):
    """Transposed(A)."""

    is_commutative = False
    spelling, typeset = "transpose({0})", r"\left(#0\right)^{\mathsf{T}}"


class Det(Notation):
    """Det(A): the determinant."""

    spelling, typeset = "det({0})", r"\det\left(#0\right)"


class Trace(Notation):
    """Trace(A)."""

    spelling, typeset = "trace({0})", r"\operatorname{trace}\left(#0\right)"
