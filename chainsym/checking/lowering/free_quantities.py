"""A counterexample may vary only what is known to be free. Each rule here names what is not."""

import re
from collections import Counter

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from chainsym.checking.lowering.claims import Claim, both_ways
from chainsym.checking.lowering.complex_parts import PART_TAKERS
from chainsym.checking.lowering.held_constant import constancy, is_bare, operands_of
from chainsym.checking.lowering.names import (
    NABLAS,
    NAMED,
    UNCOMPUTED,
    USUAL_COUNTS,
    is_array,
    is_free_real,
    letter_of,
    names_in,
)
from chainsym.checking.lowering.variation import Variation
from chainsym.declaring.symbols import declared
from chainsym.numerics.unevaluated import CALCULUS, put_in
from chainsym.reading.formulas import kind_of, name_of
from chainsym.reading.formulas.notation import (
    Cross,
    Differential,
    Dot,
    ExplicitMatrix,
    Fourier,
    Kronecker,
    Laplacian,
    MaterialDerivative,
    Norm,
    Opaque,
    Transform,
)

_ANY_FUNCTION = frozenset("fghuvwxyzFG")
_SPECIAL_FUNCTIONS = frozenset(("delta", "W", "Phi", "sigma", "Gamma", "zeta", "eta", "beta"))
_ANY_SEQUENCE = frozenset("abcdfghuvwxyz")
_PERIODS = frozenset(("T", "N", "L", "lambda"))
_TENSOR_INDICES = re.compile("(?:[ijkl],?){2,4}")
_ORDER = re.compile(r"(?:[0-9]*(?:[nmkl]|nu))(?:[-+,].*)?")


def doubt_about(claim: Claim, variation: Variation) -> str:
    """Why no counterexample counts, as a clause; empty where one does."""
    rules = (
        *(_of_opaque_parts, _of_vectors, _of_uncomputed_parts, _of_solutions, _of_constancy),
        *(_of_constants_of_integration, _of_transforms, _of_named_functions, _of_related_names),
        *(_of_strangers, _of_some_point, _of_recurrences, _of_fourier_series, _of_labels),
    )
    return next(filter(None, (rule(claim, variation) for rule in rules)), "")


def _of_opaque_parts(claim: Claim, variation: Variation) -> str:
    if parts := claim.trees.atoms(Opaque):
        return f"{min(map(str, parts))} is not understood"
    names = list(map(name_of, sorted(names_in(claim.sides))))
    for name in (name.text for name in names if "cal" in name.marks):
        if _is_undeclared(variation.symbol(name)):
            return f"{name} may be an operator"
    letters = Counter(name.stem for name in names if _TENSOR_INDICES.fullmatch(name.subscript))
    exchanged = Counter(
        (n.stem, *sorted(n.subscript))
        for n in names
        if set(n.subscript) <= {*"xyzt"} and not (n.primes or n.rate)
    )
    is_repeated = max((letters + exchanged).values(), default=0) > 1
    if claim.trees.has(Kronecker) or "epsilon" in letters or is_repeated:
        return "indices may be summed over, or may be exchanged"
    return ""


def _of_solutions(claim: Claim, variation: Variation) -> str:
    if not variation.depends:
        return ""
    ours, theirs = (_orders(tree, variation) for tree in (claim.sides, claim.stated))
    if any(ours[name] < theirs[name] for name in ours if name not in variation.definitions):
        return "a differential equation has many solutions. To test one, assume it instead"
    return ""


