"""The audit of a document. Each text is ours, and its slips are planted."""

# ruff: noqa: E501 - a document reads best on one line

import re
from pathlib import Path

import pytest

import chainsym

EXAMPLE = Path(__file__).parents[2] / "examples" / "bungee.tex"


@pytest.fixture
def audited(tmp_path):
    def audit(text, name="notes.md"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return chainsym.load(tmp_path / name)

    return audit


def kinds(paper):
    return [str(entry.kind) for entry in paper.entries]


def flagged(paper):
    return [(str(e.kind), e.repair) for e in paper.entries if e.step.is_flagged]


@pytest.mark.parametrize(
    "text",
    [
        r"$$F = ma$$ $$F = -kx$$ so $$a = -\frac{k}{m}x$$",
        r"$$m_1 a = m_1 g - T$$ $$m_2 a = T - m_2 g$$ Hence $$a = g\frac{m_1 - m_2}{m_1 + m_2}$$",
        r"$$\frac{mv^2}{2} = mgh$$ gives $$v = \sqrt{2gh}$$",
        r"$$x(t) = A\sin\omega t$$ Differentiating, $$\ddot x = -A\omega^2\sin\omega t$$",
        r"$$M = Fx$$ Then $$\int_0^L \frac{M^2}{2EI}\,dx = \frac{F^2L^3}{6EI}$$",
        r"$$\ddot y = -g$$ Integrating gives $$\dot y = -gt + C$$",
        r"$$\frac{dN}{dt} = -\lambda N$$ has the solution $$N = N_0 e^{-\lambda t}$$",
        r"$$m\ddot x + kx = 0$$ becomes $$\ddot x + \omega^2 x = 0$$ where $\omega^2 = k/m$.",
        r"$$\cos x = 1 - \frac{x^2}{2} + \frac{x^4}{24} - \ldots$$",
        r"$$\rho\frac{D\mathbf{u}}{Dt} = -\nabla p$$ or $$\frac{D\mathbf{u}}{Dt} = -\frac{1}{\rho}\nabla p$$",
        r"With $k$ = 300,000 N/m and m = 1600 kg, $$\sqrt{k/m} = 13.69\text{ rad/s}$$",
        r"$$\sigma = F/A$$ При $F = 12{,}5$ кН и $A = 50$ мм² получаем $\sigma = 250$ МПа.",
        r"$$3x + 2 = 14$$ so $x = 4$.",
    ],
)
def test_a_step_is_shown(audited, text):
    paper = audited(text)
    assert kinds(paper).count("follows") == 1 and not flagged(paper)
    assert set(kinds(paper)) <= {"premise", "follows"}


@pytest.mark.parametrize(
    ("text", "kind", "repair"),
    [
        (r"$$y = (a + b)^2 = a^2 + ab + b^2$$", "refuted", "a^2+2ab+b^2"),
        (r"$$\frac{d}{dx}\left(x^3\right) = 2x^2$$", "refuted", "3x^2"),
        (r"$$\sin x = x - \frac{x^3}{3} + \ldots$$", "refuted", r"x-\frac{x^3}{6}+\ldots"),
        (r"$$A = 2.50 \cdot 4.00 = 12.0$$", "refuted", "10.0"),
        (r"Let $m = 2.0$ kg and $a = 3.0$ m/s². $$F = ma = 8.0\text{ N}$$", "refuted", r"6.0\text{N}"),
        (r"$$F = ma$$ $$F = -kx$$ so $$a = \frac{kx}{m}$$", "query", r"-\frac{kx}{m}"),
        (r"$$s = \frac{gt^2}{2}$$ Hence $$g = \frac{2s}{t}$$", "query", r"\frac{2s}{t^2}"),
        (r"$$x(t) = A\sin\omega t$$ Thus $$\dot x = A\omega\sin\omega t$$", "query", r"A\omega\cos\omegat"),
        (r"$$3x + 2 = 14$$ so $x = 5$.", "query", "4"),
    ],
)  # fmt: skip
def test_a_slip_is_found_with_its_repair(audited, text, kind, repair):
    ((found, mended),) = flagged(audited(text))
    assert (found, mended.replace(" ", "")) == (kind, repair)


@pytest.mark.parametrize(
    "text",
    [
        r"$$a = -g\sin\theta$$ In the inverted case we get $$a = g\sin\theta$$",
        r"$$V = IR$$ At stall, therefore, $$V = I_{s} R$$",
        r"$$F = ma = -kx$$",
        r"$$f(x) = x^2 - 2x$$ Then $$f'(x) = 2x - 2 = 0$$",
        r"For small angles $\sin\theta = \theta$.",
        r"It is tempting to write $$(a + b)^2 = a^2 + b^2$$",
        r"Taking $u = 1 + x^2$, $$\int \frac{2x}{1 + x^2}\,dx = \int \frac{1}{u}\,du$$",
        "## One\n\n$$h = 2.50$$\n\n## Two\n\n$$\\eta = 3h = 0.80$$",
        r"Update $x = x + 1$.",
        r"It is 0 or 1, and so $I^2 = I$.",
        r"Let $j = \sqrt{-1}$. Thus $$\sqrt{1 - \zeta^2}\,j = \sqrt{(1 - \zeta^2)(-1)}$$",
        r"$$x(t) = ae^{t}$$ $$x(t) = be^{-t}$$ Their sum gives $$x(t) = ae^{t} + be^{-t}$$",
        r"Here $R = R_0$. It is halved when $$\frac{GM}{2R_0^2} = \frac{GM}{R^2}$$",
        r"Let $m = 2.0$ kg and $a = 3.0$ m/s². If the mass is doubled, $F = 12$ N.",
        r"$$70\text{ N/mm}^2 = \frac{14000\text{ N}}{A}$$ $$A = \frac{14000}{70} = 200\text{ mm}^2$$",
    ],
)  # fmt: skip
def test_what_is_no_slip_raises_no_alarm(audited, text):
    assert not flagged(audited(text))


@pytest.mark.parametrize(
    "text",
    [
        r"$$y = ax$$ $$y = 2ax$$ Hence $$y = 7ax$$",
        r"$$\tau = K I$$ $$\tau = K$$ Hence $$K = \tau/I^3$$",
        r"At $t = 0$ it starts. $$x = A\sin(\omega t + \phi)$$ so $$\dot x = A\omega\cos(\omega t - \phi)$$",
    ],
)  # fmt: skip
def test_equations_that_clash_prove_nothing(audited, text):
    assert kinds(audited(text))[-1] != "follows"


def test_one_slip_is_one_finding(audited):
    paper = audited(r"$$y = (a + b)^2 - b^2 = a^2 + ab = a(a + 2b)$$ so $$y/a = a + 2b$$")
    assert kinds(paper) == ["premise", "refuted", "not shown", "follows"]


def test_dimensions_come_from_a_table_of_symbols_or_a_comment(audited):
    table = (
        "| Symbol | Meaning | Unit |\n|---|---|---|\n| $v$ | speed | m/s |\n| $h$ | height | m |\n"
    )
    text = table + "\n<!-- chainsym: unit g = m/s^2 -->\n\n$$v = 2gh$$\n\n$$v^2 = gh$$"
    assert kinds(audited(text)) == ["refuted", "premise"]


def test_comments_assume_and_accept(audited):
    step = r"Hence $$P = I^2 R$$"
    assert kinds(audited(f"$$P = UI$$ {step}"))[-1] != "follows"
    assert (
        kinds(audited(f"<!-- chainsym: assume U = I R -->\n\n$$P = UI$$ {step}"))[-1] == "follows"
    )
    slip = "$$1.50 + 1.50 = 4.00$$"
    assert not chainsym.audit(audited(slip))
    assert chainsym.audit(audited(f"{slip} <!-- chainsym: accept -->"))


def test_an_unreadable_side_costs_only_itself(audited):
    paper = audited(r"$$A = 2.0 \cdot 3.0 = \mystery = 6.0$$")
    assert kinds(paper) == ["premise", "follows"]
    assert [r"\mystery" in problem.reason for problem in paper.unread] == [True]


def test_the_example_has_its_two_slips(cli):
    run = cli("audit", EXAMPLE, "--json")
    (paper,) = run.json["papers"]
    lines = EXAMPLE.read_text(encoding="utf-8").splitlines()
    found = {c["id"]: c for c in paper["claims"] if c["repair"]}
    assert run.status == 1 and paper["unread"] == []
    assert {id: claim["verdict"] for id, claim in found.items()} == {
        "eq:square": "undecided",
        "eq:period": "refuted",
    }
    assert all(f"{{{id}}}" in lines[claim["line"] - 1] for id, claim in found.items())
    assert re.sub(r"\s", "", found["eq:square"]["repair"]) == "s^2+2sL"
    assert found["eq:period"]["repair"].startswith("3.97")  # 2π·√0.4
    stretch = next(claim for claim in paper["claims"] if claim["id"] == "eq:stretch")
    assert (stretch["verdict"], stretch["from"]) == ("proved", ["eq:square"])


def test_a_label_names_a_kernel(cli):
    assert cli("eval", f"{EXAMPLE}:eq:static", "m=80", "g=10", "k=200", "--json").json["value"] == 4
    assert "Did you mean 'eq:static'" in cli("eval", f"{EXAMPLE}:eq:statik").err


def test_a_paper_file_may_say_what_follows():
    paper = chainsym.Paper("atwood")
    for name in ("F", "m", "a"):
        paper.symbol(name, positive=True)
    paper.premise("newton", "F", "m*a")
    paper.follows("solved", "a = F/m", ["newton"])
    paper.follows("squared", "a^2 = F^2/m", ["solved"])
    assert paper.check("solved").verdict == "proved"
    assert (paper.check("squared").verdict, paper.check("squared").repair) == ("refuted", "F^2/m^2")


@pytest.mark.parametrize(
    "text",
    [
        r"$$y'' - 5y' + 6y = 0$$ Try $y = e^{rx}$. This gives $$r^2 - 5r + 6 = 0$$",
        r"$$\dot u = f v$$ $$\dot v = -f u$$ Eliminating, we get $$\ddot u + f^2 u = 0$$",
        r"$$\det\begin{bmatrix} 2k - m\lambda & -k \\ -k & 2k - m\lambda \end{bmatrix} = 0$$ gives $$m^2\lambda^2 - 4km\lambda + 3k^2 = 0$$",
        r"$$m^2\lambda^2 - 4km\lambda + 3k^2 = 0$$ so $$\lambda_1 = 3k/m$$",
        r"$$m\ddot x + c\dot x + kx = f$$ Transforming, we get $$(ms^2 + cs + k)X(s) = F(s)$$",
        r"$$\tau\dot y + y = u$$ becomes $$\tau(sY(s) - y(0)) + Y(s) = U(s)$$",
        r"$$L\frac{di}{dt} + Ri = u$$ As phasors, we have $$U = (R + \mathrm{j}\omega L)I$$",
        r"$$l\ddot\theta + g\sin\theta = 0$$ For small angles, $$\ddot\theta = -\frac{g}{l}\theta$$",
        r"$$(k - m)A\cos t + cB\cos t - (k - m)B\sin t + cA\sin t = F\cos t$$ gives $$(k - m)A + cB = F$$",
        r"$$P = \frac{U^2}{R}$$ In the second branch, $$P_2 = \frac{U^2}{R_2}$$",
        r"$$y(x) = A\sin 2x + B$$ Hence $$y'(0) = 2A$$",
        r"$$\rho\dot{\mathbf{u}} = -\nabla p$$ Its first component gives $$\rho\dot u = -\frac{\partial p}{\partial x}$$",
        r"$$Z = R + \mathrm{j}\omega L$$ Therefore $$\frac{1}{Z} = \frac{R - \mathrm{j}\omega L}{R^2 + \omega^2L^2}$$",
    ],
)  # fmt: skip
def test_a_step_of_calculus_or_linear_algebra_is_shown(audited, text):
    paper = audited(text)
    assert kinds(paper)[-1] == "follows" and not flagged(paper)


@pytest.mark.parametrize(
    ("text", "place", "witness", "repair"),
    [
        (r"$$P = I(u D + w(D - 1)) = D I(u - w) + I w$$", 0, "link", "I(uD-w(D-1))"),
        (r"$$\dot u = f v$$ $$\dot v = -f u$$ Eliminating, we get $$\ddot u + f u = 0$$", 2, "before", r"\ddotu+f^2u=0"),
        (r"$$m^2\lambda^2 - 4km\lambda + 2k^2 = 0$$ so $$\lambda = k/m$$ or else we get $$\lambda = 3k/m$$", 0, "after", r"m^2\lambda^2-4km\lambda+3k^2=0"),
        (r"$$m\ddot x + c\dot x + kx = f$$ Transforming, we get $$(ms^2 - cs + k)X(s) = F(s)$$", 1, "before", "(ms^2+cs+k)X(s)=F(s)"),
        (r"$$\ddot x + \omega^2 x = F$$ has the solution $$x = A\cos\omega t - F/\omega^2$$", 1, "solution", r"A\cos\omegat+F/\omega^2"),
    ],
)  # fmt: skip
def test_each_witness_blames_the_line_whose_edit_mends_most(audited, text, place, witness, repair):
    entries = audited(text).entries
    (found,) = [entry for entry in entries if entry.step.is_flagged]
    assert found is entries[place] and witness in found.step.witnesses
    assert found.repair.replace(" ", "").endswith(repair)


def test_a_finding_says_whether_it_is_carried_on(audited):
    start = r"$$mgh = \frac{mv^2}{2}$$ so $$v^2 = gh$$ Hence "
    carried, misprint = (audited(start + rf"$$h = \frac{{v^2}}{{{end}}}$$") for end in ("g", "2g"))
    assert [e.step.carried_into for e in carried.entries if e.step.is_flagged] == [(2,)]
    assert [e.step.carried_into for e in misprint.entries if e.step.is_flagged] == [()]


@pytest.mark.parametrize(
    "text",
    [
        r"A moving body has $$E = \gamma m c^2$$ For a body at rest we obtain $$E = m c^2$$",
        r"$$y'' + k^2 y = 0$$ $$y'' - k^2 y = 0$$",
        r"$$0 = A\cos\phi - 2B\sin\phi$$ $$0 = A\cos\phi + 2B\sin\phi$$",
        r"For small angles, $$\frac{\sin\theta}{\theta} = 1 - \frac{\theta^2}{6}$$",
    ],
)
def test_another_case_is_no_slip(audited, text):
    assert not flagged(audited(text))


@pytest.mark.parametrize(
    "text",
    [
        r"$$x = vt$$ $$v = at$$ Hence $$\frac{dx}{dt} = at$$",
        r"$$p = p_0 + \rho g(h - z)$$ At $z = h$ it is least. Hence $$p = p_0 - \rho g(h - z)$$",
        r"Let $g(x,y) = x^3 y$. $$\frac{\partial g}{\partial y} = \frac{\partial}{\partial x}(x^3 y) = x^3$$",
    ],
)  # fmt: skip
def test_what_holds_only_at_one_place_or_by_way_of_a_slip_does_not_follow(audited, text):
    assert kinds(audited(text))[-1] != "follows"


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{align} V &= ax^2 + bx & x \le 0 \\ &= ax^2 - bx & x > 0 \end{align}",
        r"\begin{align} V &= ax^2 + bx, \quad x \le 0 \\ &= ax^2 - bx, \quad x > 0 \end{align}",
        r"\begin{align} V &= ax^2 + bx \text{ if } x < 0 \\ &= ax^2 - bx \text{ otherwise} \end{align}",
        r"$$u = v - k\left(2w - \frac12\right)$$ Thus $$u = v - k\max\left(1, 2w - \frac12\right)$$",
        r"$$b = p + q$$ so $$|b| = p - q$$",
        r"$$P = \frac{u_1 + u_1 + 2w - 2u_2}{4d} = \frac{2u_1 + 2w - 2u_2}{4d}$$",
        r"$$y = A\begin{bmatrix} q \\ u \end{bmatrix} + B\begin{bmatrix} r \end{bmatrix}$$",
    ],
)  # fmt: skip
def test_cases_clipping_and_blocks_are_no_slips(audited, text):
    assert not flagged(audited(text))


