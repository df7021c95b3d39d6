"""The small edits of a formula, the smallest and likeliest first."""

import re
from collections.abc import Iterator, Mapping
from itertools import combinations, pairwise, product
from operator import attrgetter

import sympy as sp

from chainsym.checking.repair.brackets import bracket_moves
from chainsym.checking.repair.digits import similar_numbers
from chainsym.checking.repair.edit import Change, Edit, Slip
from chainsym.checking.repair.layout import Factor, Layout, Term, Total
from chainsym.checking.repair.places import (
    Places,
    becoming,
    negated,
    power_of,
    raised_to,
    scaled,
    shifted,
)
from chainsym.checking.repair.spelling import Speller
from chainsym.reading.formulas import Formula, Part, canonical_name, name_in_latex

_SHORT, _MOST_PARTS, _MOST_SYMBOLS, _MOST_PAIRED = 45, 400, 24, 5
_RARER_FACTORS = (3, 4, 5, 6, 8, 10, 12, 16, 32, 60, 64, 100, 1000)
_CONFUSED = [
    "sin cos tan cot", "sin sinh", "cos cosh", "tan tanh", "sinh cosh tanh", "ln lg", "tg ctg",
    "sh ch", "sin tg", "asin acos atan", "arcsin arccos arctan", "min max", "sec csc",
    "sin arcsin", "cos arccos", "tan arctan",
]  # fmt: skip


def edits_of(formula: Formula, context: Mapping[sp.Symbol, str | None] | None = None) -> list[Edit]:
    """Every small edit, ordered by size. None is read until its value or tree is asked for.

    `context` has further symbols that may have been lost or swapped, each with its spelling.
    """
    layout = Layout(formula)
    if len(layout.parts) > _MOST_PARTS:
        return []
    by_text: dict[tuple[Change, ...], Edit] = {}
    for edit in sorted(_Editor(formula, layout, context or {}).edits(), key=attrgetter("size")):
        by_text.setdefault(edit.changes, edit)
    return list(by_text.values())


