"""Which symbols of a claim with complex numbers are complex themselves."""

from dataclasses import replace

import sympy as sp

from chainsym.checking.lowering.arithmetic import over, plus, times
from chainsym.checking.lowering.claims import Claim
from chainsym.checking.lowering.complex_parts import PART_TAKERS
from chainsym.checking.lowering.names import is_array, is_free_real, names_in
from chainsym.checking.lowering.variation import Variation
from chainsym.numerics.unevaluated import CALCULUS, difference, worked_out
from chainsym.reading.formulas import Notation, name_of


def conjugate_names(claim: Claim) -> dict[str, sp.Symbol]:
    """Beside i or |z|, a z with a bar or a star is the conjugate of z, and no mean."""
    symbols, is_complex = claim.trees.free_symbols, claim.trees.has(sp.I, *PART_TAKERS)
    measured = {node.args[0] for node in claim.trees.atoms(sp.Abs) if str(node.args[0]) in "zwZ"}
    plain = {s.name: s for s in (symbols if is_complex else measured)}
    marked = (name for name in map(name_of, symbols) if name.marks[-1:] in (("bar",), ("star",)))
    stems = {name.text: name.without(name.marks[-1]) for name in marked}
    return {twin: plain[stem] for twin, stem in stems.items() if stem in plain}


def with_complex_symbols(claim: Claim, variation: Variation) -> tuple[Variation, list[str]]:
    """Symbols are real, but for those with which the claim would otherwise be idle or void."""

    def is_complex(tree: sp.Basic) -> bool:
        bodies = (variation.definitions.get(name) for name in variation.reached(names_in(tree)))
        return tree.has(sp.I) or any(body is not None and body.has(sp.I) for body in bodies)

    def make_complex(symbols: list[sp.Symbol]) -> None:
        nonlocal variation
        for name in (s.name for s in symbols if s.name not in variation.definitions):
            real, imaginary = f"re({name})", f"im({name})"
            if name in variation.depends:
                variation = variation.varying([real, imaginary], variation.depends[name])
            value = plus(variation.symbol(real), times(sp.I, variation.symbol(imaginary)))
            variation = replace(variation, definitions={**variation.definitions, name: value})
            chosen.append(name)

    def free(tree: sp.Basic) -> list[sp.Symbol]:
        symbols = (s for s in tree.free_symbols - variation.variables if is_free_real(s))
        ordered = sp.Tuple(*(limit[::2] for limit in claim.limits if limit[1] != "!=")).free_symbols
        return sorted((s for s in symbols if s not in ordered and not is_array(s)), key=str)

    chosen: list[str] = []
    operands = [node.args[0] for node in claim.trees.atoms(*PART_TAKERS)]
    make_complex([s for operand in operands if not is_complex(operand) for s in free(operand)])
    for twin, symbol in conjugate_names(claim).items():
        make_complex(free(symbol))
        mirrored = {twin: sp.conjugate(symbol, evaluate=False)}
        variation = replace(variation, definitions=mirrored | dict(variation.definitions))
    measured = sp.Tuple(*claim.sides.atoms(sp.Abs, *PART_TAKERS)).free_symbols
    for equation in (sp.Tuple(*equation) for equation in variation.equations):
        is_open = not variation.reached(names_in(equation)) & {*chosen}
        candidates = [s for s in free(equation) if s.name not in variation.definitions]
        solved_for = [s for s in candidates if s in claim.sides.args]
        if is_open and is_complex(equation) and not any(map(_is_cartesian, equation)):
            ranks = {s: (s in solved_for, s in measured, name_of(s).is_capital) for s in candidates}
            unknowns = sorted(candidates, key=ranks.__getitem__)[-1:]
            if unknowns and (solved := _solved_for(unknowns[0], equation, variation)):
                variation = solved
            else:
                make_complex(unknowns)
        elif is_open and is_complex(claim.sides) and not measured:
            make_complex(solved_for[:1])
    return variation, sorted(set(chosen))


def _solved_for(symbol: sp.Symbol, equation: sp.Tuple, variation: Variation) -> Variation | None:
    """Where the equation is linear in the symbol, as it is in a complex amplitude."""
    others = variation.reached(names_in(equation) - {symbol.name})
    if symbol.name in others or equation.has(Notation, sp.Derivative, *CALCULUS):
        return None
    gap = worked_out(difference(*equation))
    if not gap.is_polynomial(symbol) or (slope := gap.diff(symbol)).has(symbol) or slope == 0:
        return None
    rest = gap.xreplace({symbol: sp.S.Zero})
    if rest == 0:
        return None
    definitions = {**variation.definitions, symbol.name: over(-rest, slope)}
    equations = tuple(other for other in variation.equations if other != equation.args)
    return replace(variation, definitions=definitions, equations=equations)


def _is_cartesian(side: sp.Expr) -> bool:
    """As a + ib is, which shows that a and b are real."""
    terms = [set(sp.Mul.make_args(term)) - {sp.I, sp.S.NegativeOne} for term in side.args]
    is_two_symbols = len(terms) == 2 and all(len(t) == 1 and t.pop().is_Symbol for t in terms)
    return side.is_Add and side.has(sp.I) and is_two_symbols
