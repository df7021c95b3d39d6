"""LaTeX sources become prose and chains of mathematics, each with its place."""

import random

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
# - ::: {math} <!-- --> ** \textcolor \newtheorem \begin{gather} \end{gather} !!! \begin{cases}"""


@pytest.mark.parametrize("name", ["soup.tex", "soup.md"])
def test_no_soup_of_markup_raises_or_loses_its_place(read, name):
    rng, pieces = random.Random(0), MARKUP.split()
    for _ in range(150):
        text = "".join(rng.choice(pieces) + rng.choice(["", " ", "\n", "\n\n"]) for _ in range(40))
        for passage in read(text, name).passages:
            place = passage.place
            assert text.split("\n")[place.line - 1] == place.source_line
