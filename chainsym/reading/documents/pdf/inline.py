"""Telling the formulas of running text from its words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import accumulate

from chainsym.reading.documents.pdf import characters as signs
from chainsym.reading.documents.pdf.boxes import Kind, Style
from chainsym.reading.documents.pdf.lines import Line
from chainsym.reading.documents.pdf.rows import Atom
from chainsym.reading.documents.pdf.spelling import LINKS, OPERATOR_WORDS, gap_between

SPACE = 0.2
"""In ems: more than TeX's thin space, and no more than the least between words."""
_PUNCTUATION = (",", ".", ";", ":", "?")
_NEUTRAL = frozenset([*"0123456789+=<>/|!%°()[]{}×±−…", ":=", *_PUNCTUATION])
_UNIT = re.compile(r"[^\W\d]{1,3}|[kmM]?(?:mol|bar|cal|rad)|[a-z]?[A-Z]{2}[A-Za-z]{1,2}")
_NAMES = re.compile("rank|dim|ker|deg|gcd|trace|sign|(?:ar|arc)?(?:sin|cos|tan|cot|sec|csc)h?")
"""Of functions. Only a thin space after one tells it from a word."""
_SHORT_WORDS = re.compile(f"{LINKS.pattern}|an?|in|be|by|we|it|its|are|let|has|not|any|can|no")


class Sort(Enum):
    WORD = auto()
    MATH = auto()
    NEUTRAL = auto()
    """A digit, a bracket or the like, which text and formulas both use."""


@dataclass(eq=False)
class Token:
    atoms: list[Atom]
    sort: Sort
    line: Line
    gap: float | None
    """Before it, in ems. None at the start of a line."""
    text: str = ""
    is_emphasised: bool = False
    is_bound: bool = False
    """A thin space stands before it, which is narrower than those between its line's words."""

    @property
    def is_spaced(self) -> bool:
        return self.gap is None or self.gap >= SPACE

    @property
    def is_tight(self) -> bool:
        return self.gap is not None and self.gap < 0.12

    @property
    def is_infix(self) -> bool:
        return self.text in signs.INFIX

    @property
    def is_relation(self) -> bool:
        return self.text in signs.RELATIONS


def tokens_of(line: Line, shares_italics: bool) -> list[Token]:
    """`shares_italics` says that formulas take their letters from the italic of the text."""
    tokens: list[Token] = []
    last: Atom | None = None
    for atom in line.atoms:
        box = atom.box
        edge = last.right if last and last.has_scripts else last.box.right if last else 0
        gap = (box.left - edge) / line.size if last else None
        is_letter = box.text.isalpha() and not box.is_math
        if is_letter and last and tokens[-1].sort is Sort.WORD and _goes_on(last, atom, gap or 0):
            tokens[-1].atoms.append(atom)
            tokens[-1].text += box.text
        else:
            sort = Sort.WORD if is_letter else _sort_of_sign(atom)
            tokens.append(Token([atom], sort, line, gap, box.text, box.style is not Style.UPRIGHT))
        last = atom
    body_faults = {t.atoms[0].box.fault for t in tokens if t.sort is Sort.WORD and len(t.text) > 3}
    for index, token in enumerate(tokens):
        if token.sort is Sort.WORD and token.text.isalpha():
            neighbours = [*tokens[max(0, index - 1) : index], *tokens[index + 1 : index + 2]]
            token.sort = _sort_of_letters(token, neighbours, shares_italics)
            if token.atoms[0].box.fault not in {"", *body_faults}:
                token.sort = Sort.MATH  # whatever it is called, it may be any sign
    words = [t.sort is Sort.WORD and t.text.isalpha() and len(t.text) > 1 for t in tokens]
    spaces = [t.gap or 0 for i, t in enumerate(tokens) if i and words[i - 1] and words[i]]
    for token in tokens:
        token.is_bound = 0.12 <= (token.gap or 0) < min(0.19, min(spaces, default=1) - 0.04)
        if token.sort is Sort.WORD and len(token.text) > 1:
            for atom in token.atoms:
                atom.box.style = Style.UPRIGHT
    return tokens


def _goes_on(last: Atom, atom: Atom, gap: float) -> bool:
    is_alike = last.box.style is atom.box.style and last.text.isalpha()
    return is_alike and gap < 0.12 and not last.has_scripts


