"""Compare what is read from PDFs with what is read from their sources.

    python benchmarks/pdfs.py typeset DOCUMENT STYLE OUT.tex    make a pair, OUT.tex and OUT.pdf
    python benchmarks/pdfs.py compare [--audit] [--list] PDF[=SOURCE]...

A display is rebuilt exactly if the formula reader makes the same statements of it from both. One
that it refuses in the source is left out. A display of the PDF is misread if it gives a statement
that the source has nowhere. Read those with --list: a source may differ from its PDF.
"""

import argparse
import gc
import re
import subprocess
import time
from collections import Counter
from difflib import SequenceMatcher
from functools import cache
from itertools import islice
from pathlib import Path

import pypdfium2

from chainsym.auditing.document_paper import load_document
from chainsym.cache import turned_off
from chainsym.errors import InputError
from chainsym.model.mentions import with_mentions
from chainsym.reading.documents import Math, read_document
from chainsym.reading.documents.expansion import Expander
from chainsym.reading.documents.readers import transcribe
from chainsym.reading.documents.sources import Files
from chainsym.reading.formulas import read_statements, readings

STYLES = {
    "cm": ("pdflatex", "10pt", ""),
    "lm": ("pdflatex", "12pt,leqno", r"\usepackage[T1]{fontenc}\usepackage{lmodern}"),
    "times": ("pdflatex", "10pt,twocolumn", r"\usepackage{mathptmx}"),
    "tx": ("pdflatex", "11pt,fleqn", r"\usepackage{txfonts}"),
    "newtx": ("pdflatex", "10pt,twocolumn", r"\usepackage{newtxtext,newtxmath}"),
    "palatino": ("pdflatex", "11pt", r"\usepackage{mathpazo}"),
    "newpx": ("pdflatex", "10pt", r"\usepackage{newpxtext,newpxmath}"),
    "libertine": ("pdflatex", "11pt", r"\usepackage{libertine}\usepackage[libertine]{newtxmath}"),
    "euler": ("pdflatex", "11pt", r"\usepackage{palatino,eulervm}"),
    "dvips": ("latex", "11pt", ""),
    "xetex": ("xelatex", "11pt", r"\usepackage{unicode-math}"),
    "luatex": (
        "lualatex",
        "10pt",
        r"\usepackage{unicode-math}\setmainfont{TeX Gyre Pagella}"
        r"\setmathfont{TeX Gyre Pagella Math}",
    ),
}
WRAPPER = r"""\documentclass[%s]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,mathtools,siunitx,cancel,xcolor,booktabs,url,nicefrac,braket,float}
%s
\providecommand{\bm}{\boldsymbol}\providecommand{\chapter}{\section}\pagestyle{headings}
\providecommand{\includegraphics}{}\renewcommand{\includegraphics}[2][]{\rule{4cm}{2cm}}
\begin{document}
%s
\end{document}
"""


def typeset(document: Path, style: str, out: Path) -> None:
    """The body of a document, with its macros expanded, in another font and layout."""
    files = Files(document)
    _, expanded = Expander(files, transcribe(files)).preamble_and_text()
    body = expanded.text.split("\\begin{document}")[-1]
    body = re.sub(r"(?s)\\begin\{(tikzpicture|circuitikz|wrapfigure)\}.*?\\end\{\1\}", "", body)
    body = re.sub(r"[\ue000-\ue00f]|\\end\{document\}|\\maketitle|\\tableofcontents", "", body)
    engine, options, fonts = STYLES[style]
    body = re.sub(r"\{IEEEeqnarray(\*?)\}(?:\{\w+\})?", r"{eqnarray\1}", body)
    if "unicode-math" in fonts:
        body = re.sub(r"\\(?:boldsymbol|bm)\b", r"\\symbf", body)
    body = _without_unknown(body, out)
    out.write_text(WRAPPER % (options, fonts, body), encoding="utf-8")
    commands = [[engine, "-interaction=batchmode", out.name]]
    if engine == "latex":
        commands += [["dvips", "-q", out.stem], ["ps2pdf", f"{out.stem}.ps"]]
    for command in commands:
        subprocess.run(command, cwd=out.parent, capture_output=True, timeout=300)


