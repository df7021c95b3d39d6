import shutil
import subprocess
from html.parser import HTMLParser

import pytest
from markdown_it import MarkdownIt

from chainsym import Paper, audit, write_report

HOSTILE = r"<script>x</script> \input{secret} 50% & $a_b$ #1 *bold* [l](u) | ~ ^ Пример ψ ≥ 10⁻⁵"


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    paper = Paper("a_b", HOSTILE, source=HOSTILE)
    force = paper.symbol("F_ц", "кН", HOSTILE, positive=True)
    odd = paper.symbol("<b>&%", "%", HOSTILE)
    law = paper.premise("eq1", odd, 2 * odd, HOSTILE, reading="reconstructed", evidence=HOSTILE)
    paper.equation("[eq2]", law.simplify(why=HOSTILE), 3 * odd, about=HOSTILE)
    paper.number("*n", paper.premise("eq3", force, 2 * force), "3.0", {force: "1.0"})
    paper.unsettled("eq4", HOSTILE, HOSTILE)
    paper.remark("r", HOSTILE)
    folder = tmp_path_factory.mktemp("reports")
    for suffix in ("md", "tex", "html"):
        write_report(audit(paper), folder / f"report.{suffix}")
    return folder


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


def test_html_stands_alone_and_keeps_text_as_text(reports):
    page = Page((reports / "report.html").read_text(encoding="utf-8"))
    assert HOSTILE in page.text
    assert "math" in page.tags
    assert not page.tags & {"script", "link", "img", "a", "code"}
    assert not page.attributes & {"src", "href"}


def test_markdown_keeps_text_as_text(reports):
    source = (reports / "report.md").read_text(encoding="utf-8")
    page = Page(MarkdownIt("commonmark").enable("table").render(source))
    assert page.text.count(HOSTILE) >= 8
    assert not page.tags & {"script", "a", "em", "b"}


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_and_keeps_text_as_text(reports):
    assert r"\input" not in (reports / "report.tex").read_text(encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
    done = subprocess.run(command, cwd=reports, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]


def test_a_report_gives_the_author_the_counterexample_and_the_derivation(tmp_path):
    write_report(audit("chain_damping"), tmp_path / "report.md")
    text = (tmp_path / "report.md").read_text(encoding="utf-8")
    assert text.index("The sides differ at") < text.index(
        "## Derivation for chain_damping eq14.literal"
    )
    assert "erratum" not in text.split("## ", 1)[1]
