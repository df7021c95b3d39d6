"""The further equations that calculus gets from a step's sources, such as their derivatives."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, product

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.working.lines import Line, Move, made
from chainsym.working.symbols import PRIME, Rate, Symbols

_HIGHEST_ORDER = 4


class Calculus:
    """One reading of what varies with what."""

    def __init__(
        self,
        symbols: Symbols,
        lines: Sequence[Line],
        stated: Mapping[str, set[sp.Symbol]],
        all_vary: bool,
    ) -> None:
        """With `all_vary`, whatever varies does so with every variable, as does all it defines."""
        self._symbols, self._stated = symbols, stated
        every = sp.Tuple(*(line.equation for line in lines))
        calls = (call for call in every.atoms(AppliedUndef) if call.name not in symbols.notation)
        self._calls = sorted(calls, key=sp.default_sort_key)
        present = every.free_symbols | {sp.Symbol(call.name) for call in self._calls}
        rates = [symbols.rates[s] for s in present if s in symbols.rates]
        self._primed = {rate.of for rate in rates if PRIME in rate.by}
        variables = {v for rate in rates for v in rate.by} - {PRIME}
        variables |= {v for node in every.atoms(sp.Derivative, sp.Integral) for v in node.variables}
        called = sorted({v for of in self._primed for v in stated.get(of.name, ())}, key=str)
        usual = [s for s in sp.symbols("x t") if s in present and s not in self._primed]
        self._prime = [*called, *sorted(variables, key=str), *usual, PRIME][0]
        self._present = {rate._replace(by=self._by(rate)) for rate in rates}
        self.varying: dict[sp.Symbol, set[sp.Symbol]] = {}
        for variable in variables | ({self._prime} if self._primed else set()):
            own = {rate.of for rate in self._present if variable in rate.by}
            own |= {rate.of for rate in rates if all_vary} - variables
            own |= {s for s in present if variable in stated.get(s.name, ())} - variables
            for left, right in (line.equation.args for line in [*lines, *lines]):
                inside = {self._base(s) if all_vary else s for s in right.free_symbols}
                if left.is_Symbol and inside & {*own, variable}:
                    own.add(self._base(left))
            self.varying[variable] = own - {variable}

    def worked_out(self, line: Line) -> Line:
        """Its derivatives of compound terms, its integrals and its matrices."""
        if axes := self._symbols.axes_in(line.equation):
            line = made(Move.AXES, line, axes)
        nodes = line.equation.atoms(sp.Derivative)
        inside, rates = sp.Tuple(*nodes).free_symbols, {}
        steps = [[v for v, n in node.variable_count for _ in range(min(n, 2))] for node in nodes]
        is_nested = any(node.expr.has(sp.Derivative) for node in nodes)
        for _ in range(max(map(len, steps), default=0) + is_nested):
            rates = {v: self._rates(inside, v) for v in sorted({*chain(*steps)}, key=str)}
            inside |= {rate for some in rates.values() for rate in some.values()}
        done = made(Move.WORK_OUT, line, {v: some for v, some in rates.items() if some})
        return line if done.equation == line.equation else done

    def is_explicit(self, line: Line) -> bool:
        """Nothing under its integrals varies unseen."""
        integrals = line.equation.atoms(sp.Integral)
        return not any(
            self._rates(i.function.free_symbols, v) for i in integrals for v in i.variables
        )

    def differentiated(self, line: Line, variable: sp.Symbol) -> Line:
        rates = self._rates(line.equation.free_symbols, variable)
        return made(Move.DIFFERENTIATE, line, variable, rates)

    def consequences(self, sources: Sequence[Line], target: Line) -> Iterator[Line]:
        """Those that hold a derivative or a value of which the step speaks."""
        wanted = set().union(*(line.unknowns for line in (*sources, target)))
        yield from self._other_notations(wanted)
        rates = {self._symbols.rates[s] for s in wanted if s in self._symbols.rates} | self._present
        for source in sources:
            if all(side.is_Matrix for side in source.equation.args):
                yield from (made(Move.ENTRY, source, n) for n in range(len(source.equation.lhs)))
                continue
            for line in [source, *self._derivatives(source, rates)]:
                yield from [line] if line is not source else ()
                yield from self._at_points(line)

    def _derivatives(self, source: Line, wanted: set[Rate]) -> Iterator[Line]:
        own = [self._symbols.rates.get(s, Rate(s, ())) for s in source.equation.free_symbols]
        paths = set()
        for has, lacks in product(own, wanted):
            done_by, due_by = Counter(self._by(has)), Counter(self._by(lacks))
            if has.of == lacks.of and done_by <= due_by:
                paths.add(tuple((due_by - done_by).elements())[:_HIGHEST_ORDER])
        done = {(): source}
        for whole in sorted(paths, key=str):
            for count in range(1, len(whole) + 1):
                if whole[:count] not in done and whole[count - 1] in self.varying:
                    above = done.get(whole[: count - 1], source)
                    done[whole[:count]] = self.differentiated(above, whole[count - 1])
        yield from list(done.values())[1:]

    def _at_points(self, line: Line) -> Iterator[Line]:
        symbols, own = line.equation.free_symbols, line.equation.atoms(AppliedUndef)
        seen = []
        for call in (call for call in self._calls if call not in own):
            bare = sp.Symbol(call.name)
            values = {}
            if same := [c for c in own if c.func == call.func and len(c.args) == len(call.args)]:
                values = {a: b for a, b in zip(same[0].args, call.args, strict=True) if a.is_Symbol}
            elif bare in symbols:
                variables = sorted(self._stated.get(self._base(bare).name, ()), key=str)
                variables = variables or [v for v in sp.symbols("t x") if v in symbols - {bare}][:1]
                values = dict(zip(variables, call.args, strict=False))
                values |= {sp.Symbol(c.name): c for c in self._calls if c.args == call.args}
            values = {old: new for old, new in values.items() if old != new and old in symbols}
            if values and values not in seen:
                seen.append(values)
                yield made(Move.AT, line, values)

    def _other_notations(self, wanted: set[sp.Expr]) -> Iterator[Line]:
        symbols = self._symbols
        for symbol in sorted((s for s in wanted if s.is_Symbol and not s.is_commutative), key=str):
            if sp.Symbol(symbol.name) in wanted:  # only some formulas show that it is a matrix
                yield made(Move.NOTATION, symbol, sp.Symbol(symbol.name))
        for symbol in sorted((s for s in wanted if s in symbols.rates), key=str):
            of, by = rate = symbols.rates[symbol]
            steps = [symbols.differentials.get(s, sp.nan) for s in (of, *by)]
            if len(by) == 1 and wanted.issuperset(steps):
                yield made(Move.NOTATION, symbol, steps[0] / steps[1])
            if self._by(rate) != by and (other := symbols.rate(of, *self._by(rate))) in wanted:
                yield made(Move.NOTATION, other, symbol)

    def _rates(self, among: set[sp.Symbol], variable: sp.Symbol) -> dict[sp.Symbol, sp.Symbol]:
        primed = self._primed if variable == self._prime else ()
        varying = (s for s in sorted(among, key=str) if self._base(s) in self.varying[variable])
        rate = self._symbols.rate
        return {s: rate(s, PRIME if self._base(s) in primed else variable) for s in varying}

    def _base(self, symbol: sp.Symbol) -> sp.Symbol:
        return self._symbols.rates[symbol].of if symbol in self._symbols.rates else symbol

    def _by(self, rate: Rate) -> tuple[sp.Symbol, ...]:
        return tuple(self._prime if variable == PRIME else variable for variable in rate.by)
