"""What the stages of one reading share: the text, the caller's options, and what was found out."""

from collections.abc import Iterable
from typing import Any

from chainsym.reading.formulas.names import Declared
from chainsym.reading.formulas.options import Choice, Options
from chainsym.reading.formulas.syntax import Node, end, start

Fact = tuple[Any, ...]
"""Something that a formula shows about its names, such as ("vector", "a"). See meanings.py."""


class Context:
    def __init__(
        self, text: str, options: Options, declared: Declared | None, facts: Iterable[Fact] = ()
    ) -> None:
        self.text = text
        self.options = options
        self.is_latex = options.is_latex
        self.declared = declared
        self.facts = set(facts)
        self.is_lenient = options.opaque == "unclear"
        self.opaque: list[tuple[int, int]] = []
        """The stretches of the text that are one opaque whole each, the longest first."""
        self.names: set[str] = set()
        self.notes: list[tuple[int, str]] = []
        """Sentences on the conventions used, each with its place."""
        self.alternatives: dict[Choice, None] = {}
        """The keywords with which the text would have another ordinary reading."""

    def is_declared(self, name: str) -> bool:
        return self.declared is not None and name in self.declared

    def is_variable(self, name: str) -> bool:
        """Whether the caller knows this name as a quantity, so that it is no sign or unit."""
        return name in self.options.variables or self.is_declared(name)

    def is_function(self, name: str) -> bool:
        """Whether the caller, or another formula, has defined it as one."""
        return name in self.options.functions or ("function", name) in self.facts

    def spelling(self, node: Node) -> str:
        return self.text[start(node) : end(node)].strip()

    def learn(self, *fact: Any) -> None:
        self.facts.add(fact)

    def knows(self, *fact: Any) -> bool:
        return fact in self.facts

    def note(self, sentence: str, place: int | Node) -> None:
        self.notes.append((place if isinstance(place, int) else start(place), sentence))

    def choose(self, keyword: str, usual: Any, *others: Any) -> Any:
        """The caller's choice. Without one it is `usual`, and the other readings are offered."""
        if (chosen := self.options[keyword]) is not None:
            return chosen
        if ("settled", keyword) not in self.facts:
            self.alternatives |= {(keyword, other): None for other in others or [not usual]}
        return usual