@pytest.mark.parametrize(
    ("start", "right", "wrong"),
    [
        (r"$$\vec d = a\hat x + b\hat y$$ so ", r"\|\vec d\| = d = \sqrt{a^2 + b^2}",
         r"\|\vec d\| = d = \sqrt{a^2 - b^2}"),
        (r"$$\vec F = F_x\hat x + F_y\hat y$$ $$\vec s = p\hat x + q\hat y$$ so ",
         r"W = \vec F\cdot\vec s = F_x p + F_y q", r"W = \vec F\cdot\vec s = F_x p - F_y q"),
        ("", r"\mathcal{L}\{\delta(t - a)\} = e^{-sa}", r"\mathcal{L}\{\delta(t - a)\} = e^{-st}"),
        ("", r"e^{j\omega t} = \cos(\omega t) + j\sin(\omega t)",
         r"e^{j\omega} = \cos(\omega t) + j\sin(\omega t)"),
        (r"$$Q = C\Delta V$$ so ", r"U = \frac12 Q\Delta V = \frac12 C(\Delta V)^2",
         r"U = \frac12 Q\Delta V = \frac12 Q(\Delta V)^2"),
    ],
)  # fmt: skip
def test_a_slip_is_flagged_and_its_mended_form_is_not(audited, start, right, wrong):
    assert flagged(audited(f"{start}$${wrong}$$"))
    assert not flagged(audited(f"{start}$${right}$$"))


def test_setting_a_length_is_no_equation(audited):
    paper = audited("Let $u \\ge 0$\n\\unitlength=1cm\nand go on.", "notes.tex")
    assert kinds(paper) == ["premise"]


def test_a_unit_that_is_wrongly_declared_is_one_finding(audited):
    formulas = r"$$e = \frac{p}{g - 1}$$ $$s = r^g$$ $$b = 2^g$$"
    assert len(flagged(audited(f"<!-- chainsym: unit g = kg -->\n\n{formulas}"))) == 1


def test_a_value_that_another_section_has_too_is_a_premise(audited):
    assert (
        kinds(audited("# Carts\n\n## One\n\n$$m = 2.5$$\n\n## Two\n\n$$m = 2.5$$"))
        == ["premise"] * 2
    )


def test_the_bracket_after_an_integral_over_a_phase_has_its_bounds(audited):
    text = r"$$\int_0^\pi \sin(\omega t)\,d\omega t = [-\cos(\omega t)]_0^\pi = 2$$"
    assert kinds(audited(text)) == ["follows"] * 2