def _orders(tree: sp.Basic, variation: Variation) -> Counter[str]:
    """For each unknown function in the tree, one more than the order of its highest derivative."""
    orders = Counter[str]()
    for part in tree.args:
        orders |= _orders(part, variation)
    if isinstance(tree, NAMED) and (base := variation.base_of(tree.name)) in variation.depends:
        order = variation.rates[tree.name][2] if tree.name in variation.rates else 0
        orders[base] = 1 + order
        behind = _orders(variation.definitions.get(base, sp.S.Zero), variation) if order else {}
        orders |= Counter({name: n + order for name, n in behind.items()})
    steps = 1 + isinstance(tree, Laplacian) if isinstance(tree, (Differential, *NABLAS)) else 0
    if isinstance(tree, sp.Derivative) and tree.derivative_count.is_Integer:
        steps = int(tree.derivative_count)
    if steps:
        inner = _orders(tree.args[-1 if isinstance(tree, NABLAS) else 0], variation)
        orders |= Counter({name: n + steps for name, n in inner.items()})
    return orders


def _of_constancy(claim: Claim, variation: Variation) -> str:
    """dm/dt = 0 says that m is constant, and is not wrong. Nor is it where m = m₀."""
    steady = (a for a, b in both_ways(variation.equations) if not variation.roots(names_in(b)))
    valued = {side.name for side in steady if isinstance(side, NAMED)}
    for side, other in both_ways([claim.sides]):
        still, is_rate = [], isinstance(side, sp.Derivative)
        if is_rate and not any(is_bare(v, side.expr) for v in side.variables):
            still = sorted(names_in(side.expr) - {str(v) for v in side.variables})
        elif side.is_Symbol and side.name in variation.rates and claim.equations:
            still = [variation.base_of(side.name)]
        if still and other == 0 and (not claim.equations or valued >= set(still)):
            return f"it holds where {constancy(still)}, but not for every function"
    return ""


def _of_constants_of_integration(claim: Claim, variation: Variation) -> str:
    """Twice C is called C again, and so is exp(C)."""
    every, given = names_in(claim.trees), claim.stated
    terms = {term for side, _ in both_ways(claim.equations) if side.is_Add for term in side.args}
    has_calculus = given.has(sp.Derivative, Differential, sp.Integral)
    for constant in sorted(s.name for s in claim.sides.free_symbols if name_of(s).stem == "C"):
        is_added = variation.symbol(constant) in terms and every.isdisjoint(("B", "b"))
        is_integrated = has_calculus and constant not in names_in(given)
        if (is_added or is_integrated) and _is_undeclared(variation.symbol(constant)):
            return f"{constant} may stand for any constant, and not for one value throughout"
    return ""


def _of_transforms(claim: Claim, variation: Variation) -> str:
    ours, theirs = (set(map(variation.base_of, names_in(side))) for side in claim.sides)
    known = {*variation.images, *variation.images.values(), *names_in(claim.stated)}
    known |= names_in(sp.Tuple(*(node.args[1:] for node in claim.sides.atoms(Transform))))
    if claim.sides.has(Transform) and (new := (ours ^ theirs) - known):
        return f"{min(new)} stands on one side alone, and may be the variable or a transform"
    if not variation.images.keys() - variation.definitions.keys():
        return ""
    starts = (s for s in claim.sides.free_symbols if name_of(s).subscript == "0")
    if claim.equations or claim.trees.has(Fourier, *PART_TAKERS) or any(starts):
        return "it was not shown by the rules of the transform"
    return ""


def _of_named_functions(claim: Claim, variation: Variation) -> str:
    """f is any function. Pₙ(x), δ(t), σ(x) and Fₙ may be certain ones, or operators.

    Any other letter is free where the claim is a rule for derivatives, as in d(ρv)/dt = ….
    """
    stated = {variation.base_of(name) for name in names_in(claim.stated)}
    stated |= {*variation.definitions, *variation.images, *variation.images.values()}
    ruled = {n for o, _ in operands_of(claim) if not isinstance(o, NAMED) for n in names_in(o)}
    calls = claim.sides.atoms(AppliedUndef)
    # An equation between values that holds exp or Γ is a property of some one function.
    is_particular = bool(claim.sides.atoms(sp.Function) - calls) and not (variation.rates or ruled)
    for node in sorted(calls, key=str):
        name, is_general = name_of(variation.base_of(node.name)), variation.is_general(node)
        if name.text.isupper() and name.text.lower() in variation.depends:
            is_free = False  # the antiderivative of f, or its transform
        elif name.is_sequence:
            is_free = name.stem in _ANY_SEQUENCE
        elif _ORDER.fullmatch(name.subscript):
            is_free = False
        elif name.letter in _ANY_FUNCTION:
            is_step = name.letter == "u" and len(node.args) == 1
            is_free = is_general or not (is_step or is_particular)
        else:
            is_order = name.subscript.isdigit() and name.letter in "HIJKLPTUY"
            is_special = is_order or name.letter in _SPECIAL_FUNCTIONS
            is_free = is_general and name.text in ruled and not is_special
        if not (is_free or name.text in stated or is_array(node)):
            return f"{name.text.rstrip('_')} may be a particular function, and nothing says which"
    return ""