def _sort_of_sign(atom: Atom) -> Sort:
    box = atom.box
    if box.latex == "{}":
        return Sort.NEUTRAL
    if box.text in _NEUTRAL and not (box.is_centred or (box.is_math and box.text in "−×±<>")):
        return Sort.MATH if atom.lowered else Sort.NEUTRAL
    return Sort.MATH if box.is_math and box.text not in ("•", "-", "–") else Sort.WORD


def _sort_of_letters(token: Token, neighbours: list[Token], shares_italics: bool) -> Sort:
    first, text = token.atoms[0].box, token.text
    is_power = any(box.is_math or box.style is Style.ITALIC for box in token.atoms[-1].raised)
    is_symbol = len(text) == 1 and (is_power or text in signs.GREEK or first.kind is Kind.BUILT)
    if is_symbol or token.atoms[-1].lowered:
        return Sort.MATH
    if first.style is Style.UPRIGHT:
        return Sort.NEUTRAL if OPERATOR_WORDS.fullmatch(text) else Sort.WORD
    is_among_its_kind = any(
        len(other.text) > 2 and other.text.isalpha() and other.atoms[0].box.style is first.style
        for other in neighbours
    )
    if first.style is not Style.ITALIC:
        is_symbol = len(text) < 3 or any(other.is_infix for other in neighbours)
        return Sort.MATH if is_symbol and not is_among_its_kind else Sort.WORD
    if not shares_italics:
        return Sort.WORD
    if any(other.is_infix or other.text == "/" for other in neighbours):
        return Sort.MATH
    is_long = re.fullmatch(r"(?=.*(?i:[aeiou]))(?:\w[^A-Z]{3,}|[A-Z]{4,})", text)
    is_short = _SHORT_WORDS.fullmatch(text) and (is_among_its_kind or len(text) > 1)
    return Sort.WORD if is_long or (is_short and not token.is_tight) else Sort.MATH


def formulas_in(tokens: Sequence[Token]) -> Iterator[tuple[int, int]]:
    """The start and the stop of each."""
    taken = [t.sort is not Sort.WORD or _is_drawn_in(tokens, i) for i, t in enumerate(tokens)]
    start = depth = 0
    for index, is_taken in enumerate([*taken, False]):
        if not is_taken or (index > start and _parts(tokens, index, depth)):
            first, stop = _trimmed(tokens, start, index)
            if any(t.sort is Sort.MATH or _is_power_of_number(t) for t in tokens[first:stop]):
                yield first, stop
            start, depth = index + (not is_taken), 0
        depth += depth_of(tokens[index : index + is_taken])


def depth_of(tokens: Sequence[Token]) -> int:
    """How many brackets they leave open."""
    return sum((token.text in signs.OPENING) - (token.text in signs.CLOSING) for token in tokens)


def _is_power_of_number(token: Token) -> bool:
    return token.text.isdigit() and token.atoms[0].has_scripts


def _is_drawn_in(tokens: Sequence[Token], index: int) -> bool:
    """Whether a word is a name or a unit within a formula, which would be cut short without it."""
    token = tokens[index]
    before = tokens[index - 1] if index else None
    after = tokens[index + 1] if index + 1 < len(tokens) else None
    if token.text in ("-", "–"):  # a minus sign that was typed as text
        is_number = after and after.text.isdigit() and before and before.sort is not Sort.WORD
        return bool(is_number and before and (before.is_infix or token.is_spaced))
    follows = before is not None and before.sort is not Sort.WORD and before.text not in ",.;:"
    if not token.text.isalpha():  # such as ½, ² or ‰ from the font of the text
        return follows and not token.is_spaced and token.text not in "'\"‘’“”«»—"
    if len(token.text) > 1 and _SHORT_WORDS.fullmatch(token.text):
        return False
    if (before and before.is_infix) or _is_operator(tokens, index + 1):
        return True
    if (follows and token.is_bound) or (after and after.is_bound and _NAMES.fullmatch(token.text)):
        return True
    if after and after.is_tight and (after.sort is Sort.MATH or after.text in ("(", "[", "{")):
        return True
    if before and token.is_tight and (before.sort is Sort.MATH or before.text == "/"):
        return before.text == "/" or _is_unit(token.text)
    if not is_unit_of_number(tokens, index):
        return False
    if not token.is_spaced or token.atoms[-1].raised:
        return True
    # After a word's space it may be a word, unless the formula goes on.
    rest = range(index + 1, min(index + 5, len(tokens)))
    units = [i for i in rest if tokens[i].sort is Sort.WORD and _is_unit(tokens[i].text)]
    ahead = next((i for i in rest if i not in units or tokens[i].atoms[-1].raised), 0)
    goes_on = tokens[ahead].text in ("/", ")") or ahead in units
    return bool(ahead) and (goes_on or _is_operator(tokens, ahead))


