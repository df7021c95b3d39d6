"""The graph of a derivation. Declaring a step records it; SymPy computes it on first use."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import sympy as sp

from chainsym.declaring.provenance import calling_line
from chainsym.declaring.ranges import as_conditions, as_limit
from chainsym.declaring.symbols import Number, declared, exact, typeset, with_values
from chainsym.deriving import operations
from chainsym.deriving.cross_checks import StepFailed, require_equal
from chainsym.deriving.operations import equation, substituted
from chainsym.deriving.solving import solved
from chainsym.errors import InputError
from chainsym.numerics.time_limit import OutOfTime, within

STEP_SECONDS = 30.0


class Node:
    """A result or a set of data: something that later steps can build on."""

    inputs: tuple["Node", ...] = ()
    assumptions: tuple[sp.Rel, ...] = ()

    @property
    def bindings(self) -> Mapping[sp.Basic, sp.Basic]:
        """What it replaces when it is substituted."""
        raise NotImplementedError

    @property
    def operand(self) -> Any:
        """What a function passed to `apply` receives for it."""
        raise NotImplementedError

    @property
    def latex(self) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex}$"

    def lineage(self) -> list["Node"]:
        """Everything that it rests on, each before its uses, and itself last."""
        ordered: dict[Node, None] = {}

        def visit(node: Node) -> None:
            if node not in ordered:
                for source in node.inputs:
                    visit(source)
                ordered[node] = None

        visit(self)
        return list(ordered)

    def apply(
        self,
        function: Callable[..., Any],
        *others: "Node",
        operation: str,
        gives: sp.Expr,
        why: str = "",
        assume: Iterable[sp.Rel] = (),
    ) -> "Result":
        """Any other step: `gives = function(self, *others)`, recorded as `operation`.

        The function receives the right side of each result, and each set of data as it is.
        """

        def compute(*nodes: Node) -> sp.Rel:
            return equation(gives, exact(function(*(node.operand for node in nodes))))

        return Result(operation, (self, *others), compute, why, assume)


Source = Node | Mapping[Any, "Number | Result"]
"""Something to substitute: a result, a set of data, or symbols with their values."""


class Result(Node):
    """A formula, with the operation, inputs and assumptions that produce it.

    Each method is a step that returns a new result. `gives` names its left side, and `why` says
    in a sentence why the step is taken.
    """

    def __init__(
        self,
        operation: str,
        inputs: Iterable[Node],
        compute: Callable[..., sp.Rel],
        why: str = "",
        assume: Iterable[sp.Rel] = (),
    ) -> None:
        self.operation, self.why = operation, why
        self.inputs = tuple(inputs)
        self.assumptions = as_conditions(assume)
        self.line = calling_line()
        self._compute = compute
        self._computed: sp.Rel | StepFailed | None = None
        for source in self.inputs:
            if not isinstance(source, Node):
                raise InputError(f"A step builds on premises and results, not on {source!r}.")

    @property
    def formula(self) -> sp.Rel:
        """The equation, or inequality, as SymPy."""
        if self._computed is None:
            # One by one, so that each step has its own time limit and names its own failure.
            for node in self.lineage():
                if isinstance(node, Result):
                    node._computed = node._attempt() if node._computed is None else node._computed
                    if isinstance(node._computed, StepFailed):
                        raise node._computed
        if isinstance(self._computed, StepFailed):
            raise self._computed
        return self._computed

    def _attempt(self) -> sp.Rel | StepFailed:
        try:
            return within(STEP_SECONDS, lambda: self._compute(*self.inputs))
        except Exception as error:  # a paper's own function may raise anything
            is_ours = isinstance(error, StepFailed | OutOfTime | InputError)
            cause = str(error) if is_ours else f"{type(error).__name__}: {error}"
            return StepFailed(f"{self.line}: the step '{self.operation}' failed: {cause}")

    @property
    def left(self) -> sp.Expr:
        return self.formula.lhs

    @property
    def right(self) -> sp.Expr:
        return self.formula.rhs

    @property
    def value(self) -> sp.Expr:
        """The right side in SI, with plain numbers for its printed constants."""
        return with_values(self.right)

    @property
    def bindings(self) -> Mapping[sp.Basic, sp.Basic]:
        if self.formula.rel_op != "==":
            raise StepFailed("an inequality cannot be substituted")
        return {self.left: self.right}

    @property
    def operand(self) -> sp.Expr:
        return self.right

    def substitute(self, *sources: Source, gives: sp.Expr | None = None, why: str = "") -> "Result":
        """Put in results, data or `{symbol: value}`, one after the other.

        A number is exact and in the symbol's unit; text is a printed, rounded number.
        """
        nodes = [node for source in sources for node in _nodes_in(source)]
        typed = [source if isinstance(source, Node) else _quantities(source) for source in sources]

        def compute(own: Result, *given: Node) -> sp.Rel:
            current = dict(zip(nodes, given, strict=True))
            left, right = own.left, own.right
            for source in typed:
                if isinstance(source, Node):
                    bindings = current[source].bindings
                else:
                    bindings = {
                        old: current[new].operand if isinstance(new, Node) else new
                        for old, new in source.items()
                    }
                left, right = substituted(left, bindings), substituted(right, bindings)
            return equation(left if gives is None else gives, right, own.formula.rel_op)

        settings = [
            f"{old} = {new}"
            for source in typed
            if not isinstance(source, Node)
            for old, new in source.items()
            if not isinstance(new, Node)
        ]
        operation = " ".join(["substitute", ", ".join(settings)]).strip()
        return Result(operation, (self, *nodes), compute, why)

    def solve(self, unknown: sp.Expr, *, why: str = "", assume: Iterable[sp.Rel] = ()) -> "Result":
        """The one solution for `unknown`. An inequality must be linear in it."""

        def compute(own: Result) -> sp.Rel:
            return solved(own.formula, unknown, assumptions_of(step))

        step = Result(f"solve for {unknown}", [self], compute, why, assume)
        return step

    def inequality(self, relation: str, *, why: str = "") -> "Result":
        """The same two sides with `>`, `>=`, `<` or `<=` between them."""

        def compute(own: Result) -> sp.Rel:
            return equation(own.left, own.right, relation)

        return Result(f"require left {relation} right", [self], compute, why)

    def root(self, unknown: sp.Symbol, index: int, *, why: str = "") -> "Result":
        """Root `index` (0 is the least) of a polynomial equation with real, simple roots."""

        def compute(own: Result) -> sp.Rel:
            return equation(unknown, operations.real_root(own.formula, unknown, index))

        return Result(f"take root {index + 1} in {unknown}", [self], compute, why)

    def simplify(self, using: Callable[[Any], Any] = sp.simplify, *, why: str = "") -> "Result":
        """Rewrite the right side, for instance `using=sympy.factor`, and check that it is equal."""
        return self._on_right("simplify", using, None, why, same_as=lambda right: right)

    def differentiate(self, variable: sp.Symbol, *, gives: sp.Expr, why: str = "") -> "Result":
        """The derivative of the right side."""
        return self._on_right(
            f"differentiate by {variable}", lambda e: e.diff(variable), gives, why
        )

    def integrate(
        self, variable: sp.Symbol, low: Any, high: Any, *, gives: sp.Expr, why: str = ""
    ) -> "Result":
        """The definite integral of the right side."""
        span = (variable, as_limit(variable, low), as_limit(variable, high))
        operation = f"integrate over {variable} from {low} to {high}"
        return self._on_right(operation, lambda e: operations.integral(e, *span), gives, why)

    def sum(
        self, index: sp.Symbol, first: Any, last: Any, *, gives: sp.Expr, why: str = ""
    ) -> "Result":
        """The sum of the right side, both ends included."""
        span = (index, first, last)
        operation = f"sum over {index} from {first} to {last}"
        return self._on_right(
            operation, lambda e: sp.summation(e, span), gives, why, lambda e: sp.Sum(e, span)
        )

    def limit(
        self, variable: sp.Symbol, to: Any, *, gives: sp.Expr | None = None, why: str = ""
    ) -> "Result":
        """The limit of the right side, from above or towards an infinity."""
        operation = f"let {variable} tend to {'∞' if to is sp.oo else to}"
        end = as_limit(variable, to)
        return self._on_right(operation, lambda e: operations.limit(e, variable, end), gives, why)

    def series(
        self, variable: sp.Symbol, degree: int, *, gives: sp.Expr | None = None, why: str = ""
    ) -> "Result":
        """The power series about zero, up to and including `degree`."""
        operation = f"expand in {variable} to degree {degree}"
        return self._on_right(
            operation, lambda e: operations.truncated(e, variable, degree), gives, why
        )

    def _on_right(
        self,
        operation: str,
        function: Callable[[Any], Any],
        gives: sp.Expr | None,
        why: str,
        same_as: Callable[[Any], Any] | None = None,
    ) -> "Result":
        def compute(own: Result) -> sp.Rel:
            right = exact(function(own.right))
            if same_as:
                require_equal(same_as(own.right), right, assumptions_of(own))
            return equation(own.left if gives is None else gives, right, own.formula.rel_op)

        return Result(operation, [self], compute, why)

    def __float__(self) -> float:
        """The value in the unit of its symbol, once all its inputs are numbers."""
        value, symbol = self.value, declared(self.left)
        if value.free_symbols:
            names = ", ".join(sorted(map(str, value.free_symbols)))
            raise InputError(f"{self.left} is no number yet: it depends on {names}.")
        return float((value / symbol.unit.scale if symbol else value).evalf(30))

    def __format__(self, specification: str) -> str:
        return format(float(self), specification) if specification else str(self)

    def __repr__(self) -> str:
        relation = self.formula.rel_op.replace("==", "=")
        return f"{self.left} {relation} {self.right}"

    @property
    def latex(self) -> str:
        return typeset(self.formula)


def assumptions_of(*nodes: Node) -> tuple[sp.Rel, ...]:
    """Every assumption made on the way to these nodes."""
    made = (c for node in nodes for source in node.lineage() for c in source.assumptions)
    return tuple(dict.fromkeys(made))


def _nodes_in(source: Source) -> Iterator[Node]:
    if isinstance(source, Node):
        yield source
    elif isinstance(source, Mapping):
        yield from (value for value in source.values() if isinstance(value, Node))
    else:
        raise InputError(f"Substitute a result, data or {{symbol: value}}, not {source!r}.")


def _quantities(values: Mapping[Any, Any]) -> dict[sp.Basic, Any]:
    def quantity(old: sp.Basic, new: Any) -> Any:
        if not isinstance(old, sp.Basic):
            raise InputError(f"Use the symbol itself as the key, not {old!r}.")
        symbol = declared(old)
        return new if isinstance(new, Node) else symbol.quantity(new) if symbol else exact(new)

    return {old: quantity(old, new) for old, new in values.items()}
