"""What the facts of a reading say about its names. `reconcile` pools the facts of several.

| Fact | Shown by |
|---|---|
| ("called", name, variables) | x(t); no variables for x(0) |
| ("varies", names, variable, sign) | a derivative, with the names that it acts on |
| ("rate", name) | a name with dots or primes |
| ("sequence", stem, count) | x_i under a sum over i |
| ("vector", name), ("matrix", name), ("entry", name) | cross(a, b), A^T, a cell of a matrix |
| ("vectors",), ("matrices",), ("capitals",) | ∇ or ×; a matrix; a matrix that is not bold |
| ("euler",), ("imaginary", letter), ("transposes",), ("random",) | see evidence.py |
| ("differentials",), ("variations",), ("measure", name) | dx, δx, ∫…dx |
| ("phase", pace, time) | ∫…dωt |
| ("depends", name, variables), ("field", name, variables) | y(x) and dy/dx, perhaps far away |
| ("function", name), ("unit", letter) | f(x) = …, and j = √-1, for the formulas after them |
| ("quantity", name), ("whole", name) | a letter that is no sign or constant; the end of a sum |
| ("primes", name), ("subscripts", stem) | y'' and u_xx, which are derivatives |
| ("bessel",) | prose that speaks of Bessel functions |
| ("settled", keyword) | other formulas, which leave that keyword only one value |
"""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.syntax import Refusal

# Beside y(L) a bare y is another thing, but beside y(x) it is y(x).
_USUAL_VARIABLES = set("t x y z r s k n f theta phi omega tau xi eta lambda".split())  # noqa: SIM905
_VELOCITY = re.compile("[uvw](?:bar)?'?$")
_SHAPING = {
    "called",
    "varies",
    "rate",
    "sequence",
    "vector",
    "matrix",
    "entry",
    "vectors",
    "matrices",
    "capitals",
    "measure",
}


