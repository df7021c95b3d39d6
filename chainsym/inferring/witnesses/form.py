"""The formula is ill-formed, whatever its symbols mean.

No other statement is needed to see a bracket that is never closed, a term that is typed twice, or
an integral over a variable that its integrand does not have. Steps of a derivation show terms that
cancel on purpose, so a term counts as doubled only where nothing comes of it.

Bad:  r² = (x₁ − x₂)² + (x₁ − x₂)²,  or  ∫ cos θ dx = sin θ.
Good: r² = (x₁ − x₂)² + (y₁ − y₂)²,  or  x₁ − x₁ = 0.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.inferring.facts import Facts
from chainsym.inferring.steps import Mend
from chainsym.inferring.witnesses.evidence import Evidence, Malformed, Strength, Witness
from chainsym.inferring.witnesses.tokens import (
    Side,
    Sides,
    Stretch,
    indices,
    readable,
    sides_of,
    typed,
)
from chainsym.model.statements import Statement, Statements
from chainsym.reading.documents import Document, Math
from chainsym.reading.formulas import kind_of, name_of, notation, write_formula

Remark = tuple[bool, str, Mend | None]
"""Whether it is strong, what it says, and the edit."""

_NEAR, _IN_CONSTANT_USE = 8, 4
_INDICES, _VARIABLES = set("ijklmn"), {*"txyzrsu", "tau", "theta", "phi", "nu", "omega", "xi"}
_NO_BRACKETS = re.compile(r"\\text\w*\s*\{[^{}]*\}|[][(][^][(),;]*[,;][^][(),;]*[][)]")
_D = r"\s*(?:\\partial|d|\\(?:mathrm|text|operatorname)\s*\{d\}|\{\\rm d\})\s*"
_ORDER, _NAME = r"(?:\^\s*\{?(\d)\}?\s*)?", r"(?:\\[A-Za-z]+|[A-Za-z])(?:_\w|_\{\w+\})?\s*"
_DERIVATIVE = re.compile(
    rf"frac\s*\{{{_D}{_ORDER}(?:{_NAME})?\}}\s*\{{((?:{_D}{_NAME}{_ORDER})+)\}}"
)
_BINDING = (notation.Opaque, notation.Transform, sp.Derivative, sp.Integral)
_SUMS = (sp.Sum, sp.Product, notation.Total, notation.Omitted)
_UNSURE = (notation.Opaque, notation.Div, notation.RegionIntegral, notation.ExplicitMatrix, sp.exp)


def malformed(document: Document) -> Iterator[Malformed]:
    """The slips that keep a formula from being read."""
    surplus = [_unclosed(passage.text) for passage in document.passages]
    ignoring = [directive for directive in document.directives if directive.kind == "ignore"]
    for at, math in enumerate(document.passages):
        if not isinstance(math, Math) or "=" not in math.text:
            continue
        if any(directive.covers(math) for directive in ignoring):
            continue
        # A bracket may be closed in the next row, or after some words.
        is_shared = any(other * surplus[at] < 0 for other in surplus[max(at - 6, 0) : at + 7])
        is_shared |= not math.is_display and bool(re.search(r"^\s*[])]|[[(]\s*$", math.text))
        if surplus[at] and not is_shared:
            sides = re.finditer("[^=]+", math.text)
            start = next((s.start() for s in sides if _unclosed(s[0]) == surplus[at]), 0)
            says = "is never closed" if surplus[at] > 0 else "closes nothing"
            yield Malformed(math, math.place_of(start), f"One of its brackets {says}.")
        for found in _DERIVATIVE.finditer(math.text):
            orders = re.findall(rf"{_D}{_NAME}{_ORDER}", found[2])
            above, below = int(found[1] or 1), sum(int(order or 1) for order in orders)
            if above != below and (above > 1 or "partial" in found[0]):  # dy/dx² may be by x²
                says = f"A derivative is of order {above} above the line and {below} below it."
                yield Malformed(math, math.place_of(found.start()), says)


def _unclosed(text: str) -> int:
    """An interval may face either way, and F]_a^b needs no bracket to open it."""
    bare = _NO_BRACKETS.sub("", text)
    square = bare.count("[") - bare.count("]")
    return bare.count("(") - bare.count(")") + (0 if square < 0 and "]_" in bare else square)


def testimony(document: Document, found: Statements, facts: Facts) -> Iterator[Evidence]:
    sides = sides_of(tuple(found.read))
    uses = Counter(name for own in sides for side in own for name in side.whole.names)
    for statement, own in zip(found.read, sides, strict=True):
        after = [s[0] for s in sides[statement.index + 1 :][:1] if s[0].statement.before]
        near = sides[max(statement.index - _NEAR, 0) : statement.index + _NEAR + 1]
        remarks = [
            *(r for side in own for s in side.stretches for r in _doubled(side, s, after)),
            *(r for side in own for r in _stray_indices(side)),
            *(r for side in own for r in _integral(side)),
            *_shapes(statement),
            *(r for side in own for r in _strangers(side, uses, near)),
        ]
        if remarks and not statement.is_assumed:
            is_strong, says, mend = max(remarks, key=lambda remark: remark[0])
            strength = Strength.STRONG if is_strong else Strength.WEAK
            yield Evidence(Witness.FORM, statement.index, strength, says, mend=mend)


def _other_side(side: Side) -> sp.Basic:
    relation = side.statement.relation
    return (relation.right if side.formula is relation.left else relation.left).written


def _doubled(side: Side, stretch: Stretch, after: Sequence[Side]) -> Iterator[Remark]:
    """`after` is the next side of the chain, where what was doubled on purpose would be used."""
    parts = stretch.terms if stretch.kind == "sum" else stretch.inner
    twice = [(a, b) for a, b in pairwise(parts) if a.signs == b.signs and a.names]
    if len(twice) != 1 or len({part.signs for part in parts}) < len(parts) - 1:
        return
    (one, other), beside = twice[0], _other_side(side)
    is_indexed = any(map(indices, one.names)) or any(map(str.isdigit, one.signs))
    is_last = not after and side.formula is side.statement.relation.right
    is_used = any(following.whole.signs in (("0",), ("1",)) for following in after)
    is_idle = (is_last or (stretch is side.whole and not is_used)) and bool(beside.free_symbols)
    if stretch.kind == "sum" and one.is_subtracted == other.is_subtracted:
        is_shown = len(parts) == 2 and len(one.signs) < 4  # as in x₁ + x₁ = 2x₁
        yield is_indexed and not is_shown, f"The term {one} stands twice in one sum.", None
    elif stretch.kind == "sum" and len(parts) == 2 and is_idle:
        yield is_indexed, f"The term {one} is taken from itself.", None
    elif stretch.kind == "fraction" and is_idle and is_indexed:
        yield stretch is side.whole, f"The term {one} is divided by itself.", None
    elif stretch.kind in ("run", "product") and is_last and {*one.signs} & {"+", "-"}:
        is_square = any(power.exp.is_positive for power in beside.atoms(sp.Pow))
        if one.kind == "group" and not is_square:
            yield True, f"The factor {one} stands twice.", None


def _letters(names: Sequence[str]) -> set[str]:
    return {letter for name in names for letter in (name, *indices(name))}


def _stray_indices(side: Side) -> Iterator[Remark]:
    for total in (s for s in side.stretches if s.kind == "operation" and s.signs[0] in "∑∏"):
        if len(total.inner) == 3 and total.inner[0].signs[2:3] == ("=",):
            index, body, other = total.inner[0].signs[1], total.inner[-1], _other_side(side)
            rest = [*side.tokens[: body.low], *side.tokens[body.low + len(body.tokens) :]]
            across = [named.name for named in other.atoms(sp.Symbol, AppliedUndef)]
            outside = _letters([*(t.value for t in rest if t.kind == "NAME"), *across])
            lower = {index for name in body.names for index in indices(name)}
            loose = sorted(lower & _INDICES - outside)
            if loose and index not in _letters(body.names) and not {"∑", "∏"} & {*body.signs}:
                yield True, f"The sum runs over {index}, but its terms have {loose[0]}.", None
            elif any(index == name_of(n).subscript for n in across) and not other.has(*_SUMS):
                yield False, f"The index {index} also stands outside its sum.", None


def _integral(side: Side) -> Iterator[Remark]:
    own, other = side.formula.written, _other_side(side)
    measure = [token for d, token in pairwise(side.tokens) if d.kind == "MEASURE"]
    for integral in own.atoms(sp.Integral) if len(measure) == 1 else ():
        (by, *bounds), body = integral.limits[0], integral.function
        inside = {s for call in body.atoms(sp.Function) for s in call.free_symbols}
        # Bounds do away with the variable. Without them it is that of the result.
        ends = sp.Tuple(*bounds).free_symbols
        fitting = inside - other.free_symbols - ends if bounds else inside & other.free_symbols
        meant = [t for t in side.tokens if t.value in _VARIABLES & {s.name for s in fitting}]
        is_foreign = by.name not in _letters(
            [s.name for s in body.free_symbols | other.free_symbols]
        )
        if is_foreign and len({t.value for t in meant}) == 1 and not other.has(sp.Integral):
            says = f"The integral is over {typed(measure)}, but its variable is {typed(meant[:1])}."
            yield True, says, readable(measure, typed(meant[:1]))
        elif bounds and by in other.free_symbols - own.free_symbols and not other.has(*_BINDING):
            yield False, f"The other side still has {by}, which is integrated out.", None
        shifts = [total.free_symbols for total in body.atoms(sp.Add)]
        for call in (f for f in sp.Mul.make_args(body) if isinstance(f, AppliedUndef)):
            if call.args == tuple(bounds[1:]) and {by, *call.args} in shifts:
                yield True, f"In this convolution {call} does not vary with {by}.", None


class _Misfit(Exception):
    """Two shapes of matrices."""


def _shape(node: sp.Basic) -> tuple[int, int] | None:
    """Rows and columns, where matrices of scalars are written out."""
    if isinstance(node, notation.ExplicitMatrix):
        entries = [entry for row in node.rows for entry in row]
        is_block = any(kind_of(e) != "scalar" or str(e).isupper() for e in entries if e.is_Symbol)
        return None if is_block else (len(node.rows), len(node.rows[0]))
    if node.is_Mul:
        shapes = [_shape(factor) for factor in node.args if kind_of(factor) != "scalar"]
        for one, other in pairwise(shapes):
            if one and other and one[1] != other[0] and not (one == other and 1 in one):
                raise _Misfit(one, other)
        ends = shapes and all(shapes) and all(a != b or a[0] == a[1] for a, b in pairwise(shapes))
        return (shapes[0][0], shapes[-1][1]) if ends else None
    known = list(filter(None, map(_shape, node.args))) if node.is_Add else []
    if len({tuple(sorted(shape)) for shape in known}) > 1:
        raise _Misfit(*list(dict.fromkeys(known))[:2])
    return known[0] if known else None


def _shapes(statement: Statement) -> Iterator[Remark]:
    sides = statement.relation.left.written, statement.relation.right.written
    try:
        _shape(sp.Add(*sides, evaluate=False))
    except _Misfit as misfit:
        one, other = ("{}×{}".format(*shape) for shape in misfit.args)
        yield True, f"A {one} matrix and a {other} matrix do not fit together here.", None
    terms = [
        t
        for side in sides
        for t in sp.Add.make_args(side)
        if not t.is_Atom or kind_of(t) != "scalar"
    ]
    vectors = [term for term in terms if kind_of(term) == "vector"]
    if vectors and statement.math.is_display and not any(term.has(*_UNSURE) for term in terms):
        for scalar in (term for term in terms if kind_of(term) == "scalar" and term.free_symbols):
            one, other = write_formula(vectors[0]), write_formula(scalar)
            yield False, f"The term {one} is a vector, but {other} is a scalar.", None


def _strangers(side: Side, uses: Counter[str], near: Sides) -> Iterator[Remark]:
    """A name that is met hardly anywhere else, and is one slip of the finger from a usual one."""
    rare = (t for t in side.tokens if t.kind == "NAME" and uses[t.value] < _IN_CONSTANT_USE)
    for token in (token for token in rare if indices(token.value) and len(side.tokens) > 1):
        name, old, is_alone = name_of(token.value), typed([token]), uses[token.value] == 1
        around = [other for own in near for other in own]
        if name.subscript in ("2", "3") and not uses[f"{name.stem}_1"]:
            power, new = (name.stem, "^", name.subscript), re.sub(r"_?\{?(\d)\}?$", r"^\1", old)
            is_near = any(s.signs == power for other in around for s in other.stretches)
            if is_near and (is_alone or "_" not in old):
                yield (
                    "_" not in old,
                    f"Perhaps {old} is the {new} that stands nearby.",
                    readable([token], new),
                )
        elif is_alone:
            counts = Counter(usual for other in around for usual in other.whole.names)
            for usual in (name_of(n) for n, count in counts.items() if count >= _IN_CONSTANT_USE):
                is_value = uses[name.subscript] and uses[usual.subscript]  # as u_T and u_t are
                if (
                    usual.stem == name.stem
                    and not is_value
                    and _look_alike(name.subscript, usual.subscript)
                ):
                    new = next(
                        typed([t]) for s in around for t in s.tokens if t.value == usual.text
                    )
                    says = f"The name {old} is met nowhere else, but {new} is in constant use."
                    yield True, says, readable([token], new)


def _look_alike(one: str, other: str) -> bool:
    """But for capitals, o for 0, or one letter of a word."""
    plain = [text.lower().replace("o", "0").replace(",", "") for text in (one, other)]
    short, long = sorted((one, other), key=len)
    cuts = (long[:n] + long[n + 1 :] for n in range(1, len(long) - 1))
    is_word = (
        len(short) > 2 and long.isalpha() and long.islower() and not set(long) <= set("ijklxyzt")
    )
    return one != other and (plain[0] == plain[1] or (is_word and short in cuts))
