"""A document's findings as a compiler prints them, and one line on how much was checked."""

from collections.abc import Iterator, Mapping, Sequence

from rich.cells import cell_len
from rich.text import Text

from chainsym.reporting.diagnostics.excerpts import Line, printable
from chainsym.reporting.diagnostics.review import Item, Mark, Review, Summary

_STYLES = {
    Mark.REFUTED: "bold red",
    Mark.QUERY: "bold yellow",
    Mark.MINOR: "yellow",
    Mark.HINT: "cyan",
    Mark.FOLLOWS: "green",
}
_MOST_CITED = 8
_ALWAYS_COUNTED = 7


def diagnostics_view(reviews: Sequence[Summary], *, every_statement: bool) -> Iterator[Text]:
    for review in reviews:
        yield from findings_view(review, every_statement=every_statement)
    yield from closing_view({str(review.path): review for review in reviews})


def findings_view(
    summary: Summary, *, every_statement: bool, with_hints: bool = False
) -> Iterator[Text]:
    for item in summary.items:
        if item.is_finding:
            yield from _in_full(item)
        elif every_statement:
            yield _headline(item, item.plain or item.detail)
        if item.hint and with_hints:
            yield from _in_full(item.hint)
    for problem in summary.warnings:
        reason = f": {printable(problem.reason)}"
        yield Text.assemble(_bold(problem.place), ("warning", "yellow"), reason)
    yield from (Text(printable(f"{summary.path}: note: {note}")) for note in summary.notes)


def closing_view(summaries: Mapping[str, Summary | None]) -> Iterator[Text]:
    """A sentence on one document, or a table of several. None stands for one that failed."""
    if len(summaries) == 1:
        yield from (Text.assemble(_bold(s.path), s.coverage) for s in summaries.values() if s)
        return
    rows = {name: _tally(summary) for name, summary in summaries.items() if summary}
    totals = {key: sum(row[key] for row in rows.values()) for key in next(iter(rows.values()), ())}
    shown = [key for place, key in enumerate(totals) if totals[key] or place < _ALWAYS_COUNTED]

    def line(cells: Mapping[str, object], name: str, style: str = "") -> Text:
        padded = (f"{cells.get(key, '-'):>{max(len(key), len(str(totals[key])))}}" for key in shown)
        return Text("  ".join([*padded, printable(name)]), style)

    yield line({key: key for key in shown}, "document", "bold")
    for name, summary in summaries.items():
        if summary is None:
            yield line({}, f"{name}: could not be audited", "red")
        else:
            yield line(rows[name], name if any(rows[name].values()) else f"{name}: no equations")
    yield line(totals, f"{len(rows)} of {len(summaries)} documents audited", "bold")


def _tally(summary: Summary) -> dict[str, int]:
    marks = {str(mark): count for mark, count in summary.counts.items()}
    others = {"ignored": summary.ignored, "unfinished": summary.unfinished}
    return {"statements": sum(marks.values()), **marks, **others}


def statement_view(review: Review, item: Item) -> Iterator[Text]:
    """A statement after all that it rests on."""
    for step in review.lineage(item):
        yield from _in_full(step, is_marked=step is item)


def _bold(place: object) -> tuple[str, str]:
    return printable(f"{place}: "), "bold"


def _headline(item: Item, sentence: str) -> Text:
    place = item.place
    where = f"{place}: cell {place.cell}" if place.cell else f"{place}:{place.column}"
    printed = [item.number and f"({item.number})", place.region and f"on page {place.region.page}"]
    name = "".join(f" {part}" for part in (item.id and f"[{item.id}]", *printed) if part)
    sources = (
        f" from {', '.join(item.sources)}" if item.sources and item.mark == Mark.FOLLOWS else ""
    )
    rest = f"{name}{sources}{f': {sentence}' if sentence else ''}"
    return Text.assemble(_bold(where), (item.mark, _STYLES.get(item.mark, "")), printable(rest))


def _in_full(item: Item, is_marked: bool = True) -> Iterator[Text]:
    width = len(str(max(line.number for line in [*item.excerpt, *item.mended])))
    is_doubted = item.is_finding or item.mark == Mark.HINT
    yield _headline(item, item.detail if is_marked or is_doubted else "")
    yield from _excerpt(item.excerpt, width, _STYLES.get(item.mark, ""), is_doubted)
    labelled = {
        "repair": item.advice,
        "effect": _effect(item.carried_into) if item.is_finding else "",
        "using": ", ".join(item.sources) if item.mark != Mark.FOLLOWS else "",
        "where": "; ".join(item.conditions),
        "note": " ".join(item.notes) if is_marked or is_doubted else "",
    }
    for label, text in labelled.items():
        if text:
            yield Text.assemble(f" {'':{width}} = ", (f"{label}: ", "bold"), printable(text))
        if label == "repair":
            yield from _excerpt(item.mended, width, "bold green", has_carets=False)
    yield Text()


def _effect(carried_into: Sequence[str]) -> str:
    if not carried_into:
        return "a mere misprint: no later statement was found to rest on it"
    more = len(carried_into) - _MOST_CITED
    return f"carried into {', '.join(carried_into[:_MOST_CITED])}{f' and {more} more' * (more > 0)}"


def _excerpt(lines: Sequence[Line], width: int, style: str, has_carets: bool) -> Iterator[Text]:
    for line in lines:
        gutter = f" {line.number:>{width}} | ", "blue"
        yield Text.assemble(gutter, line.before, (line.marked, style), line.after)
        if has_carets and (line.marked.strip() or len(lines) == 1):
            carets = " " * cell_len(line.before) + "^" * max(cell_len(line.marked), 1)
            yield Text.assemble((f" {'':{width}} | ", "blue"), (carets, style))
