"""A route in a teacher's words, with the lines between and the conditions that it needs."""

from collections.abc import Iterator, Mapping
from string import ascii_uppercase
from typing import Any, NamedTuple

import sympy as sp

from chainsym.inferring.steps import Span
from chainsym.working.lines import EXACT, Line, Move
from chainsym.working.routes import Route
from chainsym.working.symbols import PRIME, Shown, Symbols

Words = tuple[str | Shown, ...]
_ITSELF = "the step"
_NOTHING = Shown("", "")
_LONGEST_SHOWN, _LONGEST_TIDIED, _LONGEST_REPEATED = 150, 80, 25
_TIDYING = {
    "Bring to a common denominator": lambda side: sp.factor(sp.cancel(side)),
    "Multiply out": sp.expand,
    "Expand the functions of sums and multiples": lambda side: sp.expand(side, trig=True),
    "Write with exponentials": lambda side: sp.expand(side.rewrite(sp.exp)),
}


class Said(NamedTuple):
    words: Words
    formula: Shown | None = None
    tag: str = ""
    """What later lines call it."""
    is_printed: bool = False
    """Its formula is the step, in the author's own LaTeX."""

    @property
    def plain(self) -> str:
        return "".join(word if isinstance(word, str) else word.plain for word in self.words)


class Wording:
    def __init__(self, symbols: Symbols, route: Route, labels: Mapping[Span, str]) -> None:
        self._show, self._symbols, self._route = symbols.shown, symbols, route
        self._lines = route.last.lineage()
        self._names = {line: labels.get(line.span, _ITSELF) for line in self._lines if line.span}
        self._made = [
            line for line in self._lines if self._visible(line) is line and line.arguments
        ]
        for before, line in zip([None, *self._made], self._made, strict=False):
            for source in map(self._visible, line.inputs):
                if source is not before:
                    self._names.setdefault(source, "")
        tagged = [line for line in self._made if line in self._names]
        self._names |= {
            line: f"[{mark}]" for line, mark in zip(tagged, ascii_uppercase, strict=False)
        }

    def _visible(self, line: Line) -> Line:
        """A line that tells a reader nothing new is left out, and the one before stands for it."""
        is_idle = line.move in (Move.UNITS, Move.DEGREES, Move.DROP) or _only_renames(line)
        is_idle |= line.move is Move.PUT and _only_renames(line.inputs[0])
        if not is_idle:
            return line
        return (
            self._visible(line.inputs[-1]) if line.inputs else self._route.start or self._lines[0]
        )

    def lines(self, printed: Shown, ends_in_number: bool) -> Iterator[Said]:
        route, last, above = self._route, self._route.last, None
        is_turned = route.goal and last.move is Move.DIVIDE and last.arguments[1] == -1
        for line in self._made[:-1] if is_turned else self._made:
            result = self._result(line)
            if result is None or result != above or line in self._names:
                yield Said(self.words(line), result, self._names.get(line, ""))
            above = result
        if route.goal is None:
            yield from self._conclusion(ends_in_number)
            return
        before = last.inputs[0] if is_turned else last
        name = f" {self._names[source]}" if (source := self._visible(before)).span else ""
        if {*before.equation.args} == {*route.goal.equation.args}:
            yield from [Said((f"It repeats{name}.",))] if name else ()
        else:
            is_alike = before.equation.lhs == route.goal.equation.lhs
            doubt = " (this was checked only at sample values)" * bool(route.within)
            words = f"{'Rewrite' if is_alike else 'Rearrange'}{name}{doubt}"
            yield Said((words,), printed, is_printed=True)

    def words(self, line: Line, names: Mapping[Line, str] | None = None) -> Words:
        inputs = line.inputs if names else list(map(self._visible, line.inputs))
        first, *others = ((names or self._names).get(x, "this") for x in inputs or [line])
        detail: Any = line.arguments[1] if len(line.arguments) > 1 else None
        own = "" if first in ("this", _ITSELF) else f" {first}"
        match line.move:
            case Move.PUT if not names and self._only_quotes(line):
                return (f"By {first}",)
            case Move.PUT:
                return (f"Put {first} into {others[0]}",)
            case Move.SOLVE:
                branch = ", on the principal branch" * _chooses_a_branch(line)
                return f"Solve {first} for ", self._show(detail), branch
            case Move.DIVIDE if detail in self._symbols.axes_in(detail):
                return f"Take the components{own and f' of{own}'} along ", self._show(detail)
            case Move.DIVIDE if sp.numer(detail) in (1, -1):
                return f"Multiply{own} by ", self._show(1 / detail)
            case Move.DIVIDE:
                return f"Divide{own} by ", self._show(detail)
            case Move.VALUES:
                return (f"Put the values into{own}" if own else "Put in the values",)
            case Move.DIFFERENTIATE if detail != PRIME:
                return f"Differentiate {first} with respect to ", self._show(detail)
            case Move.DIFFERENTIATE:
                return (f"Differentiate {first}",)
            case Move.AT:
                at = (sp.Eq(*pair, evaluate=False) for pair in detail.items())
                return f"Take {first} at ", self._show(next(at))
            case Move.WORK_OUT:
                return (f"Work out the {_operations(line.inputs[0])}{f' in{own}' if own else ''}",)
            case Move.ENTRY:
                return (f"Take entry {line.arguments[1] + 1} of {first}",)
            case Move.SERIES:
                order = self._show(sp.Pow(detail, line.arguments[2], evaluate=False))
                return "Expand in a series, as far as ", order
            case Move.AXES:
                return ("Write the unit vectors as columns",)
            case Move.UNITS:
                return ("Put in the sizes of the units",)
            case Move.DEGREES:
                return ("The angles are in degrees",)
            case Move.DROP:
                return ("Drop the terms that the dots stand for",)
        return ("In the other notation",)

    def _only_quotes(self, line: Line) -> bool:
        definition, into = line.inputs
        is_first = into is self._route.start and self._changing == 0
        return is_first and line.equation.lhs == definition.equation.rhs

    def leans_on_signs(self) -> bool:
        """SymPy has chosen a branch, or has taken symbols as positive to sum or integrate."""
        worked = (line.inputs[0].equation for line in self._lines if line.move is Move.WORK_OUT)
        is_summed = any(equation.has(sp.Integral, sp.Sum, sp.Limit) for equation in worked)
        return is_summed or any(map(_chooses_a_branch, self._lines))

    def conditions(self) -> Iterator[Shown]:
        """What a move divides by, unless a printed formula does so too; and what roots need."""
        printed = [line.equation for line in self._lines if line.span]
        printed += [self._route.goal.equation] if self._route.goal else []
        known = {f for equation in printed for f in _divisors(equation)}
        needed = [f for line in self._lines for f in _divided_by(line)]
        given = [s for line in self._lines if line.move is Move.VALUES for s in line.arguments[1]]
        for factor in dict.fromkeys(needed):
            fixed = {*self._symbols.units, *given, *self._symbols.axes_in(factor)}
            if not (
                factor.free_symbols <= fixed or {factor, -factor} & {*known, *self._route.positive}
            ):
                yield self._show(sp.Ne(factor, 0, evaluate=False))
        positive = (s for s in self._route.positive if s not in self._symbols.units)
        yield from (self._show(sp.Gt(s, 0, evaluate=False)) for s in positive)
        for count in map(self._show, self._route.whole):
            yield Shown(rf"{count.latex} = 1, 2, \ldots", f"{count.plain} = 1, 2, …")

    def _result(self, line: Line) -> Shown | None:
        """While one side of the step stays as it is, the other is shown as a chain."""
        equation, values = line.equation, None
        if line.move is Move.VALUES and not line.equation.has(sp.Integral, sp.Derivative):
            equation = line.inputs[0].equation
            values = {symbol: value.equation.rhs for symbol, value in line.arguments[1].items()}
            values = values if all(symbol.is_Symbol for symbol in values) else None
            equation = equation if values else line.equation
        if sp.count_ops(equation) > _LONGEST_SHOWN:
            return None
        route, side, lineage = self._route, self._changing, line.lineage()
        is_chained = side is not None and route.start in lineage
        rest = [
            x for x in lineage if not (is_chained and route.start and x.span == route.start.span)
        ]
        is_rough = any(x.is_rough or x.move is Move.SERIES for x in rest)
        is_rough |= route.within > EXACT and route.start in lineage and not is_chained
        left, right = (self._show(part, values) for part in equation.args)
        if side is None or route.start is None or not is_chained:
            is_equation = equation.is_Equality
            return left.related("≈" if is_rough and is_equation else equation.rel_op, right)
        name = self._show(route.start.equation.args[side])
        name = name if len(name.plain) < _LONGEST_REPEATED else _NOTHING
        return name.related("≈" if is_rough else "=", (left, right)[side])

    @property
    def _changing(self) -> int | None:
        start = self._route.start
        if start is None or not self._made or self._names.get(start) != _ITSELF:
            return None
        last = self._made[-1].equation
        return next((n for n in (0, 1) if last.args[1 - n] == start.equation.args[1 - n]), None)

    def _conclusion(self, ends_in_number: bool) -> Iterator[Said]:
        route = self._route
        assert route.start
        left, right = route.last.equation.args
        is_calculation = ends_in_number or left != right or not self._made
        if left.is_number and right.is_number and is_calculation:
            yield self._as_numbers(ends_in_number)
        elif route.within <= EXACT:
            yield self._tidied(left, right) if left != right else Said((self._sameness(),))
        if route.within > EXACT:
            yield Said(("The two sides agree within the rounding of the printed numbers.",))
        if (law := self._names[route.start.lineage()[0]]) != _ITSELF:
            yield Said(
                (f"So the step satisfies {law}. Whether anything else does is not checked.",)
            )

    def _sameness(self) -> str:
        if not self._made:
            return "Simplify each side, and the two are the same."
        if self._changing is None:
            return "The two sides are now the same."
        return f"That is the {('right', 'left')[self._changing]} side of the step."

    def _tidied(self, left: sp.Expr, right: sp.Expr) -> Said:
        ways = list(_TIDYING.items())[not _divisors(sp.Tuple(left, right)) :]
        is_short = not left.is_Matrix and sp.count_ops(left) + sp.count_ops(right) < _LONGEST_TIDIED
        for words, way in ways if is_short else ():
            if (common := way(left)) == way(right):
                if common == 0:
                    return Said((f"{words}, and nothing is left.",))
                return Said((f"{words}. Both sides come to",), self._show(common))
        how = "at sample values" if self._route.within else "once they are simplified"
        return Said((f"The two sides are equal {how}.",))

    def _as_numbers(self, ends_in_number: bool) -> Said:
        route = self._route
        assert route.start
        left, right = route.last.equation.args
        printed = route.start.equation.rhs
        is_result = (self._changing == 0 or not self._made) and ends_in_number and right != 0
        if is_result and isinstance(route.last.equation, sp.Eq) and left.is_real:
            result = self._show((printed * left / right).n(6) if route.within else printed)
            is_done = bool(self._made) and self._made[-1].equation.lhs.is_Integer
            words = "That is" if is_done else "Compute"
            return Said((words,), _NOTHING.related("=", result))
        sides = (self._show(side if side.is_Rational else side.n(6)) for side in (left, right))
        return Said(("The sides come to ", next(sides), " and ", next(sides), "."))


