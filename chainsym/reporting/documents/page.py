"""The report on a document as the document itself, with a mark beside each formula."""

import base64
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from html import escape
from itertools import groupby

from chainsym.reading.documents import Scope
from chainsym.reading.documents.traced import Region
from chainsym.reading.documents.vocabulary import LEVELS
from chainsym.reporting.diagnostics.excerpts import Line
from chainsym.reporting.diagnostics.review import MEANINGS, Item, Mark
from chainsym.reporting.documents.blocks import Audited
from chainsym.reporting.documents.explaining import SIGNS, Explainer
from chainsym.reporting.documents.flow import Block, Flow, Run, standard_latex, title_of
from chainsym.reporting.documents.mathml import mathml
from chainsym.working import Said, Shown

_PLAIN_SCOPES = (*LEVELS, "list")
_STYLED_SCOPES = ("item", "table", "figure", "caption")
_BLOCKS_IN_A_PART, _LONGEST_WITHOUT_CONTENTS = 40, 5
_WORTH = "The audit vouches only for what follows, and only if the premises are true."
_HELP = (
    "Choose a formula, or the mark beside it, to see its working. What it rests on lights up with "
    "↑, and what rests on it with ↓.<span class=keys> With the keyboard: <kbd>j</kbd> and "
    "<kbd>k</kbd> go from one statement to the next, and <kbd>Esc</kbd> closes.</span>"
)


