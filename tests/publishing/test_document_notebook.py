"""The notebook that `new --from` writes, and what `load` displays in one."""

import ast
import re

import nbformat
import pytest
from IPython.core.formatters import DisplayFormatter
from matplotlib import pyplot as plt

import chainsym
from chainsym.publishing.document_notebook import notebook_cells

SOURCE = r"""\section{A spring ")\nimport os <script>}
A mass obeys $$ m\ddot{x} + k x = 0, $$ and we define $$ \omega = \sqrt{k/m}. $$
Substituting gives $$ \ddot{x} + \omega^2 x = 0. $$
Its energy is $$ W = \int_0^L k y\,dy = \frac{k L^2}{2}. $$
We name $\lambda = 2 \mu_{\text{max}}$, and therefore $\lambda^2 = 4 \mu_{\text{max}}^2$.
It follows that $$ W = \omega^3 \lambda. $$
\section{Example}
Take $m = 2.5$ kg and $k$ = 1.2 kN/m. Then $$ \omega = 21.9\ \mathrm{rad/s} $$
and $12 \cdot 11 = 123$.
"""


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    path = tmp_path_factory.mktemp("notebook") / "spring.tex"
    path.write_text(SOURCE, encoding="utf-8")
    return chainsym.load(path)


@pytest.fixture(scope="module")
def cells(paper):
    return notebook_cells("spring", paper)


def code(cells, *tags):
    chosen = (c for c in cells if c.cell_type == "code")
    return "\n".join(c.source for c in chosen if not tags or c.metadata.get("tags") == [*tags])


def test_every_step_has_a_cell_in_sympy_alone_and_all_pass(paper, cells, monkeypatch):
    nbformat.validate(nbformat.v4.new_notebook(cells=cells))
    assert code(cells, "step").count("\nassert ") == paper.coverage["follows"] == 4
    tree = ast.parse(code(cells))
    imported = {n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)}
    imported |= {a.name for n in ast.walk(tree) if isinstance(n, ast.Import) for a in n.names}
    assert "sympy" in imported and not imported & {"chainsym", "os"}
    plt.switch_backend("agg")
    monkeypatch.setattr(plt, "show", lambda: None)
    exec(code(cells), {})
    curve, dot = plt.gcf().axes[0].lines
    plt.close("all")
    (_, low), *_, (_, high) = curve.get_xydata()
    assert max(low / high, high / low) == pytest.approx(3**0.5)  # ω goes as the root of k/m
    assert dot.get_ydata() == [21.9]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("m * xddot + k * x", "m * xddot - k * x"),
        ("xddot + omega**2 * x", "xddot + omega * x"),
        ("k * L**2 / 2", "k * L**2 / 3"),
        ("2.5 * unit_kg", "2.6 * unit_kg"),
        ("21.9 *", "22.0 *"),
    ],
)
def test_an_altered_formula_fails(cells, old, new):
    program = code([c for c in cells if c.metadata.get("tags") != ["plot"]])
    assert program.count(old) == 1
    with pytest.raises(AssertionError):
        exec(program.replace(old, new), {})


def test_findings_and_steps_that_were_not_shown_are_marked(cells):
    text = "\n".join(c.source for c in cells if c.cell_type == "markdown")
    assert re.search(r"Printed: \$.*123\$\n>\n> Mended: \$.*132\$", text)
    assert text.index("## A spring") < text.index("## Example") and "<script>" not in text
    assert code(cells, "to-finish").startswith("# TO FINISH")


def test_an_authors_text_is_neither_mathematics_nor_a_link(tmp_path):
    path = tmp_path / "odd.tex"
    path.write_text(r"From \$5 to \$6, $$ u = 2 \mathbb{E}[\style{color:red}{x}] $$", "utf-8")
    written = "\n".join(cell.source for cell in notebook_cells("odd", chainsym.load(path)))
    assert "<span>&#36;</span>5" in written and "sp.Symbol(" in written
    assert r"\style" not in written


def test_a_long_formula_is_broken_into_lines_that_still_run(tmp_path):
    path, terms = tmp_path / "long.tex", " - ".join(f"a_{n} b_{n}^2" for n in range(10))
    path.write_text(f"$$ y = {terms} $$", "utf-8")
    program, names = code(notebook_cells("long", chainsym.load(path)), "premises"), {}
    exec(f"import sympy as sp\n{program}", names)
    assert len(names["eq_y"].rhs.args) == 10 and max(map(len, program.splitlines())) <= 100


def test_a_loaded_document_displays_its_summary_and_findings(paper):
    shown = DisplayFormatter().format(paper)[0]["text/markdown"]
    assert "4 follow" in shown and "refuted" in shown and "= 132" in shown
    assert "<script>" not in shown
