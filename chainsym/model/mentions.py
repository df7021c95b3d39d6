"""Formulas that running text breaks up, such as "$k$ = 300,000 N/m", put together again."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from chainsym.errors import InputError
from chainsym.quantities.marks import DIGITS
from chainsym.quantities.units import read_unit
from chainsym.reading.documents import Math, Prose
from chainsym.reading.documents.traced import Traced

Placed = tuple[int, Math | Prose]
"""A passage, with the position in the document at which it starts."""

_NUMBER = rf"[-−]?{DIGITS}(?<![.,])(?:[eE][-+]?\d+|\s*[×·]\s*10(?:\^-?\d+|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?"
_ENDS = r"(?![\w^/*+×·=(]|[.,]\d|\s*[-+*/×·=^]\s*[\w(])"
_UNIT_WORD = r"(?:[^\W\d_]|[°%])(?:[\w°/·⋅*^⁻]|(?<=\^)-|-(?=[^\W\d])|\([\w°/·⋅*^ ]+\))*"
_UNIT = re.compile(rf"\s*(?P<unit>(?P<first>{_UNIT_WORD})(?: (?![a-z]{{3}}\b){_UNIT_WORD})?)")
_VALUE = re.compile(rf"\s*(?P<sign>[=≈]|(?:is|of|equals|ist|von|beträgt|равн\w+)\s)?\s*({_NUMBER})")
_TYPED = re.compile(
    rf"(?<![\w/^*+\-=.\\])(?<![-+*/×·=] )(?P<name>[A-Za-zα-ωΔ](?:_\w+|\d)?)\s*[=≈]\s*{_NUMBER}"
)
_ONLY_UNIT = re.compile(r"\s*(?:\\[,;: ]|~)*\\(?:text|mathrm|si|unit|Omega)\b[^=]*$")
_ENDS_IN_NUMBER = re.compile(
    r"(?:=|\\approx).*(?:(?<![_^{\w])[\d.]*\d|\.\d\d+\(\d\d?\)|10\^\{-?\d+\}|10\^\d)[\s~]*$"
)
_WORDS = re.compile(r"[\w ,+-]{1,60}")
_GOES_ON = re.compile(r"(?:[\s&]|\{\}|\\\\|\\q?quad|\\text\{[^{}]*\}(?=\s*\\\\))*(?:=|\\approx)")
_OPEN_END = re.compile(r"(?:=|\\approx)\s*$")
_ORDINARY_WORD = re.compile(
    "a|[Aa][nstm]|and|are|by|[Ii][fnstm]|o[fnr]|so|to|us|um|da|mit|[ивкауо]"
)
_SPELT_OUT = re.compile(
    r"(?:kilo|milli|centi|mega|micro)?(?:met(?:er|re)|second|minute|hour|gram|newton|joule|watt"
    r"|volt|amp(?:ere)?|ohm|pascal|hertz|kelvin|degree|radian|inch(?:es)?|feet|foot|pound|slug"
    r"|kip|kmol|mbar|kcal)s?"
)


def with_mentions(passages: Sequence[Math | Prose]) -> Iterator[Placed]:
    """The passages, with each inline formula as long as the text around it makes it."""
    waiting = list(enumerate(passages))[::-1]
    while waiting:
        position, passage = waiting.pop()
        if isinstance(passage, Prose):
            if not (typed := _typed_value(passage)):
                yield position, passage
                continue
            before, passage, after = typed
            yield position, before
            waiting.append((position, after))
        while not passage.is_display and (longer := _lengthened(passage, waiting)):
            passage = replace(passage, traced=longer)
        while passage.is_display and (whole := _continued(passage, waiting)):
            passage = whole
        yield position, passage


def _continued(display: Math, waiting: list[Placed]) -> Math | None:
    """With the next display, if that starts with a relation. It is then taken from `waiting`."""
    following = waiting[-1][1] if waiting else None
    if not (
        isinstance(following, Math) and following.is_display and _GOES_ON.match(following.text)
    ):
        return None
    waiting.pop()
    row = Traced.joined([display.traced, following.traced[:1].replaced_by(r"\\ ")])
    tags = (tag._replace(end=tag.end + len(row)) for tag in following.tags)
    whole = Traced.joined([row, following.traced])
    return replace(display, traced=whole, tags=(*display.tags, *tags))


def _typed_value(prose: Prose) -> tuple[Prose, Math, Prose] | None:
    """A value that stands in the text with no mathematics markup at all."""
    for found in _TYPED.finditer(prose.text):
        rest = prose.text[found.end() :]
        if _unit_at(rest) or re.match(_ENDS, rest):
            name = re.sub(r"(?<=\w)_?(\w+)$", r"_{\1}", found["name"])
            value = prose.traced[found.start() : found.end()]
            if name != found["name"]:
                value = value.edited([(0, len(found["name"]), name)])
            before, after = prose.traced[: found.start()], prose.traced[found.end() :]
            return (
                replace(prose, traced=before),
                Math(value, prose.scope),
                Prose(after, prose.scope),
            )
    return None


def _lengthened(math: Math, waiting: list[Placed]) -> Traced | None:
    """The formula with what continues it, which is then taken from `waiting`."""
    if not waiting or waiting[-1][1].scope != math.scope:
        return None
    position, following = waiting[-1]
    if isinstance(following, Prose) and (taken := _from_prose(math.text, following)):
        addition, used = taken
        waiting[-1] = position, replace(following, traced=following.traced[used:])
        return Traced.joined([math.traced, addition])
    gap = following.text.strip() if isinstance(following, Prose) else ""
    count = 1 + isinstance(following, Prose)
    other = waiting[-count][1] if len(waiting) >= count else None
    if not isinstance(other, Math) or other.is_display:
        return None
    is_open = len(re.findall(r"\(|\\\{", math.text)) > len(re.findall(r"\)|\\\}", math.text))
    if is_open and "[" not in math.text and _WORDS.fullmatch(gap):  # $P($ one $)$
        words, closing = (waiting.pop()[1].traced for _ in range(count))
        return Traced.joined([math.traced, words.replaced_by(rf"\text{{{gap}}}"), closing])
    if gap not in ("", "="):
        return None
    is_unfinished = _OPEN_END.search(math.text) or is_open
    is_unit = _ENDS_IN_NUMBER.search(math.text) and _ONLY_UNIT.match(other.text)
    if not (gap or is_unfinished or is_unit or other.text.lstrip().startswith("=")):
        return None
    parts = [waiting.pop()[1].traced for _ in range(count)]
    return Traced.joined([math.traced, *parts])


def _from_prose(formula: str, prose: Prose) -> tuple[Traced, int] | None:
    """A unit after the formula's last number, or the value of its open end."""
    if _ENDS_IN_NUMBER.search(formula):
        if not (span := _unit_at(prose.text)):
            return None
        unit = prose.traced[slice(*span)]
        escaped = unit.text.replace("%", r"\%")
        return unit.replaced_by(rf"\,\text{{{escaped}}}"), span[1]
    value = _VALUE.match(prose.text)
    if not value or bool(value["sign"]) == bool(_OPEN_END.search(formula)):
        return None
    rest, sign = prose.text[value.end() :], value["sign"] or "="
    if sign not in "=≈":  # "$m$ is 5 kg", but not "$n$ is 3 times as large"
        if not _unit_at(rest) or re.search("[=<>]", formula):
            return None
        return prose.traced[: value.end()].edited([(*value.span("sign"), "= ")]), value.end()
    is_whole = _unit_at(rest) or re.match(_ENDS, rest)
    return (prose.traced[: value.end()], value.end()) if is_whole else None


def _unit_at(text: str) -> tuple[int, int] | None:
    found = _UNIT.match(text)
    if not found or "\n\n" in found[0]:
        return None
    for group in ("unit", "first"):
        is_inch = found[group] == "in" and re.match(r"\s*[.,;)]", text[found.end(group) :])
        if is_inch or is_unit(found[group]):
            return found.span(group)
    return None


def is_unit(text: str) -> bool:
    """Units share their spelling with many words, so a word must be a usual one for a unit."""
    for word in text.split():
        is_word = word.isalpha() and len(word) > 3 and word[1:].islower()
        if _ORDINARY_WORD.fullmatch(word) or (is_word and not _SPELT_OUT.fullmatch(word.lower())):
            return False
    try:
        read_unit(text)
    except InputError:
        return False
    return True