class Page:
    def __init__(self, audited: Audited) -> None:
        review, prefix = audited.review, audited.prefix
        self._with_hints = audited.with_hints
        self._review, self._prefix = review, prefix
        self._about = Explainer(review)
        self._about.work_out_all()
        self._anchors = {item: f"{prefix}{n}" for n, item in enumerate(review.items, 1)}
        self._unplaced = set(review.items)

    def html(self) -> str:
        body = "\n".join(self._pages() if self._about.has_pages else self._text())
        rest = [item for item in self._review.items if item in self._unplaced]
        if rest:
            body += "<h2>Other statements</h2>" + "".join(
                self._row(Block((), [Run(item.latex, True, [item])], is_display=True))
                for item in rest
            )
        findings = self._about.findings(self._with_hints)
        return (
            f'{self._summary()}<section class="findings"><h2>Findings</h2>'
            f"{''.join(map(self._finding, findings)) or '<p>No slip was found.</p>'}</section>"
            f'<h2>The document</h2><p class="help">{_HELP}</p>'
            '<p class="help"><label><input type="checkbox" class="all"> Show all the working, '
            f'also in print</label></p><article class="paper">{body}</article>'
        )

    def _summary(self) -> str:
        review = self._review
        rows = "".join(
            f'<tr class="{_kind(mark)}"><td><span class="sign">{SIGNS[mark]}</span></td>'
            f"<td>{count}</td><th>{mark}</th><td>{MEANINGS[mark]}</td></tr>"
            for mark, count in review.counts.items()
            if count
        )
        notes = [*review.document.notes, *(f"{p.place}: {p.reason}" for p in review.warnings)]
        listed = "".join(f"<li>{escape(note)}</li>" for note in notes)
        return (
            f"<p><b>{escape(review.document.path.name)}:</b> {escape(review.coverage)} {_WORTH}</p>"
            f'<table class="key">{rows}</table>{_folded("Notes on the reading", listed, "ul")}'
        )

    def _finding(self, item: Item) -> str:
        about, region = self._about, item.place.region if self._about.has_pages else None
        printed, mended = about.forms(item)
        forms = {"Printed": self._crop(region), "Read as": _math(item.latex)} if region else {}
        forms = forms or {"Printed": _math(printed)}
        forms["Mended"] = _math(mended)
        touched = ", ".join(map(self._link, about.carried_into(item)))
        forms["Repair"] = _advice(item)
        forms["Uses"] = ", ".join(self._link(about.item(id)) for id in item.sources)
        forms["Touches"] = touched or "No later statement was found to rest on the slip."
        source = "" if region else _excerpt(item.excerpt, "mark") + _excerpt(item.mended, "ins")
        return (
            f'<div class="finding {_kind(item.mark)}"><h3><span class="sign">{SIGNS[item.mark]}'
            f"</span> {item.mark.capitalize()}: {self._link(item)} <small>"
            f"{escape(about.where(item))}</small></h3><p>{escape(item.sentence)}</p>{_terms(forms)}"
            f"{_folded('In the source', source)}</div>"
        )

    def _text(self) -> Iterator[str]:
        """In parts that the browser lays out only when they come into view."""
        opened: list[Scope] = []
        count, contents, parts = 0, [], ['<div class="part">']
        for block in [*Flow(self._review).blocks(), Block(())]:
            boxes = [scope for scope in block.scope if scope.kind not in _PLAIN_SCOPES]
            while opened != boxes[: len(opened)]:
                opened.pop()
                parts.append("</div>")
            count += 1
            if count > _BLOCKS_IN_A_PART and not opened:
                count = 0
                parts.append('</div><div class="part">')
            for scope in boxes[len(opened) :]:
                opened.append(scope)
                parts.append(self._opening(scope, block))
            if block.level is None:
                parts.append(self._row(block))
                continue
            title, anchor = self._runs(block.runs), f"{self._prefix}h{len(parts)}"
            tag = f"h{min(block.level + 3, 6)}"
            parts.append(f'<{tag} id="{anchor}">{title}</{tag}>')
            if block.level < 2:
                contents.append(f'<li class="in-{tag}"><a href="#{anchor}">{title}</a></li>')
        if len(contents) > _LONGEST_WITHOUT_CONTENTS:
            yield f"<nav>{_folded('Contents', ''.join(contents), 'ul')}</nav>"
        yield from (*parts, "</div>")

    def _opening(self, scope: Scope, first: Block) -> str:
        if not scope.role:
            return f'<div class="{scope.kind * (scope.kind in _STYLED_SCOPES)}">'
        name = self._runs(title_of(scope, first))
        return f'<div class="box">{name and f"<p><b>{name}</b></p>"}'

    def _row(self, block: Block) -> str:
        if not block.runs:
            return ""
        items = [item for item in block.items if item in self._unplaced]
        self._unplaced -= {*items}
        content = self._runs(block.runs, block.is_display)
        kind = "display" if block.is_display else "prose"
        if block.is_display and block.runs[0].text.lstrip().startswith(("=", r"\approx")):
            kind += " continued"
        elif any(scope.kind == "table" for scope in block.scope) and " | " in content:
            kind, content = (
                "cells",
                "".join(f"<span>{cell}</span>" for cell in content.split(" | ")),
            )
        number = f'<span class="number">({escape(block.number)})</span>' if block.number else ""
        return (
            f'<div class="row"><span class="marks">{"".join(map(self._mark, items))}</span>'
            f'<div class="{kind}">{content}</div>{number}</div>{"".join(map(self._panel, items))}'
        )

    def _runs(self, runs: Iterable[Run], is_display: bool = False) -> str:
        parts = []
        for run in runs:
            html = mathml(standard_latex(run.text), is_display) if run.is_math else escape(run.text)
            if run.cites:
                html = f'<a href="#{self._anchors[run.cites]}">{html}</a>'
            if run.items:
                html = self._lit(run.items, html.replace(" | ", " &#124; "))
            parts.append(html)
        return "".join(parts)

    def _lit(self, items: Sequence[Item], inside: str, style: str = "") -> str:
        anchors = " ".join(self._anchors[item] for item in items)
        kinds = " ".join(_kind(item.mark) for item in items if item.is_finding)
        return f'<span class="formula {kinds}" data-is="{anchors}"{style}>{inside}</span>'

    def _pages(self) -> Iterator[str]:
        from chainsym.reporting.page_pictures import opened, page_picture, page_size

        path = self._review.document.path
        on_page: dict[int, list[tuple[Region, Item]]] = defaultdict(list)
        for item in self._review.items:
            if region := item.place.region:
                on_page[region.page].append((region, item))
        with closing(opened(path)) as pdf:
            count = len(pdf)
        for page in range(1, count + 1):
            width, height = page_size(path, page)
            over = []
            for region, pairs in groupby(on_page[page], lambda pair: pair[0]):
                items = [item for _, item in pairs]
                self._unplaced -= {*items}
                top, bottom = 100 * (region.top - 2) / height, 100 * (region.bottom + 2) / height
                left, right = 100 * (region.left - 2) / width, 100 * (region.right + 2) / width
                box = f"inset: {top:.2f}% {100 - right:.2f}% {100 - bottom:.2f}% {left:.2f}%"
                marks, panels = ("".join(map(part, items)) for part in (self._mark, self._panel))
                over += [
                    f'<span class="marks" style="top: {top:.2f}%">{marks}</span>',
                    self._lit(items, "", f' style="{box}"'),
                    f'<div class="below" style="top: {bottom:.2f}%">{panels}</div>',
                ]
            picture = _picture(
                page_picture(path, page), f"Page {page}", f"{width:.0f}", f"{height:.0f}"
            )
            yield f'<div class="sheet">{picture}{"".join(over)}</div>'

    def _crop(self, region: Region) -> str:
        from chainsym.reporting.page_pictures import crop_picture

        png = crop_picture(self._review.document.path, region)
        return _picture(png, "The formula on its page", f"{1.5 * (region.right - region.left):.0f}")

    def _mark(self, item: Item) -> str:
        anchor, label = self._anchors[item], escape(f"{item.mark}: {self._about.name(item)}")
        sources = " ".join(self._anchors[self._about.item(id)] for id in item.sources)
        return (
            f'<a class="mark sign {_kind(item.mark)}" href="#{anchor}" data-from="{sources}" '
            f'title="{label}" aria-label="{label}">{SIGNS[item.mark]}</a>'
        )

    def _panel(self, item: Item) -> str:
        about, working = self._about, self._about.working(item)
        sources = "".join(
            f'<li><a href="#{self._anchors[about.at(source.index)]}">{escape(source.label)}</a>'
            f"<span>{_math(source.formula.latex)}</span></li>"
            for source in working.sources
        )
        lines = "".join(map(_said, working.lines))
        lead = "From" if item.mark is Mark.FOLLOWS else "Using"
        terms = {
            lead: sources and f'<ul class="sources">{sources}</ul>',
            "Working": lines and f"<ol>{lines}</ol>",
            "Needs": ", ".join(map(_word, working.conditions)),
            "Mended": _math(about.forms(item)[1]),
            "Repair": _advice(item),
            "Used by": ", ".join(dict.fromkeys(map(self._link, about.users(item)))),
            "Read as": item.plain and f"<code>{escape(item.plain)}</code>",
            "Source": "" if item.id else _excerpt(item.excerpt, "mark"),
        }
        return (
            f'<aside class="panel {_kind(item.mark)}" id="{self._anchors[item]}"><p><b>'
            f"{item.mark.capitalize()}.</b> {escape(about.sentence(item))} <small>"
            f"{escape(about.where(item))}</small></p>{_terms(terms)}</aside>"
        )

    def _link(self, item: Item) -> str:
        short = self._about.short_formula(item)
        name = mathml(standard_latex(short)) if short else escape(self._about.name(item))
        return f'<a href="#{self._anchors[self._about.item(item.id)]}">{name}</a>'


