"""The LaTeX of a row. Every glyph is spelt out, or else the row is illegible."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, takewhile

from chainsym.reading.documents.pdf import characters as signs
from chainsym.reading.documents.pdf.boxes import Box, Illegible, Kind, Style, around
from chainsym.reading.documents.pdf.characters import INFIX
from chainsym.reading.documents.pdf.grids import with_grids
from chainsym.reading.documents.pdf.rows import Atom, anchor_of, atoms_of

FUNCTIONS = re.compile(
    "(?:arc)?(?:sin|cos|tan)|sinh|cosh|tanh|coth?|sec|csc|exp|log|ln|lg|lim|max|min|sup|inf|det|arg"
)
OPERATOR_WORDS = re.compile(
    f"{FUNCTIONS.pattern}|div|grad|curl|rot|[Tt]r|sgn|diag|erfc?|Re|Im|Var|Cov|mod|c?tg|sen|sinc"
)
LINKS = re.compile(
    "(?i)and|or|for|if|with|where|when|as|at|so|is|to|of|on|the|then|thus|hence|else|otherwise|all"
    "|since|but|und|oder|für|mit|falls|sonst|et|ou|pour|avec|si|con|para|per|и|или|при|для|где"
)
"""Short words that join formulas, and are never part of one."""
_PRIMES = {"′": "'", "″": "''", "‴": "'''"}
_BOLD = (Style.BOLD, Style.BOLD_ITALIC)
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")
_LONGEST_ROW = 300
WIDE_GAP = r" \qquad "


def built(parts: list[Box], form: str, *rows: list[Box], on: list[Box] | None = None) -> Box:
    """One box for the parts, whose LaTeX is `form` with a row for each #.

    It stands on the line of the row `on`, or else of the first part.
    """
    whole = around(parts, anchor_of(on) if on else None)
    try:
        spelt = iter([spell(row) for row in rows])
        whole.latex = re.sub("#", lambda _: next(spelt), form)
    except Illegible as reason:
        whole.fault = whole.fault or str(reason)
    return whole


def spell(boxes: Sequence[Box]) -> str:
    if len(boxes) > _LONGEST_ROW:
        raise Illegible("it is too long")
    if not all(box.size for box in boxes):
        raise Illegible("a line is drawn in it that is no part of a fraction or a root")
    return spell_atoms(row_of(boxes))


def row_of(boxes: Sequence[Box]) -> list[Atom]:
    has_tall = any(box.is_centred for box in boxes)
    return atoms_of(with_grids(boxes, spell) if has_tall else boxes)


def spell_atoms(atoms: Sequence[Atom]) -> str:
    if fault := next((atom.fault for atom in atoms if atom.fault), None):
        raise Illegible(fault)
    for left, right in pairwise(atoms):  # a result in bold, whose unit is no vector
        if left.text.isdigit() and left.box.style is Style.BOLD and right.text.isalpha():
            for atom in takewhile(lambda a: a.box.style is Style.BOLD, atoms[atoms.index(right) :]):
                atom.box.style = Style.UPRIGHT if atom.text.isalpha() else atom.box.style
    text, depth = "", 0
    groups = list(_groups(atoms))
    for index, group in enumerate(groups):
        before = groups[index - 1] if index else None
        after = groups[index + 1] if index + 1 < len(groups) else None
        piece = _piece(group, before, after) + _scripts(group[-1])
        space = _space(before, group, after, depth) if before else ""
        if not space and piece[0].isalnum() and _ENDS_IN_COMMAND.search(text[-20:]):
            space = " "
        text += space + piece
        depth += (group[0].text in signs.OPENING) - (group[0].text in signs.CLOSING)
    return text


def gap_between(left: Atom, right: Atom) -> float:
    """In ems."""
    return (right.box.left - left.right) / max(left.box.size, right.box.size)


def is_upright_letter(atom: Atom) -> bool:
    box = atom.box
    is_letter = box.text.isalpha() and box.text not in signs.GREEK
    return is_letter and box.style is Style.UPRIGHT and (box.kind is Kind.GLYPH or not box.is_math)


def _groups(atoms: Sequence[Atom]) -> Iterator[list[Atom]]:
    """An upright word is one group, as is a phrase of them. Anything else stands alone."""
    for is_upright, run in groupby(atoms, key=is_upright_letter):
        if not is_upright:
            yield from ([atom] for atom in run)
            continue
        for stretch in _cut(list(run), 0.8):
            words = _cut(stretch, 0.1)
            texts = [_word(word) for word in words]
            is_phrase = any(LINKS.fullmatch(t) or (len(t) > 3 and t[1:].islower()) for t in texts)
            is_phrase = is_phrase and not any(map(OPERATOR_WORDS.fullmatch, texts))
            yield from [stretch] if is_phrase else words


def _cut(atoms: list[Atom], gap: float) -> list[list[Atom]]:
    runs = [[atoms[0]]]
    for atom in atoms[1:]:
        last = runs[-1][-1]
        if last.has_scripts or gap_between(last, atom) > gap:
            runs.append([])
        runs[-1].append(atom)
    return runs


def _word(atoms: list[Atom]) -> str:
    return "".join(atom.text for atom in atoms)


def _piece(group: list[Atom], before: list[Atom] | None, after: list[Atom] | None) -> str:
    box = group[0].box
    if len(group) > 1:
        words = " ".join(map(_word, _cut(group, 0.1)))
        is_unit = words in ("min", "sec") and before and before[0].text in "/0123456789"
        if FUNCTIONS.fullmatch(words) and not is_unit:
            return f"\\{words}"
        if " " not in words and not LINKS.fullmatch(words):
            return rf"\mathrm{{{words}}}"
        is_apart = [
            side is not None and side[0].text not in INFIX and side[0].text not in signs.FENCES
            for side in (before, after)
        ]
        return rf"\text{{{' ' * is_apart[0]}{words}{' ' * is_apart[1]}}}"
    if box.kind is Kind.BUILT:
        return box.latex
    if box.text in signs.GREEK:
        return (
            rf"\boldsymbol{{{signs.GREEK[box.text]}}}"
            if box.style in _BOLD
            else signs.GREEK[box.text]
        )
    if box.text.isalpha() and box.text not in signs.SIGNS:
        return f"{box.style.value}{{{box.text}}}" if box.style.value else box.text
    if box.text.isascii() and box.text.isdigit():
        is_alone = not any(side and side[0].text in "0123456789." for side in (before, after))
        return rf"\mathbf{{{box.text}}}" if box.style in _BOLD and is_alone else box.text
    if box.text in signs.BARS and box.is_centred:
        return r"\big" + signs.BARS[box.text]
    if box.text in _PRIMES or box.text in signs.SIGNS:
        return _PRIMES.get(box.text) or signs.SIGNS[box.text]
    raise Illegible(f"its sign {box.text} is not known, or stands where it cannot")


def _scripts(atom: Atom) -> str:
    lowered = f"_{{{spell(atom.lowered)}}}" if atom.lowered else ""
    raised = spell(atom.raised) if atom.raised else ""
    power = raised.lstrip("'")
    return raised[: len(raised) - len(power)] + lowered + (f"^{{{power}}}" if power else "")


def _space(before: list[Atom], group: list[Atom], after: list[Atom] | None, depth: int) -> str:
    """The space that the author must have asked for, beyond what TeX puts in by itself."""
    left, right = before[-1], group[0]
    gap = gap_between(left, right)
    if left.text in INFIX and left.text not in signs.ARROWS:
        return " " * (gap > 0.1)
    is_infix = right.text in INFIX
    is_sign = right.text == "−" and after is not None and gap_between(right, after[0]) < 0.1
    is_operand = not (is_infix or right.text in signs.CLOSING or right.text in (",", ".", ";"))
    is_parted = left.text in (",", ";", ":") or left.text in INFIX or left.text in signs.OPENING
    is_worded = is_upright_letter(left) or is_upright_letter(right)
    is_between_entries = depth > 0 and (is_operand or is_sign) and not (is_parted or is_worded)
    if is_between_entries and gap > 0.47 + 0.15 * (left.box.is_centred or right.box.is_centred):
        raise Illegible("a gap between brackets may part the entries of a matrix")
    if gap > 1.7:
        return WIDE_GAP
    if gap > 0.85 and (is_operand or is_sign or right.text in signs.ARROWS):
        return r" \quad "
    if is_infix or left.text in INFIX:
        return " " * (gap > 0.1)
    if left.text == ",":  # TeX puts a thin space after a decimal comma too
        return "" if right.text.isdigit() and gap < 0.22 else " "
    is_spaced = left.box.is_centred or right.box.is_centred or FUNCTIONS.fullmatch(_word(before))
    is_telling = left.text.isdigit() or is_worded or right.text == "d"  # of units and differentials
    if gap < (0.09 if is_telling else 0.24) or not is_operand or is_parted:
        return ""
    return " " if is_spaced and gap < 0.32 and not is_upright_letter(right) else r"\,"