def is_unit_of_number(tokens: Sequence[Token], index: int) -> bool:
    for before in reversed(tokens[max(0, index - 4) : index]):
        is_built = before.atoms[0].box.latex.startswith(("{}", r"\frac", r"\sqrt"))
        if before.text.isdigit() or before.text in ("°", "π") or is_built:
            return _is_unit(tokens[index].text)
        is_unit = before.sort is Sort.WORD and _is_unit(before.text)
        if not is_unit and before.text not in ("/", "⋅", "μ", "Ω"):
            break
    return False


def _is_operator(tokens: Sequence[Token], index: int) -> bool:
    """As in a − 1, rather than in −1."""
    if index + 1 >= len(tokens):
        return index < len(tokens) and tokens[index].is_infix
    sign, after = tokens[index : index + 2]
    return sign.is_infix and not (sign.text in "−+±" and sign.is_spaced and after.is_tight)


def _is_unit(word: str) -> bool:
    """Whether it looks like one. The formula reader decides whether it is."""
    return bool(_UNIT.fullmatch(word)) and not (len(word) > 1 and _SHORT_WORDS.fullmatch(word))


def _parts(tokens: Sequence[Token], index: int, depth: int) -> bool:
    """Whether one formula ends and another begins here, with no word between them."""
    before, token = tokens[index - 1], tokens[index]
    if before.is_infix or not token.is_spaced:
        return False
    if token.gap is not None and token.gap > 1.5:
        return True
    if before.text in _PUNCTUATION and not before.atoms[0].box.is_math and before.text != ",":
        return True
    lead = "".join(" " * t.is_spaced + t.text for t in tokens[max(0, index - 6) : index])
    if re.search(r"(?:^|[^\W\d]|\.) [(\[]\d+[)\]]$", lead) and not token.is_infix:
        return True  # the number of an item, or of an equation
    if token.is_infix or depth > 0 or (token.sort is Sort.WORD and before.text.isdigit()):
        return False
    if token.gap is None or before.text == ",":
        return token.gap is None or token.gap > 0.21
    is_plain_bracket = token.text in ("(", "[") and not token.atoms[0].box.is_centred
    return token.gap > 0.23 and is_plain_bracket


def _trimmed(tokens: Sequence[Token], start: int, stop: int) -> tuple[int, int]:
    """Without the punctuation and the brackets of the sentence."""
    while start < stop:
        texts = [token.text for token in tokens[start:stop]]
        excess = depth_of(tokens[start:stop])
        depths = list(accumulate((text == "(") - (text == ")") for text in texts))
        is_wrapped = texts[-1] == ")" and all(depths[:-1]) and any(map(signs.RELATIONS.get, texts))
        if texts[0] in (*_PUNCTUATION, ")", "]") or (texts[0] in ("(", "[") and excess > 0):
            start += 1
        elif texts[-1] in (*_PUNCTUATION, "(", "[") or (texts[-1] in (")", "]") and excess < 0):
            stop -= 1
        elif is_wrapped and not tokens[stop - 1].atoms[0].has_scripts:
            start, stop = start + 1, stop - 1
        else:
            break
    return start, stop


def doubt_about(formula: Sequence[Token]) -> str:
    """Why the sentence may end or part it elsewhere, if it may."""
    if formula[-1].text == "!":
        return "its exclamation mark may belong to the sentence"
    if depth_of(formula):
        return "its brackets do not match, so it may be cut short"
    relations = [index for index, token in enumerate(formula) if token.is_relation]
    for index in range(relations[0] + 2, relations[-1]) if relations else ():
        before, token = formula[index - 1 : index + 1]
        is_value = before.text.isdigit() and token.sort is Sort.MATH and not token.is_infix
        gap = gap_between(before.atoms[-1], token.atoms[0])
        if is_value and gap > 0.23 and not token.atoms[0].box.is_centred:
            return "a space in it may part two formulas"
    return ""
