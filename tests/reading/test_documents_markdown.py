"""Markdown, MyST, Quarto, notebooks and Word files read as LaTeX does."""

import json

import pytest

from chainsym.errors import InputError
from chainsym.reading.documents import Math, read_document


def maths(path, text=None):
    if text is not None:
        path.write_text(text, encoding="utf-8")
    return [passage for passage in read_document(path).passages if isinstance(passage, Math)]


@pytest.mark.parametrize(
    ("source", "formulas"),
    [
        ("It costs $5 and $6, or \\$7. But $ k = 3 $ and $2x$.", ["k=3", "2x"]),
        ("`$a$` and\n\n```python\n'$b$'\n```\n\n    $c$\n\n<!-- $d$ -->$e$", ["e"]),
        ("Rated $$ here.\n\nThe sum\n\n$$\na\n\n+ b\n$$\n\nand\n\n$$c$$", ["a+b", "c"]),
        (
            "a. one\n\n    $a$\n\nTerm\n:   x\n\n    $$b$$\n\n```{=latex}\n\\[c\\]\n```",
            ["a", "b", "c"],
        ),
        (r"$4\\,500 u\_1 \text{a\_b}$ ~~$c$~~ [\(4\)](#page-2)", [r"4\,500u_1\text{a\_b}"]),
        (r"$$\begin{array}{r l} { a } & { = 1 } \\ & { { = b } } \end{array}$$", ["a=1=b"]),
        ("---\nmath:\n  '\\w': '\\omega'\n---\n$\\w$", [r"\omega"]),
        ("It costs $$ and $a$.\n\n$$b$$", ["a", "b"]),
        ("[//]: # ($a$)\n{% comment %}$b$\n{% endcomment %} {--$c$--} ![Of $d$](d.png)", ["d"]),
        ("<math><msqrt><mi>a</mi></msqrt></math> <eq>b^2</eq>", [r"\sqrt{a}", "b^2"]),
        (
            r"$$a \quad {\text{if}} b \quad (\text{at rest})$$",
            [r"a\quad\text{if}b\quad\text{(atrest)}"],
        ),
        ("$$\na = b\n- c\n=\nd\n$$", ["a=b-c=d"]),
        ('??? example "T"\n\n    $$a$$\n\n    !!! note\n        $b$\n\n$c$', ["a", "b", "c"]),
        ("> $$ a = b\n> + c $$", ["a=b+c"]),
        ("1. first\n\n   $$\n   a = b\n   $$\n2. $c$", ["a=b", "c"]),
        ("```{math}\n:label: x\na = b\n\nc = d\n```\n{math}`e`", ["a=b", "c=d", "e"]),
        ("```math\na = b\n```\n$`c`$ \\(d\\)\n\\[ e = f \\] \\[1\\]", ["a=b", "c", "d", "e=f"]),
        ("````{note}\n$a$\n```{code-cell}\n$b$\n```\n````\n```{python}\n$c$\n```", ["a"]),
        ("$$\\begin{align} a &= b \\\\ &= c \\end{align}$$", ["a=b=c"]),
        ("\\begin{align*}\na &= b_1 * c_2 * d\n\\end{align*}", ["a=b_1*c_2*d"]),
        ("$\\newcommand{\\w}{\\omega}$ 5% of {$\\w = 5%$} & $x$", ["\\omega=5\\%", "x"]),
    ],
)
def test_what_is_mathematics(tmp_path, source, formulas):
    assert ["".join(m.text.split()) for m in maths(tmp_path / "a.md", source)] == formulas


def test_a_converters_copy_is_closed_up_numbered_and_known_for_one(tmp_path):
    path = tmp_path / "a.md"
    source = (
        r"$$\operatorname { s i n } x ^ 2 3 = 1 0 . 5$$" "\n(10)\n\n<!-- formula-not-decoded -->"
    )
    (math,) = maths(path, source)
    assert (math.text, math.number) == (r"\operatorname {sin} x ^ 2 3 = 10.5", "10")
    document = read_document(path)
    assert (document.is_copy, [problem.place.line for problem in document.problems]) == (True, [4])


