"""How much of real documents is read and shown, what is flagged, and whether planted slips are.

    python benchmarks/documents.py paper.tex notes.md [--rounds 2]

It lists every refutation and query, since only a reader can tell which are real slips. It runs in
one process, with a cache of its own, so that a copy with slips costs only what they touch.
"""

import argparse
import json
import os
import random
import shutil
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from planting import Slip, slip_in

from chainsym.auditing.document_paper import DocumentPaper, load_document
from chainsym.inferring.steps import Kind

_APART = 4  # statements between two slips


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("documents", nargs="+", type=Path)
    parser.add_argument("--rounds", type=int, default=1, help="copies of each, with slips planted")
    arguments = parser.parse_args()
    os.environ.setdefault("CHAINSYM_WORKERS", "0")
    with tempfile.TemporaryDirectory() as os.environ["CHAINSYM_CACHE_DIR"]:
        total = sum((_measured(path, arguments.rounds) for path in arguments.documents), Counter())
    print(f"All: {_summary(total)}")
    for kind in sorted(key[8:] for key in total if key.startswith("planted ")):
        print(f"  {kind}: {total[f'flagged {kind}']} of {total[f'planted {kind}']}")


def _measured(path: Path, rounds: int) -> Counter[str]:
    started = time.process_time()
    paper = load_document(path.resolve())
    seconds, counts = time.process_time() - started, Counter(paper.coverage)
    for entry in (entry for entry in paper.entries if entry.step.is_flagged):
        print(f"  {entry.kind}: {entry.statement!r} -> {entry.repair}")
    for round in range(rounds):
        for slip, is_flagged in _planted(paper, random.Random(round)):
            counts.update(["planted", f"planted {slip.kind}"])
            if is_flagged:
                counts.update(["flagged", f"flagged {slip.kind}"])
            else:
                print(f"  missed {slip.kind} {slip.old!r} -> {slip.new!r}: {slip.statement!r}")
    print(f"{path}: {_summary(counts)}; {seconds:.1f} s of the processor", flush=True)
    return counts


def _summary(counts: Counter[str]) -> str:
    read = sum(counts[kind] for kind in Kind)
    every = max(read + counts["unread"], 1)
    return (
        f"{every} statements, {read / every:.0%} read, {counts[Kind.FOLLOWS] / every:.0%} follow, "
        f"{counts[Kind.REFUTED]} refuted, {counts[Kind.QUERY]} queries, "
        f"{counts['flagged']} of {counts['planted']} planted slips flagged "
        f"({counts['flagged'] / max(counts['planted'], 1):.0%})"
    )


def _planted(paper: DocumentPaper, rng: random.Random) -> Iterator[tuple[Slip, bool]]:
    """In steps that were shown, and so far apart that none rests on another."""
    slips: list[Slip] = []
    spoilt: set[int] = set()
    for entry in paper.entries[rng.randrange(_APART) :]:
        index = entry.statement.index
        is_free = not spoilt & {*range(index - _APART, index), *entry.step.sources}
        is_new_line = not slips or str(slips[-1].place) != str(entry.statement.place)
        if (
            entry.kind is Kind.FOLLOWS
            and is_free
            and is_new_line
            and (slip := slip_in(entry.statement, rng))
        ):
            slips.append(slip)
            spoilt.add(index)
    with tempfile.TemporaryDirectory() as folder:
        copies = _copied(paper, Path(folder))
        slips = [s for s in slips[::-1] if _apply(s, copies[Path(s.place.file).resolve()])][::-1]
        entries = load_document(copies[paper.document.path]).entries
    flagged = {
        _line(e.statement.place.file, e.statement.place.line) for e in entries if e.step.is_flagged
    }
    for slip in slips:
        yield slip, _line(slip.statement.place.file, slip.statement.place.line) in flagged


def _line(file: str, line: int) -> tuple[str, int]:
    return Path(file).name, line


def _copied(paper: DocumentPaper, folder: Path) -> dict[Path, Path]:
    files = [file.resolve() for file in paper.document.files]
    copies = {file: folder / file.relative_to(file.anchor) for file in files}
    for file, copy in copies.items():
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    return copies


def _apply(slip: Slip, file: Path) -> bool:
    """False if the file does not hold the text where it was read, as with a converted one."""
    lines = file.read_text(encoding="utf-8", errors="surrogateescape").split("\n")
    typed = (lambda text: json.dumps(text, ensure_ascii=False)[1:-1]) if slip.place.cell else str
    before = typed(slip.place.source_line[: slip.place.column - 1])
    old, new = before + typed(slip.old), before + typed(slip.new)
    if old not in "".join(lines[slip.place.line - 1 : slip.place.line]):
        return False
    lines[slip.place.line - 1] = lines[slip.place.line - 1].replace(old, new, 1)
    file.write_text("\n".join(lines), encoding="utf-8", errors="surrogateescape")
    return True


if __name__ == "__main__":
    main()
