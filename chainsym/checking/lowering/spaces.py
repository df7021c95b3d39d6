"""The components that symbolic vectors and matrices are given."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations, islice

import sympy as sp

from chainsym.checking.lowering.claims import Claim
from chainsym.checking.lowering.names import (
    AXES,
    NABLAS,
    NAMED,
    USUAL_UNIFORM_VECTORS,
    is_array,
    is_identity,
    letter_of,
    names_in,
)
from chainsym.checking.lowering.variation import Variation
from chainsym.reading.formulas import Cross, Det, ExplicitMatrix, Norm, Trace, kind_of, name_of

_MOST_SHAPES = 32


@dataclass(frozen=True)
class Space:
    """One reading of the vectors and matrices of a claim."""

    size: int = 3
    axes: int = 3
    """How many of x, y and z a field varies along."""
    has_position: bool = False
    """Whether the vector r, or x, is the position."""
    has_basis: bool = False
    """Whether a lone i, j or k is a unit vector, and not a current or a wave vector."""
    is_given: bool = False
    """An explicit matrix shows the size."""
    is_special: bool = False
    """More holds for this size than for others."""
    notes: tuple[str, ...] = field(default=(), compare=False)


def spaces(claim: Claim) -> list[Space]:
    named = claim.trees.atoms(*NAMED)
    explicit = [len(matrix.args) for matrix in claim.trees.atoms(ExplicitMatrix)]
    if has_matrices(claim) and not claim.trees.has(Cross, *NABLAS):
        if explicit and not any(has_blocks(m) for m in claim.trees.atoms(ExplicitMatrix)):
            return [Space(max(2, *explicit), is_given=True)]
        if claim.trees.has(Det, Trace, sp.Abs):
            return [Space(3), Space(2, is_special=True)]
        return [Space(2)]
    found = [Space(max(explicit)) if max(explicit, default=0) > 1 else Space()]
    if claim.trees.has(*NABLAS) and {"r", "x"} & {letter_of(n.name) for n in named if is_array(n)}:
        found.append(Space(has_position=True, notes=("The vector r, or x, is the position.",)))
    elif claim.trees.has(*NABLAS) and "r" in names_in(claim.sides):
        found.append(Space(has_position=True, notes=("r is the distance from the origin.",)))
    if len({letter_of(node.name) for node in named if is_array(node)} & {*"ijk"}) == 1:
        found.append(Space(has_basis=True, notes=("i, j and k are the unit vectors.",)))
    axes = {name_of(node).subscript or node.name for node in named} & {*AXES}
    if {"x", "y"} == axes and (claim.trees.has(*NABLAS) or any(map(is_array, named))):
        found.append(Space(2, 2, notes=("Vectors and fields lie in the plane of x and y.",)))
    return found


def uniform_vectors(claim: Claim, space: Space) -> set[str]:
    """Beside the position, as in k·r and Ω × r, some letters are the same everywhere."""
    vectors = (symbol.name for symbol in claim.sides.free_symbols if is_array(symbol))
    return {
        name for name in vectors if space.has_position and letter_of(name) in USUAL_UNIFORM_VECTORS
    }


def has_matrices(claim: Claim) -> bool:
    return any(kind_of(node) == "matrix" for node in claim.trees.atoms(*NAMED))


def has_blocks(matrix: ExplicitMatrix) -> bool:
    return any(map(is_array, matrix.atoms(*NAMED)))


def with_components(claim: Claim, variation: Variation, space: Space) -> Iterator[Variation]:
    """A small bold letter is a column and a capital is square; then the other ways round."""
    kinds = {}
    for node in claim.trees.atoms(*NAMED):
        if is_array(node):
            kinds[variation.base_of(node.name)] = kind_of(node)
    for triad in ({"ihat", "jhat", "khat"}, {"xhat", "yhat", "zhat"}):
        hatted = triad & variation.symbols.keys()
        if len(hatted) > 1 and (kinds or "ihat" in triad or claim.trees.has(*NABLAS)):
            kinds |= dict.fromkeys(hatted, "vector")
    fixed = _fixed_meanings(claim, variation, space, kinds)
    variation = replace(variation, definitions={**fixed, **variation.definitions})
    names = sorted(kinds.keys() - variation.definitions.keys())
    matrices = [name for name in names if kinds[name] == "matrix"]
    flips = (set(c) for count in range(len(matrices) + 1) for c in combinations(matrices, count))
    for flipped in islice(flips, _MOST_SHAPES):
        shaped = variation
        for name in names:
            is_square = name in matrices and name_of(name).is_capital != (name in flipped)
            shaped = _with_entries(
                shaped, name, _entries(name, is_square, space, variation, bool(matrices))
            )
        yield shaped


def _fixed_meanings(
    claim: Claim, variation: Variation, space: Space, kinds: Mapping[str, str]
) -> dict[str, sp.Expr]:
    """The identity, the unit vectors along the axes, the position, and a as the length of a⃗."""
    meanings: dict[str, sp.Expr] = {}
    places, letters = range(space.size), {letter_of(name) for name in kinds}
    explicit = claim.trees.atoms(ExplicitMatrix)
    is_triad = space.has_basis or len(letters & {*"ijk"}) > 1
    for name in names_in(claim.trees) - variation.rates.keys():
        is_plain = name not in kinds and explicit and name not in names_in(sp.Tuple(*explicit))
        if is_identity(name) and (kinds.get(name) == "matrix" or is_plain):
            meanings[name] = _matrix([[int(i == j) for j in places] for i in places])
    if "matrix" in kinds.values() and claim.trees.has(Det, Trace) and "n" in variation.symbols:
        meanings["n"] = sp.Integer(space.size)
    for name in (name for name, kind in kinds.items() if kind == "vector"):
        letter = letter_of(name)
        if (place := name_of(name).axis) is not None and (len(letter) > 1 or is_triad):
            meanings[name] = _matrix([[int(i == place)] for i in range(3)])
        elif space.has_position and letter in ("r", "x"):
            meanings[name] = _matrix([[variation.symbol(axis)] for axis in AXES])
        is_length = (
            letter in variation.symbols and variation.symbol(letter) not in variation.variables
        )
        is_length &= letter not in variation.reached([name])
        if is_length and not _has_velocity_letters(letter, variation):
            meanings[letter] = Norm(sp.Symbol(name, real=True))
    if space.has_position:
        meanings.setdefault("r", Norm(_matrix([[variation.symbol(axis)] for axis in AXES])))
    return meanings


def _has_velocity_letters(letter: str, variation: Variation) -> bool:
    known = {*variation.symbols, *variation.depends}
    return letter in ("u", "v", "V", "U") and {"u", "v"} <= known


def _entries(
    name: str, is_square: bool, space: Space, variation: Variation, is_numbered: bool
) -> list[list[str]]:
    """Named as they are usually typed, so that a_x is the component of a⃗."""
    letter, places = letter_of(name), range(1, space.size + 1)
    stem = f"{letter}," if name_of(letter).subscript else f"{letter}_"
    if is_square:
        return [[f"{stem}{i}{j}" for j in places] for i in places]
    if not is_numbered and space.size <= 3 and _has_velocity_letters(letter, variation):
        return [[component] for component in "uvw"[: space.size]]
    is_numbered |= space.size > 3 or f"{stem}1" in {*variation.symbols, *variation.depends}
    return [[f"{stem}{index}"] for index in (places if is_numbered else AXES[: space.size])]


def _with_entries(variation: Variation, name: str, rows: list[list[str]]) -> Variation:
    if name in variation.depends:
        variation = variation.varying((e for row in rows for e in row), variation.depends[name])
    matrix = _matrix([list(map(variation.symbol, row)) for row in rows])
    return replace(variation, definitions={**variation.definitions, name: matrix})


def _matrix(rows: list[list[sp.Expr]]) -> ExplicitMatrix:
    return ExplicitMatrix(*(sp.Tuple(*row) for row in rows))
