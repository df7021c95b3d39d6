"""LaTeX sources become prose and chains of mathematics, each with its place."""

import random
import re
import shutil
import subprocess

import pytest

from chainsym.reading.documents import Math, Prose, read_document


@pytest.fixture
def read(tmp_path):
    def read(text, name="paper.tex", encoding="utf-8", **others):
        for other, content in others.items():
            path = tmp_path / other.replace("__", "/").replace("_", ".")
            path.parent.mkdir(exist_ok=True)
            path.write_text(content, encoding="utf-8")
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_document(tmp_path / name)

    return read


def maths(document):
    return [passage for passage in document.passages if isinstance(passage, Math)]


def formulas(document):
    return ["".join(math.text.split()) for math in maths(document)]


def prose(document):
    return " ".join("".join(p.text for p in document.passages if isinstance(p, Prose)).split())


def align(rows):
    return f"\\begin{{align}}{rows}\\end{{align}}"


@pytest.mark.parametrize(
    ("source", "chains"),
    [
        (align(r"a &= b \\ &= c \\ d &= e"), ["a=b=c", "d=e"]),
        (align(r"a &= b \\ &\quad - c = d"), ["a=b-c=d"]),
        (align(r"a &= b \\ -c &= d"), ["a=b", "-c=d"]),
        (align(r"&a = b \\ &-c = d"), ["a=b", "-c=d"]),
        (align(r"a &= b - \\ &- c = \\ &= d"), ["a=b-c=d"]),
        (align(r"a &= b, \\[2mm] &\le c."), [r"a=b\lec."]),
        (align(r"a &= \left(b \right. \\ &\left. + c\right)"), [r"a=\left(b+c\right)"]),
        (align(r"a &= b & c &= d \\ &= e & &= f"), ["a=b=e", "c=d=f"]),
        (align(r"a &= b && \text{by } x = 1 \\ &= c"), ["a=b=c"]),
        (align(r"u &= 0 && \text{at } x = 0"), [r"u=0\quad\text{at}x=0"]),
        (align(r"a &= b \intertext{and so} c &= d"), ["a=b", "c=d"]),
        (r"\begin{alignat}{2} a &= b &&+ c \\ d &= e &&- f \end{alignat}", ["a=b+c", "d=e-f"]),
        (r"\begin{eqnarray} a &=& b \\ && - c \end{eqnarray}", ["a=b-c"]),
        (r"\begin{multline} a = b \\ c \\ + d \end{multline}", ["a=bc+d"]),
        (r"\begin{gather} a = b \\ c \\ d = e \end{gather}", ["a=b", "c", "d=e"]),
        (r"\[ \boxed{\begin{aligned} a &= b \\ &= c \end{aligned}} \]", ["a=b=c"]),
        (r"\[ \left\{\begin{array}{l} a = b \\ c = d \end{array}\right. \]", ["a=b", "c=d"]),
        (r"\[\begin{matrix} a = b \\ = c \#(1) \end{matrix}\]", ["a=b=c"]),
        (r"\[ a = b = \] \[ c = d + \] \[ e \]", ["a=b=", "c=d+e"]),
        (r"\[ a = b \] $$ = c $$", ["a=b=c"]),
        (r"$$\eqalign{a &= b \cr &= c}$$", ["a=b=c"]),
        (r"\[ a + \] \[ b = c\ \]", ["a+b=c"]),
        (
            align(r"\onslide<2->{a &= b \\} \pause \uncover<3->{&= \only<3>{?}\only<4>{c}}"),
            ["a=b=c"],
        ),
        (align(r"x: & a = \Big{(}b\Big{)} \stepcounter{equation}"), [r"a=\Big(b\Big)"]),
        (r"\[ \tcboxmath[top=1pt]{\begin{aligned} a &= b \\ &= c \end{aligned}} \]", ["a=b=c"]),
        (
            r"\[\begin{cases}\begin{aligned} a &= b \\ c &= d \end{aligned}\end{cases}\]",
            ["a=b", "c=d"],
        ),
        (r"\begin{subeqnarray} a &=& b \footnote{\[c=d\]} \end{subeqnarray}", ["a=b", "c=d"]),
        (
            r"\[ A = \begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix} \]",
            [r"A=\begin{bmatrix}1&2\\3&4\end{bmatrix}"],
        ),
        (r"\[ x^\textcolor{red}{ab} = \textcolor{red}{c} \]", ["x^{ab}=c"]),
        (r"$a = \text{if $b$}$ and $c$$d$", [r"a=\text{if$b$}", "c", "d"]),
    ],
)
def test_rows_join_into_chains(read, source, chains):
    assert formulas(read(source)) == chains


