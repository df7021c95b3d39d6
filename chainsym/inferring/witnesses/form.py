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
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness
from chainsym.inferring.witnesses.tokens import (
    QUANTITIES,
    Side,
    Stretch,
    Token,
    indices,
    readable,
    sides_of,
    spelt,
    typed,
)
from chainsym.model.statements import Statement, Statements
from chainsym.reading.documents import Document
from chainsym.reading.formulas import Name, kind_of, name_of, notation

Remark = tuple[bool, str, Mend | None]
"""Whether it is strong, what it says, and the edit."""

_NEAR, _IN_CONSTANT_USE = 8, 4
_INDICES, _VARIABLES = set("ijklmn"), {*"txyzrsu", "tau", "theta", "phi", "nu", "xi"}
_BINDING = (notation.Opaque, notation.Transform, sp.Derivative, sp.Integral)
_SUMS = (sp.Sum, sp.Product, notation.Total, notation.Omitted)
_UNSURE = (notation.Opaque, notation.Div, notation.RegionIntegral, notation.ExplicitMatrix, sp.exp)


def testimony(document: Document, found: Statements, facts: Facts) -> Iterator[Evidence]:
    sides = sides_of(tuple(found.read))
    uses = Counter(name for own in sides for side in own for name in side.whole.names)
    mentioned = {passage.text.strip() for passage in document.passages}
    for at, (statement, own) in enumerate(zip(found.read, sides, strict=True)):
        after = [s[0] for s in sides[at + 1 : at + 2] if s[0].statement.before]
        near = [side for some in sides[max(at - _NEAR, 0) : at + _NEAR + 1] for side in some]
        remarks: list[Remark] = [(True, statement.flaw, None)] if statement.flaw else []
        remarks += _shapes(statement, own)
        for side in own:
            remarks += (remark for s in side.stretches for remark in _doubled(side, s, after))
            remarks += (*_stray_indices(side), *_integral(side), *_transformed(side))
            rare = (t for t in side.tokens if t.kind == "NAME" and uses[t.value] < _IN_CONSTANT_USE)
            for token in (t for t in rare if indices(t.value) and typed([t]) not in mentioned):
                remarks += _stranger(token, uses, near)
        if remarks and not statement.is_assumed:
            is_strong, says, mend = max(remarks, key=lambda remark: remark[0])
            strength = Strength.STRONG if is_strong else Strength.WEAK
            yield Evidence(Witness.FORM, at, strength, says, mend=mend)


def _other_side(side: Side) -> sp.Basic:
    relation = side.statement.relation
    return (relation.right if side.formula is relation.left else relation.left).written


def _doubled(side: Side, stretch: Stretch, after: Sequence[Side]) -> Iterator[Remark]:
    """`after` is the next side of the chain, where what was doubled on purpose would be used."""
    parts = stretch.terms if stretch.kind == "sum" else stretch.inner
    twice = [(a, b) for a, b in pairwise(parts) if a.signs == b.signs]
    if len(twice) != 1 or len({part.signs for part in parts}) < len(parts) - 1:
        return
    (one, other), beside = twice[0], _other_side(side)
    if not any(token.kind in QUANTITIES for token in one.tokens):
        return
    is_indexed = any("_" in sign or sign.isdigit() for sign in one.signs)
    is_last = not after and side.formula is side.statement.relation.right
    is_used = any(following.whole.signs in (("0",), ("1",)) for following in after)
    is_idle = (is_last or (stretch is side.whole and not is_used)) and bool(beside.free_symbols)
    if stretch.kind == "sum" and one.is_subtracted == other.is_subtracted:
        is_shown = len(parts) == 2 and len(one.signs) < 4  # as in x₁ + x₁ = 2x₁
        collected = " ".join(("", "2", *one.signs, ""))
        is_shown |= any(
            collected in " ".join(("", *following.whole.signs, "")) for following in after
        )
        yield is_indexed and not is_shown, f"The term {one} stands twice in one sum.", None
    elif stretch.kind == "sum" and len(parts) == 2 and is_idle:
        yield is_indexed, f"The term {one} is taken from itself.", None
    elif stretch.kind == "fraction" and is_idle and stretch is side.whole:
        yield is_indexed, f"The fraction {stretch} has the same above and below.", None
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
        is_foreign = by.name not in _letters([s.name for s in sp.Tuple(body, other).free_symbols])
        if is_foreign and len({t.value for t in meant}) == 1 and not other.has(sp.Integral):
            says = f"The integral is over {typed(measure)}, but its variable is {typed(meant[:1])}."
            mend = readable(measure, typed(meant[:1]))
            yield _is_over(meant[0].value, integral, other), says, mend
        elif bounds and by in other.free_symbols - own.free_symbols and not other.has(*_BINDING):
            yield False, f"The other side still has {by}, which is integrated out.", None
        shifts = [total.free_symbols for total in body.atoms(sp.Add)]
        for call in (f for f in sp.Mul.make_args(body) if isinstance(f, AppliedUndef)):
            if call.args == tuple(bounds[1:]) and {by, *call.args} in shifts:
                yield True, f"In this convolution {call} does not vary with {by}.", None


