"""Calculus, functions, quantities, vectors and matrices: what each spelling is read as."""

import pickle

import pytest
import sympy as sp
from sympy import Derivative, I, Integral, Limit, Subs, Sum, cos, exp, oo, pi, sin

from chainsym.declaring.symbols import Symbol
from chainsym.errors import InputError
from chainsym.reading.formulas import (
    Advection,
    BigO,
    Cross,
    Curl,
    Det,
    Differential,
    Div,
    Dot,
    ExplicitMatrix,
    Grad,
    Labelled,
    Laplacian,
    MaterialDerivative,
    Mean,
    Norm,
    Omitted,
    Partial,
    PlusMinus,
    Quantity,
    RegionIntegral,
    Total,
    Transposed,
    UnitFactor,
    derivative_behind,
    kind_of,
    read_formula,
    read_relations,
    reconcile,
    write_formula,
)

a, b, c, d, k, m, n, p, r, t, x, y, z = sp.symbols("a b c d k m n p r t x y z", real=True)
F, L, V, omega, rho = sp.symbols("F L V omega rho", real=True)
va, vb, vc, u = sp.symbols("avec bvec cvec ubm", real=True)
A, B = sp.symbols("A B", commutative=False)


def named(name):
    return sp.Symbol(name, real=True)


def of(name, *arguments):
    return sp.Function(name, real=True)(*arguments)


def matrix(*rows):
    return ExplicitMatrix(*(sp.Tuple(*row) for row in rows))