def _of_related_names(claim: Claim, variation: Variation) -> str:
    """What is given of x may settle x₁, x_max, x̄ and its transform X(s) too."""
    stated = names_in(claim.stated)
    letters = {n.letter for n in map(name_of, stated) if n.base.rstrip("_") == n.letter}
    signs = sp.Tuple(*(p.exp for p in claim.sides.atoms(sp.Pow) if p.base.is_number))
    counts = names_in(signs) & USUAL_COUNTS - stated
    if counts and claim.stated.has(TrigonometricFunction):
        return f"{min(counts)} may count the solutions"
    new = names_in(claim.sides) - stated - variation.rates.keys() - variation.definitions.keys()
    if {"p", "q"} <= new and claim.sides.has(sp.Sum, sp.binomial):
        return "q may stand for 1 − p"
    for name in sorted(n for n in new - letters if _is_undeclared(variation.symbol(n))):
        letter = name_of(name).letter
        is_image = "s" in new and letter.lower() in letters & variation.depends.keys()
        if letter in letters or is_image:
            return f"what is given may settle {name}, but does not say how"
    return ""


def _of_strangers(claim: Claim, variation: Variation) -> str:
    """I = ∫ f dx and f(x) = x² say what I and f are, and are not wrong."""
    ways = list(both_ways([claim.sides]))
    is_value = any(a.is_Symbol and len(a.name) > 1 and not b.free_symbols for a, b in ways)
    if claim.operator != "==" or not (variation.variables or claim.equations or is_value):
        return ""
    stated = {variation.base_of(name) for name in names_in(claim.stated)}
    for side, other in ways:
        theirs = set(map(variation.base_of, names_in(other)))
        ours = {variation.base_of(node.name) for node in side.atoms(AppliedUndef)}
        if side.is_Symbol and side.name not in "eij" and side not in variation.variables:
            ours.add(variation.base_of(side.name))
        elif not (stated or isinstance(side, AppliedUndef)) and theirs & variation.depends.keys():
            continue
        known = {*theirs, *stated, *variation.definitions, *variation.images.values()}
        if strangers := sorted(n for n in ours - known if _is_undeclared(variation.symbol(n))):
            return f"nothing says what {strangers[0].rstrip('_')} is"
    return ""


def _of_some_point(claim: Claim, variation: Variation) -> str:
    """The ξ of a mean value theorem stands nowhere else."""
    places = (call.args[0] for call in claim.sides.atoms(AppliedUndef) if len(call.args) == 1)
    lone = sorted(p.name for p in places if p.is_Symbol and claim.trees.count(p) == 1)
    return f"{lone[0]} may be some one point" if lone else ""


def _of_recurrences(claim: Claim, variation: Variation) -> str:
    """y[n] = y[n − 1] + x[n] and f(−x) = f(x) say what kind of function is meant."""
    left, right = (side.atoms(AppliedUndef) for side in claim.sides)
    if left == right or claim.sides.has(sp.Derivative, Transform, *CALCULUS):
        return ""
    for name in sorted({call.name for call in left | right} - names_in(claim.stated)):
        places = sp.Tuple(*{call.args for call in left | right if call.name == name})
        # With several of its values on each side, one side rewrites the other.
        is_rewriting = all(sum(call.name == name for call in side) > 1 for side in (left, right))
        is_along_one = len(names_in(places) - _PERIODS) <= 1 and places.free_symbols
        if len(places) > 1 and is_along_one and not is_rewriting:
            return f"it may be the recurrence or the symmetry that {name.rstrip('_')} is to have"
    return ""