@pytest.mark.parametrize(
    ("source", "expanded"),
    [
        (r"\newcommand{\f}[2][2]{\frac{#2}{#1}} $\f{a} \f[3]b$", r"\frac{a}{2}\frac{b}{3}"),
        (r"\def\pair(#1,#2){#1+#2} $\pair(a,b)$", "a+b"),
        (r"\def\a{\b}\def\b#1{#1^2} $\a{x}$", "x^2"),
        (r"\def\be{\begin{equation}}\def\ee{\end{equation}} \be a=b \ee", "a=b"),
        (r"\newenvironment{eq}{\[}{\]} \begin{eq} a=b \end{eq}", "a=b"),
        (r"\DeclarePairedDelimiter\abs\lvert\rvert $\abs*{x}$", r"\left\lvertx\right\rvert"),
        (r"\NewDocumentCommand\p{O{2} m}{#2^#1} $\p{x}$", "x^2"),
        (r"\let\old\hat \renewcommand\hat[1]{\old{\mathbf #1}} $\hat x$", r"\hatx"),
        (r"\def\x{1}\providecommand\x{2} $\x$", "1"),
        (r"\newcommand\w{\ensuremath{\omega}\xspace} \w is", r"\omega"),
        (r"\newif\ifkey \keytrue \ifkey $a$ \else $b$ \fi", "a"),
        (r"\iffalse $a \iff b$ \ifx x \fi $c$ \else $d$ \fi", "d"),
    ],
)
def test_macros_expand(read, source, expanded):
    assert formulas(read(source)) == [expanded]


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        (r"\def\n{1} {\def\n{2} $\n$} $\n$ \begin{a}\gdef\n{3}\end{a} $\n$", ["2", "1", "3"]),
        (r"\documentclass{a}\AtBeginDocument{\def\n{1}}\begin{document}$\n$", ["1"]),
        (r"\replaced[id=A]{$a$}{$b$} \deleted{$c$} $\DIFdel{48}\DIFadd{42}$", ["a", "42"]),
        (
            r"\excludecomment{old}\NewEnviron{x}{} \begin{old}$a$\end{old}\begin{x}$b$\end{x}$c$",
            ["c"],
        ),
        (r"\newenvironment{x}{\comment}{\endcomment} \begin{x}$a$\end{x} $b$", ["b"]),
        (r"\newtoggle{k}\toggletrue{k} \iftoggle{k}{$a$}{$b$} \nottoggle{k}{$c$}{$d$}", ["a", "d"]),
        (r"\newboolean{k}\newcommand\s[1]{\ifthenelse{\boolean{k}}{#1}{}} \s{$a$} $b$", ["b"]),
        (r"\def\v{2} \ifnum\v>1 $a$\else $b$\fi \if2\v $c$\fi \unless\iftrue $d$\fi", ["a", "c"]),
        (r"$\num[round-mode=figures,round-precision=3]{0.012351}$", [r"\num{0.0124}"]),
        (
            r"{\sisetup{round-mode=places}$\num{1.005}$} $\num{1.005}$",
            [r"\num{1.01}", r"\num{1.005}"],
        ),
        (r"\sisetup{sticky-per}$\si{\J\per\kilo\g\K}$", [r"\si{\J\per\kilo\g\per\K}"]),
        (r"\usepackage{trfsigns}$\im$", [r"\mathrm{j}"]),
    ],
)
def test_only_what_the_page_shows_is_read(read, source, shown):
    assert formulas(read(source)) == shown