# Each value with its spellings. Text with a backslash or a brace is LaTeX.
READINGS = [
    (Derivative(x**3, x), [r"\frac{d}{dx}x^3", r"\dv{x}(x^3)", "diff(x^3, x)", "d/dx(x^3)"]),
    (r * Derivative(of("phi", x), x), ["r dφ/dx", r"r\,d\varphi/dx", r"\frac{r\,d\phi}{dx}"]),
    (
        Derivative(of("x", t), (t, 2)) + of("x", t),
        [r"\frac{\mathrm{d}^2x}{\mathrm{d}t^2} + x", "d²x/dt² + x", r"\dv[2]{x}{t} + x(t)"],
    ),
    (
        Partial(of("u", x, y), x, y),
        [r"\frac{\partial^2 u}{\partial x\,\partial y}", r"\partial_{xy}u", r"\pdv{u}{x}{y}"],
    ),
    (MaterialDerivative(of("rho", t), t), [r"\frac{D\rho}{Dt}"]),
    (Derivative(x**2, x), ["(x^2)'"]),
    (
        Integral(x**2, (x, 0, L)),
        [r"\int_0^L x^2\,dx", r"\int\limits^L_0 \dd{x} x^2", "integrate(x^2,x,0,L)", "∫_0^L x² dx"],
    ),
    (Integral(1 / x, x) + 1, [r"\int\frac{dx}{x} + 1", r"\int dx/x + 1", "Integral(1/x, x) + 1"]),
    (Integral(x + 1, (x, 0, oo)), [r"\int_0^\infty x + 1\,\mathrm{d}x"]),
    (
        Integral(x * y, (y, 0, x), (x, 0, 1)),
        [r"\int_0^1\int_0^x xy\,dy\,dx", r"\int_0^1 dx\int_0^x dy\,xy"],
    ),
    (RegionIntegral(rho * Differential(V), "V"), [r"\int_V \rho\,dV"]),
    (
        Subs(x**3, x, L) - Subs(x**3, x, 0),
        [r"\left[x^3\right]_0^L", r"\left.x^3\right|_0^L", r"x^3\Big|^L_0", r"\eval{x^3}_0^L"],
    ),
    (Subs(Derivative(of("y", x), x), x, 0), [r"\left.\frac{dy}{dx}\right|_{x=0}"]),
    (Labelled(Partial(of("p", t), t), "V"), [r"\left(\frac{\partial p}{\partial t}\right)_V"]),
    (Sum(k**2, (k, 1, n)) + 1, [r"\sum_{k=1}^n k^2 + 1", "sum(k^2, k, 1, n) + 1"]),
    (Sum(of("x_", k + 1), (k, 1, n)), [r"\sum_{k=1}^{n} x_{k+1}"]),
    (sp.Product(k, (k, 1, n)), [r"\prod_{k=1}^n k", "∏_(k=1)^n k"]),
    (Total(m * x) / Total(m), [r"\frac{\sum mx}{\sum m}", r"\Sigma m x/\Sigma m"]),
    (Limit(sin(x) / x, x, 0, "+-"), [r"\lim_{x\to0}\frac{\sin x}{x}", "limit(sin(x)/x, x, 0)"]),
    (Limit(1 / x, x, 0, "-"), [r"\lim_{x\to 0^-} 1/x", "Limit(1/x, x, 0, dir='-')"]),
    (1 + x + Omitted(), [r"1 + x + \ldots", "1 + x + …", "1 + x + ..."]),
    (x + BigO(x**3), [r"x + \mathcal{O}(x^3)", "x + O(x^3)", r"x + \order{x^3}"]),
    (a + PlusMinus() * b, [r"a \pm b", "a ± b", "a +- b", "a +/- b"]),
    (a - PlusMinus() * b, [r"a \mp b"]),
    (a - b, ["a+-b", "a + -b", r"a{-}b"]),
    (of("f", x + 1) - of("f", x), ["f(x + 1) - f(x)"]),
    (of("xdot", 0) * t, [r"\dot x(0)\,t"]),
    (of("x", t) ** 2, ["x(t)^2", r"x^2\left(t\right)"]),
    (of("g", x + c * t), ["g(x + c*t)"]),
    (k * (x + 1), ["k(x+1)"]),
    (sp.Rational(981, 100) * m, ["m(9.81)"]),
    (3, ["0.5(2)(3)"]),
    (exp(I * x), ["e^{ix}", r"\mathrm{e}^{\mathrm{j}x}", "exp(I*x)", r"1\angle x"]),
    (exp(-2 * I * pi * t), [r"e^{-j2\pi t}"]),
    (1 / (I * omega * c), [r"\frac{1}{j\omega c}"]),
    (named("i") * omega, [r"i\omega"]),
    (a + I * b, [r"a + b\,j"]),
    (a - I * b, [r"\overline{a + ib}", "conjugate(a + i*b)", "(a + ib)^{*}"]),
    (sp.gamma(n + 1), [r"\Gamma(n+1)", "gamma(n + 1)"]),
    (sp.factorial(n) * sp.binomial(n, k), [r"n!\binom{n}{k}", r"n!{n \choose k}"]),
    (sp.besselj(0, k * r) + sp.erf(x), [r"J_0(kr) + \operatorname{erf} x"]),
    (sp.atan(x) + sp.floor(x), [r"\tan^{-1} x + \lfloor x\rfloor"]),
    (
        sp.Piecewise((x, x >= 0), (-x, True)),
        [
            r"\begin{cases} x & \text{if } x \ge 0 \\ -x & \text{otherwise} \end{cases}",
            r"\left\{\begin{array}{ll} x, & \text{für $x\geq0$,}\\ -x, & \text{sonst}.\end{array}"
            r"\right.",
            "Piecewise((x, x >= 0), (-x, True))",
        ],
    ),
    (
        Det(matrix([a, 1], [2, b])),
        [
            r"\begin{vmatrix} a & 1 \\ 2 & b \end{vmatrix}",
            "det([[a,1],[2,b]])",
            r"det \mqty[a&1\\2&b]",
            r"\mdet{a&1\\2&b}",
        ],
    ),
    (
        matrix([1, a], [0, 1]) ** -1,
        [r"\begin{pmatrix} 1 & a \\ 0 & 1 \\ \end{pmatrix}^{-1}", "inv(Matrix([[1, a], [0, 1]]))"],
    ),
    (Cross(va, Cross(vb, vc)), [r"\vec a\times(\vec b\times\vec c)", "cross(a, cross(b, c))"]),
    (Dot(va, Cross(vb, vc)), [r"\vec a\cdot\vec b\times\vec c"]),
    (Norm(va) ** 2 + Dot(vb, vb), [r"|\vec a|^2 + \vec b^2", r"\|\va{a}\|^2 + \va b\vdot\va b"]),
    (Div(rho * u) + Laplacian(p), [r"\nabla\cdot(\rho\mathbf u) + \nabla^2p"]),
    (Curl(Grad(p)), [r"\nabla\times\nabla p", r"\operatorname{rot}\grad p", "curl(grad(p))"]),
    (Advection(u, u), [r"(\mathbf u\cdot\nabla)\mathbf u", r"\bm u\cdot\nabla\bm u"]),
    (Mean(named("u'") * named("w'")), [r"\overline{u'w'}", r"\langle u'w'\rangle"]),
    (Quantity("10", "kN"), [r"10\text{ kN}", r"\SI{10}{\kilo\newton}", r"\qty{10}{kN}", "10 kN"]),
    (
        Quantity("9.81", "m/s^2"),
        [
            r"9{,}81\,\mathrm{m}/\mathrm{s}^2",
            r"9.81\,\frac{\text{m}}{\text{s}^2}",
            r"\num{9,81}\,\unit{\meter\per\second\squared}",
            r"9.81\ m/s^2",
        ],
    ),
    (Quantity("2e3", "N-m"), [r"2\times10^{3}\text{ N-m}"]),
    (Quantity("2.5", "MPa"), ["2.5MPa", r"2{,}5\,MPa", r"2.5\ [\mathrm{MPa}]"]),
    (m * a, [r"ma \quad [\text{N}]"]),
    (Quantity("3", "m/s"), [r"\unitfrac[3]{m}{s}", r"\unit[3]{m/s}", r"3\,\rm{m/s}"]),
    (named("rate_in") / named("V_S"), [r"\frac{\text{rate in}}{\text V_\text S}"]),
    (named("ΔG_(^std)") + named("y_(Cl,g)"), [r"\Delta G^\circ + y_{\mathrm{Cl}_{(g)}}"]),
    (a + 1, [r"a + 1 \quad\Big|\cdot 2"]),
    (Quantity("20", "°C"), ["20°C", r"20\,^\circ\mathrm{C}"]),
    (Quantity("10", "kN") / Quantity("2", "m"), ["10 kN / 2 m"]),
    ((5 + PlusMinus()) * UnitFactor("mm"), [r"5 \pm 1\text{ mm}", r"(5 \pm 1)\,\mathrm{mm}"]),
    (c**2 - 4 * k * m, [r"c^2 - 4\,km", "$c^2 - 4km$"]),
    (2 * named("Re"), [r"2\,\mathrm{Re}"]),
    (1234567, ["1,234,567", "1{,}234{,}567"]),
    (sp.Rational(300000) + sp.S.Half, [r"300{,}000 + 0.5", "300.000,5"]),
    (a - b + c, [r"a - \underbrace{b + c}_{\text{no bracket}}", r"\boxed{a - \cancel{b}} + c"]),
    (a + b, [r"a \textcolor{red}{+ b}\label{sum}\tag{3}\nonumber"]),
    (named("deltarho") / rho, [r"\frac{\delta\rho}{\rho}"]),
    (exp(-named("delta") * t) * cos(t), [r"e^{-\delta t}\cos t"]),
    (named("C_N_alpha") + named("sigma_(x')"), [r"{C_N}_\alpha + \sigma_{x^\prime}"]),
    (named("xstar") + named("x_(^1)") + named("u_(*)"), [r"x^* + x^{(1)} + u_*"]),
    (z ** (n - 1), ["z^{(n-1)}"]),
    (named("sigma_allow"), ["[σ]"]),
    (pi * d * n, [r"\pi d n", r"\pi dn"]),
]


