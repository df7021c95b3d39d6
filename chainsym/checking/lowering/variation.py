"""Which names of a claim vary with which, and which of them the given equations define."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.follows.elimination import Equation
from chainsym.checking.lowering.claims import Claim, Unjudged, both_ways
from chainsym.checking.lowering.complex_parts import PART_TAKERS
from chainsym.checking.lowering.derivatives import PARAMETER
from chainsym.checking.lowering.names import (
    AXES,
    NABLAS,
    NAMED,
    USUAL_VARIABLES,
    indefinite_variables,
    is_partial,
    is_usually_constant,
    letter_of,
    names_in,
    nodes_of,
)
from chainsym.checking.lowering.transforms import Kernel
from chainsym.reading.formulas import (
    Differential,
    ExplicitMatrix,
    MaterialDerivative,
    kind_of,
    name_of,
)
from chainsym.reading.formulas.notation import Fourier, Laplace, Transform

Variables = tuple[sp.Symbol, ...]
_BINDERS = (sp.Integral, sp.Sum, sp.Product, sp.Subs)


@dataclass(frozen=True)
class Variation:
    symbols: Mapping[str, sp.Symbol]
    variables: frozenset[sp.Symbol] = frozenset()
    """All that something is differentiated, integrated or summed by, or is a function of."""
    arguments: Mapping[str, Variables] = field(default_factory=dict)
    """Those with which a function is the same as its bare name."""
    depends: Mapping[str, Variables] = field(default_factory=dict)
    rates: Mapping[str, tuple[str, sp.Symbol, int]] = field(default_factory=dict)
    """Of a name with dots or primes: the name it is a derivative of, by what, and how often."""
    definitions: Mapping[str, sp.Expr] = field(default_factory=dict)
    equations: tuple[Equation, ...] = ()
    """The given equations that are no definitions."""
    uniform: frozenset[str] = frozenset()
    """Names that stay constant under ∇."""
    kept: frozenset[str] = frozenset()
    """Names that an equation does not define: pV = c says that pV is constant."""
    images: Mapping[str, str] = field(default_factory=dict)
    """For each function under a transform, the name of its transform: F for f."""
    has_complex_parts: bool = False
    """The claim would say less of a real number than of a complex one."""
    kernel: Kernel = Kernel()  # noqa: RUF009

    def symbol(self, name: str) -> sp.Symbol:
        return self.symbols.get(name) or sp.Symbol(name, real=True)

    @property
    def velocity(self) -> sp.Expr | None:
        """That of a flow, by its usual names."""
        known = sorted({*self.symbols, *self.depends})
        vectors = [name for name in known if letter_of(name) != name and letter_of(name) in "uvUV"]
        if len(vectors) == 1:
            return self.symbol(vectors[0])
        rows = (sp.Tuple(self.symbol(name) if name in known else 0) for name in "uvw")
        return ExplicitMatrix(*rows) if "u" in known and not vectors else None

    def base_of(self, name: str) -> str:
        """The x of xddot."""
        return self.base_of(self.rates[name][0]) if name in self.rates else name

    def is_general(self, call: AppliedUndef) -> bool:
        """Whether it is the same as its bare name, as x(t) is and x(0) is not."""
        own = self.arguments.get(self.base_of(call.name), ())
        inner = (a for a in call.args if isinstance(a, AppliedUndef))
        names = [argument.name if isinstance(argument, NAMED) else None for argument in call.args]
        return names == [variable.name for variable in own] and all(map(self.is_general, inner))

    def reached(self, names: Iterable[str]) -> set[str]:
        """These names, and all that they are functions of or are defined by."""
        found, waiting = set(), list(names)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += [variable.name for variable in self.depends.get(name, ())]
                waiting += [self.rates[name][0]] if name in self.rates else []
                waiting += names_in(self.definitions.get(name, sp.S.Zero))
        return found

    def roots(self, names: Iterable[str]) -> set[sp.Symbol]:
        """The independent variables that the names vary with."""
        reached = self.reached(names) - self.depends.keys() - self.definitions.keys()
        return {variable for variable in self.variables if variable.name in reached}

    def varying(self, names: Iterable[str], variables: Variables) -> "Variation":
        depends = dict(self.depends)
        for name in (name for name in names if name not in self.uniform):
            depends[name] = tuple(dict.fromkeys([*depends.get(name, ()), *variables]))
        return replace(self, depends=depends, variables=self.variables | set(variables))

    def defining(
        self, equations: Iterable[Equation], *, but: Iterable[str] = (), constants: bool = False
    ) -> "Variation":
        """With each equation that has a bare side as a definition, where that is no circle.

        y = 3 only gives the value of a function at one point, unless `constants` says otherwise.
        """
        variation, rest, kept = self, list(equations), {*but, *self.kept}
        for _ in range(len(rest)):
            options = ((e, *sides) for e in rest for sides in (e, e[::-1]))
            for equation, side, body in options:
                # x = L defines no L, and v = v₀ no v₀.
                is_constant = side.is_Symbol and is_usually_constant(side.name)
                is_value = is_constant and getattr(body, "name", "") in self.depends
                if body is equation[0] and (body in self.variables or is_value):
                    continue
                if variation._may_define(side, body, constants) and side.name not in kept:
                    rest.remove(equation)
                    definitions = {**variation.definitions, side.name: body}
                    variation = replace(variation, definitions=definitions)
                    break
        return replace(variation, equations=tuple(rest))

    def _may_define(self, side: sp.Expr, body: sp.Expr, constants: bool) -> bool:
        if not isinstance(side, NAMED) or side.name in (*self.rates, *self.definitions):
            return False
        if side.args and not self.is_general(side):
            return False
        if side.name in self.reached(names_in(body)):
            return False
        roots = self.roots(names_in(body))
        if side.name in self.depends:
            # y(L) = 0 is a value at one place, whatever `constants` says.
            is_everywhere = all(v.name in USUAL_VARIABLES for v in self.depends[side.name])
            return bool(roots) or (constants and is_everywhere)
        return bool(roots) or side not in self.variables

    def composed(self, defined: "Variation") -> "Variation":
        """y(u, x) with u(x) becomes y(u), as in the chain rule."""
        depends = {}
        for name, variables in self.depends.items():
            behind = set().union(*(defined.reached([v.name]) - {v.name} for v in variables))
            depends[name] = tuple(v for v in variables if v.name not in behind)
        return replace(self, depends=depends)


def variation_of(claim: Claim, axes: int, uniform: Iterable[str] = ()) -> Variation:
    """What the notation itself says. A field varies along the first `axes` of x, y and z."""
    nodes = list(nodes_of(claim.trees))
    symbols = {node.name: node for node in nodes if isinstance(node, sp.Symbol)}
    variables = {variable for node in nodes for variable in _variables_of(node)}
    arguments = _arguments(claim, nodes, variables)
    variables.update(*arguments.values())
    if any(map(is_partial, nodes)):  # the x of f = x² is a coordinate, also beside ∂f/∂y
        bodies = [body for side, body in claim.equations if getattr(side, "name", "") in arguments]
        others = sp.Tuple(*(e for e in claim.equations if e[1] not in bodies)).free_symbols
        variables |= {s for s in sp.Tuple(*bodies).free_symbols - others if s.name in (*AXES, "t")}
    variation = replace(
        Variation(symbols, frozenset(variables), arguments, dict(arguments)),
        uniform=frozenset(uniform),
        kept=_kept(claim, variables),
        has_complex_parts=claim.trees.has(sp.Abs, *PART_TAKERS),
    )
    for name in sorted(names_in(claim.trees)):
        variation = _with_rate(variation, name, claim)
    for node in (node for node in nodes if isinstance(node, Laplace | Fourier)):
        variation = _with_images(variation, node)
    coordinates = tuple(map(variation.symbol, AXES[:axes]))
    for node in (node for node in nodes if isinstance(node, NABLAS)):
        operand = node.args[-1]
        fields = [n for n in operand.atoms(*NAMED) if n == operand or kind_of(n) != "scalar"]
        bases = {variation.rates.get(n.name, (n.name,))[0] for n in fields}
        variation = variation.varying(sorted(bases - set(AXES)), coordinates)
    for node in (node for node in nodes if isinstance(node, MaterialDerivative)):
        moving = names_in(node.args[0]) - {variable.name for variable in variables}
        bare = moving if isinstance(node.args[0], NAMED) else moving & variation.depends.keys()
        variation = variation.varying(sorted(bare or moving), tuple(_variables_of(node)))
    variation = _without_circles(variation, nodes)
    stepped = [node.args[0] for node in nodes if isinstance(node, Differential)]
    by = indefinite_variables(claim.sides)
    if len(variation.roots(variable.name for variable in by)) > 1:  # as in ∫u dv = uv − ∫v du
        stepped += by
    for step in stepped:
        reached = variation.reached([step.name] if isinstance(step, NAMED) else [])
        free = reached - variation.depends.keys() - variation.rates.keys() - {PARAMETER.name}
        variation = variation.varying(sorted(free), (PARAMETER,))
    return variation


def _kept(claim: Claim, variables: set[sp.Symbol]) -> frozenset[str]:
    """Whole sides that nothing else speaks of, if they stand on the right or look constant."""
    uses = Counter(name_of(node).base for node in nodes_of(claim.trees) if isinstance(node, NAMED))
    kept = set()
    for left, right in claim.equations:
        for side, body in ((left, right), (right, left)):
            is_lone = side.is_Symbol and kind_of(side) == "scalar" and uses[side.name] == 1
            if (
                is_lone
                and body.has(*variables)
                and (side is right or is_usually_constant(side.name))
            ):
                kept.add(side.name)
    return frozenset(kept)


def _variables_of(node: sp.Basic) -> Iterator[sp.Symbol]:
    if isinstance(node, (sp.Derivative, *_BINDERS)):
        yield from (variable for variable in node.variables if variable.is_Symbol)
    elif isinstance(node, sp.Limit | Transform) or (
        isinstance(node, MaterialDerivative) and node.args[1].is_Symbol
    ):
        yield node.args[1]


def _arguments(claim: Claim, nodes: list[sp.Basic], known: set[sp.Symbol]) -> dict[str, Variables]:
    """Of x(t), x(0) and x(T), the first shows what x is a function of."""
    ways = both_ways(claim.equations)
    defining = {a for a, b in ways if b.has(*(x for x in a.args if isinstance(x, NAMED)))}
    by = {v for node in nodes if isinstance(node, sp.Derivative) for v in node.variables}
    by.update(*(side.args for side in defining if isinstance(side, AppliedUndef)))
    by = {variable for variable in by if isinstance(variable, NAMED)}

    def merit(call: AppliedUndef) -> tuple[bool, ...]:
        is_general = len({a for a in call.args if a.is_Symbol or a in by}) == len(call.args)
        is_usual = all(str(argument) in ("t", *AXES) for argument in call.args)
        return is_general, call in defining, set(call.args) <= known, is_usual

    arguments: dict[str, Variables] = {}
    for call in sorted((n for n in nodes if isinstance(n, AppliedUndef)), key=merit, reverse=True):
        rate = name_of(call.name).rate
        slots = tuple(sp.Symbol(f"(argument {n + 1})", real=True) for n in range(len(call.args)))
        if rate and rate.variable and len(slots) == 1:
            slots = (sp.Symbol(rate.variable, real=True),)
        if merit(call)[0]:
            slots = tuple(a if a.is_Symbol else sp.Symbol(a.name, real=True) for a in call.args)
        else:  # y(0), where y = sin x
            bodies = (b for a, b in claim.equations if str(a) == name_of(call).base)
            shown = {s for body in bodies for s in body.free_symbols if s.name in USUAL_VARIABLES}
            slots = tuple(shown) if len(shown) == len(slots) == 1 else slots
        arguments.setdefault(rate.name if rate else call.name, slots)
    return arguments


def _with_images(variation: Variation, node: Transform) -> Variation:
    operand, _, place = node.args
    known = {*variation.symbols, *variation.depends}
    for name in sorted(set(map(variation.base_of, names_in(operand)))):
        if name in variation.depends and name not in variation.images.values():
            stem, rest = name_of(name).stem, name.removeprefix(name_of(name).stem)
            usual = [stem.title() + rest, *(stem + mark + rest for mark in ("hat", "tilde", "bar"))]
            usual = [image for image in usual if image != name]
            image = next((image for image in usual if image in known), usual[0])
            variation = replace(variation, images={**variation.images, name: image})
            if image not in variation.depends:
                variable = place if place.is_Symbol else variation.symbol("(place)")
                variation = variation.varying([image], (variable,))
    return variation


def _with_rate(variation: Variation, name: str, claim: Claim) -> Variation:
    if (rate := name_of(name).rate) is None:
        return variation
    own = variation.arguments.get(rate.name, ())
    is_called = any(call.name == name for call in claim.trees.atoms(AppliedUndef))
    if len(own) == 1 and (is_called or not rate.variable):
        variable = own[0]
    elif rate.variable:
        variable = variation.symbol(rate.variable)
    else:  # a prime is a derivative only where something shows by what
        usual = [variation.symbols[v] for v in "xt" if v in variation.symbols and v != rate.name]
        usual = [v for v in usual if f"{v}'" not in variation.symbols]
        shown = [v for v in own if v.name != "t"] or sorted(variation.variables, key=str) or usual
        if not shown or name_of(shown[0]).base == name_of(name).base:
            return variation
        variable = shown[0]
    rates = {**variation.rates, name: (rate.name, variable, rate.order)}
    variation = replace(variation, rates=rates)
    if name_of(rate.name).rate:
        return _with_rate(variation, rate.name, claim)
    return variation.varying([rate.name], (variable,))


def _without_circles(variation: Variation, nodes: list[sp.Basic]) -> Variation:
    """In dx/dy = 1/(dy/dx), one of the two is taken as independent."""
    for name in sorted(variation.depends, key=lambda name: name not in ("t", "x")):
        if name in variation.reached(variable.name for variable in variation.depends[name]):
            if any(isinstance(node, sp.Derivative) and is_partial(node) for node in nodes):
                raise Unjudged("it is not said what each partial derivative holds constant")
            depends = {other: v for other, v in variation.depends.items() if other != name}
            variation = replace(variation, depends=depends)
    return variation
