"""What one formula or sentence shows about a name holds for the others."""

import re

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from chainsym.model.statements import statements_of
from chainsym.model.symbols import Kind, Meaning
from chainsym.model.unknowns import Unknown, general_calls, opaque
from chainsym.reading.documents import read_document

K = r"$$K = \begin{pmatrix}2&1\\0&3\end{pmatrix}$$"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "notes.md"

    def statements(text):
        path.write_text(text, encoding="utf-8")
        return statements_of(read_document(path))

    return statements


def shown(statement):
    relation = statement.relation
    return f"{relation.left.plain} {relation.operator} {relation.right.plain}"


def algebra(formula):
    return sp.expand(opaque(formula.written, general_calls(formula.written)).doit())


@pytest.mark.parametrize(
    ("text", "last"),
    [
        (r"$x = e^{-t}$ and $y = e^2 x$", "y = exp(2)*x"),
        (r"$x = e^{-t}$. The eccentricity $e$ gives $p = 1 - e^2$", "p = 1 - e^2"),
        (r"$Z = j\omega L$ and $S = P + jQ$", "S = P + sqrt(-1)*Q"),
        (r"$Z = j\omega L$. With $j = 2$, $S = P + jQ$", "S = P + j*Q"),
        (r"$v = \frac{dx}{dt}$, so $dA = 2$", "differential(A) = 2"),
        (r"$v = \frac{dx}{dt}$ at the depth $d$, so $V = dA$", "V = d*A"),
        (r"$h(x) = x^2$ and $y = h(x + 1)$", "y = h(x + 1)"),
        (r"$\rho(z) = z$ and $p = \rho(a + b)$", "p = rho*(a + b)"),
        (r"$u_t = u_{xx}$ with $u_x = 0$", "pdiff(u, x) = 0"),
        (r"$v_x = 2$ and $x = v_xt$", "x = v_x*t"),
        (r"$u_i^{n+1} = 0$ and $w = u_i^n$", "w = u_(i^n)"),
        (r"$v^{n+\frac12} = u^n - u^{n-1}$", "v_(^n+1/2) = u_(^n) - u_(^n-1)"),
        (r"$P = I_\mathrm{2}(1 - D) + J_1(ab)$", "P = I_2*(1 - D) + J_1*(a*b)"),
        (r"In Bessel functions, $P = J_1(ab)$", "P = besselj(1, a*b)"),
        (r"$B = 0.85 T$", 'B = 0.85 "T"'),
        (r"The period $T$ gives $t = 0.85 T$", "t = 0.85*T"),
        (r"The area $A$. $I = 200/10 = 20A$", '200/10 = 20 "A"'),
        (r"$2 m = 24$", "2*m = 24"),
        (r"$C = \SI{796}{\micro\henry}$", 'C = 796 "µH"'),
    ],
)
def test_the_last_formula_is_read_by_what_came_before(read, text, last):
    assert shown(read(text).read[-1]) == last


@pytest.mark.parametrize(
    ("before", "commute"),
    [
        (K + K.replace("K", "M"), False),
        ("The matrix $K$ is known, and $M$ is the mass matrix.", False),
        (K + K.replace("K", "M") + " Now $K = 5$.", True),
        ("The stiffness $K$ and the mass $M$.", True),
    ],
)
def test_matrices_keep_their_order_in_later_formulas(read, before, commute):
    relation = read(f"{before} $$KM = MK$$").read[-1].relation
    assert (algebra(relation.left) == algebra(relation.right)) is commute


def test_the_table_says_what_a_name_is(read):
    text = r"A wheel has $N$ teeth, $y(t) = t$, and $k = 1, 2, \ldots$ So $$N k = a y \vec{r}$$"
    last = read(text).read[-1]
    assert {symbol.name for symbol in last.whole} == {"N", "k"}
    assert [last.meaning(name) for name in ("a", "ydot", "rvec")] == [
        Meaning(Kind.QUANTITY),
        Meaning(Kind.FUNCTION, ("t",)),
        Meaning(Kind.VECTOR),
    ]


@pytest.mark.parametrize(
    "chain",
    [
        r"y'' = y''(x) = \frac{d^2y}{dx^2} = \frac{d}{dx} y'(x)",
        r"\dot q = \dot q(t) = \frac{dq}{dt}",
        r"u_t = \partial_t u = \frac{\partial u}{\partial t}",
        r"E[aX] = \mathbb{E}(X a) = \mathrm{E}\left\{a X\right\}",
        r"2P(A|B) = 2\Pr\left[A \mid B\right]",
        r"2\ket{\psi_{n}} = 2|\psi_n \rangle",
    ],
)
def test_all_spellings_of_one_thing_are_one_unknown(read, chain):
    links = read(rf"$y(x) = y''$, $u_t = u_{{xx}}$ $${chain}$$").read[2:]
    sides = {algebra(side) for s in links for side in (s.relation.left, s.relation.right)}
    assert len(links) == chain.count("=") and len(sides) == 1
    assert [type(symbol) for symbol in sides.pop().free_symbols] == [Unknown]


