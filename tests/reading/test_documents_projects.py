"""Folders and archives give their main files, and projects' settings their macros."""

import gzip
import io
import tarfile
import zipfile
from pathlib import Path

import pytest

from chainsym import kernel
from chainsym.errors import InputError
from chainsym.reading.documents import Math, documents_in, read_document, sources, storage

BOOK = {
    "book/main.tex": r"\documentclass{book}\def\d{ch}\begin{document}\input{\d/one}"
    r"\includegraphics{plot}\end{document}",
    "book/ch/one.tex": "\n$a=1$",
    "book/draft.tex": "$a=2$",
    "book/main.pdf": "%PDF",
    "book/plot.pdf": "%PDF",
    "book/README.md": "Run make.",
}


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")


def pack(name, files):
    if name.endswith(".zip"):
        with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
            for inner, text in files.items():
                archive.writestr(inner, text)
        return
    with tarfile.open(name, "w:gz") as archive:
        for inner, text in files.items():
            entry = tarfile.TarInfo(inner)
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text.encode()))


def formulas(path):
    return [p.text.strip() for p in read_document(path).passages if isinstance(p, Math)]


def listed(*names, **options):
    return [Path(name).as_posix() for name in documents_in(names, **options)]


def test_a_folder_gives_each_document_once_and_says_what_it_leaves_out():
    write(BOOK | {"notes/a.md": "$b$", "notes/a.html": "$b$", "notes/_build/b.md": "", "c.rst": ""})
    notes = []
    assert listed(".", on_note=notes.append) == ["book/main.tex", "c.rst", "notes/a.md"]
    assert len(notes) == 1 and "draft.tex" in notes[0]
    assert formulas("book") == ["a=1"]
    with pytest.raises(InputError, match="3 documents"):
        read_document(".")


def test_a_chapter_named_beside_its_book_is_audited_once():
    write(BOOK)
    names = "book/ch/one.tex", "book/main.tex", "./book/main.tex", "gone.tex", "book"
    assert listed(*names, reserved=["book"]) == ["book/main.tex", "gone.tex", "book"]
    assert listed("book/ch/one.tex", "book/draft.tex") == ["book/ch/one.tex", "book/draft.tex"]


@pytest.mark.parametrize("name", ["a.zip", "a.tar.gz", "a.gz", "2401.01234v2"])
def test_an_archive_is_read_in_memory(name):
    pack(name, BOOK)
    document = read_document(name)
    (math,) = (passage for passage in document.passages if isinstance(passage, Math))
    assert (Path(math.place.file), math.place.line) == (Path(name, "book/ch/one.tex"), 2)
    assert (listed(name), document.files) == ([name], (Path(name).resolve(),))
    assert [path.name for path in Path().iterdir()] == [name]


def test_a_formula_is_taken_by_its_number_from_a_folder_or_an_archive_without_a_suffix():
    paper = {"paper/a.tex": r"\begin{equation} y = 3 x^2 \end{equation}"}
    write(paper)
    pack("2401.01234v2", paper)
    assert kernel("paper:1")(x=2) == kernel("2401.01234v2:1")(x=2) == 12


def test_an_archive_may_hold_one_bare_file_or_several_papers():
    Path("a.gz").write_bytes(gzip.compress(b"$a=1$"))
    pack("b.zip", {f"{name}.tex": rf"\documentclass{{article}} ${name}$" for name in "xy"})
    assert [formulas(name) for name in documents_in(["a.gz", "b.zip"])] == [["a=1"], ["x"], ["y"]]


def test_a_folder_gives_its_archives_of_papers_but_not_those_of_data():
    pack("data.zip", {"a.csv": "1"})
    pack("paper.zip", {"d" * 5000 + "/a.tex": "$a$"})
    assert (listed("."), formulas(".")) == (["paper.zip"], ["a"])


@pytest.mark.parametrize("name", ["a.zip", "a.tgz"])
def test_nothing_outside_an_archive_is_read(name, tmp_path):
    write({"mine.tex": "$s=1$", "conf.py": "macros = {'w': 'x'}"})
    main = rf"\documentclass{{article}}\input{{../mine}}\input{{{tmp_path.as_posix()}/mine}} $a$"
    pack(name, {"main.tex": main, "../mine.tex": "$t=1$", "page.md": r"$\w$"})
    assert (formulas(name), len(read_document(name).problems)) == (["a"], 2)
    assert formulas(f"{name}/page.md") == [r"\w"]