@pytest.mark.parametrize(
    ("text", "expected"), [(text, value) for value, texts in READINGS for text in texts]
)
def test_reading_and_what_is_written_from_it(text, expected):
    formula = read_formula(text)
    assert formula.expr == expected
    assert read_formula(formula.plain, latex=False).expr == expected
    assert read_formula(formula.latex, latex=True).expr == expected
    assert read_formula(write_formula(formula.expr), latex=False).expr == expected


def sides(text, **keywords):
    (relation,) = read_relations(text, **keywords)
    return relation.left.expr, relation.right.expr


@pytest.mark.parametrize(
    "text",
    [
        r"\vec a\times\vec b = \vec b\times\vec a",
        r"\mathbf{A}\mathbf{B} = \mathbf{B}\mathbf{A}",
        "[A][B] = [B][A]",
        r"x^\mathsf{T} y = y x^\mathsf{T} + 0 y^\top",
        r"\sum_{k=1}^n x_k = \sum_{k=1}^n x_n",
        r"\sum_\text{in} m = \sum_\text{out} m",
        r"\frac{df}{dt} = \frac{\partial f}{\partial t}",
        r"\frac{dy}{dx} = \frac{y}{x}",
    ],
)
def test_what_differs_is_not_read_as_equal(text):
    left, right = sides(text)
    assert left != right


def test_capitals_beside_a_transpose_are_matrices():
    assert sides("(AB)^T = B^T A^T", latex=True) == (
        Transposed(A * B),
        Transposed(B) * Transposed(A),
    )
    assert read_formula("A^T", transposes=False).expr == named("A") ** named("T")
    assert kind_of(read_formula(r"\det(K - \omega^2 M)").expr.args[0]) == "matrix"