@pytest.mark.parametrize(
    ("formula", "links", "unread"),
    [
        (r"a = (b + c = d", ["a = d"], ["(b + c"]),
        (r"a = \sin x/2 = c", ["a = c"], [r"\sin x/2"]),
        (r"a = c + \sin x/2", [r"a = c + \sin x/2"], []),
        (r"a_1 = \ldots = 0", ["a_1 = 0"], []),
        (r"x = 1, 2", [], ["x = 1"]),
        (r"P(A|B) = P(B|A)", [], ["P(A|B) = P(B|A)"]),
        (r"a_k = 0, \quad k = 1, \ldots, n", ["a_k = 0"], []),
        (r"a \sim b = c \to 0", ["b = c"], []),
        (r"a = 3 \not= 0", ["a = 3", "3 != 0"], []),
        (r"a + \illegible{blot} = 0", [], [r"a + \illegible{blot} = 0"]),
        (
            r"\begin{aligned} a &= b \quad\text{by parts} \\ &= c \end{aligned}",
            ["a = b", "b = c"],
            [],
        ),
    ],
)
def test_what_cannot_be_read_costs_only_itself(read, formula, links, unread):
    found = read(f"$${formula}$$")
    assert [shown(statement) for statement in found.read if not statement.flaw] == links
    assert [problem.text for problem in found.unread] == unread


@pytest.mark.parametrize(
    ("text", "last"),
    [
        (r"Take the matrix $\Sigma$. $$m = \Sigma t$$", "m = Sigma*t"),
        (r"$$m = \Sigma t$$", "m = sum(t)"),
        (r"$$a = 2 G(s)$$ $$b = G(-s)$$", "b = G(-s)"),
        (r"$$w^{k+1} = w^k - g$$", "w_(^k+1) = w_(^k) - g"),
        (r"$$r^{k+1} = r^k + r^{k-1}$$", "r^(k + 1) = r^k + r^(k - 1)"),
    ],
)
def test_a_sign_is_read_by_what_stands_near_it(read, text, last):
    assert shown(read(text).read[-1]) == last


def test_factors_in_both_orders_do_not_commute(read):
    assert algebra(read("$$C = AB - BA$$").read[0].relation.right) != 0
    assert not read("$$A = P D P^{-1}$$").read[0].relation.right.written.is_commutative


def test_a_congruence_is_no_equation(read):
    assert not read(r"$$10 \equiv 7 \equiv 1 \pmod 3$$").read


def test_an_unread_formula_keeps_its_number_and_a_condition_its_words(read):
    found = read(r"$$a = (b \tag{7}$$ $$\sin x = x \quad\text{for } x \ll 1$$")
    assert [problem.number for problem in found.unread] == ["7"]
    assert r"x \ll 1" in found.read[-1].relation.aside
    assert shown(found.read[-1]) == "sin(x) ≈ x"


FORMULAS = [
    r"@(t) = 2 t",
    r"y = @(t + 1)",
    r"\frac{d@}{dt} = -k @",
    r"\ddot{@} + \omega^2 @ = 0",
    r"@_{n+1} = 2 @_n",
    r"s = \int_0^1 @ \, dx",
    r"\mathrm{Var}(@ X) = @^2 \mathrm{Var}(X)",
    r"2 p(@|y) = \unknown{@} + 1",
    r"@ = 3 \cdot 4.50",
    r"z = \sqrt{@^2 + 1} \cos(@ t)",
]


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(
    formulas=st.lists(st.sampled_from(FORMULAS), min_size=2, max_size=4),
    name=st.sampled_from(["q", "b", r"\beta", r"\chi"]),
)
def test_renaming_a_symbol_changes_no_reading(read, formulas, name):
    def trees(name):
        found = read("\n\n".join(f"$${formula}$$".replace("@", f"{name} ") for formula in formulas))
        sides = (side for s in found.read for side in (s.relation.left, s.relation.right))
        parts = [sp.preorder_traversal(side.written) for side in sides]
        own = rf"^{name.lstrip(chr(92))}(?=$|_|ddot)"
        names = [[re.sub(own, "@", type(node).__name__) for node in side] for side in parts]
        return names, len(found.unread)

    assert trees(name) == trees("r")


@settings(max_examples=10, derandomize=True, deadline=None, database=None)
@given(formulas=st.lists(st.sampled_from(FORMULAS), min_size=1, max_size=3))
def test_a_reading_does_not_depend_on_the_documents_before(read, formulas):
    text = "\n\n".join(f"$${formula}$$".replace("@", "K ") for formula in formulas)
    first = [s.relation.right.written for s in read(text).read]
    read(f"{K} $K(x) = K^T$")
    assert [s.relation.right.written for s in read(text).read] == first
