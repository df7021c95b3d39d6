"""Time `audit` against the earlier releases, and rewrite its tables in docs/performance.md.

    uv run python benchmarks/audits.py SECOND FIRST --book BOOK DOCUMENT...

SECOND and FIRST are the `chainsym` programs of the releases 770d8a1 and ecd8511. The machine should
be otherwise idle. `--only` picks rows, and then leaves the page as it is.
"""

import argparse
import json
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from page import duration, machine, publish, table, verdict
from timing import OURS, Run, best_runs, run

Row = list[str]
AUDIT = ["audit", "--json"]
HEADING = ["Work", "Compared with", "Wall", "Ratio", "Processor", "Ratio", "Target", ""]

# Each section has other numbers, so that none only repeats an earlier one.
SECTION = r"""\section{Cart <n>}
A cart of mass $m$ hangs on <a> springs, so that
\begin{equation} F = <a> k x + <b> c v, \end{equation}
and Newton's law says
\begin{equation} F = m a. \end{equation}
Combining these gives
\begin{equation} a = \frac{<a> k x + <b> c v}{m}. \end{equation}
The energy is defined as
\begin{equation} E = <b> k (x + <a> s)^2 = <b> k x^2 + 2 \cdot <a> \cdot <b> k x s + <b> k (<a> s)^2. \end{equation}
Let $y(t) = A \sin(<a> \omega t)$. Differentiating,
\begin{equation} \dot y = <a> A \omega \cos(<a> \omega t). \end{equation}
With $W = <a>.0$ N and $h = 2.00$ m, the work is $U = W h = <c>.0$ J.
"""  # noqa: E501
# It runs in a process of its own, where nothing else has warmed SymPy's caches.
SLOWEST = """
import sys, time, chainsym
from chainsym.inferring.judging import Judge
times, judge = [(0.0, "")], Judge._judged
def timed(self, statement, *rest):
    start = time.process_time()
    try:
        return judge(self, statement, *rest)
    finally:
        times.append((time.process_time() - start, str(statement.place)))
Judge._judged = timed
chainsym.load(sys.argv[1])
print(*max(times))
"""


def compared(work: str, other: str, ours: Sequence[Run], theirs: Sequence[Run], most: float) -> Row:
    """`most` is the target for the ratio of wall times."""
    cells, ratios = [], []
    for clock in ("seconds", "cpu_seconds"):
        new, old = (sum(getattr(done, clock) for done in runs) for runs in (ours, theirs))
        ratios.append(new / old)
        cells += [f"{seconds(new)} for {seconds(old)}", f"{new / old:.3g}×"]
    is_met = ratios[0] <= most and all(done.output for done in ours)
    return [work, other, *cells, f"≤ {most:g}×", verdict(is_met)]


def seconds(time: float) -> str:
    return duration(time) if time < 100 else f"{time:.0f} s"


def limited(work: str, measured: str, target: str, is_met: bool) -> Row:
    return [f"{work}: {measured}", "", "", "", "", "", target, verdict(is_met)]


def shown(done: Run) -> int:
    return json.loads(done.output)["papers"][0]["coverage"]["follows"] if done.output else 0


def cold(options: argparse.Namespace) -> Iterator[Row]:
    pairs = []
    for document in options.documents:
        pairs.append([run([*p, *AUDIT, document], options.cap) for p in (OURS, [options.second])])
        told = (
            f"{r.seconds:.1f} s, {r.cpu_seconds:.1f} CPU s, {shown(r)} shown" for r in pairs[-1]
        )
        print(f"{document}: {' for '.join(told)}", file=sys.stderr)
    ours, theirs = zip(*pairs, strict=True)
    cut = [sum(done.output is None for done in runs) for runs in (ours, theirs)]
    stopped = f"; {cut[0]} of ours and {cut[1]} of its runs stopped at {options.cap:g} s" * any(cut)
    yield compared(f"{len(ours)} documents from cold", f"770d8a1{stopped}", ours, theirs, 1 / 8)
    new, old = (sum(shown(pair[side]) for pair in pairs if pair[1].output) for side in (0, 1))
    work = "Statements shown, where 770d8a1 ended"
    yield limited(work, f"{new} for {old}", "no fewer", new >= old)
    peak = max(done.megabytes for done in ours)
    yield limited("The largest process on them", f"{peak:.0f} MB", "< 500 MB", peak < 500)


