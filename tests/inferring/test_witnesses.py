"""The witnesses dimension, twin and form. Each text is ours, and is tried with its slip and without."""

# ruff: noqa: E501 - a document reads best on one line

import re

import pytest

import chainsym
from chainsym.checking.outcome import Verdict
from chainsym.checking.repair.edit import changed
from chainsym.inferring.facts import Facts
from chainsym.inferring.witnesses import dimension, form, twin
from chainsym.inferring.witnesses.declared_units import bad_comments
from chainsym.inferring.witnesses.evidence import Strength
from chainsym.model.statements import statements_of
from chainsym.reading.documents import read_document

SLIP = re.compile("«(.*)¦(.*)»")
"""Marks a place in a text as «wrong¦right»."""

SPRING = r"$$m\ddot x = -kx$$ $$\omega^2 = \frac{k}{m}$$ $$x = A\sin\omega t$$ $$v = A\omega\cos\omega t$$ $$E = \frac{kA^2}{2}$$ $$2E = mv^2 + kx^2$$ "
FALL = r"$$v = gt$$ $$h = \frac{gt^2}{2}$$ $$v^2 = 2gh$$ $$E = mgh$$ $$E = \frac{mv^2}{2}$$ $$F = mg$$ $$E = Fh$$ "
WORDS = "Some words stand here, so that these are no rows of one display."


@pytest.fixture
def read(tmp_path):
    def document(text):
        (tmp_path / "notes.md").write_text(text.replace("$$ ", "$$\n\n"), encoding="utf-8")
        return read_document(tmp_path / "notes.md")

    return document


@pytest.fixture
def hear(read):
    def testimony(witness, text, least=Strength.WEAK, may_be_unread=False):
        document = read(text)
        found = statements_of(document)
        assert may_be_unread or not found.unread
        every = witness.testimony(document, found, Facts(found.read))
        return [(found.read[said.statement], said) for said in every if said.strength >= least]

    return testimony


def bare(text):
    return "".join(text.split())


def assert_caught(hear, witness, text, is_mended):
    """It blames the formula with the slip alone, and nothing once that is put right."""
    formula = next(part for part in text.split("$$") if "«" in part)
    [(statement, said)] = hear(witness, SLIP.sub(r"\1", text))
    assert said.strength is Strength.STRONG
    assert bare(statement.math.text) == bare(SLIP.sub(r"\1", formula))
    if is_mended:
        mended = changed(statement.math.text, said.mend.changes)
        assert bare(mended) == bare(SLIP.sub(r"\2", formula))
    assert hear(witness, SLIP.sub(r"\2", text)) == []


@pytest.mark.parametrize(
    ("text", "is_mended"),
    [
        (SPRING + r"Hence $$\ddot x + «\omega¦\omega^2» x = 0$$", True),
        (SPRING + r"Hence $$m^2\omega^4 - 3mk\omega^2 + 2«k¦k^2» = 0$$", True),
        (SPRING + r"Hence $$\ddot x + «\sqrt{k/m}¦{k/m}»\, x = 0$$", True),
        (SPRING + r"Hence $$v^2 + \omega^2 x^2 = \frac{2E}{«m^{2}¦m»}$$", True),
        (SPRING + r"Hence $$y = A\cos(«\omega^2¦\omega» t)$$ $$y^2 + x^2 = A^2$$", False),
        (FALL + r"Hence $$E + «gh¦mgh» = mv^2$$", False),
        (r"$$mv^2 + «mgh^2¦mgh» = 3E$$ " + FALL, True),
        (r"With $U = 12\,\mathrm{V}$, $I = 2\,\mathrm{A}$ and $R = 6\,\Omega$: $$P = UI$$ so $$P + «RI¦RI^2» = 2P$$", False),
    ],
)  # fmt: skip
def test_a_term_breaks_the_dimensions_that_others_agree_on(hear, text, is_mended):
    assert_caught(hear, dimension, text, is_mended)


def test_a_slip_that_is_carried_on_is_blamed_where_it_starts(hear):
    carried = r"Hence $$mv + mgh = 2E$$ $$mv = 2E - Fh$$"
    [(statement, said)] = hear(dimension, FALL + carried)
    assert statement.math.text == "mv + mgh = 2E"
    assert said.says.startswith("By line ") and max(said.sources) < statement.index