def _of_fourier_series(claim: Claim, variation: Variation) -> str:
    limited = names_in(sp.Tuple(*(limit[::2] for limit in claim.limits)))
    for total in (total for total in claim.sides.atoms(sp.Sum) if total.has(sp.oo)):
        waves = sp.Tuple(*(w for w in total.atoms(sp.sin, sp.cos) if w.has(*total.variables)))
        is_open = any(map(_is_undeclared, waves.free_symbols & total.free_symbols))
        if is_open and not names_in(waves) & limited:
            return "a Fourier series stands for a formula over one period; assume that range"
    return ""


def _of_labels(claim: Claim, variation: Variation) -> str:
    """The k of Cₙᵏ need be no exponent, and in σ_{X+Y} and x_{t+1} the sum is more than a label."""
    for node in claim.sides.atoms(sp.Pow):
        below = name_of(node.base).subscript if node.base.is_Symbol else ""
        is_counted = below in USUAL_COUNTS and names_in(node.exp) & USUAL_COUNTS
        if below and (node.exp == 0 or is_counted):
            return f"what stands above {node.base} may be an index"
    own = (names_in(claim.left) ^ names_in(claim.right)) - names_in(claim.stated)
    stems = Counter(name_of(name).stem for name in names_in(claim.sides))
    for name in (name_of(n) for n in sorted(own) if _is_undeclared(variation.symbol(n))):
        if re.search(r"[-+]\w" if stems[name.stem] > 1 else "[-+].*[A-Z]", name.subscript):
            return f"{name.text} may follow from the others of its letter, or from its parts"
    return ""


def _is_undeclared(symbol: sp.Symbol) -> bool:
    return is_free_real(symbol) and declared(symbol) is None


def _of_vectors(claim: Claim, variation: Variation) -> str:
    vectors = {letter_of(n.name) for n in claim.trees.atoms(*NAMED) if kind_of(n) == "vector"}
    vectors -= {letter_of(name) for name in names_in(claim.stated)}
    for name in map(name_of, sorted(vectors)):
        is_unit = "hat" in name.marks or name.text == "n" or (name.stem == "e" and name.subscript)
        if is_unit and name.axis is None:
            return f"{name.text} may be a unit vector, whose direction is not given"
    angles = {s for f in claim.sides.atoms(sp.sin, sp.cos) for s in f.free_symbols}
    inside = names_in(sp.Tuple(*claim.trees.atoms(Dot, Cross, Norm, ExplicitMatrix, *NABLAS)))
    if vectors and (free := sorted({s.name for s in angles - variation.variables} - inside)):
        return f"{free[0]} may be an angle between the vectors"
    others = {v.name for v in variation.variables} & {"r", "theta", "phi", "rho", "R"}
    if others and claim.trees.has(*NABLAS):
        return "∇ is worked out in the coordinates x, y and z only"
    return ""


def _of_uncomputed_parts(claim: Claim, variation: Variation) -> str:
    """ΣF is a quantity of its own only while nothing else speaks of F."""
    for node in sorted(claim.trees.atoms(*UNCOMPUTED), key=str):
        elsewhere = names_in(put_in(claim.trees, {node: sp.S.One}))
        inside = names_in(node)
        if isinstance(node, MaterialDerivative):
            is_along_one = variation.roots(inside) == variation.roots(names_in(node.args[1]))
            if not is_along_one or len(variation.variables) == 1 or claim.trees.has(*NABLAS):
                return f"the path along which {node.args[0]} is followed is not given"
        elif not inside or inside & {name_of(name).without("bar") for name in elsewhere}:
            return f"the notation does not say enough to compute {node}"
    return ""
