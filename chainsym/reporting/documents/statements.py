"""A document's report in Markdown and LaTeX: its findings, then each statement in turn."""

import re
from collections.abc import Iterator

from chainsym.reading.documents import Scope
from chainsym.reading.formulas.names import LETTER_COMMANDS
from chainsym.reporting.diagnostics.review import MEANINGS, Item, Mark
from chainsym.reporting.documents.blocks import (
    Audited,
    Document,
    Excerpt,
    Heading,
    Link,
    Math,
    Paragraph,
    Printable,
    Table,
)
from chainsym.reporting.documents.explaining import Explainer

_HEADED = ("chapter", "section", "subsection")
_COMMANDS = re.compile(
    r"frac|sqrt|left|right|begin|end|cdot|times|otimes|pm|mp|[lc]dots|approx|[lgn]eq?|in|mid|to|ell"
    r"|text(?:rm)?|operatorname|math(?:rm|it|bf|sf|cal|bb)|boldsymbol|d{1,3}ot|bar|hat|tilde|vec|check"
    r"|(?:over|under)line|partial|nabla|infty|o?i+nt|sum|prod|lim(?:its)?|circ|dagger|q?quad|cap|cup"
    r"|[lr](?:angle|floor|ceil|[vV]ert)|(?:arc)?(?:sin|cos|tan)|(?:sin|cos|tan)h|cot|sec|csc|ln|log"
    r"|exp|det|arg|min|max|binom|substack|wedge|vee|Re|Im"
)


def in_print(document: Document) -> Iterator[Printable]:
    """Its blocks, with each audited document as a list of its statements."""
    for block in document.blocks:
        yield from _statements(block) if isinstance(block, Audited) else [block]


def _statements(audited: Audited) -> Iterator[Printable]:
    review, about = audited.review, Explainer(audited.review)
    about.work_out_all()
    anchors = {item: f"{audited.prefix}{n}" for n, item in enumerate(review.items, 1)}

    def statement(item: Item, anchor: str = "") -> Iterator[Printable]:
        working = about.working(item)
        links = [Link(s.label, f"#{anchors[about.at(s.index)]}") for s in working.sources]
        lead = "From" if item.mark is Mark.FOLLOWS else "Using"
        place = f"{f'({item.number}) ' if item.number else ''}{about.where(item, 'on ')}."
        yield Paragraph(place + f" {lead}" * bool(links), item.mark, links, anchor)
        yield from [_math(item.latex)] if item.latex else ()
        if item.mark is not Mark.PREMISE and (sentence := about.sentence(item)):
            yield Paragraph(sentence)
        for line in working.lines:
            yield Paragraph(f"{line.tag} {line.plain}".strip())
            yield from [_math(line.formula.latex)] if line.formula and not line.is_printed else ()
        if working.conditions:
            yield Paragraph(", ".join(condition.plain for condition in working.conditions), "Needs")
        if item.is_finding or item.mark in (Mark.UNREAD, Mark.ACCEPTED):
            yield Excerpt(item.excerpt)
        if item.advice:
            yield from (Paragraph(item.advice, "Repair"), Excerpt(item.mended))
        if item.id and (touched := about.carried_into(item)):
            yield Paragraph(", ".join(map(about.name, touched)), "Touches")

    yield Paragraph(review.coverage, str(review.document.path))
    rows = [[mark, str(count), MEANINGS[mark]] for mark, count in review.counts.items() if count]
    yield Table(["mark", "count", "meaning"], rows, has_prose=True)
    yield from (Paragraph(note, "Note") for note in review.document.notes)
    yield from (Paragraph(problem.reason, str(problem.place)) for problem in review.warnings)
    if findings := about.findings(audited.with_hints):
        yield Heading(2, "Findings")
        yield from (block for item in findings for block in statement(item))
    yield Heading(2, "Every statement, as it was read")
    heading = ""
    for item in review.items:
        if item.scope is not None and (title := _title(item.scope)) != heading:
            heading = title
            yield Heading(3, title or "Other text")
        yield from statement(item, anchors[item])


def _title(scopes: tuple[Scope, ...]) -> str:
    headed = [s for s in scopes if s.kind in _HEADED or s.role in ("example", "problem")]
    return ": ".join(scope.title or scope.kind.capitalize() for scope in headed[-2:])


def _math(latex: str) -> Math:
    """What was not understood is still in the author's LaTeX, which must not run."""

    def harmless(found: re.Match[str]) -> str:
        name = found[1] or ""
        is_letter = name in LETTER_COMMANDS and not re.match("up(?!s)|omicron", name)
        if is_letter or _COMMANDS.fullmatch(name) or re.fullmatch(r"\\\W", found[0]):
            return found[0]
        return (
            rf"\mathrm{{{name}}}" if name else {"<": "< ", "^^": "^"}.get(found[0], f"\\{found[0]}")
        )

    latex = re.sub(r"\\(?:begin|end)(?!\{(?:[pbv]?matrix|cases|array)\})", "", latex)
    return Math(re.sub(r"\\([A-Za-z]+)|\\.|[%$#<]|\^\^", harmless, latex))