class _Editor:
    def __init__(
        self, formula: Formula, layout: Layout, context: Mapping[sp.Symbol, str | None]
    ) -> None:
        self.formula, self.layout, self.speller = formula, layout, Speller(layout)
        spell = name_in_latex if layout.is_latex else str
        others = {s: text or spell(s.name) for s, text in context.items() if s.is_Symbol}
        self.symbols = dict(
            list((formula.spellings | others | formula.spellings).items())[:_MOST_SYMBOLS]
        )
        self.places = Places(formula, self.speller, others)

    def edits(self) -> Iterator[Edit]:
        terms = [(total, term) for total, term in self.layout.terms() if _stands_alone(total)]
        for total, term in terms:
            if total.role == "base" and not total.brackets:
                continue
            description = f"change the sign of {_short(self.layout.spelling(term))}"
            yield self.places.at(
                term, Slip.SIGN, 1, description, self.speller.negating(total, term), negated
            )
        bases = (part.parts[0] for part in self.layout.parts if part.kind == "power")
        tens = {base for base in bases if self.layout.spelling(base) == "10"}
        for part in self.layout.parts:
            if part.kind == "number" and part not in tens:
                yield from self._numbers(part)
            elif part.kind == "function":
                yield from self._functions(part)
        if not all(map(self.layout.spelling, self.layout.parts)):
            return  # nothing can be moved to or from the untyped 1 of ∫ dx/x
        for total, term in self.layout.terms():
            for factor in term.factors:
                yield from self._exponents(total, factor)
                yield from self._misplaced(total, term, factor)
        for total in self.layout.totals:
            if total.role != "exponent" and (
                len(total.terms) > 1 or len(total.terms[0].factors) > 1
            ):
                yield from self._lost_powers(total)
        for total, term in terms:
            yield from self._lost_factors(term, is_rare=total.role in ("exponent", "base"))
        yield from self._symbols()
        for total in self.layout.totals:
            yield from self._whole_sums(total)
            yield from self._operators(total)
        # Each move needs a reading of its own, and a long formula has hundreds: they come last.
        size = 1 if len(self.layout.parts) <= _SHORT else 3
        for description, changes in bracket_moves(self.layout, self.speller):
            yield Edit(Slip.BRACKET, size, description, changes, self.places.reader)

    def _operators(self, total: Total) -> Iterator[Edit]:
        """A sign that was lost between two factors, or that stands where none should."""
        reader = self.places.reader
        for term in total.terms:
            for (before, after), sign in product(pairwise(term.factors), "+-"):
                change = before.end, after.start, f" {sign} "
                description = f"put {sign} before {_short(self.layout.spelling(after))}"
                yield Edit(Slip.OPERATOR, 3, description, (change,), reader)
        for first, second in pairwise(total.terms):
            description = f"multiply by {_short(self.layout.spelling(second))} instead"
            joint = r" \cdot " if self.layout.is_latex else "*"
            yield Edit(Slip.OPERATOR, 3, description, ((first.end, second.start, joint),), reader)

    def _numbers(self, part: Part) -> Iterator[Edit]:
        old = self.speller.digits(part)
        mantissa, exponent = re.fullmatch(r"(?s)(.*?)([eE][-+]?\d{1,3}|)", old).groups()  # type: ignore[union-attr]
        variants = [(size, digits + exponent) for size, digits in similar_numbers(mantissa)]
        if exponent:
            powers = (-int(exponent[1:]), *(int(exponent[1:]) + n for n in (1, -1, 2, -2, 3, -3)))
            variants[:0] = [(1, f"{mantissa}{exponent[0]}{power}") for power in powers]
        for size, new in variants:
            change = self.speller.number(part, new)
            yield self.places.at(
                part, Slip.NUMBER, size, f"write {new} for {old}", (change,), becoming(new)
            )

    def _functions(self, part: Part) -> Iterator[Edit]:
        if name := re.compile(r"\\?(?:(?:text|mathrm|operatorname)\s*\{)?([a-z]+)").match(
            self.layout.text, part.start
        ):
            change = part.start, part.end, ""
            yield Edit(Slip.FUNCTION, 3, f"drop the {name[1]}", (change,), self.places.reader)
            kin = (names.split() for names in _CONFUSED if name[1] in names.split())
            for other in dict.fromkeys(new for names in kin for new in names if new != name[1]):
                change = *name.span(1), other
                yield Edit(
                    Slip.FUNCTION, 1, f"write {other} for {name[1]}", (change,), self.places.reader
                )

    def _exponents(self, total: Total, factor: Factor) -> Iterator[Edit]:
        speller, text, part = self.speller, self.layout.spelling(factor), factor.parts[0]
        if factor.kind == "power":
            base, exponent = part.parts[0], part.parts[-1]
            changes: tuple[Change, ...] = ((base.end, part.end, ""),)
            yield self.places.at(
                exponent, Slip.POWER, 1, "drop the exponent", changes, becoming("1")
            )
            changes = (speller.replacing(factor, speller.root(self.layout.spelling(base))),)
            yield self.places.at(
                exponent, Slip.POWER, 2, "write a root for the power", changes, becoming("1/2")
            )
        elif factor.kind == "root" or re.match(r"sqrt\b", text):
            radicand = factor.parts[-1] if factor.kind == "function" else part.parts[-1]
            inner = self.layout.spelling(
                radicand.parts[0] if radicand.kind == "group" else radicand
            )
            bare = inner if re.fullmatch(r"\\?\w+", inner) else speller.group(inner)
            bare = inner if text == self.layout.spelling(self.layout.root) else bare
            changes = (speller.replacing(factor, bare),)
            yield Edit(Slip.POWER, 1, "drop the root", changes, self.places.reader)
        elif text != "1" and (total.role != "base" or total.brackets):
            is_simple = factor.kind in ("name", "number", "group", "bars", "applied", "constant")
            for size, power in ((1, 2), (1, 3), (2, 4)):
                new = speller.power(text if is_simple else speller.group(text), str(power))
                if factor.kind == "function" and not part.parts and self.layout.is_latex:
                    changes = ((part.end, part.end, f"^{power}"),)
                else:
                    changes = (speller.replacing(factor, new),)
                description = f"raise {_short(text)} to the power {power}"
                yield self.places.at(
                    factor, Slip.POWER, size, description, changes, raised_to(power)
                )
            inner = self.layout.spelling(part.parts[0]) if factor.kind == "group" else text
            changes = (speller.replacing(factor, speller.root(inner)),)
            description = f"take the root of {_short(text)}"
            yield self.places.at(factor, Slip.POWER, 1, description, changes, raised_to(sp.S.Half))

    def _lost_powers(self, total: Total) -> Iterator[Edit]:
        """A root or a square over all of a sum or a product."""
        text, speller = _short(self.layout.spelling(total)), self.speller
        for description, wrapped, exponent in (
            (f"take the root of {text}", speller.root(" "), sp.S.Half),
            (f"square {text}", speller.power(speller.group(" "), "2"), 2),
        ):
            opening, closing = wrapped.split()
            changes = (total.start, total.start, opening), (total.end, total.end, closing)
            is_bracketed = total.brackets and self.layout.text[total.start - 1] != "{"
            if not (is_bracketed and total.role in ("factor", "base")):  # then it is one factor
                yield self.places.at(
                    total, Slip.POWER, 1, description, changes, raised_to(exponent)
                )

    def _misplaced(self, total: Total, term: Term, factor: Factor) -> Iterator[Edit]:
        text = _short(self.layout.spelling(factor))
        is_alone = len(term.factors) == 1
        if text == "1" or (is_alone and (total.role != "factor" or len(total.terms) > 1)):
            return
        dropped = self.speller.dropping(total, term, factor)
        size = 1 if factor.kind in ("name", "number", "power") else 2
        yield self.places.at(
            factor, Slip.EXTRA_FACTOR, size, f"drop the factor {text}", dropped, becoming("1")
        )
        if len(term.factors) > 1 and factor is not term.factors[0]:
            gap = term.factors[term.factors.index(factor) - 1].end, factor.start
            operator = self.layout.text[slice(*gap)]
            if not self.layout.is_latex and operator.strip() in ("*", "/"):
                change = *gap, operator.translate(str.maketrans("*/", "/*"))
                verb = "multiply" if factor.divides else "divide"
                yield self.places.at(
                    factor, Slip.POWER, 1, f"{verb} by {text} instead", (change,), raised_to(-1)
                )
                return
        whole, is_below = term, factor.divides
        if total.role == "factor" and total.owner and total.outer and len(total.terms) == 1:
            halves = total.owner.parts[0].parts if total.owner.kind == "fraction" else ()
            whole = total.outer[1]
            is_below ^= total.owner.divides ^ (total.brackets in halves[1:])
        moving = self.speller.multiplying if is_below else self.speller.dividing
        changes = (*dropped, *moving(whole, self.layout.spelling(factor)))
        ordered = sorted(changes)
        if all(a[1] <= b[0] for a, b in pairwise(ordered)):
            description = f"move {text} to the other side of the fraction"
            yield self.places.at(factor, Slip.POWER, 2, description, changes, raised_to(-1))

    def _lost_factors(self, term: Term, is_rare: bool) -> Iterator[Edit]:
        pi = "\\pi" if self.layout.is_latex else "π" if "π" in self.layout.text else "pi"
        speller = self.speller
        factors = [
            (1, "2", sp.Integer(2)),
            *((1, text, symbol) for symbol, text in self.symbols.items()),
            (1, pi, sp.pi),
            (2, speller.product("2", pi), 2 * sp.pi),
            (2, speller.root("2"), sp.sqrt(2)),
            *((2, str(number), sp.Integer(number)) for number in _RARER_FACTORS),
            *((3, speller.power(text, "2"), symbol**2) for symbol, text in self.symbols.items()),
        ]
        old = _short(self.layout.spelling(term))
        ways = ("multiply", speller.multiplying, 1), ("divide", speller.dividing, -1)
        for (size, text, value), (verb, spell, power) in product(factors, ways):
            description, new = f"{verb} {old} by {text}", scaled(value, power)
            slip = Slip.LOST_FACTOR if value.free_symbols else Slip.FACTOR
            yield self.places.at(term, slip, size + is_rare, description, spell(term, text), new)

    def _symbols(self) -> Iterator[Edit]:
        by_name = {canonical_name(text): symbol for symbol, text in self.formula.spellings.items()}
        places: dict[sp.Symbol, list[Part]] = {}
        for part in self.layout.parts:
            if part.kind == "name" and part.value in by_name:
                places.setdefault(by_name[part.value], []).append(part)
        for symbol, parts in places.items():
            old = self.symbols.get(symbol, symbol.name)
            for other, new in self.symbols.items():
                if other != symbol:
                    changes = [self.speller.replacing(part, new) for part in parts]
                    description = f"write {new} for {old}"
                    for part, change in zip(parts, changes, strict=True):
                        yield self.places.at(
                            part, Slip.SYMBOL, 1, description, (change,), becoming(other)
                        )
                    yield self.places.throughout(
                        Slip.SYMBOL, f"{description} throughout", changes, {symbol: other}
                    )
            if len(parts) > 1:
                yield from self._rescaled_exponents(symbol, old, parts)
        for (one, ones), (other, others) in combinations(places.items(), 2):
            first, second = (self.formula.spellings[symbol] for symbol in (one, other))
            changes = [self.speller.replacing(part, second) for part in ones]
            changes += [self.speller.replacing(part, first) for part in others]
            yield self.places.throughout(
                Slip.SYMBOL, f"swap {first} and {second}", changes, {one: other, other: one}
            )

    def _rescaled_exponents(
        self, symbol: sp.Symbol, text: str, parts: list[Part]
    ) -> Iterator[Edit]:
        """A symbol that stands for its own square wherever it occurs, or the reverse."""
        powers = {part.parts[0]: part for part in self.layout.parts if part.kind == "power"}
        for scale, verb in ((sp.S.Half, "halve"), (sp.Integer(2), "double")):
            changes = []
            for part in parts:
                old = (
                    self.speller.digits(powers[part].parts[-1]).strip("{}()")
                    if part in powers
                    else "1"
                )
                if not re.fullmatch(r"-?\d{1,3}(?:/[1-9])?", old):
                    return
                exponent = sp.Rational(old) * scale
                new = {1: text, sp.S.Half: self.speller.root(text)}.get(exponent)
                new = new or self.speller.power(text, str(exponent))
                changes.append(self.speller.replacing(powers.get(part, part), new))
            put = {symbol: power_of(symbol, scale)}
            yield self.places.throughout(
                Slip.POWER, f"{verb} every exponent of {text}", changes, put
            )

    def _whole_sums(self, total: Total) -> Iterator[Edit]:
        terms, speller = total.terms, self.speller
        if total.role == "whole" or total.brackets:
            for value, text in ((sp.S.One, "1"), *self.symbols.items()):
                for verb, sign, new in (("add", "+", value), ("subtract", "-", -value)):
                    change, size = (total.end, total.end, f" {sign} {text}"), 2 + (text != "1")
                    yield self.places.at(
                        total, Slip.LOST_TERM, size, f"{verb} {text}", (change,), shifted(new)
                    )
        if len(terms) == 1:
            return
        for before, term, after in zip((None, *terms), terms, (*terms[1:], None), strict=False):
            start, end = (before.end, term.end) if before else (total.start, term.end)
            if not before and after and after.sign is not None:
                end = after.start if self.layout.text[after.sign] == "+" else after.sign
            description = f"drop the term {_short(self.layout.spelling(term))}"
            yield self.places.at(
                term, Slip.EXTRA_TERM, 1, description, ((start, end, ""),), becoming("0")
            )
        for pair in combinations(terms, 2) if 2 < len(terms) <= _MOST_PAIRED else ():
            changes = tuple(change for term in pair for change in speller.negating(total, term))
            yield Edit(Slip.SIGNS, 3, "change two signs", changes, self.places.reader)
        changes = tuple(change for term in terms for change in speller.negating(total, term))
        yield self.places.at(total, Slip.SIGNS, 2, "change every sign", changes, negated)
        if total.role != "factor":
            for text, value in (("2", sp.Integer(2)), *((t, s) for s, t in self.symbols.items())):
                for verb, power in (("multiply", 1), ("divide", -1)):
                    changes, new = speller.scaling(total, text, power), scaled(value, power)
                    slip = Slip.LOST_FACTOR if value.free_symbols else Slip.FACTOR
                    yield self.places.at(total, slip, 2, f"{verb} the sum by {text}", changes, new)


def _stands_alone(total: Total) -> bool:
    """A lone term in a product's bracket or a fraction's half is edited with that product."""
    is_number = all(factor.kind == "number" for term in total.terms for factor in term.factors)
    is_bare_base = total.role == "base" and not total.brackets and is_number
    return len(total.terms) > 1 or (total.role != "factor" and not is_bare_base)


def _short(text: str) -> str:
    return text if len(text) <= 30 else f"{text[:27]}…"