def test_lone_differentials():
    left, right = sides(r"dW = F\,dx")
    assert (left, right) == (Differential(named("W")), F * Differential(x))


def test_chain_rule_follows_from_the_reading():
    left, right = sides(r"\frac{dv}{dt} = \frac{dv}{dx}\frac{dx}{dt}")
    assert left.doit() == right != 0


def test_dots_vary_under_a_derivative_by_time():
    energy = read_formula(r"\frac{d}{dt}\left(m\dot x^2 + kx^2\right)").expr
    assert energy == Derivative(m * of("xdot", t) ** 2 + k * of("x", t) ** 2, t)


def test_members_outside_a_sum_are_values_of_its_terms():
    left, right = sides(r"\sum_{i=1}^2 a_i b_i = a_1 b_1 + a_2 b_2")
    assert left.doit() == right


def test_formulas_of_one_problem_agree():
    texts = ["y + 1", "dy/dx", "e^(i*x)", "i*x", "cross(a, b)", "a"]
    shifted, _, _, turned, _, vector = reconcile(map(read_formula, texts))
    assert (shifted.expr, turned.expr, vector.expr) == (of("y", x) + 1, I * x, va)
    assert pickle.loads(pickle.dumps(shifted)).expr == shifted.expr
    assert shifted.reread("2*y").expr == 2 * of("y", x)


def test_declared_symbols_are_no_units_or_signs():
    symbols = {name: Symbol(name) for name in ["d", "x", "mm", "dp", "dx"]}
    assert read_formula("2 mm", symbols=symbols).expr == 2 * symbols["mm"]
    assert read_formula("dp/dx", symbols=symbols).expr == symbols["dp"] / symbols["dx"]


def test_digits_are_kept_when_asked():
    written = read_formula(r"\frac{2.50\times10^{-3} x^2}{4}", keep_digits=True).written
    assert {number.digits for number in written.atoms(Quantity)} == {"2.50e-3", "4"}


@pytest.mark.parametrize(
    ("name", "rate"),
    [("xddot_1", ("x_1", 2, "t")), ("ubmdot", ("ubm", 1, "t")), ("y''", ("y", 2, None))],
)
def test_derivative_behind_a_name(name, rate):
    assert derivative_behind(name) == rate
    assert derivative_behind("y_dot") is None


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        (r"‸\frac{d^2y}{dx}", "orders"),
        (r"x‸\frac{d}{dx}", "acts on nothing"),
        (r"\frac{d}{dx}(x+1)‸(x+2)", "reach this far"),
        (r"\sum_{‸k=1}^n k^2 + k", "How far"),
        (r"‸\sum_1^n k", "index"),
        (r"x^2 + x\Big|‸_0^1", "How far back"),
        (r"\int_0^L \pi d\,q\,‸dx", "Which d"),
        (r"‸\omega\times\vec r", "vector too"),
        (r"\vec a\times\vec b\times‸\vec c", "comes first"),
        (r"\vec a/‸\vec b", "divide"),
        (r"\nabla\vec a\cdot‸\nabla\vec a", "tensors"),
        ("cross(‸m*a, b)", "Expected a vector"),
        (r"‸\begin{bmatrix} 1 & 2 \\ 3 \end{bmatrix}", "differ in length"),
        (r"‸\begin{bmatrix} 1 & \cdots \end{bmatrix}", "left out"),
        (r"‸\begin{cases} x \\ 1 & x > 0 \end{cases}", "no condition"),
        (r"\frac{3\text{ m}}{‸s}", "unit or a variable"),
        (r"10/2‸\text{ m/s}", "above or below"),
        (r"\SI{‸1.2;3}{m}", "one number"),
        (r"1 + ‸\im x", "Cannot read"),
        (r"1 + ‸\infty", "Infinity"),
        (r"x + ‸o(x)", "Unknown function"),
        (r"‸\text{sinc}(x)", "Unknown function"),
        (r"$x + ‸velocity$", "a word"),
        ("u(0‸,1)", "decimal mark or"),
        (r"\boxed{a + \color{red} ‸\cup}", "Cannot read"),
    ],
)
def test_refusal_points_at_the_place(marked, reason):
    with pytest.raises(InputError, match=reason) as refusal:
        read_formula(marked.replace("‸", ""))
    assert refusal.value.position == marked.index("‸")
