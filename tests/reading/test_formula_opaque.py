"""Daily notation is understood, and the rest is one opaque whole."""

import pytest
import sympy as sp

import chainsym
from chainsym.errors import InputError
from chainsym.reading.formulas import Opaque, name_of, read_formula, read_relations


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"\mathcal{L}\{e^{at}\}", "laplace(exp(a*t), t, s)"),
        (r"\mathcal{L}^{-1}\left\{\frac{1}{p}\right\}(\tau)", "inverse_laplace(1/p, p, tau)"),
        (r"\mathcal{L}(q, t)", "Lcal(q, t)"),
        (r"E[X^2] - Var(X)", "expectation(X^2) - variance(X)"),
        (r"E(\epsilon_1 + \nu\epsilon_2)", "E*(epsilon_1 + nu*epsilon_2)"),
        (r"\delta_{ij} + \delta_{12}", "kronecker(i, j) + delta_12"),
        (r"\hat\imath \cdot \hat\jmath", "dot(ihatvec, jhatvec)"),
        (r"\sin\theta\hat{\mathbf{i}}", "sin(theta)*ibmhat"),
        (r"f{\left(x + y \right)}", "f(x + y)"),
        (r"J_{\nu-1}(x) + \zeta(2)", "besselj(nu-1, x) + zeta(2)"),
        (r"\sin b t", "sin(b*t)"),
        (r"u^{n+1}_{i} - u_{i-1}^n", "u_(i^n+1) - u_(i-1^n)"),
        (r"r_1^{n+1}", "r_1^(n + 1)"),
        (r"{}^A\omega^B", "omega_(A||B)"),
        (r"5\angle -30^\circ", "5*exp(sqrt(-1)*(-30*pi/180))"),
        (r"\int_0^\pi u\,d\omega t", "omega*integrate(u, t, 0/omega, pi/omega)"),
        (r"7.5{\rm{ kN}}", "7.5 kN"),
        (r"\Phi(z/2) - G(j\omega)", "Phi(z/2) - G(sqrt(-1)*omega)"),
        (r"x(t) u(t - 1) + a(t - 1)", "x(t)*u(t - 1) + a*(t - 1)"),
        (r"u(x + h) - \psi(-x) + a(x + h)", "u(x + h) - psi(-x) + a*(x + h)"),
        (r"U \Sigma V^T", "U*Sigma*transpose(V)"),
        (r"\int_0^1 \sum_{k=0}^n t^k \, dt", "integrate(sum(t^k, k, 0, n), t, 0, 1)"),
        (r"\sum_{k=-\infty}^{k=+\infty} q^k", "sum(q^k, k, -oo, oo)"),
        (r"k[B]^2", "k*B^2"),
        (r"RSS/TSS", "RSS/TSS"),
        (r"w^T \Sigma w", "transpose(w)*Sigma*w"),
        (r"h\frac{\partial u}{\partial x}\Big|_j", "h*(pdiff(u, x))_(j)"),
        (r"\pmatrix{1 & a \over b \cr 0 & 2 \cr}", "[[1, a/b], [0, 2]]"),
        (r"\int_1^2 p\,dV - p V_1", "integrate(p, V, V_1, V_2) - p*V_1"),
        (r"5\,\mathrm{kVA}_r", '5 "kVA"'),
        ("2.50(3)", "2.50"),
        ("0.5(4)", "0.5*4"),
    ],
)
def test_daily_notation(text, plain):
    assert read_formula(text).plain == plain


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"\psi^r_d - q^{net} + w^{[2]}", "psi_(d^r) - q_(^net) + w_(^2)"),
        (r"g_{\mu\nu} u^\mu u^\nu", "g_munu*u_(^mu)*u_(^nu)"),
        (r"m J_{xx}^{cm}", "m*J_(xx^cm)"),
        (r"r a_1^r + x_1^s + V_1^\gamma", "r*a_1^r + x_1^s + V_1^gamma"),
        (r"\mu x^\mu", "mu*x^mu"),
    ],
)
def test_a_superscript_is_a_label_unless_it_is_a_quantity(text, plain):
    assert read_formula(text, opaque="unknown").plain == plain


@pytest.mark.parametrize(
    ("text", "wholes"),
    [
        (r"2 p(x + 1|y) q", ["p(x+1|y)"]),
        (r"1 - P(X = 1)", ["P(X=1)"]),
        (r"a + b \oplus c", [r"b\oplus c"]),
        (r"A + B \cup C", [r"A+B\cup C"]),
        (r"3\foo{A}\foo{B} + x", [r"\foo{A}\foo{B}"]),
        (r"\sqrt{1 + \foo_1^2}", [r"\foo_1^2"]),
        (r"\braket{a|H|b} + \langle |u|^2 \rangle", [r"\langle a|H|b\rangle"]),
    ],
)
def test_an_opaque_whole_holds_all_that_it_may_act_on(text, wholes):
    assert [
        part.text for part in read_formula(text, opaque="unknown").written.atoms(Opaque)
    ] == wholes


@pytest.mark.parametrize("text", [r"x = \sin x/2", r"x = (\foo + 1", r"x \sim y"])
def test_what_is_unclear_is_still_refused_in_one_line(text):
    with pytest.raises(InputError):
        read_relations(text, opaque="unknown")


def test_an_unknown_command_is_never_run_by_a_report():
    formula = read_formula(r"1 + \input{secret} + \write18{rm}", opaque="unknown")
    assert not any(
        command in latex
        for latex in (formula.latex, sp.latex(formula.written))
        for command in (r"\input", r"\write")
    )


@pytest.mark.parametrize(
    ("claim", "assumed", "verdict"),
    [
        (r"P(A|B) + P(A \mid B) = 2P(A|B)", [], "proved"),
        (r"P(X = 1) = P(Y = 1)", [], "undecided"),
        (r"a^\dagger a = a a^\dagger", [], "undecided"),
        (r"d(x^2) = 2x\,dx", [], "proved"),
        (r"\pi(20) = 8", [], "undecided"),
        (r"\mathcal{L}\{1(t)\} = 1/s", [], "undecided"),
        (r"[x, p] = i\hbar", [], "undecided"),
        (r"a_1^r b_1^r = b_1^r a_1^r", [], "proved"),
        (r"\lfloor q \rfloor = q", [r"q \in \mathbb{Z}"], "proved"),
        (r"\sqrt{x^2} = x", [r"0 < x < \infty"], "proved"),
        ("z^2 = -7 + 24i", ["z = 3 + 4i"], "proved"),
    ],
)
def test_check_reads_so_too(claim, assumed, verdict):
    assert chainsym.check(claim, assume=assumed).verdict == verdict


def test_the_parts_of_a_name():
    name = name_of(read_formula(r"\ddot{\mathbf{x}}_{1}'").written)
    assert (name.letter, name.marks, name.subscript) == ("x", ("bm", "ddot"), "1")
    assert (name.base, name.order, name.is_vector) == ("xbm_1", 3, True)