def slowest(options: argparse.Namespace) -> Iterator[Row]:
    worst = 0.0
    for document in options.documents:
        done = run([sys.executable, "-c", SLOWEST, document], 2 * options.cap, CHAINSYM_WORKERS="0")
        print(f"{document}: slowest {done.output or 'unknown'}".strip(), file=sys.stderr)
        worst = max(worst, float(done.output.split()[0]) if done.output else float("inf"))
    yield limited("The slowest statement", f"{worst:.2g} s of the processor", "≤ 2 s", worst <= 2)


def again(options: argparse.Namespace) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        book = shutil.copytree(options.book.parent, Path(folder, "book")) / options.book.name
        command = [*OURS, *AUDIT, book]
        warm = partial(run, command, CHAINSYM_CACHE_DIR=str(Path(folder, "cache")))
        first, unchanged = warm(), warm()
        turn_a_sign(json.loads(first.output or "")["papers"][0]["claims"])
        edited = warm()
        if unchanged.output != first.output or edited.output != run(command).output:
            raise SystemExit("The audit from the cache differs from that from cold.")
    yield compared("A book after a one-line edit", "its first audit", [edited], [first], 0.2)
    yield compared("That book unchanged", "its first audit", [unchanged], [first], 0.2)


def turn_a_sign(claims: Sequence[dict]) -> None:
    """In a step that was shown, halfway through. The line is broken too, so later ones move."""
    for claim in claims[len(claims) // 2 :]:
        lines = Path(claim["file"]).read_bytes().split(b"\n")
        if claim["mark"] == "follows" and b" + " in lines[claim["line"] - 1]:
            lines[claim["line"] - 1] = lines[claim["line"] - 1].replace(b" + ", b"\n- ", 1)
            Path(claim["file"]).write_bytes(b"\n".join(lines))
            return
    raise SystemExit("The second half of the book has no step with a plus sign to edit.")


def growth(options: argparse.Namespace) -> Iterator[Row]:
    runs = []
    for count in (options.sections, 10 * options.sections):
        with tempfile.TemporaryDirectory() as folder:
            (file := Path(folder, "carts.tex")).write_text(made_up(count), encoding="utf-8")
            runs.append(run([*OURS, *AUDIT, file]))
    short, long = runs
    total = sum(json.loads(long.output or "")["papers"][0]["coverage"].values())
    yield compared(f"{total} made-up statements", "a tenth of them", [long], [short], 12)
    peak = long.megabytes
    yield limited("The largest process on them", f"{peak:.0f} MB", "< 500 MB", peak < 500)


def made_up(sections: int) -> str:
    parts = []
    for n in range(sections):
        parts.append(SECTION)
        for name, value in {"n": n, "a": n + 2, "b": 2 * n + 3, "c": 2 * n + 4}.items():
            parts[-1] = parts[-1].replace(f"<{name}>", str(value))
    return "\n".join(parts)


def papers(options: argparse.Namespace) -> Iterator[Row]:
    programs = {"ours": OURS, "first": [options.first]}
    best = best_runs({name: partial(run, [*p, *AUDIT]) for name, p in programs.items()}, 2)
    if run([*OURS, *AUDIT], CHAINSYM_WORKERS="0").output != best["ours"].output:
        raise SystemExit("The audit in workers differs from that in one process.")
    yield compared("The five papers from cold", "ecd8511", [best["ours"]], [best["first"]], 0.4)


def main() -> None:
    parts = {part.__name__: part for part in (cold, slowest, again, growth, papers)}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n\n")[0])
    for name in ("second", "first"):
        parser.add_argument(name, type=lambda name: Path(name).absolute())
    parser.add_argument("documents", nargs="+", type=lambda name: Path(name).resolve())
    parser.add_argument("--book", type=Path, required=True, help="LaTeX, in a folder of its own")
    parser.add_argument("--cap", type=float, default=120, help="seconds for each document")
    parser.add_argument("--sections", type=int, default=30, help="of the shorter made-up text")
    parser.add_argument("--only", action="append", choices=parts)
    options = parser.parse_intermixed_args()
    rows = []
    for row in (row for name in options.only or parts for row in parts[name](options)):
        print(*filter(None, row), sep=" | ", file=sys.stderr)
        rows.append(row)
    section = f"{table(HEADING, rows)}\n\n{machine(['sympy', 'python-flint'])}"
    publish({"audits": section}, print_only=bool(options.only))


if __name__ == "__main__":
    main()
