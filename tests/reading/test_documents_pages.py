"""HTML pages, JATS articles, reST and Word files give what their pages show."""

import sys
import zipfile

import pytest

from chainsym.errors import InputError
from chainsym.reading.documents import Math, Prose, read_document, word


@pytest.fixture
def read(tmp_path):
    def read(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_document(tmp_path / name)

    return read


def maths(document):
    return [passage for passage in document.passages if isinstance(passage, Math)]


def formulas(document):
    return ["".join(math.text.split()) for math in maths(document)]


def references(document):
    return [label for p in document.passages if isinstance(p, Prose) for label in p.references]


def math(body, attributes=""):
    """MathML from words: a tag stays, and a number, a letter or a sign gets its own."""
    kinds = ("mn" if w[0].isdigit() else "mi" if w.isalpha() else "mo" for w in body.split())
    words = (
        w if w[0] == "<" else f"<{k}>{w}</{k}>" for w, k in zip(body.split(), kinds, strict=True)
    )
    return f"<math {attributes}>{''.join(words).replace('|', ' ')}</math>"


@pytest.mark.parametrize(
    ("body", "latex"),
    [
        ("<mfrac> α 2 </mfrac> − <msqrt> x + 1 </msqrt>", r"\frac{\alpha}{2}-\sqrt{x+1}"),
        ("<msup> sin 2 </msup> &#x2061; <mroot> x 3 </mroot>", r"\sin^{2}\sqrt[3]{x}"),
        ("1 <msup> 0 3 </msup> ⋅ <msup> f ′ </msup>", r"10^{3}\cdotf'"),
        ("<munderover> ∑ k n </munderover> <mover> x ˙ </mover>", r"\sum_{k}^{n}\dot{x}"),
        ("<mfenced> a b </mfenced> <mphantom> c </mphantom> 𝐯", r"(a,b)\mathbf{v}"),
        ("<munder> x ⏟ </munder> <mover> y ‾ </mover> %", r"\underbrace{x}\bar{y}\%"),
        ("<msubsup> x <mphantom> i </mphantom> 2 </msubsup>", "x^{2}"),
        ("<menclose|notation='radical'> x </menclose>", r"\sqrt{x}"),
        ("2 <mstyle|mathvariant='normal'> k g </mstyle>", r"2\mathrm{kg}"),
        ("<mmultiscripts> v 1 <none/> <mprescripts/> <none/> A </mmultiscripts>", "{}^{A}v_{1}"),
        (
            "y = { <mtable> <mtr> <mtd> 1 </mtd> <mtd> x </mtd> </mtr> </mtable>",
            r"y=\begin{cases}1&x\end{cases}",
        ),
    ],
)
def test_mathml_becomes_the_latex_that_prints_the_same(read, body, latex):
    assert formulas(read("a.html", math(body))) == [latex]


TEX = '<semantics><mi>z</mi><annotation encoding="application/x-tex">{}</annotation></semantics>'


@pytest.mark.parametrize(
    ("page", "found"),
    [
        (r"<p>So \( a &lt; b \) for $5 and $6<p>$$ c =<br> d $$", ["a<b", "c=d"]),
        ('<span class="MathJax">a=a</span><script type="math/tex">a<b</script>', ["a<b"]),
        (f'<span class="katex"><math>{TEX.format("a=b")}</math><span>a=b</span></span>', ["a=b"]),
        ("<math>" + TEX.format(r"{\displaystyle {a=b}}") + "</math>", ["a=b"]),
        (r"<pre>$a$</pre><del>$b$</del><head><title>T</title><body><form>$c$</form>", ["c"]),
        (r"<script>MathJax={tex:{macros:{h:['\\frac{#1}2',1]}}}</script>$\h{x}$", [r"\frac{x}2"]),
        (r'<div style="display:none">$\def\w{\omega}$</div>$\w$', [r"\omega"]),
        ("<i>E</i> = <i>m</i> <b>c</b><sup>2</sup> (in <i>situ</i>)", [r"E=m\mathbf{c}^{2}"]),
        ("<i>a</i> ⊕ <i>b</i> = 3, and <i>y</i> = <i>k</i> sign(2)", []),
        ("<i>a</i> = <i>b</i> – 2<i>c</i> [12].", ["a=b-2c"]),
        ("<i>y</i> = <i>f</i>(1, 2) and <i>y</i> = <i>e</i><sup><i>x</i><sub>1</sub></sup>", []),
        ('<i>y</i> = <span class="sfrac">1 + 2/3</span> and <i>y</i> = 2 <i>mass</i>', []),
        (f"<i>y</i> = 2{math('z')}", ["z"]),
        (f'<span class="MathJax">a=b2{math("a = b")}</span>', ["a=b"]),
        ('<span class="katex"><span class="katex-html">y=x2</span></span>', []),
        ('<div class="math">$$a$$ and so $$b$$</div>', ["a", "b"]),
    ],
)
def test_what_is_mathematics_on_a_page(read, page, found):
    assert formulas(read("a.html", page)) == found


def test_latexmls_cells_join_into_chains_with_their_numbers(read):
    def row(number, left, right):
        cells = "".join(
            f"<td>{cell and f'<math>{TEX.format(cell)}</math>'}</td>" for cell in (left, right)
        )
        tag = f'<td class="ltx_eqn_eqno"><span class="ltx_tag_equation">({number})</span></td>'
        return f'<tbody id="S1.E{number}"><tr>{cells}{tag}</tr></tbody>\n'

    table = f'<table class="ltx_eqn_table">\n{row(1, "a", "=b")}{row(2, "", "=c")}</table>'
    document = read("a.html", f'<h2>Beams</h2>{table}<p>By <a href="#S1.E2">2</a>')
    (chain,) = maths(document)
    assert (formulas(document), [tag.number for tag in chain.tags]) == (["a=b=c"], ["1", "2"])
    assert (chain.place.line, chain.place_of(len(chain.text) - 1).line) == (2, 3)
    assert (chain.scope[0].title, references(document)) == ("Beams", ["S1.E2"])


ARTICLE = r"""<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE article PUBLIC "-//NLM//DTD" "absent.dtd">
<article><front><article-meta><article-title>Größen</article-title></article-meta></front>
<body><sec><title>The <italic>first</italic> law</title>
<disp-formula id="e1"><label>(7)</label><tex-math><![CDATA[\documentclass{minimal}
\begin{document}$$a<b$$\end{document}]]></tex-math></disp-formula>
<p>It costs $5 or $6, by <xref ref-type="disp-formula" rid="e1">7</xref>.</p>
<disp-formula><mml:math><mml:mi>&alpha;</mml:mi></mml:math></disp-formula>
<disp-formula><graphic href="e3.gif"/></disp-formula></sec></body></article>"""


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8", "utf-16"])
def test_an_article_gives_its_tex_or_else_its_mathml_and_warns_of_pictures(read, encoding):
    document = read("a.xml", ARTICLE, encoding)
    assert [(m.text, m.number, m.place.line) for m in maths(document)] == [
        ("a<b", "7", 6), (r"\alpha", None, 8),
    ]  # fmt: skip
    assert (document.title, maths(document)[0].scope[0].title) == ("Größen", "The first law")
    assert references(document) == ["e1"]
    assert [(p.place.line, "picture" in p.reason) for p in document.problems] == [(9, True)]


def test_a_display_that_is_typed_keeps_its_parts_its_rows_and_its_number(read):
    root = f"<inline-formula>{math('<msqrt> b </msqrt>')}</inline-formula>"
    typed = (
        f'<label>Eq. 3</label><bold>a</bold> = 2{root}<xref ref-type="bibr">7</xref><break/>c = 1'
    )
    document = read("a.xml", f"<article><body><disp-formula>{typed}</disp-formula></body>")
    assert formulas(document) == [r"\mathbf{a}=2{\sqrt{b}}", "c=1"]
    assert maths(document)[-1].number == "3"


def test_a_number_in_the_next_cell_is_the_formulas(read):
    (found,) = maths(read("a.html", "$x$<table><tr><td>$a=b$<td><td><p><b>(4)</b></table>"))[1:]
    assert (found.number, found.is_display) == ("4", True)


def test_other_xml_is_refused_and_hidden_formulas_are_named(read):
    with pytest.raises(InputError, match="no article"):
        read("a.xml", "<settings/>")
    for page in ("<div hidden>$$a=b$$</div>", '<span class="math" hidden>a=b</span>'):
        assert "hides" in read("a.html", page).problems[0].reason


MANUAL = r"""Beams
=====

With :math:`k =
3` and ``:math:`no``` as in::

    :math:`a = 0`

.. math:: F = k x
   :label: law

.. This comment has :math:`b = 0`.

.. code-block:: python

   "$c = 0$"

.. admonition:: Solution

   By :eq:`law`, for |m|,

   .. chainsym: accept

   .. math::

      W &= F x \\
        &= k x^2

      P = W/t

+-----------+---------+------+
| Symbol    | Meaning | Unit |
+===========+=========+======+
| :math:`v` | mean    | m/s  |
|           | speed   |      |
+-----------+---------+------+

.. |m| replace:: $m = 2$
"""


@pytest.mark.parametrize("variant", [str, lambda text: text.replace("\n", "\r\n")])
def test_rest_is_read_with_sphinxs_mathematics_and_exact_places(read, variant):
    document = read("a.rst", variant(MANUAL))
    assert formulas(document) == ["k=3", "F=kx", "m=2", "W=Fx=kx^2", "P=W/t", "v"]
    _, law, _, work, *_ = maths(document)
    square = work.place_of(work.text.index("x^2"))
    assert (law.label, law.number, square.line, square.column) == ("law", "1", 27, 14)
    assert [(s.title, s.role) for s in work.scope] == [("Beams", None), ("", "solution")]
    assert (references(document), document.directives[0].math) == (["law"], work)
    assert document.glossary[0][:3] == ("v", "mean speed", "m/s")


def test_rest_includes_only_documents_and_keeps_a_broken_table(read, tmp_path):
    (tmp_path / "part.rst").write_text(".. default-role:: math\n\n.. math::\n\n\ta = b\n\n`c`")
    (tmp_path / "keys.ini").write_text(":math:`d`")
    broken = "+---+\n| :math:`e` |\n+---+"
    document = read("a.rst", f".. include:: part.rst\n.. include:: keys.ini\n\n{broken}\n")
    assert formulas(document) == ["a=b", "c", "e"]
    assert [problem.place.line for problem in document.problems] == [2]


def test_rest_knows_a_documents_own_roles_and_names_formulas_in_raw_blocks(read):
    source = ".. role:: m(math)\n\n:m:`a` :raw-latex:`\\[b\\]`\n\n.. raw:: html\n\n   $$c$$"
    document = read("a.rst", source)
    assert (formulas(document), [p.place.line for p in document.problems]) == (["a", "b"], [5])


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for pandoc is a shell script")
def test_a_pandoc_without_a_sandbox_is_named_as_too_old(tmp_path, monkeypatch):
    old = tmp_path / "pandoc"
    old.write_text("#!/bin/sh\necho 'Unknown option --sandbox.' >&2; exit 6")
    old.chmod(0o755)
    monkeypatch.setattr(word, "_pandoc", lambda: str(old))
    zipfile.ZipFile(tmp_path / "a.docx", "w").close()
    with pytest.raises(InputError, match=r"needs pandoc 2\.15"):
        read_document(tmp_path / "a.docx")


def test_word_gives_changes_as_accepted_and_text_boxes_and_names_mathtype(tmp_path):
    pypandoc = pytest.importorskip("pypandoc", reason="needs the extra 'word'")
    pypandoc.convert_text("HERE", "docx", "markdown", outputfile=tmp_path / "blank.docx")
    run = "<m:r><m:t>{}</m:t></m:r>".format
    fraction = f"<m:f><m:fPr><m:ctrlPr><w:del/></m:ctrlPr></m:fPr><m:num>{run(1)}</m:num></m:f>"
    body = (
        f"<m:oMath>{run('a=')}<w:del>{run(48)}</w:del>{fraction}<w:ins>{run(42)}</w:ins></m:oMath>"
        "<w:r><w:tab/><w:t>(3)</w:t></w:r><w:r><w:pict><w:txbxContent><w:p>"
        f"<m:oMath>{run('b=1')}</m:oMath></w:p></w:txbxContent></w:pict></w:r></w:p><w:p>"
        '<w:r><w:object><o:OLEObject ProgID="Equation.DSMT4"/></w:object></w:r>'
    )
    with (
        zipfile.ZipFile(tmp_path / "blank.docx") as blank,
        zipfile.ZipFile(tmp_path / "a.docx", "w") as edited,
    ):
        for name in blank.namelist():
            part = blank.read(name).replace(b"HERE", f"</w:t></w:r>{body}<w:r><w:t>".encode())
            edited.writestr(name, part)
    document = read_document(tmp_path / "a.docx")
    assert [(m.text, m.number) for m in maths(document)] == [("a = 42", "3"), ("b = 1", None)]
    assert ["MathType" in problem.reason for problem in document.problems] == [True]