def _only_renames(line: Line) -> bool:
    """It says that a letter which is a matrix in one formula is that letter in another."""
    left, right = line.equation.args
    return not line.span and left != right and left.is_Symbol and str(left) == str(right)


def _chooses_a_branch(line: Line) -> bool:
    if line.move is not Move.SOLVE or not line.inputs[0].buries(line.equation.lhs):
        return False
    value = line.equation.rhs
    return value.has(sp.atan, sp.acot) or any(not p.exp.is_Integer for p in value.atoms(sp.Pow))


def _divided_by(line: Line) -> list[sp.Expr]:
    if line.move is Move.DIVIDE:
        return _divisors(1 / line.arguments[1])
    if line.move is not Move.SOLVE:
        return []
    (source, unknown), x = line.arguments, sp.Dummy()
    if source.buries(unknown) or not source.gap.is_commutative:
        return _divisors(line.equation)
    slope = sp.numer(sp.together(source.gap.subs(unknown, x))).diff(x)  # it may have cancelled
    return _divisors(line.equation) + ([] if slope.has(x) else _divisors(1 / slope))


def _divisors(tree: sp.Basic) -> list[sp.Expr]:
    below = (power.base for power in tree.atoms(sp.Pow) if power.exp.is_negative)
    factors = (f.as_base_exp()[0] for base in below for f in sp.Mul.make_args(sp.factor(base)))
    return sorted(factors, key=sp.default_sort_key)


def _operations(line: Line) -> str:
    kinds = {
        sp.Derivative: "derivatives",
        sp.Integral: "integrals",
        sp.Sum: "sums",
        sp.Limit: "limits",
    }
    named = [word for kind, word in kinds.items() if line.equation.has(kind)]
    return " and ".join(named) or ("transforms" if "laplace" in str(line.equation) else "matrices")
