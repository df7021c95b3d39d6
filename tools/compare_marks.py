"""Print the statements whose marks differ between two audits of the same documents.

    python tools/compare_marks.py OLD NEW [DOCUMENT ...] [--save FOLDER] [--to MARK]

OLD and NEW are each a commit, a work tree such as `.`, or what `audit --json` printed: one file, or
a folder of them. Read the list after every change to the reader or the search.
"""

import argparse
import io
import json
import subprocess
import sys
import tempfile
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
Papers = dict[Path, dict[str, Any]]
# Before the JSON had `mark`, only its wording told a step that was not shown from a query.
_NOT_SHOWN = ("No earlier statements were found", "The search for its derivation")


class Marked(NamedTuple):
    mark: str
    text: str = ""
    detail: str = ""


_ABSENT = Marked("absent")


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("old")
    parser.add_argument("new")
    parser.add_argument("documents", nargs="*", type=lambda name: Path(name).resolve())
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="keep the JSON of NEW there")
    parser.add_argument("--to", metavar="MARK", help="list only the changes to this mark")
    options = parser.parse_intermixed_args(words)
    old, new = (audits(version, options.documents) for version in (options.old, options.new))
    if options.save:
        _save(new, options.save)
    changes = Counter[str]()
    for source in sorted(old.keys() ^ new.keys()):
        print(f"{source}: only {options.old if source in old else options.new} has an audit of it")
    for source in sorted(old.keys() & new.keys()):
        for place, before, after in differences(old[source], new[source]):
            changes[change := f"{before.mark} -> {after.mark}"] += 1
            if options.to in (None, after.mark):
                print(f"{place}: {change}: {after.text or before.text}")
                print(f"    {after.detail or before.detail}".rstrip())
    print(*(f"{count:6} {change}" for change, count in changes.most_common()), sep="\n")
    compared = len(old.keys() & new.keys())
    print(f"Statements that differ: {changes.total()}. Documents compared: {compared}.")


def audits(version: str, documents: Sequence[Path]) -> Papers:
    if (path := Path(version)).exists() and not (path / "chainsym").is_dir():
        files = sorted(path.glob("*.json")) if path.is_dir() else [path]
        found = _papers([file.read_text(encoding="utf-8") for file in files])
        return {source: found[source] for source in found if source in (documents or found)}
    if not documents:
        raise SystemExit(f"Name the documents that {version} is to audit.")
    if path.exists():
        return _audited_in(path, documents)
    archive = subprocess.run(
        ["git", "archive", "--format=zip", version], cwd=ROOT, stdout=subprocess.PIPE
    )
    if archive.returncode:
        raise SystemExit(f"{version} is neither a commit, a work tree nor saved JSON.")
    with tempfile.TemporaryDirectory() as tree:
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(tree)
        return _audited_in(Path(tree), documents)


def _audited_in(tree: Path, documents: Sequence[Path]) -> Papers:
    """`python -m` prefers the package in the working folder to the installed one."""
    commands = ([sys.executable, "-m", "chainsym", "audit", "--json", str(d)] for d in documents)
    runs = (subprocess.run(c, cwd=tree, stdout=subprocess.PIPE, encoding="utf-8") for c in commands)
    return _papers([run.stdout for run in runs if run.stdout])


def _papers(outputs: Sequence[str]) -> Papers:
    papers = (paper for output in outputs for paper in json.loads(output)["papers"])
    return {Path(paper["source"]).resolve(): paper for paper in papers if not paper.get("error")}


def _save(papers: Papers, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for source, paper in papers.items():
        name = "-".join(source.parts[1:][-3:])
        (folder / f"{name}.json").write_text(json.dumps({"papers": [paper]}), encoding="utf-8")


def differences(old: dict[str, Any], new: dict[str, Any]) -> Iterator[tuple[str, Marked, Marked]]:
    """Within a line, statements that read alike are paired first, and the others in order."""
    before, after = _by_line(old), _by_line(new)
    for file, line in sorted(before.keys() | after.keys()):
        pairs, gone, come = [], [], after[file, line]
        for one in before[file, line]:
            if other := next((other for other in come if other.text == one.text), None):
                pairs.append((one, come.pop(come.index(other))))
            else:
                gone.append(one)
        for one, other in (*pairs, *zip_longest(gone, come, fillvalue=_ABSENT)):
            if one.mark != other.mark:
                yield f"{file}:{line}", one, other


def _by_line(paper: dict[str, Any]) -> dict[tuple[Path, int], list[Marked]]:
    listed = [
        *((c, Marked(_mark(c), c["printed"], _detail(c))) for c in paper["claims"]),
        *((p, Marked("premise", p["statement"])) for p in paper["premises"]),
        *((u, Marked("unread", u["text"], u["reason"])) for u in paper["unread"]),
    ]
    found = defaultdict(list)
    for record, marked in listed:
        found[Path(record["file"]).resolve(), record["line"]].append(marked)
    return found


def _mark(claim: dict[str, Any]) -> str:
    undecided = "not shown" if claim["detail"].startswith(_NOT_SHOWN) else "query"
    by_verdict = {"refuted": "refuted", "undecided": undecided}
    return claim.get("mark") or by_verdict.get(claim["verdict"], "follows")


def _detail(claim: dict[str, Any]) -> str:
    sources = f"From: {', '.join(claim['from'])}." if claim["from"] else ""
    return " ".join(filter(None, [claim["detail"], sources, claim["repair"]]))


if __name__ == "__main__":
    main()
