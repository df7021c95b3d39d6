"""The same formula stands elsewhere with one difference, or one member breaks a family.

Authors copy a line and then change it, and so they keep a letter that should have changed, or lose
a sign that should have stayed. Other cases of a formula also differ in one place, so it takes a
majority, or a family that is in order everywhere else.

Bad:  du/dt = −∂p/∂x,  dv/dt = −∂p/∂y,  dw/dt = −∂p/∂x − g.
Good: dw/dt = −∂p/∂z − g.  Or  x = A cos ωt  beside  x = A sin ωt.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from operator import eq

from chainsym.inferring.facts import Facts
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness, cite
from chainsym.inferring.witnesses.tokens import (
    QUANTITIES,
    Sides,
    Signs,
    Stretch,
    Token,
    indices,
    readable,
    sides_of,
    typed,
)
from chainsym.model.cues import Cue
from chainsym.model.statements import Statements
from chainsym.reading.documents import Document
from chainsym.reading.formulas import name_of

_SHORTEST, _LONG, _NEAR, _MOST_WORDS_BETWEEN = 7, 16, 4, 30
_FAMILIES = ("xyz", "uvw", "ijk", "123", "XYZ")
_INCREMENT = re.compile("^(?:Δ|delta)(?=.)")
_MEMBER = re.compile(r"(?<![a-z])[u-z]|[123]")
_OTHER_CASES = ({"sin", "cos"}, {"sinh", "cosh"}, {"d", "∂"}, {"+", "±"}, {"-", "±"})

Piece = Sequence[Token]
Member = Sequence[Stretch]
"""The terms of one member of a family."""
Column = Sequence[tuple[str, Token, Stretch]]
"""The letter at one place in each member, with its name and its term."""


def testimony(document: Document, found: Statements, facts: Facts) -> Iterator[Evidence]:
    sides = sides_of(tuple(found.read))
    every = [*_misquoted(sides), *_stencils(sides)]
    for members in _siblings(sides):
        every += (e for n in range(len(members) - 2) for e in _among_three(members[n : n + 3]))
        every += (e for two in pairwise(members) for e in (*_kept_letter(two), *_lost_sign(two)))
    strongest = {e.statement: e for e in sorted(every, key=lambda e: e.strength)}
    return (strongest[index] for index in sorted(strongest))


def _against(wrong: Piece, new: str, others: Piece, says: str, is_strong: bool) -> Evidence:
    at, strength = wrong[0].side.statement.index, Strength.STRONG if is_strong else Strength.WEAK
    sources = tuple(sorted({other.side.statement.index for other in others} - {at}))
    mend = readable(wrong, new) if new else None
    return Evidence(Witness.TWIN, at, strength, says, sources, mend)


def _difference(one: Signs, other: Signs) -> tuple[int, Signs, Signs]:
    """Where they part, and what each has until they meet again."""
    low = sum(takewhile(bool, map(eq, one, other)))
    high = sum(takewhile(bool, map(eq, one[low:][::-1], other[low:][::-1])))
    return low, one[low : len(one) - high], other[low : len(other) - high]


def _misquoted(sides: Sides) -> Iterator[Evidence]:
    """A piece that stands once, where one that is nearly the same stands twice or more."""
    places: dict[Signs, list[Piece]] = defaultdict(list)
    for own in sides:
        pieces = [s.tokens for side in own for s in side.stretches if s.kind != "group"]
        if len(own) == 2 and own[0].statement.relation.operator == "=":
            pieces.append([*own[0].tokens, Token(own[1], "EQUALS", "="), *own[1].tokens])
        for piece in (piece for piece in pieces if len(piece) >= _SHORTEST):
            places[tuple(token.value for token in piece)].append(piece)
    usual = defaultdict(list)
    for signs, some in places.items():
        for key in _halves(signs, len(signs)) if len(some) > 1 else ():
            usual[key].append(signs)
    for signs, (odd, *repeats) in reversed(places.items()):
        keys = (key for n in range(len(signs) - 2, len(signs) + 3) for key in _halves(signs, n))
        for other in () if repeats else dict.fromkeys(o for k in keys for o in usual.get(k, ())):
            low, old, new = _difference(signs, other)
            is_power = (old + new)[0] == "^" and not (old and new)
            if max(len(old), len(new)) <= 1 + is_power and {*old, *new} not in _OTHER_CASES:
                yield from _compared(odd, places[other], low, len(old), len(new))


def _halves(signs: Signs, length: int) -> list[tuple[int, Signs, Signs]]:
    """One small difference leaves one of them as it is."""
    half = length // 2 - 1
    return [(length, signs[:half], ()), (length, (), signs[-half:])]


def _compared(odd: Piece, twins: list[Piece], low: int, cut: int, put: int) -> Iterator[Evidence]:
    """The twins have `put` tokens from `low` on, for `cut` of its own."""
    statement, twin = odd[0].side.statement, twins[0]
    away = {other[0].side.statement.index - statement.index for other in twins}
    kinds = {token.kind for token in (*odd[low : low + cut], *twin[low : low + put])}
    names = [token.value for token in odd if token.kind == "NAME"]
    is_put_in = bool(cut and put) and kinds <= {*QUANTITIES, "NUMBER"}
    if 0 in away or len(away) < 2 or "EQUALS" in kinds or not statement.math.is_display:
        return
    # Of two names that belong together, one has been typed for the other, and so stands twice.
    is_merged = is_put_in and _are_kin(odd[low], twin[low]) and names.count(odd[low].value) > 1
    is_whole = any(token.kind == "EQUALS" for token in odd) and len(set(names)) > 2
    is_carried = len(odd) >= _LONG and len({n < 0 for n in away if abs(n) <= _NEAR}) == 2
    if not (is_merged or ((is_whole or is_carried) and not (is_put_in and kinds & QUANTITIES))):
        return
    is_restated = is_whole and not is_put_in and min(map(abs, away)) > 1
    for start, more in ((low, 0), (max(low - 1, 0), 0), (low, 1)):  # as little as tells them apart
        wrong, right = odd[start : low + cut + more], twin[start : low + put + more]
        is_typed = wrong and right and all(token.end for token in (*wrong, *right))
        if is_typed and (old := typed(wrong)) != (new := typed(right)):
            where = cite(other[0].side.statement for other in twins)
            says = f"It has {old} where the same formula in {where} has {new}."
            is_strong = (is_restated or is_merged) and statement.cue is not Cue.NEW
            yield _against(wrong, new, [other[0] for other in twins], says, is_strong)
            return


def _are_kin(one: Token, other: Token) -> bool:
    first, second = name_of(one.value), name_of(other.value)
    is_family = any({one.value, other.value} <= set(family) for family in _FAMILIES)
    return is_family or bool(first.stem == second.stem and first.subscript and second.subscript)


def _siblings(sides: Sides) -> Iterator[list[Member]]:
    """The terms of a sum, a row or a column of a matrix, or equations that stand together."""
    together: list[Member] = []
    for own in sides:
        for stretch in (stretch for side in own for stretch in side.stretches):
            if stretch.kind == "sum":
                yield [[term] for term in stretch.terms]
            elif stretch.kind == "table":
                rows = [row.inner for row in stretch.inner]
                for line in (*rows, *zip(*rows, strict=False)):
                    yield [cell.terms for cell in line]
        if len(own[0].statement.lead) > _MOST_WORDS_BETWEEN:
            yield together
            together = []
        if len(own) == 2:
            together.append([*own[0].whole.terms, *own[1].whole.terms])
    yield together


def _columns(members: Sequence[Member]) -> Iterator[Column]:
    """Of those terms that have one shape in all the members."""
    for terms in zip(*members, strict=False):
        if len({len(term.tokens) for term in terms}) > 1:
            continue
        if len({tuple(map(_shape, term.tokens)) for term in terms}) == 1:
            yield from zip(*map(_letters, terms), strict=True)


def _letters(term: Stretch) -> Iterator[tuple[str, Token, Stretch]]:
    for name in (token for token in term.tokens if token.kind == "NAME"):
        for letter in (_INCREMENT.sub("", name_of(name.value).letter), *indices(name.value)):
            yield letter, name, term


def _shape(token: Token) -> object:
    is_name = token.kind == "NAME"
    return (name_of(token.value).marks, len(indices(token.value))) if is_name else token.value


def _word(column: Column) -> str:
    return "".join(letter if len(letter) == 1 else "?" for letter, _, _ in column)


def _among_three(members: Sequence[Member]) -> Iterator[Evidence]:
    """One place has x, y, x where another has u, v, w."""
    columns = list(_columns(members))
    words = list(map(_word, columns))
    orders = {tuple(map(f.index, w)) for w in words for f in _FAMILIES if sorted(w) == [*f]}
    # The three components of a cross product go round.
    turns = range(3 if len(orders) > 1 else 1) if (0, 1, 2) in orders else ()
    for right in (family[turn:] + family[:turn] for family in _FAMILIES for turn in turns):
        for word, column in zip(words, columns, strict=True):
            off = [n for n in range(3) if word[n] != right[n]]
            if len(off) == 1 and word[off[0]] in right:
                yield from _misplaced(column, off[0], right[off[0]], is_strong=True)


def _kept_letter(two: Sequence[Member]) -> Iterator[Evidence]:
    """The x of the first has become y in the second, in all places but one."""
    columns = list(_columns(two)) if len(two[0]) == len(two[1]) else []
    words = Counter(map(_word, columns))
    for one, other in (pair for pair in ("xy", "yz", "12", "23") if words[pair]):
        kept = [column for column in columns if _word(column) in (one * 2, other * 2)]
        changed = sum(words[pair] for pair in (one + other, "uv", "vw", "ij"))
        if changed > 1 and len(kept) == 1 and not words[other + one]:
            letter, name, _ = kept[0][0]
            if len(indices(name.value)) < 2:
                right = other if letter == one else one
                yield from _misplaced(kept[0], letter == one, right, is_strong=changed > 2)


def _misplaced(column: Column, at: int, right: str, is_strong: bool) -> Iterator[Evidence]:
    letter, name, term = column[at]
    if right not in indices(name.value):  # τ_yz may stand for τ_zy
        old = typed([name])
        new = re.sub(rf"(\\[A-Za-z]+)|{letter}(?!.*[_,]{letter})", lambda m: m[1] or right, old)
        others = [other for n, other in enumerate(column) if n != at]
        beside = " and ".join(str(other) for _, _, other in others)
        says = f"Beside {beside}, one expects {new} for the {old} in {term}."
        yield _against([name], new, [token for _, token, _ in others], says, is_strong)


def _lost_sign(two: Sequence[Member]) -> Iterator[Evidence]:
    """They are alike in other letters, but for a power or for the sign between two terms."""
    short, long = sorted(map(_with_signs, two), key=len)
    if len(long) - len(short) not in (1, 2):
        return
    masked = [
        [_MEMBER.sub("•", t.value) if t.kind == "NAME" else t.value for t in p]
        for p in (short, long)
    ]
    low, old, new = _difference(*map(tuple, masked))
    rest = (*long[:low], *long[low + len(new) :])
    if not old and low and (new in (("+",), ("-",)) or (new[0] == "^" and len(new) == 2)):
        changed = [
            (a.value, b.value) for a, b in zip(short, rest, strict=True) if a.value != b.value
        ]
        is_sign = len(new) == 1
        if len(changed) > 1 and not (is_sign and short[low - 1].kind not in ("NAME", "CLOSE")):
            before, sign = short[low - 1 : low], f" {new[0]}" if is_sign else typed(long[low:][:2])
            says = f"Its sibling {typed(long)} has a {sign.strip()} that is missing here."
            is_strong = is_sign or all(
                name_of(a).stem != name_of(b).stem or not a[-1].isdigit() for a, b in changed
            )
            yield _against(before, typed(before) + sign, long[:1], says, is_strong)


def _with_signs(member: Member) -> list[Token]:
    """But for the sign that opens a side, which often differs with good reason."""
    tokens = list(member[0].tokens)
    for term in (term for term in member[1:] if term.tokens):
        first = term.tokens[0]
        sign = first.side.tokens[term.low - 1]
        tokens += [sign if term.low > 1 else first._replace(kind="EQUALS", value="="), *term.tokens]
    return tokens


def _stencils(sides: Sides) -> Iterator[Evidence]:
    """Differences on a grid: a lopsided one, or one that is divided by the step of another axis."""
    steps: dict[int, list[Token]] = defaultdict(list)
    for stretch in (s for own in sides for side in own for s in side.stretches):
        if stretch.kind == "sum" and len(stretch.inner) == 3 and stretch.terms[1].is_subtracted:
            points = _points(stretch) if stretch.terms[1].signs[0] == "2" else []
            if len(points) == 3 and any(a + c != 2 * b for a, b, c in zip(*points, strict=True)):
                says = f"The points of the second difference {stretch} are not evenly spaced."
                yield _against(stretch.tokens, "", [], says, is_strong=True)
        elif stretch.kind == "fraction":
            below = [t for t in stretch.inner[1].tokens if t.value in ("Δx", "Δy", "Δz")]
            axes = list(zip(*_points(stretch.inner[0]), strict=True)) if len(below) == 1 else []
            moving = [n for n, offsets in enumerate(axes) if len(set(offsets)) > 1]
            if len(axes) > 1 and len(moving) == 1:
                steps[moving[0]] += below
    usual = [Counter(t.value for t in some).most_common(1)[0] for some in steps.values()]
    for some, (step, count) in zip(steps.values(), usual, strict=True):
        if count >= 2 * (len(some) - count) and len(dict(usual)) > 1:
            model = [next(token for token in some if token.value == step)]
            where = cite([model[0].side.statement])
            says = f"In {where} a difference in this index is divided by {typed(model)}."
            yield from (
                _against([t], typed(model), model, says, True) for t in some if t.value != step
            )


def _points(stretch: Stretch) -> list[list[int]]:
    """The offsets of u_{i+1,j} and its like, if all its values are of one such quantity."""
    names = [name for name in map(name_of, stretch.names) if name.subscript]
    kinds = {(n.stem, n.superscript, re.sub(r"[-+]\d", "", n.subscript)) for n in names}
    if len(kinds) != 1 or not re.fullmatch("[a-z](,[a-z])*", kinds.pop()[2]):
        return []
    return [[int(n or 0) for n in re.findall(r"[a-z]([-+]\d)?", name.subscript)] for name in names]