@pytest.mark.parametrize(
    "source",
    [
        r"\begin{tikzpicture}\node{\[a=b\]};\end{tikzpicture}",
        r"\begin{unknown} a = \frac{b}{c} + \sqrt{d} \end{unknown}",
        "rated $$\n\nThen",
    ],
)
def test_mathematics_that_is_passed_over_is_one_warning(read, source):
    document = read(source + " $$x=1$$")
    assert (formulas(document), len(document.problems)) == (["x=1"], 1)


NUMBERED = r"""\documentclass{book}\usepackage{amsmath,cases}\begin{document}
\frontmatter\chapter{P}\mainmatter\chapter{A}
\begin{align} a &= b \label{a} \\ \end{align}
\begin{align*} a &= b \stepcounter{equation}\tag{\theequation}\label{b} \end{align*}
\begin{align} a &= b \label{c} \\ \intertext{so} a &= b \label{d} \end{align}
\begin{numcases}{f=} 1 & x \\ 2 & y \end{numcases}
\addtocounter{equation}{2}\begin{equation} a = b \label{e} \end{equation}
\appendix\chapter{B}\begin{equation} a = b \label{f} \end{equation}
\renewcommand{\theequation}{S\roman{equation}}\begin{equation} a = b \label{g} \end{equation}
\end{document}"""


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_numbers_are_those_that_pdflatex_prints(read, tmp_path):
    found = {math.label: math.number for math in maths(read(NUMBERED)) if math.label}
    command = ["pdflatex", "-interaction=batchmode", "-draftmode", "paper"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    printed = re.findall(r"newlabel\{(\w)\}\{\{+([^{}]+)", (tmp_path / "paper.aux").read_text())
    assert (found, len(found)) == (dict(printed), 7)


@pytest.mark.parametrize(
    ("words", "cited"),
    [
        ("from (1)", "ab"),
        ("by Eqs. 2b and 3", "de"),
        ("in (2)--(3)", "cde"),
        (r"see \eqref{pair}", "cd"),
        (r"\[ x \overset{(3)}{=} y \]", "e"),
        ("for f(1), in case (3): (1) first", ""),
    ],
)
def test_a_printed_number_in_the_prose_cites_all_that_bears_it(read, words, cited):
    document = read(
        r"\begin{equation}\begin{aligned} a &= 1 \\ b &= 1 \end{aligned}\end{equation}"
        r"\begin{subequations}\label{pair}\begin{gather} c=1 \\ d=1 \end{gather}\end{subequations}"
        "\n\\[ e=1 \\] (3)\n\nSo " + words
    )
    labels = {label for p in document.passages if isinstance(p, Prose) for label in p.references}
    assert "".join(math.text[0] for math in maths(document) if math.label in labels) == cited


def test_a_letter_never_lengthens_a_command(read):
    assert maths(read(r"\def\times#1{\cdot#1} $a\times{b}$"))[0].text == r"a\cdot b"


def test_comments_code_drawings_and_the_preamble_are_no_mathematics(read):
    source = r"""\documentclass{article} \author{$a=1$} $b=1$ \begin{document}
    % $c=1$
    5\% \verb|$d=1$| \url{a%b$} $x=1$ \index{$e=1$}
    \begin{lstlisting}
    $f=1$ \end{document}
    \end{lstlisting} \begin{tikzpicture} \node {$g=1$}; \end{tikzpicture} $y=1$
    \end{document} $h=1$"""
    assert formulas(read(source)) == ["x=1", "y=1"]


def test_every_offset_has_its_place_through_macros(read):
    (math,) = maths(read("\\def\\sq#1{{#1}^2}\n\\[ a\n  = \\sq{xy} + b \\]"))
    x, two = math.text.index("x"), math.text.index("2")
    assert (math.place_of(x).line, math.place_of(x).column) == (3, 9)
    assert math.place_of(two).column == 5
    assert math.source_of(math.text.index("{"), len(math.text)) == r"\sq{xy} + b"
    assert math.is_literal(x, x + 2)
    assert not math.is_literal(x, two + 1)


def test_equations_are_numbered_as_latex_does(read):
    source = r"""\numberwithin{equation}{section} \section{A} \section*{B} \section{C}
    \begin{align} a &= b \nonumber \\ &= c \label{one} \\ d &= e \tag{*} \end{align}
    \[ f = g \] \begin{subequations}\begin{gather} h=i \\ j=k \end{gather}\end{subequations}
    \begin{equation}\label{two}\begin{split} l &= m \\ &= n \end{split}\end{equation}"""
    assert [(math.label, math.number) for math in maths(read(source))] == [
        ("one", "2.1"), (None, "*"), (None, None), (None, "2.2a"), (None, "2.2b"), ("two", "2.3"),
    ]  # fmt: skip


def test_scopes_follow_sections_environments_and_run_in_headings(read):
    source = r"""\newtheorem{bsp}{Beispiel} \section{S} $a$ \begin{bsp} $b$ \footnote{$c$} \end{bsp}

    \textbf{Пример 2.} $d$

    \noindent{\bf Решение} $e$, for \emph{example} $f$ \subsection{T} $g$"""
    assert [" ".join(s.kind for s in math.scope) for math in maths(read(source))] == [
        "section", "section example", "section example footnote", "section example",
        "section example solution", "section example solution", "section subsection",
    ]  # fmt: skip


def test_values_in_running_text_survive(read):
    document = read(r"Gr\"o\ss e \emph{k} = 7\,850~kg/m$^3$ at 20$^\circ$C \eqref{a}, \SI{3}{\m}")
    assert prose(document) == "Größe k = 7 850 kg/m³ at 20°C [a],"
    assert formulas(document) == [r"\SI{3}{\m}"]
    assert document.passages[0].references == ("a",)


def test_a_broken_formula_costs_only_itself(read):
    document = read("$a = \\frac{b$ $c=d$\n\n$e = f\n\n\\begin{equation} g\n\n\\section{x} $h=i$")
    assert formulas(document) == [r"a=\frac{b", "c=d", "h=i"]
    assert [problem.place.line for problem in document.problems] == [3, 5]


@pytest.mark.parametrize(
    "macros",
    [r"\def\a{\a}", r"\def\a{\b\b}\def\b{\a\a}", r"\def\b#1{\b{#1#1}}\def\a{\b{x}}"],
)
def test_a_runaway_macro_is_stopped_and_reported(read, macros):
    document = read(macros + r"\def\ok{y} $\a$ $\ok=1$")
    assert formulas(document) == [r"\a", "y=1"]
    assert "without end" in document.problems[0].reason


def test_inclusion_reads_only_tex_sources_and_ends(read):
    document = read(
        r"\usepackage{own} \input{sub/a} \input{notes.txt} \input{gone} $\m=3$",
        own_sty=r"\newcommand\m{\mu}",
        sub__a_tex="\n$a=1$ \\input{sub/a} \\input{paper}",
        notes_txt="$b=2$",
    )
    assert formulas(document) == ["a=1", r"\mu=3"]
    assert str(maths(document)[0].place).endswith("a.tex:2")
    assert len(document.problems) == 4


def test_a_chapter_borrows_the_preamble_of_its_book(read):
    book = r"\documentclass{book}\def\m{\mu}\begin{document}$x=1$\include{ch/one}\end{document}"
    assert formulas(read(r"$\m=1$", "ch/one.tex", book_tex=book)) == [r"\mu=1"]
    assert formulas(read(r"$\m=1$", "other/one.tex")) == [r"\m=1"]


def test_a_chapter_takes_from_nearby_packages_what_they_agree_on(read):
    document = read(r"$\m=\n$", a_sty=r"\def\m{\mu}\def\n{1}", b_sty=r"\def\n{2}")
    assert formulas(document) == [r"\mu=\n"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251", "koi8-r"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_any_encoding_and_line_ends(read, encoding, line_end):
    declared = "\\usepackage[koi8-r]{inputenc}" * (encoding == "koi8-r")
    document = read(line_end.join([declared, "Сила упругости % да", "$F=kx$"]), encoding=encoding)
    assert (prose(document), maths(document)[0].place.line) == ("Сила упругости", 3)


def test_a_comment_covers_its_row_or_else_the_next_display(read):
    document = read(
        "% chainsym: assume x > 0\n$y$ \\begin{align}\n a &= b \\\\\n"
        " &= c \\\\ % chainsym: accept rounded\n d &= e\n\\end{align} % chainsym: ignore\n"
        "% chainsym: asume y\n"
    )
    _, chain, other = maths(document)
    assume, accept, ignore = document.directives
    b, c = chain.text.index("b"), chain.text.index("c")
    assert (assume.argument, accept.argument) == ("x > 0", "rounded")
    assert [accept.covers(chain, b, b + 1), accept.covers(chain, c), accept.covers(other)] == [
        False, True, False,
    ]  # fmt: skip
    assert all(d.covers(math) for d in (assume, ignore) for math in (chain, other))
    assert "Did you mean 'assume'" in document.problems[0].reason


def test_symbols_come_from_nomenclatures_glossaries_and_tables(read):
    source = r"""\nomenclature[A]{$k$}{stiffness [N/m]} \nomenclature{$\rho$}{density, kg/m$^3$}
    \nomenclature{$c$}{damping\nomunit{\si{N.s/m}}} \nomenclature{$t$}{time (see below)}
    \newglossaryentry{m}{name={\ensuremath{m}}, description={mass, total}, unit={kg}}
    \begin{tabular}{lll}\toprule Größe & Symbol & Einheit \\ \midrule
    Länge & $a$, $b$ & [mm] \\ Zahl & $n$ & -- \\ \bottomrule\end{tabular}
    \begin{tabular}{ll} $x$ & 1 \\ $y$ & 2 \end{tabular}
    \section*{Notation} \begin{description}\item[$v$] speed (m/s)\end{description}"""
    assert [entry[:3] for entry in read(source).glossary] == [
        ("k", "stiffness", "N/m"), (r"\rho", "density", "kg/m³"), ("c", "damping", r"\si{N.s/m}"),
        ("t", "time (see below)", ""), ("m", "mass, total", "kg"), ("a", "Länge", "mm"),
        ("b", "Länge", "mm"), ("n", "Zahl", "1"), ("v", "speed", "m/s"),
    ]  # fmt: skip


MARKUP = r"""{ } $ $$ \[ \] \( \) & \\ % [ ] #1 = + x 1 \a \def\a \newcommand\a \newenvironment \let
\begin{align} \end{align} \begin{tabular} \end{tabular} \begin \end \begin{aligned} \end{aligned}
\left( \right. \label \intertext \item \section \footnote \iffalse \fi \else \input \nomenclature
\newglossaryentry \gls \SI \boxed \text \textbf{Example} %chainsym:accept unit \" ` ``` | --- >
# - ::: {math} <!-- --> ** \textcolor \newtheorem \begin{gather} \end{gather} !!! \begin{cases}
.. math:: :math:` ==== +--+ <math> </math> <mfrac> <mover> <i> </i> <sub> <td> <p> (1) \only<1>"""


@pytest.mark.parametrize("name", ["soup.tex", "soup.md", "soup.rst", "soup.html"])
def test_no_soup_of_markup_raises_or_loses_its_place(read, name):
    rng, pieces = random.Random(0), MARKUP.split()
    for _ in range(40):
        text = "".join(rng.choice(pieces) + rng.choice(["", " ", "\n", "\n\n"]) for _ in range(40))
        for passage in read(text, name).passages:
            place = passage.place
            line = text.split("\n")[place.line - 1]
            assert line == place.source_line or name == "soup.html"