@pytest.mark.parametrize(
    ("formula", "text", "number"),
    [
        (r"y = s i n ( 1 0 0 ) \qquad ( 1 2 )", "y = sin ( 100 )", "12"),
        (r"m = 2 \mathrm{k g} (7)", r"m = 2 \mathrm{kg}", "7"),
        (r"y = \ln (2)", r"y = \ln (2)", None),
        (r"v = 3 (4)", "v = 3 (4)", None),
    ],
)
def test_a_copys_trailing_number_is_told_from_an_argument(tmp_path, formula, text, number):
    (math,) = maths(tmp_path / "a.mmd", f"$$\n{formula}\n$$")
    assert (math.text, math.number) == (text, number)


def test_mathpixs_latex_among_markdown_gives_headings_and_tables(tmp_path):
    source = r"\section*{Beams} \begin{tabular}{ll} Symbol & Unit \\ \(v\) & m/s \end{tabular}"
    (math,) = maths(tmp_path / "a.mmd", source)
    document = read_document(tmp_path / "a.mmd")
    assert (math.scope[0].title, document.glossary[0].unit, document.is_copy) == (
        "Beams",
        "m/s",
        True,
    )


def test_bookdowns_labels_and_inline_code(tmp_path):
    source = "\\begin{equation} a = `r 1` + `r 2` (\\#eq:a) \\end{equation} See \\@ref(eq:a)."
    (math,) = maths(tmp_path / "a.Rmd", source)
    _, _, first, _, second = math.text.split()
    assert (math.label, first != second, first[1:].isalpha()) == ("eq:a", True, True)
    assert read_document(tmp_path / "a.Rmd").passages[-1].references == ("eq:a",)


def test_a_notebooks_macros_serve_its_later_cells(tmp_path):
    sources = {"markdown": "\\newcommand{\\w}{\\omega}", "code": "%%latex\n$\\w = 1$"}
    cells = [{"cell_type": kind, "source": source} for kind, source in sources.items()]
    assert [m.text for m in maths(tmp_path / "a.ipynb", json.dumps({"cells": cells}))] == [
        "\\omega = 1"
    ]


def test_labels_references_scopes_comments_and_symbols(tmp_path):
    path = tmp_path / "a.qmd"
    first, second, *_ = maths(
        path,
        "---\ntitle: 100% true\n---\n# Beams\n\n$$a=b$$ (one)\n\n::: {#exm-a}\n"
        "By {eq}`one` and @eq-two:\n<!-- chainsym: accept -->\n$$c=d$$ {#eq-two}\n:::\n\n"
        "| Symbol | Meaning | Unit |\n|---|---|---|\n| $|v|$ | speed | m/s |\n",
    )
    document = read_document(path)
    assert (document.title, first.label, second.label) == ("100% true", "one", "eq-two")
    assert [(s.title, s.role) for s in second.scope] == [("Beams", None), ("", "example")]
    assert [r for p in document.passages for r in getattr(p, "references", ())] == ["one", "eq-two"]
    assert document.directives[0].math.text == "c=d"
    assert document.glossary[0][:3] == ("|v|", "speed", "m/s")


@pytest.mark.parametrize("indent", [1, None])
def test_a_notebooks_formula_is_placed_in_its_file_and_cell(tmp_path, indent):
    cells = [
        {"cell_type": "code", "source": ['"$x=1$"'], "outputs": [{"text": "$y=2$"}]},
        {"cell_type": "markdown", "source": ["Größe\n", "\n", "so $\\alpha = 2$"]},
    ]
    text = json.dumps({"cells": cells}, indent=indent)
    (math,) = maths(tmp_path / "a.ipynb", text)
    assert "alpha = 2" in text.split("\n")[math.place.line - 1]
    assert (math.place.cell, math.place.column, math.place.source_line) == (
        2,
        5,
        "so $\\alpha = 2$",
    )


@pytest.mark.parametrize(("text", "cause"), [("{", "not a notebook"), ("[1]", "no cells")])
def test_a_broken_notebook_gets_a_message(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        maths(tmp_path / "a.ipynb", text)


def test_words_equations_are_read(tmp_path):
    pypandoc = pytest.importorskip("pypandoc", reason="needs the extra 'word'")
    path = tmp_path / "a.docx"
    pypandoc.convert_text("So $$E = \\frac{m}{2}$$", "docx", "markdown", outputfile=path)
    assert [math.text for math in maths(path)] == ["E = \\frac{m}{2}"]
