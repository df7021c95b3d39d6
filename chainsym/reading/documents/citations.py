"""Printed equation numbers in the prose, as in "from (3)", resolved to the equations' labels."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from chainsym.reading.documents.displays import NUMBER
from chainsym.reading.documents.model import Math, Prose

_JOINED = r"\s*(?:,|,? ?(?:and|und|et|y|и|to|through|bis)|[-–—])\s*"
_BRACKETED = rf"\({NUMBER}(?:{_JOINED}{NUMBER}){{0,8}}\)"
_CITATION = re.compile(
    rf"(?i:\b(?:eq(?:uation|n)?s?|gl(?:eichung(?:en)?)?|éq(?:uations?)?|ec(?:uación)?|formula)\.?)"
    rf"\s*(?P<bare>{NUMBER}(?:{_JOINED}{NUMBER}){{0,8}})(?!\w)"
    rf"|(?<![\w)]){_BRACKETED}(?:{_JOINED}{_BRACKETED}){{0,8}}"
)
_NAMES_OTHER = re.compile(
    r"(?i)(?:[:;]|\n|\b(?:step|case|fig(?:ure|\.)?|item|part|example|section|table|problem|ref\.?)s?"
    r")\s*\Z"
)
_IS_SUBJECT = re.compile(r"\s*(?:gives?|yields?|impl(?:y|ies)|becomes?|shows?|reads|in(?:to)? \()")
_LONGEST_RANGE = 12


def with_citations(
    passages: Sequence[Prose | Math], group_numbers: Mapping[str, str]
) -> list[Prose | Math]:
    """A number cites all that was last printed with it: (2) is also (2a) and (2b)."""
    done, number_of = list(passages), dict(group_numbers)
    printed: dict[str, list[tuple[int, int]]] = {}
    previous = ""
    for index, passage in enumerate(passages):
        if isinstance(passage, Math):
            for row, tag in enumerate(passage.tags):
                if number := tag.number:
                    for key in {number, _group(number)}:
                        if key not in (previous, _group(previous)):
                            printed[key] = []
                        printed.setdefault(key, []).append((index, row))
                    number_of[tag.label or ""] = previous = number
        elif printed:
            numbers = [number_of.get(label, label) for label in passage.references]
            rows = (
                row for n in (*numbers, *_cited(passage.text)) for row in printed.get(n, ())[:50]
            )
            labels = dict.fromkeys([*passage.references, *(_label(done, *row) for row in rows)])
            if len(labels) > len(set(passage.references)):
                done[index] = replace(passage, references=tuple(labels))
    return done


def is_made_up(label: str) -> bool:
    """Whether a label only stands for a printed number, and is none of the author's."""
    return label.startswith("%")  # which no label in LaTeX can


def _label(passages: list[Prose | Math], index: int, row: int) -> str:
    math = passages[index]
    assert isinstance(math, Math)
    tags = list(math.tags)
    label = tags[row].label or f"%{index}.{row}"
    tags[row] = tags[row]._replace(label=label)
    passages[index] = replace(math, tags=tuple(tags))
    return label


def _group(number: str) -> str:
    return re.sub(r"(?<=\d)\.?[a-z]$", "", number)


def _cited(text: str) -> Iterator[str]:
    for match in _CITATION.finditer(text):
        before = text[max(match.start() - 12, 0) : match.start()]
        if _NAMES_OTHER.search(before) and not (
            match["bare"] or _IS_SUBJECT.match(text, match.end())
        ):
            continue
        listed = match["bare"] or match[0]
        yield from re.findall(NUMBER, listed)
        ranges = r"([\w.]*?)(\d{1,4})\)?\s*(?:[-–—]|to|through|bis)\s*\(?\1(\d{1,4})\b"
        for prefix, first, last in re.findall(ranges, listed):
            if int(last) - int(first) <= _LONGEST_RANGE:
                yield from (f"{prefix}{n}" for n in range(int(first), int(last) + 1))