def _without_unknown(body: str, out: Path) -> str:
    """What our preamble does not define would be in the source and not in the print."""
    names = set(re.findall(r"\\(?:begin\{)?([A-Za-z]+)", body))
    tests = "".join(rf"\ifcsname {name}\endcsname\else\typeout{{?{name}}}\fi" for name in names)
    out.write_text(WRAPPER % ("", "", tests), encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", out.name]
    log = subprocess.run(command, cwd=out.parent, capture_output=True, text=True).stdout
    unknown = "|".join(set(re.findall(r"(?m)^\?(\w+)$", log)) - {"symbf"}) or "(?!)"
    return re.sub(rf"\\(?:begin|end)\{{(?:{unknown})\*?\}}|\\(?:{unknown})(?![A-Za-z])", " ", body)


@cache
def every_reading(latex: str) -> list[tuple[str, ...]]:
    """As an audit takes them. A page does not show the braces that settle \\sin{a}b in a source."""
    try:
        found = list(islice(readings(lambda **how: read_statements(latex, latex=True, **how)), 3))
    except InputError:
        return []
    links = ([link for chain in chains for link in chain] for chains in found)
    return [tuple(f"{x.left.written} {x.operator} {x.right.written}" for x in xs) for xs in links]


def statements(math: Math, known: set[str] = frozenset()) -> tuple[str, ...] | None:
    """Its usual reading, unless another is among the known statements. None if it is refused."""
    found = every_reading(math.text)
    return next(filter(known.issuperset, found), found[0] if found else None)


def formulas(document):
    found = (part for _, part in with_mentions(document.passages) if isinstance(part, Math))
    return [math for math in found if re.search(r"[=<>]|\\(?:approx|equiv|[lg]eq?)\b", math.text)]


def compare(pdf: Path, source: Path, is_listed: bool) -> Counter:
    start = time.process_time()
    printed = formulas(read_document(pdf))
    counts = Counter(seconds=time.process_time() - start, pages=len(pypdfium2.PdfDocument(pdf)))
    typed = formulas(read_document(source))
    in_source = {link for math in typed for link in statements(math) or ()}
    sides = [[statements(math, in_source) for math in side] for side in (typed, printed)]
    in_pdf = {link for links in sides[1] for link in links or ()}
    for math, links in zip(typed, sides[0], strict=True):
        kind = "displays" if math.is_display else "inline"
        counts[kind] += bool(links)
        counts[f"{kind} exact"] += bool(links) and in_pdf.issuperset(links)
    for _, a, b, c, d in SequenceMatcher(None, *sides, autojunk=False).get_opcodes():
        lost = [m for m in typed[a:b] if not in_pdf.issuperset(statements(m) or ())]
        new = [m for m in printed[c:d] if not in_source.issuperset(statements(m, in_source) or ())]
        refused = [m for m in typed[a:b] if m.is_display and statements(m) is None]
        new_displays = sum(math.is_display for math in new)
        counts["misread"] += max(0, new_displays - len(refused))
        counts["read in the PDF only"] += min(new_displays, len(refused))
        if is_listed and (lost or new):
            unread = [math for math in printed[c:d] if statements(math) is None]
            marked = {"lost": lost, "refused": refused * bool(new), "new": new, "unread": unread}
            for mark, found in marked.items():
                for math in found:
                    page = math.place.region.page if math.place.region else ""
                    kind = "display" if math.is_display else "inline"
                    print(f"  {mark} {kind} {page}: {' '.join(math.text.split())}")
            print()
    return counts


def audit(pdf: Path, source: Path, is_listed: bool) -> Counter:
    counts, findings = Counter(), []
    for name, path in (("source", source), ("PDF", pdf)):
        entries = load_document(path).entries
        counts[f"statements in the {name}"] = len(entries)
        counts[f"follow in the {name}"] = sum(entry.kind == "follows" for entry in entries)
        flagged = (entry.statement.relation for entry in entries if entry.step.is_flagged)
        findings.append({f"{link.left.written} = {link.right.written}" for link in flagged})
    typed, printed = findings
    counts.update({"findings in the source": len(typed), "findings in both": len(typed & printed)})
    counts["findings in the PDF only"] = len(printed - typed)
    for finding in printed ^ typed if is_listed else ():
        print(f"  found in the {'PDF' if finding in printed else 'source'} only: {finding}")
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["typeset", "compare"])
    parser.add_argument("names", nargs="+")
    parser.add_argument("--audit", action="store_true", help="compare the verdicts, which is slow")
    parser.add_argument("--list", action="store_true", help="show each difference")
    arguments = parser.parse_args()
    if arguments.task == "typeset":
        document, style, out = arguments.names
        typeset(Path(document), style, Path(out))
        return
    total = Counter()
    for name in arguments.names:
        pdf, _, source = name.partition("=")
        pair = Path(pdf), Path(source or Path(pdf).with_suffix(".tex"))
        try:
            counts = (audit if arguments.audit else compare)(*pair, arguments.list)
        except InputError as refusal:
            print(refusal)
            continue
        total.update(counts)
        print(pair[0].name, *(f"{what} {count:.4g};" for what, count in counts.items()), flush=True)
    print("in all:", *(f"{what} {count:.5g};" for what, count in total.items()))


if __name__ == "__main__":
    gc.set_threshold(200_000)  # as the command line does
    with turned_off():
        main()
