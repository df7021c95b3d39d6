"""What the words around a name say that it is: "the matrix $K$", "$N$ teeth"."""

import re
from collections.abc import Iterator

from chainsym.reading.formulas import canonical_name
from chainsym.reading.formulas.context import Fact

_KINDS = {
    "matrix": r"matri(?:x|ces|z|ce|zen)|\w+matrix|матриц\w*",
    "operator": r"(?:linear|differential|hermitian|unitary) operators?|hamiltonian",
    "vector": r"\w*ve[ck]tor(?:s|en|e)?|вектор\w*",
    "whole": r"integers?|(?:whole|natural) numbers?|index|ganze\w* zahl|number of(?: \w+){1,2}",
    "imaginary": r"imaginary (?:unit|number)|imaginäre einheit|мним\w+ единиц\w+",
}
_ADJECTIVES = r"(?:(?!(?:of|in|for|to|by|and|der|des|von)\b)[\w-]+ ){0,3}"
_BEFORE = {kind: re.compile(rf"(?i)\b(?:{words}),? $") for kind, words in _KINDS.items()}
_AFTER = {
    kind: re.compile(
        rf"(?i) (?:is|be|denotes|ist|sei|[-—–]) (?:(?:an?|the|die|der|eine?) )?{_ADJECTIVES}"
        rf"(?:{words})\b(?! (?:element|entr|component|norm|size|dimension|of refraction))"
    )
    for kind, words in _KINDS.items()
}
_COUNTED = re.compile(r"(?i) (?:teeth|turns|poles|slots|terms|samples|trials|particles|zähne)\b")
_OF_ANOTHER = re.compile(r"(?i)\b(?:refractive|modulation|spring|\w+ (?:of|in) (?:the|a)) \w+ $")
_NAME = re.compile(r"(?:\\[A-Za-z]+\s*)?\{?\\?[A-Za-z]+\}?(?:_(?:\w|\\?[a-z]*\{[^=]*\}))?'*")


def described(formula: str, before: str, after: str) -> Iterator[Fact]:
    """Of a name that stands alone in the text, or starts a formula there."""
    typed, relation, _ = (part.strip() for part in formula.partition("="))
    if not _NAME.fullmatch(typed) or re.match("[A-Za-z]{2}", typed):
        return
    name = canonical_name(f"${typed}$") if len(typed) > 1 else typed
    before, after = (re.sub(r"\s+", " ", words) for words in (before[-40:], after[:80]))
    kinds = [
        kind
        for kind in _KINDS
        if (_BEFORE[kind].search(before) and not (kind == "whole" and _OF_ANOTHER.search(before)))
        or (not relation and _AFTER[kind].match(after))
    ]
    if not relation and _COUNTED.match(after):
        kinds.append("whole")
    yield "symbol", name
    if kinds and (kinds[0] != "imaginary" or name in ("i", "j")):
        yield kinds[0], name
    if name in ("d", "e", "i", "j") and not relation and "imaginary" not in kinds:
        yield "quantity", name