def _transformed(side: Side) -> Iterator[Remark]:
    own, other = side.formula.written, _other_side(side)
    if isinstance(own, notation.Transform) and not other.has(*_BINDING):
        operand, old, _ = own.args
        if old in operand.free_symbols & other.free_symbols - own.free_symbols:
            is_plain = not other.has(AppliedUndef)
            yield is_plain, f"The other side still has {old}, which the transform takes away.", None


def _is_over(name: str, integral: sp.Integral, result: sp.Basic) -> bool:
    """Its bounds or its result say so. In ∫ F cos θ ds, the angle may vary along the way or not."""
    if not (bounds := integral.limits[0][1:]):
        return not result.atoms(sp.Function) <= integral.atoms(sp.Function)
    named = {name_of(end).letter.lower() for end in bounds.free_symbols}
    return name in named or bounds.has(sp.pi, sp.oo) or not result.free_symbols


class _Misfit(Exception):
    """Two shapes of matrices."""


def _may_be_matrix(node: sp.Basic) -> bool:
    return kind_of(node) != "scalar" or (node.is_Symbol and name_of(node).is_capital)


def _shape(node: sp.Basic) -> tuple[int, int] | None:
    """Rows and columns, where matrices of scalars are written out."""
    if isinstance(node, notation.ExplicitMatrix):
        entries = [entry for row in node.rows for entry in row]
        is_block = any(_may_be_matrix(entry) for entry in entries if entry.is_Symbol)
        return None if is_block else (len(node.rows), len(node.rows[0]))
    if node.is_Mul:
        shapes = [_shape(factor) for factor in node.args if _may_be_matrix(factor)]
        for one, other in pairwise(shapes):
            if one and other and one[1] != other[0] and not (one == other and 1 in one):
                raise _Misfit(one, other)
        if node.args[-1].is_Symbol:  # after a matrix, any letter may be a column
            return None
        first, last = (shapes[0], shapes[-1]) if shapes and all(shapes) else (None, None)
        is_dot_product = len(shapes) > 1 and first == last and first and first[0] != first[1]
        return (first[0], last[1]) if first and last and not is_dot_product else None
    known = list(filter(None, map(_shape, node.args))) if node.is_Add else []
    if len({tuple(sorted(shape)) for shape in known}) > 1:
        raise _Misfit(*list(dict.fromkeys(known))[:2])
    return known[0] if known else None


def _shapes(statement: Statement, own: Sequence[Side]) -> Iterator[Remark]:
    sides = statement.relation.left.written, statement.relation.right.written
    try:
        _shape(sp.Add(*sides, evaluate=False))
    except _Misfit as misfit:
        one, other = ("{}×{}".format(*shape) for shape in misfit.args)
        yield True, f"A {one} matrix and a {other} matrix do not fit together here.", None
    terms = [term for side in sides for term in sp.Add.make_args(side)]
    vectors = [term for term in terms if kind_of(term) == "vector"]
    if vectors and statement.math.is_display and not any(term.has(*_UNSURE) for term in terms):
        for scalar in (t for t in terms if kind_of(t) == "scalar" and len(t.free_symbols) > 1):
            one, other = spelt(vectors[0], own), spelt(scalar, own)
            yield False, f"The term {one} is a vector, but {other} is a scalar.", None


def _stranger(token: Token, uses: Counter[str], near: Sequence[Side]) -> Iterator[Remark]:
    """A name that is met hardly anywhere else, and is one slip of the finger from a usual one."""
    name, old, is_alone = name_of(token.value), typed([token]), uses[token.value] == 1
    if name.subscript in ("2", "3") and not uses[f"{name.stem}_1"]:
        power, new = (name.stem, "^", name.subscript), re.sub(r"_?\{?(\d)\}?$", r"^\1", old)
        is_near = any(stretch.signs == power for side in near for stretch in side.stretches)
        if is_near and (is_alone or "_" not in old):
            says = f"Perhaps {old} is the {new} that stands nearby."
            yield "_" not in old, says, readable([token], new)
    elif is_alone and len(token.side.tokens) > 1:
        others = [t for side in near for t in side.tokens if name_of(t.value).stem == name.stem]
        for usual, count in Counter(name_of(other.value) for other in others).items():
            are_values = uses[name.subscript] and uses[usual.subscript]  # as u_T and u_t are
            if count >= _IN_CONSTANT_USE and not are_values and _look_alike(name, usual):
                new = next(typed([other]) for other in others if other.value == usual.text)
                says = f"The name {old} is met nowhere else, but {new} is in constant use."
                yield True, says, readable([token], new)


def _look_alike(one: Name, other: Name) -> bool:
    """Their subscripts differ in capitals, in o for 0, or in one letter within a word."""
    short, long = sorted((one.subscript, other.subscript), key=len)
    if short.lower().replace("o", "0") == long.lower().replace("o", "0"):
        return short != long
    is_word = len(short) > 2 and long.isalpha() and long.islower() and {*long} - {*"ijklxyzt"}
    return bool(is_word) and any(short == long[:n] + long[n + 1 :] for n in range(1, len(long) - 1))
