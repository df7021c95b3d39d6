"""The code of a document's notebook. Each cell is run before it is written, so all of them pass."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.auditing.document_paper import Entry
from chainsym.inferring.steps import Span
from chainsym.numerics.budget import bounded
from chainsym.publishing.code import Code, Unwritable
from chainsym.reading.formulas import Relation
from chainsym.reporting.diagnostics.excerpts import printable
from chainsym.working import Workings, tools
from chainsym.working.lines import CALCULUS, EXACT, TOOLS, Line, Move
from chainsym.working.routes import Route

_SECONDS_FOR_A_CELL, _WIDTH = 8, 88
_PLOTTED = (sp.sin, sp.cos, sp.tan, sp.asin, sp.acos, sp.atan, sp.exp, sp.log, sp.Abs)


class Cells:
    def __init__(self, entries: Sequence[Entry], workings: Workings) -> None:
        self._entries, self._workings = entries, workings
        self._code = Code(workings.symbols)
        self._namespace: dict[str, Any] = dict(vars(tools))
        self._names: dict[int, str] = {}
        """Of the statements that could be written in SymPy."""

    def formula(self, entry: Entry) -> list[str]:
        """The lines that state it as it is printed. None, if SymPy cannot hold it."""
        statement = entry.statement
        left = statement.first.relation.left.written
        named = (
            left.name
            if isinstance(left, sp.Symbol | AppliedUndef)
            else f"line{statement.place.line}"
        )
        wanted = f"eq{statement.number}" if statement.number else f"eq_{named}"
        if any(link.statement.before is statement for link in self._entries[statement.index :][:2]):
            wanted += "_link"
        name = self._code.name(entry.id, wanted)
        before = self._names.get(statement.before.index) if statement.before else None
        lines, is_stated = self._stated(name, statement.relation, before)
        if is_stated:
            self._names[statement.index] = name
        return lines

    def name(self, entry: Entry) -> str | None:
        return self._names.get(entry.statement.index)

    def mended(self, entry: Entry, relation: Relation) -> list[str]:
        """The lines that state what it should be, and derive that. None, if they cannot."""
        name = self._code.name((entry.id, "mended"), f"{self.name(entry)}_mended")
        lines, is_stated = self._stated(name, relation, None)
        route = self._workings.route(entry.statement.index, relation) if is_stated else None
        return lines + (self.derivation(entry, route, name) if route else [])

    def derivation(self, entry: Entry, route: Route, name: str | None = None) -> list[str]:
        """In SymPy's own words if they serve, and else with the notebook's tools."""
        index = entry.statement.index
        names = self._names | ({index: name} if name else {})
        lines: list[str] = []
        for is_native in (True, False):
            with suppress(KeyError, Unwritable):
                code = list(self._derivation(index, route, names, is_native))
                lines += self._declarations()
                if self._passes(code):
                    return [*lines, *code]
        return lines

    def plot(self, entry: Entry, route: Route) -> list[str]:
        """A worked example's formula around the values that were put into it."""
        moves = {line.move: line for line in route.last.lineage()}
        if Move.VALUES not in moves or Move.DEGREES in moves or not route.start:
            return []
        before, values = moves[Move.VALUES].arguments
        formula, printed = before.equation.args
        units = self._workings.symbols.units.keys()
        is_plain = all(isinstance(f, _PLOTTED) for f in formula.atoms(sp.Function))
        is_result = printed == route.start.equation.rhs and printed.free_symbols <= units
        sizes = (value.equation.rhs.as_coeff_Mul() for value in values.values())
        are_plain = all(size and (unit == 1 or unit in units) for size, unit in sizes)
        if not (is_plain and is_result and are_plain) or formula.has(sp.I, *CALCULUS):
            return []
        if formula.is_Symbol or not formula.free_symbols - units <= values.keys():
            return []
        first = self._names.get(entry.statement.first.index, self.name(entry))
        given = ", ".join(
            self._printed(value.span, self._names) for value in values.values() if value.span
        )
        every = sp.Tuple(formula, printed, *(value.equation for value in values.values()))
        sizes_in = dict.fromkeys(sorted(every.free_symbols & units, key=str), 1)  # these cancel
        sizes_in |= moves[Move.UNITS].arguments[1] if Move.UNITS in moves else {}
        return [
            f"formula = {self._code.of(formula)}",
            f"result = sp.Eq({first}.lhs, {self.name(entry)}.rhs, evaluate=False)",
            f"given = [{given}]",
            f"plot_around(formula, result, given, units={self._code.of(sizes_in)})",
        ]

    def _stated(self, name: str, relation: Relation, before: str | None) -> tuple[list[str], bool]:
        try:
            equation = self._workings.equation(relation)
            kind = self._code.of(equation).partition("(")[0]
            left = f"{before}.rhs" if before else self._code.of(equation.lhs)
            sides = [left, self._code.of(equation.rhs)]
        except Exception:  # SymPy refuses notation in many ways
            return self._declarations(), False
        lines = self._declarations()
        # SymPy turns an equation that it can decide into True or False.
        is_kept = equation.has(*CALCULUS) or not equation.free_symbols
        for keep in ([], ["evaluate=False"])[is_kept:]:
            line = _call(f"{name} = {kind}", [*sides, *keep])
            if self._passes([line, f"assert isinstance({name}, sp.Rel)"]):
                return [*lines, line], True
        return lines, False

    def _declarations(self) -> list[str]:
        lines = list(self._code.declarations())
        self._passes(lines)
        return lines

    def _passes(self, lines: Sequence[str]) -> bool:
        def run() -> bool:
            try:
                exec("\n".join(lines), self._namespace)  # written by Code alone
            except Exception:
                return False
            return True

        return bool(bounded(_SECONDS_FOR_A_CELL, run))

    def _printed(self, span: Span, names: dict[int, str]) -> str:
        if span.first == span.last:
            return names[span.last]
        return f"sp.Eq({names[span.first]}.lhs, {names[span.last]}.rhs, evaluate=False)"

    def _derivation(
        self, index: int, route: Route, names: dict[int, str], is_native: bool
    ) -> Iterator[str]:
        lineage = dict.fromkeys(
            [*route.last.lineage(), *(route.goal.lineage() if route.goal else ())]
        )
        called: dict[Line, str] = {}
        for line in (line for line in lineage if line.span):
            assert line.span
            called[line] = self._printed(line.span, names)
            if line.span.first != line.span.last:
                chain = f"chain_{names[line.span.last]}"
                yield f"{chain} = {called[line]}"
                called[line] = chain
        wording = self._workings.wording(index, route)
        for line in (line for line in lineage if not line.span):
            called[line] = f"line{sum(not other.span for other in called) + 1}"
            words = "".join(
                w if isinstance(w, str) else w.plain for w in wording.words(line, called)
            )
            yield f"# {printable(words)[:150]}"
            yield f"{called[line]} = {self._move(line, called, is_native)}"
        last = called[route.last]
        claim = f"compared({last}, {called[route.goal]})" if route.goal else last
        kinds = {"positive": route.positive * (not route.within), "whole": route.whole}
        options = "".join(
            f", {kind}=[{', '.join(map(self._code.of, some))}]"
            for kind, some in kinds.items()
            if some
        )
        if not route.within:
            yield f"assert holds({claim}{options})"
        else:
            why = (
                "the rounding of the printed numbers"
                if route.within > EXACT
                else "sample values only"
            )
            yield f"assert misfit({claim}{options}) < {route.within:g}  # {why}"

    def _move(self, line: Line, called: dict[Line, str], is_native: bool) -> str:
        def written(argument: Any) -> str:
            if isinstance(argument, dict):
                pairs = (
                    f"{self._code.of(k)}: {written(v)}{'.rhs' * isinstance(v, Line)}"
                    for k, v in argument.items()
                )
                return f"{{{', '.join(pairs)}}}"
            return called[argument] if isinstance(argument, Line) else self._code.of(argument)

        parts = list(map(written, line.arguments))
        is_plain = not any(x.equation.has(AppliedUndef, *CALCULUS) for x in line.inputs)
        if is_native and is_plain and line.gap.free_symbols and line.gap.is_commutative:
            if line.move is Move.PUT:
                return f"{parts[1]}.subs({written(line.inputs[0].equation.lhs)}, {parts[0]}.rhs)"
            if line.move is Move.SOLVE and line.arguments[1].is_Symbol:
                return f"sp.Eq({parts[1]}, sp.solve({parts[0]}, {parts[1]})[0])"
        if line.move is Move.PUT:
            return f"put({parts[0]}, into={parts[1]})"
        tool = TOOLS[line.move].__name__.replace("Equality", "sp.Eq")
        return f"{tool}({', '.join(parts)})"


def _call(function: str, arguments: Sequence[str]) -> str:
    """A long one has its arguments on lines of their own, broken before + and - or after commas."""
    if len(line := f"{function}({', '.join(arguments)})") <= _WIDTH:
        return line
    joined = (re.sub(r"(?<!,) (?![+-] )", "\0", argument) + "," for argument in arguments)
    rows = (
        row
        for text in joined
        for row in textwrap.wrap(text, _WIDTH - 4, break_long_words=False, break_on_hyphens=False)
    )
    return "\n    ".join([f"{function}(", *rows]).replace("\0", " ") + "\n)"
