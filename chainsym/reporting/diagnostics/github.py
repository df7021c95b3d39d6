"""Findings as workflow commands, which GitHub shows beside the lines of a pull request."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from chainsym.reading.documents import Place
from chainsym.reporting.diagnostics.review import Mark, Summary

_LEVELS = {Mark.REFUTED: "error", Mark.QUERY: "warning", Mark.MINOR: "notice"}
_MOST_SHOWN = 10
_IN_MESSAGE = {ord(sign): f"%{ord(sign):02X}" for sign in "%\r\n"}
_IN_PROPERTY = {ord(sign): f"%{ord(sign):02X}" for sign in "%\r\n:,"}


def annotations(reviews: Sequence[Summary]) -> Iterator[str]:
    """The last one that GitHub shows of a level names those that it would drop."""
    by_level: dict[str, list[tuple[Place, str, str]]] = {level: [] for level in _LEVELS.values()}
    for item in (item for review in reviews for item in review.findings):
        lines = [item.sentence]
        if item.advice:
            lines += [f"Repair: {item.advice}", *(line.text for line in item.mended)]
        by_level[_LEVELS[item.mark]].append(
            (item.place, f"chainsym: {item.mark}", "\n".join(lines))
        )
    for problem in (problem for review in reviews for problem in review.warnings):
        by_level["warning"].append((problem.place, "chainsym", problem.reason))
    for level, found in by_level.items():
        rest = ", ".join(f"{_in_repository(at.file)}:{at.line}" for at, _, _ in found[_MOST_SHOWN:])
        for count, (place, title, message) in enumerate(found[:_MOST_SHOWN], 1):
            if rest and count == _MOST_SHOWN:
                message += f"\n\nThe log has {len(found) - count} more, at {rest}."
            yield _command(level, place, title, message)


def _command(level: str, place: Place, title: str, message: str) -> str:
    column = {} if place.cell else {"col": place.column}
    properties = {"file": _in_repository(place.file), "line": place.line, **column, "title": title}
    listed = ",".join(f"{k}={str(v).translate(_IN_PROPERTY)}" for k, v in properties.items())
    return f"::{level} {listed}::{message.translate(_IN_MESSAGE)}".replace("##[", "## [")


def _in_repository(file: str) -> str:
    """GitHub counts paths from the checkout, whatever a step's working directory."""
    path = Path(file)
    with suppress(KeyError, ValueError):
        path = path.resolve().relative_to(Path(os.environ["GITHUB_WORKSPACE"]).resolve())
    return path.as_posix()