@pytest.mark.parametrize(
    "text",
    [
        r"$$y = x^2$$ $$y = x^3 + x$$ $$y = \sin x$$ $$z = 1 + x + x^2$$ $$z = y e^x$$",
        FALL + r"$$R = \mu F$$ $$R = ma$$ $$a = \mu g$$ At the limit $$\mu m g\cos\theta = mg\sin\theta$$",
        FALL + r"So $$v = 9.81 t$$ and $$h = 4.9 t^2$$",
        FALL + r"In units with $g = 1$ we set $$v = t$$",
        SPRING + r"The wave number is $$k = \frac{2\pi}{A}$$",
        SPRING + r"Hence $$\ln x - \ln A = \ln\sin\omega t$$",
    ],
)  # fmt: skip
def test_pure_numbers_hidden_units_and_new_meanings_are_no_slips(hear, text):
    assert hear(dimension, text, Strength.STRONG) == []


def test_declared_units_refute_and_a_bad_comment_is_reported(hear, read):
    units = "<!-- chainsym: unit v = m/s, g = m/s^2, h = m -->\n\n"
    [(statement, said)] = hear(dimension, units + "$$v = 2gh$$ $$v^2 = 2gh$$", Strength.CERTAIN)
    assert (statement.index, said.outcome.verdict) == (0, Verdict.REFUTED)
    assert list(bad_comments(read(units + "$$v = gt$$"))) == []
    [problem] = bad_comments(read("<!-- chainsym: unit v -->\n\n$$v = gt$$"))
    assert "Give a name and its unit" in problem.reason


@pytest.mark.parametrize(
    "text",
    [
        rf"$$p = p_0 - \rho g z$$ {WORDS} $$F = pA$$ $$p = p_0 - \rho g z$$ $$W = Fs$$ {WORDS} $$p = p_0 «+¦-» \rho g z$$",
        rf"$$J = 2m«r¦r^2» + J_0$$ $$F = pA$$ {WORDS} $$J = 2mr^2 + J_0$$ $$W = Fs$$ $$J = 2mr^2 + J_0$$",
        r"$$F_x = -k x$$ $$F_y = -k y$$ $$F_z = -k «y¦z»$$",
        r"$$W = F_1 s_1 + F_2 s_2 + F_3 «s_2¦s_3»$$",
        r"$$M_x = y F_z - z F_y$$ $$M_y = z F_x - x F_z$$ $$M_z = x F_y - y «F_y¦F_x»$$",
        r"$$\mathbf{p} = \begin{bmatrix} m_1 v_1 \\ «m_1¦m_2» v_2 \\ m_3 v_3 \end{bmatrix}$$",
        r"$$m a_x = F_x - c v_x - k x$$ $$m a_y = F_y - c «v_x¦v_y» - k y$$",
        r"$$d^2 = (x_1 - x_2)^2 + (y_1 - y_2)«¦^2»$$",
        r"$$m_1 a_1 = F_1 - R_1$$ $$m_2 a_2 = F_2 «¦-» R_2$$",
        r"$$a = \frac{T_{i+1,j} - T_{i,j}}{\Delta x}$$ $$b = \frac{T_{i,j+1} - T_{i,j}}{\Delta y}$$ $$c = \frac{T_{i,j} - T_{i,j-1}}{\Delta y}$$ $$f = \frac{T_{i,j+1} - T_{i,j-1}}{2«\Delta x¦\Delta y»}$$",
    ],
)  # fmt: skip
def test_one_copy_differs_from_its_twins_or_its_family(hear, text):
    assert_caught(hear, twin, text, is_mended=True)


def test_a_second_difference_is_evenly_spaced(hear):
    text = r"$$q = T_{i+1,j} - 2T_{i,j} + «T_{i,j-1}¦T_{i-1,j}»$$"
    assert_caught(hear, twin, text, is_mended=False)


@pytest.mark.parametrize(
    "text",
    [
        rf"$$x = A\cos\omega t$$ {WORDS} $$x = A\cos\omega t$$ $$F = ma$$ {WORDS} $$x = A\sin\omega t$$",
        rf"$$s = a + \sqrt{{b - c}}$$ $$F = ma$$ {WORDS} $$s = a + \sqrt{{b - c}}$$ $$s = a - \sqrt{{b - c}}$$",
        r"$$f = \frac{\partial\tau_{xy}}{\partial x} + \frac{\partial\tau_{yy}}{\partial y} + \frac{\partial\tau_{yz}}{\partial z}$$",
        r"$$\dot x_1 = x_2$$ $$\dot x_2 = x_3$$ $$\dot x_3 = -x_2$$",
        r"$$q = T_{i+2} - 2T_{i+1} + T_i$$",
        r"$$m_1 a_1 = F_1 + R$$ $$m_2 a_2 = F_2 - R$$",
    ],
)  # fmt: skip
def test_other_cases_are_no_twins(hear, text):
    assert hear(twin, text, Strength.STRONG) == []


