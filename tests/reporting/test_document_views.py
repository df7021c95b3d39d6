"""A document's audit at the terminal, in annotations, in reports and as a new paper file."""

import json
import re
from pathlib import Path

import pytest
import yaml

from chainsym import Paper, audit, kernel, load
from chainsym.cli.main import main
from chainsym.reading.documents import Math, is_document, read_document
from chainsym.reporting.diagnostics import excerpts
from chainsym.reporting.documents import write_report

SOURCE = r"""\section{Energy <script> "\textbackslash input" 100\%}
\begin{equation} F = m a \label{eq:law} \end{equation}
so that
\begin{equation} a = \frac{F}{m} \label{eq:a} \end{equation}
The sum is
\begin{align*}
  s &= 12 \cdot 11 \\
    &= 123
\end{align*}
and $y = \frac{<b>}$, $z = \unknown{b}$. \input{gone}
"""


@pytest.fixture(autouse=True)
def document(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GITHUB_ACTIONS", raising=False)
    Path("a,b.tex").write_text(SOURCE, encoding="utf-8")


def run(capsys, *arguments):
    status = main(list(arguments))
    captured = capsys.readouterr()
    return status, (captured.out + captured.err).splitlines()


def test_a_finding_has_its_line_marked_and_mended_and_coverage_comes_last(capsys):
    status, (headline, source, carets, _, mended, *rest) = run(capsys, "audit", "a,b.tex")
    assert status == 1
    assert headline.startswith("a,b.tex:8:8: refuted")
    assert (source, carets, mended) == (" 8 | &= 123", "   |    ^^^", " 8 | &= 132")
    assert rest[-2].startswith("a,b.tex:10: warning: There is no TeX source gone")
    assert rest[-1] == (
        "a,b.tex: of 6 statements, 1 follows, 3 are premises, 0 are not shown, 1 was unread, "
        "1 is refuted."
    )


def test_an_accepted_finding_passes_and_is_counted(capsys):
    Path("ok.md").write_text("$$12 \\cdot 11 = 123$$ <!-- chainsym: accept -->", encoding="utf-8")
    Path("bare.md").write_text("Only words.", encoding="utf-8")
    status, (line,) = run(capsys, "audit", "ok.md")
    assert status == 0 and line.endswith("1 is accepted.")
    assert run(capsys, "audit", "bare.md") == (
        0, ["bare.md: no equations were found, so nothing was checked."],
    )  # fmt: skip


def test_github_gets_annotations_with_paths_from_the_checkout(capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path.parent))
    _, lines = run(capsys, "audit", "a,b.tex")
    assert lines[0].startswith(f"::error file={tmp_path.name}/a%2Cb.tex,line=8,col=8,")
    assert lines[0].endswith("%0A&= 132")


def test_reports_link_each_statement_to_its_sources_and_keep_text_as_text(capsys):
    for name in ("r.html", "r.md", "r.tex"):
        run(capsys, "audit", "a,b.tex", "--report", name)
    page, markdown, latex = (Path(f"r.{end}").read_text("utf-8") for end in ("html", "md", "tex"))
    (target,) = re.findall(r'class="mark sign follows" href="[^"]+" data-from="([^"]+)"', page)
    assert f'<aside class="panel premise" id="{target}">' in page
    assert f"[(1)](#{target})" in markdown
    assert "<script>" not in page + markdown
    assert "&lt;b&gt;" in page
    assert not re.search(r"\\(?:input|unknown)", latex)


def test_a_report_never_replaces_an_included_file(capsys):
    Path("gone.tex").write_text("Kept.", encoding="utf-8")
    status, _ = run(capsys, "audit", "a,b.tex", "--report", "gone.tex", "--overwrite")
    assert (status, Path("gone.tex").read_text("utf-8")) == (2, "Kept.")


