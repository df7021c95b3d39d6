"""A document as a notebook: its text, and for each step a cell of plain SymPy that derives it."""

import ast
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from chainsym.auditing.document_paper import DocumentPaper, Entry
from chainsym.checking.repair.edit import changed
from chainsym.errors import InputError
from chainsym.publishing.cells import Cells
from chainsym.reading.documents.vocabulary import LEVELS
from chainsym.reading.formulas import Relation
from chainsym.reporting import markdown
from chainsym.reporting.diagnostics.review import Item, Mark, Review
from chainsym.reporting.documents.explaining import Explainer
from chainsym.reporting.documents.flow import Block, Flow, Run, harmless_latex, title_of, title_runs
from chainsym.working import Shown, Working, tools

_PLOTTING = Path(__file__).parent / "templates" / "plotting.py"
_INTRODUCTION = """\
This notebook follows {source} step by step. {coverage}

Each formula is typed in SymPy as it is printed. The cell of a step derives it from its sources, and
asserts that the two agree, so it fails if a formula is altered. The cells use SymPy alone, and do
not rely on chainsym. Of the steps that follow, {checked} in {steps} are checked in this way. A cell
that begins with `# TO FINISH` is left to you.

A derivative such as $\\dot x$ is a symbol of its own, and so is a unit. The folded cell below holds
a few tools: `holds` proves an equation by exact algebra, `misfit` compares its sides at sample
values, and `compared` sets a derived equation against a printed one."""
_CLOSING = """\
## To go further

`{id}.py` holds the same statements as a paper file. Give its symbols their units and ranges, and
run `chainsym audit {id}.py`."""


def notebook_cells(id: str, paper: DocumentPaper) -> list[NotebookNode]:
    return _Writer(paper).cells(id)


class _Writer:
    def __init__(self, paper: DocumentPaper) -> None:
        self._review = Review(paper)
        self._about = Explainer(self._review)
        self._entries = {entry.id: entry for entry in paper.entries}
        self._code = Cells(paper.entries, self._about.workings)
        self._cells: list[NotebookNode] = []
        self._text: list[str] = []
        self._premises: list[str] = []
        self._plot: list[str] = []
        self._written: set[str] = set()
        self._checked = 0

    def cells(self, id: str) -> list[NotebookNode]:
        review, roles = self._review, set()
        for block in Flow(review).blocks():
            new = [s for s in block.scope if s.role and s.kind not in LEVELS and s not in roles]
            roles.update(new)
            if block.level is not None or any(scope.role != "solution" for scope in new):
                self._end_section()
            self._text += (f"**{name}**" for s in new if (name := _runs(title_of(s, block))))
            if any(item.mark is not Mark.PREMISE for item in block.items):
                self._flush_premises()
            self._text.append(_markdown(block))
            for item in block.items:
                self._add(item)
        self._end_section()
        self._text.append(_CLOSING.format(id=id))
        self._flush()
        introduction = _INTRODUCTION.format(
            source=_escaped(review.document.path.name),
            coverage=f"{review.coverage.capitalize()}",
            checked=self._checked,
            steps=review.counts[Mark.FOLLOWS],
        )
        found = (
            f"- **{i.mark}** {_escaped(self._about.name(i))}: {_escaped(i.sentence)}"
            for i in review.findings
        )
        opening = [f"# {_runs(title_runs(review.document.title))}", introduction, "\n".join(found)]
        code = "\n".join(cell.source for cell in self._cells if cell.cell_type == "code")
        folded = new_code_cell(_tools_for(code), metadata={"jupyter": {"source_hidden": True}})
        return [new_markdown_cell("\n\n".join(opening).strip()), folded, *self._cells]

    def _add(self, item: Item) -> None:
        if not item.id:
            self._text.append(f"> *Not read:* {_escaped(item.sentence)}")
        if not item.id or item.id in self._written:
            return
        self._written.add(item.id)
        entry = self._entries[item.id]
        for source in entry.step.sources:  # a "where" after it may define its symbols
            self._add(self._about.at(source))
        lines, name = self._code.formula(entry), self._code.name(entry)
        if item.mark is Mark.PREMISE:
            self._premises += lines
        elif entry.step.is_flagged:
            self._finding(item, entry, lines)
        elif item.mark is not Mark.FOLLOWS or not name or not self._derived(entry, lines, name):
            sources = (self._code.name(self._entries[id]) for id in item.sources)
            origin = ", ".join(filter(None, sources)) or "the formulas above"
            why = (
                "follows, but no cell was found for it"
                if item.mark is Mark.FOLLOWS
                else "was not shown"
            )
            task = f"# Derive it from {origin}, and then: assert holds(compared(derived, {name}))"
            ending = [task, name] if name else ["# Type it in SymPy first."]
            self._code_cell([f"# TO FINISH: this step {why}.", *lines, *ending], "to-finish")

    def _derived(self, entry: Entry, lines: list[str], name: str) -> bool:
        """Declarations that a failed attempt has made are added to `lines`."""
        index, workings = entry.statement.index, self._about.workings
        route = workings.route(index)
        lines += self._code.derivation(entry, route) if route else []
        if not route or not lines[-1].startswith("assert"):
            return False
        self._checked += 1
        if route.goal and route.last.span and route.last.equation == route.goal.equation:
            self._premises += [*lines[:-1], f"{lines[-1]}  # a repetition"]
            return True
        working = workings.worded(index, route)
        self._flush_premises()
        self._text += [_working(working)] if working.sources or len(working.lines) > 1 else []
        self._code_cell([*lines, name], "step")
        self._plot = self._code.plot(entry, route) or self._plot
        return True

    def _finding(self, item: Item, entry: Entry, lines: list[str]) -> None:
        printed, mended = self._about.forms(item)
        said = [
            f"**{item.mark.capitalize()}.** {_escaped(item.sentence)}",
            f"Printed: {_math(printed)}",
        ]
        said += [f"Mended: {_math(mended)}"] if mended else []
        touched = ", ".join(map(self._about.name, self._about.carried_into(item)))
        said += [f"It is carried into {_escaped(touched)}."] if touched else []
        self._flush_premises()
        self._text.append(_quotation(said))
        if self._code.name(entry) and (relation := _mended(entry)):
            lines += self._code.mended(entry, relation)
        self._code_cell([f"# As printed{', and as mended' * bool(mended)}", *lines], "finding")

    def _code_cell(self, lines: Sequence[str], tag: str) -> None:
        self._flush()
        self._cells.append(new_code_cell("\n".join(lines), metadata={"tags": [tag]}))

    def _flush_premises(self) -> None:
        if self._premises:
            self._flush()

    def _flush(self) -> None:
        if any(self._text):
            self._cells.append(new_markdown_cell("\n\n".join(filter(None, self._text))))
        if self._premises:
            lines = ["# Taken as given", *self._premises]
            self._cells.append(new_code_cell("\n".join(lines), metadata={"tags": ["premises"]}))
        self._text, self._premises = [], []

    def _end_section(self) -> None:
        if self._plot:
            self._flush()
            self._text.append(
                "*How the last result changes with its values. The dot is as printed.*"
            )
            self._code_cell(self._plot, "plot")
        self._plot = []
        self._flush()