@pytest.mark.parametrize(
    ("text", "is_mended"),
    [
        (r"$$R = R_1 + R_2 + «R_2¦R_3»$$", False),
        (r"$$q = k(T_1 - «T_1¦T_2»)$$", False),
        (r"$$B = \ln p(y|m_1) - \ln p(y|m_«1¦2»)$$", False),
        (r"$$i = \frac{n_1}{«n_1¦n_2»}$$", False),
        (r"$$G = (s + a + b)(s + a «+¦-» b)$$", False),
        (r"$$M = \sum_{i=1}^n m_«j¦i»$$", False),
        (r"$$\int \cos\theta\,d«x¦\theta» = \sin\theta$$", True),
        (r"$$Q = \int_0^T I_0\sin(\omega t)\,d«x¦t»$$", True),
        (r"$$y(t) = \int_0^t u(«t¦\tau») e^{-a(t-\tau)}\,d\tau$$", False),
        (r"$$\begin{bmatrix} a & b \\ c & d \end{bmatrix}\begin{bmatrix} x \\ y «\\ z¦» \end{bmatrix} = \mathbf{f}$$", False),
        (r"$$F = m_A b$$ $$p = m_A v$$ $$W = m_A g$$ $$E = m_A c^2$$ $$L = «m_a¦m_A» v r$$", True),
        (r"$$D = b^2 - 4ac$$ $$y = \frac{«b2¦b^2»}{4a}$$", True),
    ],
)  # fmt: skip
def test_a_formula_is_ill_formed(hear, text, is_mended):
    assert_caught(hear, form, text, is_mended)


@pytest.mark.parametrize(
    "text",
    [
        r"$$f(x) = \int_0^L «g(x)\,dx¦g(x, s)\,ds»$$",
        r"$$W = \int_a^b F\cos«\theta¦s»\,ds$$",
        r"$$«y_i¦y» = \sum_{i=1}^n x_i$$",
        r"$$\vec F = m«v¦\vec v»/t$$",
    ],
)
def test_what_is_often_mere_shorthand_is_weak(hear, text):
    assert [said.strength for _, said in hear(form, SLIP.sub(r"\1", text))] == [Strength.WEAK]
    assert hear(form, SLIP.sub(r"\2", text)) == []


@pytest.mark.parametrize(
    "text",
    [
        r"$$d = x_1 - x_1 = 0$$",
        r"$$\frac{1}{a_1 + b} = \frac{1}{a_1 + b}\cdot\frac{a_1 - b}{a_1 - b}$$",
        r"$$x^2 - 4x + 4 = (x - 2)(x - 2)$$",
        r"$$\int_0^{2\pi}\sin\theta\,d\phi = 2\pi\sin\theta$$",
        r"$$S = \sum_{i=1}^n c$$",
    ],
)
def test_what_is_doubled_or_constant_on_purpose_passes(hear, text):
    assert hear(form, text) == []


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (r"$$y = a(b + (c - d)«¦)»$$", "is never closed"),
        (r"$$y = f(x[n], z)«)¦»$$", "closes nothing"),
        (r"$$M = EI\frac{d^2w}{d«x¦x^2»}$$", "order 2 above the line and 1 below"),
        (r"$$q = \frac{\partial«¦^2» w}{\partial x\,\partial y}$$", "order 1 above the line and 2 below"),
    ],
)  # fmt: skip
def test_brackets_pair_and_orders_agree(hear, text, says):
    [(_, said)] = hear(form, SLIP.sub(r"\1", text), Strength.STRONG, may_be_unread=True)
    assert says in said.says
    assert hear(form, SLIP.sub(r"\2", text)) == []


def test_a_formula_that_a_bracket_keeps_from_being_read_is_queried_at_its_line(read):
    paper = chainsym.load(read("$$y = ab + ac \\\\\n= a(b + c \\\\\n= (b + c)a$$").path)
    [entry] = [entry for entry in paper.entries if entry.step.is_flagged]
    assert (entry.statement.place.line, entry.step.witnesses) == (2, ("form",))
    assert paper.coverage["unread"] == 1


@pytest.mark.parametrize(
    "text",
    [
        r"$$I = [0, 1)$$ $$J = ]0, 1]$$",
        r"$$A = \left. x^2 \right]_0^1$$",
        r"We have $P(x = $ heads $) = 1/2$ (and so $p = q)$.",
        "<!-- chainsym: ignore -->\n\n$$y = (a$$",
    ],
)
def test_a_bracket_may_stand_alone(hear, text):
    assert hear(form, text, may_be_unread=True) == []