def test_show_takes_a_label_or_a_number(capsys):
    status, lines = by_label = run(capsys, "show", "a,b.tex", "eq:a")
    assert run(capsys, "show", "a,b.tex", "(2)") == by_label
    assert status == 0
    assert re.findall(r"(premise|follows) \[(.*?)\]", " ".join(lines)) == [
        ("premise", "eq:law"), ("follows", "eq:a"),
    ]  # fmt: skip
    assert lines[-2:] == ["  Solve (1) for a:", "      a = F/m"]
    record = json.loads(run(capsys, "show", "a,b.tex", "eq:a", "--json")[1][0])
    assert [step["id"] for step in record["steps"]] == ["eq:law"]


def test_a_new_paper_from_a_document_runs_to_the_same_verdicts(capsys):
    assert run(capsys, "new", "mine", "--from", "a,b.tex")[0] == 0
    done = audit(load("mine.py"))
    assert done.passed
    assert done.paper.title == read_document("a,b.tex").title
    assert [str(finding.verdict) for finding in done.findings.values()] == ["proved", "refuted"]
    assert "mine.py" in Path("mine.ipynb").read_text("utf-8")


def test_a_repair_is_shown_in_the_source_unless_it_lies_in_a_macro():
    Path("m.tex").write_text("\\def\\sq#1{#1^2}\n" + "\x1b word" * 50 + " $a = \\sq{b}$", "utf-8")
    (math,) = (p for p in read_document("m.tex").passages if isinstance(p, Math))
    b, two = math.text.index("b"), math.text.index("2")
    (line,) = excerpts.mended(math, [(b, b + 1, "c")])
    assert line.text.endswith("word $a = \\sq{c}$")
    assert line.text.isprintable() and len(line.text) < 100
    assert excerpts.mended(math, [(two, two + 1, "3")]) == []
    assert excerpts.marked(math, two, two + 1)[0].marked == "\\sq{b}"


def test_github_is_told_what_it_would_drop_and_obeys_no_text_of_a_document(capsys):
    Path("many.tex").write_text("\\input{gone}\n" * 12 + "##[error] $2 + 2 = 5$", encoding="utf-8")
    _, lines = run(capsys, "audit", "many.tex", "--github")
    warnings = [line for line in lines if line.startswith("::warning")]
    assert len(warnings) == 10 and warnings[-1].endswith("at many.tex:11, many.tex:12.")
    assert "[error]" in "".join(lines) and "##[" not in "".join(lines)
    main(["audit", "##[error].tex"])
    assert "no file ## [error].tex" in capsys.readouterr().err


def test_a_finding_in_a_converters_copy_says_so_and_a_number_names_an_equation(capsys):
    Path("in").mkdir()
    text = "\\[y = 2 x\\] (7)\n\n\\[z = 5 x \\label{eq:7}\\]\n\n\\[1 2 + 1 = 3 1\\] (8)"
    Path("in/a.mmd").write_text(text, encoding="utf-8")
    status, lines = run(capsys, "audit", "in", "--json")
    (claim,) = json.loads(lines[0])["papers"][0]["claims"]
    assert (status, claim["id"], claim["number"]) == (1, "line5", "8")
    assert "may be at fault" in " ".join(claim["notes"])
    assert run(capsys, "show", "in", "(8)")[0] == 1
    assert kernel("in/a.mmd:7")(x=3) == 6


def test_the_pre_commit_hook_picks_documents_only():
    (hook,) = yaml.safe_load((Path(__file__).parents[2] / ".pre-commit-hooks.yaml").read_text())
    for name in (
        "a.tex",
        "a.md",
        "a.qmd",
        "a.ipynb",
        "a.rst",
        "a.html",
        "a.pdf",
        "a.docx",
        "a.py",
        "a.sty",
    ):
        assert bool(re.search(hook["files"], name)) == is_document(name)


def test_a_papers_report_shows_a_repair_and_sets_a_restatement_apart():
    paper = Paper("own")
    paper.symbol("x")
    paper.symbol("y")
    law = paper.premise("law", "y", "2 x")
    paper.equation("slip", law, "3 x")
    paper.equation("again", law, "2 x", restates=True)
    write_report(audit(paper), "own.md")
    report = Path("own.md").read_text("utf-8")
    assert "**Repair:** 2 x" in report
    assert "| again | restates |" in report