def _mended(entry: Entry) -> Relation | None:
    relation, mend = entry.statement.relation, entry.step.mend
    for name, side in (("right", relation.right), ("left", relation.left)) if mend else ():
        start, end = side.span
        if mend and all(start <= a <= b <= end for a, b, _ in mend.changes):
            changes = tuple((a - start, b - start, new) for a, b, new in mend.changes)
            try:
                new = side.reread(changed(side.text, changes))
            except InputError:
                return None
            return replace(relation, right=new) if name == "right" else replace(relation, left=new)
    return None


def _tools_for(code: str) -> str:
    """The imports, and the functions that the code calls or that its reader is told of."""
    wanted = {"holds", "misfit", "compared", *re.findall(r"(\w+)\(", code)}
    imports, functions = list[str](), list[str]()
    for path in (_PLOTTING, Path(tools.__file__)):
        text = path.read_text(encoding="utf-8")
        nodes = ast.parse(text).body[1:]
        defined = {node.name: node for node in nodes if isinstance(node, ast.FunctionDef)}
        for _ in defined:
            used = [node for name, node in defined.items() if name in wanted]
            wanted |= {n.id for node in used for n in ast.walk(node) if isinstance(n, ast.Name)}
        functions[:0] = (ast.get_source_segment(text, node) or "" for node in used)
        imports[:0] = (ast.unparse(node) for node in nodes if node not in defined.values())
    needed = (line for line in dict.fromkeys(imports) if line.split()[-1] in wanted)
    return "\n\n\n".join(["\n".join(needed), *functions])


def _escaped(text: str) -> str:
    """MathJax would find dollars and \\( in the finished page, unless each stands in an element."""
    return re.sub(r"&#36;|&#92;(?=[(&a-z])", r"<span>\g<0></span>", markdown.escaped(text))


def _math(latex: str, fence: str = "$") -> str:
    safe = harmless_latex(latex)
    return safe and f"{fence}{safe}{fence}"


def _runs(runs: Iterable[Run]) -> str:
    parts: list[str] = []
    for run in runs:
        if run.is_math and parts and parts[-1].endswith("$"):
            parts.append(" ")
        before, after = " " * run.text[:1].isspace(), " " * run.text[-1:].isspace()
        parts.append(_math(run.text) if run.is_math else f"{before}{_escaped(run.text)}{after}")
    return " ".join("".join(parts).replace(" &#61; ", " = ").split())


def _markdown(block: Block) -> str:
    if block.level is not None:
        return f"{'#' * min(block.level + 2, 6)} {_runs(block.runs)}"
    if block.is_display:
        number = re.sub(r"[^\w.,' -]", "", block.number or "")
        return _math(
            "".join(run.text for run in block.runs) + (number and rf" \tag{{{number}}}"), "$$"
        )
    is_item = any(scope.kind == "item" for scope in block.scope[-1:])
    return "- " * is_item + _runs(block.runs)


def _quotation(paragraphs: Iterable[str]) -> str:
    return "\n>\n".join(f"> {paragraph}".rstrip() for paragraph in paragraphs)


def _run(word: str | Shown) -> Run:
    return Run(word) if isinstance(word, str) else Run(word.latex or word.plain, bool(word.latex))


def _working(working: Working) -> str:
    sources = (f"{_escaped(s.label)} {_math(s.formula.latex)}" for s in working.sources)
    lines = ["**Working**" + " from" * bool(working.sources), *sources]
    for number, line in enumerate(working.lines, 1):
        formula = ": " + _math(rf"\;\displaystyle {line.formula.latex}") if line.formula else ""
        lines.append(f"{number}. {_runs(map(_run, line.words))}{formula} {_escaped(line.tag)}")
    if working.conditions:
        lines += [f"This needs {', '.join(_runs([_run(c)]) for c in working.conditions)}."]
    return _quotation(lines)