def test_a_link_in_an_archive_is_no_file_but_counts_as_an_entry(monkeypatch):
    write({"mine.tex": "$s=1$"})
    with tarfile.open("a.tar", "w") as archive:
        link = tarfile.TarInfo("main.tex")
        link.type, link.linkname = tarfile.SYMTYPE, "../mine.tex"
        archive.addfile(link)
    with pytest.raises(InputError, match="holds no document"):
        read_document("a.tar")
    monkeypatch.setattr(storage, "_MOST_MEMBERS", 0)
    with pytest.raises(InputError, match="more than 0 files"):
        read_document("a.tar")


def test_what_is_too_large_or_damaged_is_refused(monkeypatch):
    monkeypatch.setattr(storage, "LARGEST_FILE", 5000)
    monkeypatch.setattr(sources, "LARGEST_TEXT", 1000)
    Path("a.gz").write_bytes(gzip.compress(b" " * 6000))
    write({"b.md": "b" * 1001, "c.tex": r"\input{d}" + " " * 600, "d.tex": " " * 600, "e.zip": "e"})
    pack("g.zip", {f"{n}.tex": " " * 900 for n in range(6)})
    with zipfile.ZipFile("h.zip", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("a.tex", "$a$")
    causes = dict.fromkeys(["a.gz", "b.md", "c.tex", "g.zip"], "larger than")
    for name, cause in (causes | {"e.zip": "damaged", "h.zip": "unusual method"}).items():
        with pytest.raises(InputError, match=cause):
            read_document(name)
    write({"f.md": f"![](data:image/png;base64,{'A' * 2000}) $a$"})
    assert formulas("f.md") == ["a"]


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("conf.py", 'open("ran", "w")\nmathjax3_config = {"tex": {"macros": {"h": ["#1/2", 1]}}}'),
        ("conf.py", 'own = dict(h="#1/2")\nmathjax_config = dict(TeX=dict(Macros=own))'),
        ("conf.py", r'latex_elements = {"preamble": r"\newcommand{\h}[1]{#1/2}"}'),
        ("_config.yml", "sphinx: {config: {mathjax3_config: {tex: {macros: {h: ['#1/2', 1]}}}}}"),
        ("myst.yml", "project:\n  math:\n    '\\h': '#1/2'"),
    ],
)
def test_macros_come_from_a_projects_settings_which_are_never_run(name, settings):
    write({name: settings, "part/a.md": r"$\h{x}$", "part/b.rst": r":math:`\h{x}`"})
    assert formulas("part/a.md") == formulas("part/b.rst") == ["x/2"]
    assert not Path("ran").exists()


def test_broken_settings_are_a_warning():
    write({"conf.py": "macros = {", "a.rst": ":math:`a`"})
    assert "cannot be parsed" in read_document("a.rst").problems[0].reason


@pytest.mark.parametrize(
    "inclusion",
    [
        "{!in/b.md!}",
        "```{include} in/b.md\n```",
        "{{< include in/b.md >}}",
        "```{r child='in/b.md'}\n```",
    ],
)
def test_markdown_includes_markdown(inclusion):
    write(
        {"a.md": inclusion, "in/b.md": "5% of $b$\n\n{% include_relative c.md %}", "in/c.md": "$c$"}
    )
    assert (formulas("a.md"), listed(".")) == (["b", "c"], ["a.md"])


def test_a_class_prints_nothing_and_its_counters_number_the_equations():
    law = r"\begin{equation}a=1\end{equation}"
    body = rf"{law} \stepcounter{{task}} {law}{law} \stepcounter{{task}} {law}"
    write({"own.cls": r"\lhead{Sheet} \newcounter{task} \numberwithin{equation}{task}"})
    write({"a.tex": rf"\documentclass{{own}}\begin{{document}}{body}\end{{document}}"})
    passages = [passage for passage in read_document("a.tex").passages if passage.text.strip()]
    assert [passage.number for passage in passages] == [None, "1.1", "1.2", "2.1"]


def test_the_import_package_searches_its_own_folder_first():
    main = r"\subimport*{in/}{a} \input{b} \import{in/}{b}"
    write({"main.tex": main, "in/a.tex": r"\input{b}", "in/b.tex": "$i$", "b.tex": "$o$"})
    assert formulas("main.tex") == ["i", "o", "i"]