def _kind(mark: Mark) -> str:
    return mark.replace(" ", "-")


def _math(latex: str) -> str:
    return latex and mathml(standard_latex(latex), True)


def _advice(item: Item) -> str:
    if "\\" not in item.advice:
        return escape(item.advice)
    # A scrap of LaTeX that is cut short says less than the mended formula beside it.
    return "" if "…" in item.advice else f"<code>{escape(item.advice)}</code>"


def _word(word: str | Shown) -> str:
    if isinstance(word, str):
        return escape(word)
    return mathml(word.latex) if word.latex else escape(word.plain)


def _said(line: Said) -> str:
    tag = f"<small>{escape(line.tag)}</small>" if line.tag else ""
    formula = f'<div class="result">{_math(line.formula.latex)}{tag}</div>' if line.formula else tag
    return f"<li>{''.join(map(_word, line.words))}{':' * bool(line.formula)}{formula}</li>"


def _folded(summary: str, inside: str, tag: str = "div") -> str:
    return inside and f"<details><summary>{summary}</summary><{tag}>{inside}</{tag}></details>"


def _terms(terms: dict[str, str]) -> str:
    listed = "".join(f"<dt>{name}</dt><dd>{html}</dd>" for name, html in terms.items() if html)
    return listed and f"<dl>{listed}</dl>"


def _picture(png: bytes, about: str, width: str, height: str = "") -> str:
    size = f'width="{width}"' + (height and f' height="{height}" loading="lazy"')
    return (
        f'<img alt="{about}" {size} src="data:image/png;base64,{base64.b64encode(png).decode()}">'
    )


def _excerpt(lines: Sequence[Line], tag: str) -> str:
    rows = "\n".join(
        f"<span>{line.number}  </span>{escape(line.before)}"
        f"<{tag}>{escape(line.marked)}</{tag}>{escape(line.after)}"
        for line in lines
    )
    return rows and f"<pre>{rows}</pre>"