class Meanings:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._facts = facts = {fact for fact in context.facts if fact[0] in _SHAPING}
        self._partial: dict[str, set[str]] = defaultdict(set)
        pairs = {
            (f[1][0], f[2]) for f in facts if f[0] == "varies" and len(f[1]) == 1 and f[3] == "d"
        }
        self.mutual = {name for name, other in pairs if name != other and (other, name) in pairs}
        """Each is a function of the other, as in dy/dx · dx/dy."""
        self.arguments = self._arguments()
        """The variables of each name that is a function."""
        self.sequences = {fact[1:] for fact in facts if fact[0] == "sequence"}
        self.measures = {fact[1] for fact in facts if fact[0] == "measure"}
        usual = "matrix" if ("matrices",) in facts and ("vectors",) not in facts else "vector"
        self.bold = context.options["bold"] or usual

    def is_current(self) -> bool:
        """Whether nothing has been learned since that would change a reading."""
        learned = {fact[0] for fact in self._context.facts - self._facts if fact[0] in _SHAPING}
        varies = any(fact[0] == "varies" for fact in self._context.facts)
        return not learned - {"entry", "rate"} and not (varies and "rate" in learned)

    def is_vector(self, name: str) -> bool:
        return ("vector", name) in self._facts

    def is_matrix(self, name: str) -> bool:
        if ("matrix", name) in self._facts:
            return True
        if ("entry", name) in self._facts:
            return False
        if name_of(name).is_vector:
            return bool(self.bold == "matrix")
        return ("capitals",) in self._facts and bool(re.match("[A-Z](?:[_']|dot|hat|bar|$)", name))

    def is_field(self, name: str, variable: str) -> bool:
        """Whether d/dt of this name follows a path that is not given, and so is not ∂/∂t."""
        paths = (self.arguments.get(other, ()) for other in self.arguments.get(name, ()))
        return bool(self._partial.get(name)) and not any(variable in path for path in paths)

    def _arguments(self) -> dict[str, tuple[str, ...]]:
        options = self._context.options
        signatures: dict[str, set[tuple[str, ...]]] = defaultdict(set)
        for _, name, variables in (fact for fact in self._facts if fact[0] == "called"):
            if variables:
                signatures[name].add(variables)
        signatures.update({name: {given} for name, given in options.functions.items() if given})
        usual = {
            name: next(iter(found))
            for name, found in signatures.items()
            if len(found) == 1 and (options.functions.get(name) or set(*found) <= _USUAL_VARIABLES)
        }
        differentiated = self._differentiated(usual)
        for name, variables in differentiated.items():
            known = sorted(signatures.get(name, ()), key=lambda s: (not variables <= set(s), s))
            first = known[0] if known and (variables <= set(known[0]) or name in usual) else ()
            differentiated[name] = (*first, *sorted(variables - set(first)))
        if self._has_cycle(differentiated):
            raise Refusal(
                "These derivatives make a name a function of itself. Check them one at a time.", 0
            )
        arguments = usual | differentiated
        return self._without_shortcuts(differentiated if self._has_cycle(arguments) else arguments)

    def _differentiated(self, signatures: dict[str, tuple[str, ...]]) -> dict:
        """A derivative acts on the functions under it. If there is none, every name is one."""
        constants = self._context.options.variables
        derivatives = sorted(fact[1:] for fact in self._facts if fact[0] == "varies")
        rates = {fact[1]: name_of(fact[1]).rate for fact in self._facts if fact[0] == "rate"}
        found: dict[str, set[str]] = defaultdict(set)
        elsewhere = {
            f[1]: f[2]
            for f in sorted(f for f in self._context.facts if f[0] in ("depends", "field"))
        }
        for names, variable, sign in sorted(derivatives, key=lambda d: (len(d[0]), d[2] != "∂")):
            holds_rates = names[1:] or any(rates.keys() & found.get(name, set()) for name in names)
            for name, rate in rates.items() if holds_rates and sign == "d" else ():
                if rate and rate.variable in (variable, None) and variable not in (name, rate.name):
                    found[name].add(variable)
                    found[rate.name].add(variable)
            known = [n for n in names if variable in {*found.get(n, ()), *signatures.get(n, ())}]
            through = [
                n
                for n in names
                if n in found and any(variable in found.get(v, ()) for v in found[n])
            ]
            fields = [n for n in names if sign == "∂" and n in self._partial]
            if any(map(_VELOCITY.match, fields)):  # if one component varies, so do the others
                fields += filter(_VELOCITY.match, set(names) - constants)
            is_explicit = variable in names or known or (through and names[1:])
            fields += [n for n in names if variable in elsewhere.get(n, ())]
            for name in {*known, *fields} if is_explicit else set(names) - constants:
                if name != variable:
                    found[name].add(variable)
                    if sign == "∂":
                        self._partial[name].add(variable)
        coordinates = {v for variables in self._partial.values() for v in variables} - found.keys()
        for name in self._partial.keys() - signatures.keys():
            found[name] |= coordinates
        return dict(found)

    def _without_shortcuts(
        self, arguments: dict[str, tuple[str, ...]]
    ) -> dict[str, tuple[str, ...]]:
        """With dv/dx, dx/dt and dv/dt, v is v(x(t)): it depends on t through x."""
        called = {fact[1] for fact in self._facts if fact[0] == "called"}
        direct = {}
        for name, variables in arguments.items():
            indirect = {inner for variable in variables for inner in arguments.get(variable, ())}
            indirect -= self._partial.get(name, set()) | self.mutual
            direct[name] = tuple(v for v in variables if v not in indirect or name in called)
        return direct

    def _has_cycle(self, arguments: dict[str, tuple[str, ...]]) -> bool:
        nested = {name: inner for name, inner in arguments.items() if name not in self.mutual}
        try:
            if nested:
                TopologicalSorter(nested).prepare()
        except CycleError:
            return True
        return False
