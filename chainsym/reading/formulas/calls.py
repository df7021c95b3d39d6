"""Whether a name before a bracket is a function, as in x(t), or a factor, as in k(x - y)."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.names import LETTER_COMMANDS
from chainsym.reading.formulas.syntax import (
    Node,
    NotUnderstood,
    Refusal,
    base_of,
    end,
    first_token,
    is_name,
    is_whole_number,
    items_of,
    names_in,
    side_by_side,
    start,
    unbraced,
    walk,
)
from chainsym.reading.formulas.written_numbers import UNCLEAR_COMMA

_USUAL_FUNCTIONS = ("f", "u", "y", "f'", "y'")
_FACTOR = re.compile(r"(?:[kKcCmgEAIL]|rho_0|mu)(?:_|$)")
"""Names that are seldom functions."""
_FAMILY = re.compile(r"[JYIKPTUHL]_\(?(?:n|m|nu)\b")
_BESSEL = re.compile(
    r"([JYIK])_(?:[0-9]|n|m|nu|alpha|\(-?(?:(?:[nm]|nu|alpha)(?:[-+][1-9])?|[1-9](?:/2)?)\))"
)
_SELDOM_FACTOR = re.compile(r"Phi|Pi|Lambda|Theta|[fg]'+|[fFMp]_[XYZ]|phi_[XYZ]")
_USUAL_OF_POINTS = {*"uxyFG", "phi", "psi"}
_MOVED_POINT = re.compile(r"-[xtn]|[xt](?:_\w)? ?[-+] ?2?h")
_SIGNALS = {"t": "uhrxyH", "n": "uhxy", "s": "FGHXY"}
"""By variable, the letters that are usual for functions of it."""
_LONE = ("name", "number", "quantity", "constant", "postfix", "chain")
_ONE_TERM = ("run", "fraction", "product", "power")
_OF_PULSES = {*"txnf", "tau", "omega"}
_MOMENTS = {("var", 1): "variance", ("Vbb", 1): "variance", ("cov", 2): "covariance"}
_NAMED_FUNCTIONS = {
    "Gamma": "gamma",
    "gamma": "gamma",
    "Re": "re",
    "Im": "im",
    "O": "O",
    "Ocal": "O",
}


def _pairs(nodes: list[Node]) -> Iterator[tuple[Node, Node]]:
    for run in (node.children for node in nodes if node.data == "run"):
        pairs = ((head, _unmarked(after)) for head, after in pairwise(run) if after.data != "name")
        yield from (pair for pair in pairs if may_be_call(*pair))


def _unmarked(node: Node) -> Node:
    """Without the transposes, primes and labels after it."""
    while base_of(node).data in ("postfix", "labelled"):
        node = base_of(node).children[0]
    return node


def may_be_call(head: Node, following: Node) -> bool:
    group = base_of(following)
    if group.data != "group" or base_of(head).data != "name":
        return False
    name, opening = first_token(head), group.children[0]
    is_operator = name in ("E", "L") or not {"cal", "bb"}.isdisjoint(name_of(name).marks)
    is_curly = opening == "\\{" or (name == "L" and opening == "{" and "t" in names_in(group))
    return (opening in ("(", "[") and name != "pi") or (is_curly and is_operator)


def _is_lone(group: Node) -> bool:
    """Brackets around one name or number would be idle in a product."""
    inner = unbraced(group.children[1])
    return len(group.children) > 3 or inner.data in _LONE


def _is_of_calculus(node: Node) -> bool:
    return node.data in ("differential_sign", "nabla") or is_name(node, "d")


def _is_shifted_point(inner: Node) -> bool:
    """As in p(x + Δx)."""
    if inner.data != "sum" or len(inner.children) != 3 or inner.children[0].data != "name":
        return False
    point = first_token(inner)
    step = "".join(str(first_token(node)) for node in side_by_side(inner.children[2]))
    return point in ("x", "y", "z", "r", "t") and bool(re.fullmatch(f"(?:Δ|delta|d){point}", step))


def _is_usual_function_of(name: str, names: set[str]) -> bool:
    """As f(x + 1) and g(x - ct) are, but not g(h - z)."""
    is_wave = "t" in names and not names.isdisjoint("xzr")
    if name == "f":
        return is_wave or not names.isdisjoint("xt")
    return is_wave and bool(re.match("(?:[fghFG]|phi|psi)(?:_[12]|')?$", name))


def _is_frequency(inner: Node) -> bool:
    """jω, or e^{jω}."""
    is_turn = inner.data == "power" and is_name(inner.children[0], "e")
    product = unbraced(inner.children[2]) if is_turn else inner
    product = product.children[1] if product.data == "signed" else product
    factors = [str(first_token(node)) for node in side_by_side(product)]
    is_angular = factors[-1].lower().startswith("omega")
    return len(factors) == 2 and factors[0] in ("i", "j") and is_angular


class Calls:
    """Decides for each name before a bracket, from all the statements of a reading."""

    def __init__(self, trees: list[Node], nodes: list[Node], context: Context) -> None:
        self._context = context
        pairs = list(_pairs(nodes))
        if not pairs:
            return
        uses = Counter(str(node.children[0]) for node in nodes if node.data == "name")
        self._bare = set(uses - Counter(str(first_token(head)) for head, _ in pairs))
        self._defined = {
            id(tree.children[0].children[0]) for tree in trees if len(tree.children) > 1
        }
        self._alone = {
            id(node.children[0]) for node in nodes if node.data == "run" and len(node.children) == 2
        }
        self._arguments = {
            str(base_of(group).children[1].children[0])
            for _, group in pairs
            if base_of(group).children[1].data == "name"
        }
        self._defined_of = {
            name
            for head, group in pairs
            if id(head) in self._defined
            for name in names_in(group) & {"x", "z"}
        }
        self._in_lists = {
            id(head)
            for run in (node.children for node in nodes if node.data == "run")
            for head, later in zip(run, map(base_of, run[2:]), strict=False)
            if later.data == "group" and later.children[1].data in ("number", "quantity")
        }
        for head, following in pairs:
            if self._shows_function(head, following) and not self.special(head, following):
                items = [unbraced(item) for item in items_of(base_of(following))]
                names = tuple(str(item.children[0]) for item in items if item.data == "name")
                context.learn(
                    "called", str(first_token(head)), names if len(names) == len(items) else ()
                )

    def _shows_function(self, head: Node, following: Node) -> bool:
        """Whether this one place is a call, whatever the others are."""
        context, name, group = self._context, str(first_token(head)), base_of(following)
        inner = unbraced(group.children[1])
        is_differential = name == "d" and context.knows("differentials")
        if name in context.options.variables or is_differential or "{" in group.children[0]:
            return False
        is_defined = id(head) in self._defined and id(head) in self._alone and following is group
        if _is_word(name, context.spelling(base_of(head)), context) and not (
            is_defined and name.islower()
        ):
            return False
        if len(group.children) > 3 or inner.data == "chain":
            return True
        if head.data == "power":
            is_usual = is_whole_number(head.children[2]) and inner.data == "name" and name != "e"
            return is_usual and following is group and bool(context.choose("calls", True))
        if group.children[0] == "[" and _FACTOR.match(name) and first_token(inner).isupper():
            return False  # a concentration
        if _is_lone(group):
            is_number = inner.data in ("number", "quantity") and first_token(inner) != "0"
            is_factor = is_number and bool(
                following is not group or id(head) in self._in_lists or _FACTOR.match(name)
            )
            # In C(ΔV)² the bracket is there for the power.
            is_factor |= following is not group and (
                name in self._bare or first_token(inner)[0] == "Δ"
            )
            is_usual = first_token(inner) in ("0", "t") or is_defined or name in _USUAL_FUNCTIONS
            if is_usual and name not in names_in(group):
                return True
            return bool(context.choose("calls", not is_factor and name not in names_in(group)))
        is_alone = name not in self._bare
        if is_alone and _is_usual_function_of(name, names_in(group)):
            return context.options["calls"] is not False
        is_shifted = _is_shifted_point(inner) and not _FACTOR.match(name) and following is group
        is_idle = inner.data in _ONE_TERM and following is group
        is_likely = (is_idle and (is_defined or name == "f")) or self._is_usual(name, group)
        return (is_shifted or (is_alone and is_likely)) and bool(context.choose("calls", True))

    def _is_usual(self, name: str, group: Node) -> bool:
        """As δ(t - a), Φ(z/2), H(jω) and u(t - 1) are calls, and U_n(x/2) beside S_n(x) = …"""
        inner, inside = unbraced(group.children[1]), names_in(group)
        if name == "delta":
            return not inside.isdisjoint(_OF_PULSES)
        if _SELDOM_FACTOR.fullmatch(name) or (_FAMILY.match(name) and self._defined_of & inside):
            return True
        if _is_frequency(inner):
            return name[0].isupper() and name[0] not in "CLR"
        if name in _USUAL_OF_POINTS and _MOVED_POINT.fullmatch(self._context.spelling(inner)):
            return True
        variable = first_token(inner)
        is_signal = inner.data == "sum" and name in {*_SIGNALS.get(variable, "")}
        return is_signal and (variable in self._arguments or group.children[0] == "[")

    def special(self, head: Node, following: Node) -> str | None:
        """The standard function or operator that this name is, such as Γ, J_0, Re or E."""
        context, name, group = self._context, str(first_token(head)), base_of(following)
        spelling = context.spelling(base_of(head))
        if context.is_variable(name) or name in self._bare:
            return None
        if operator := self._operator(head, group):
            return operator
        if context.is_function(name) or len(group.children) > 3:
            return None
        inner = unbraced(group.children[1])
        is_counted = names_in(inner) <= {*"snk"} and "." not in context.spelling(inner)
        if name == "zeta" and is_counted and following is group:
            is_riemann = first_token(inner) != "0" and context.choose("special", True)
            return "zeta" if is_riemann else None
        is_sum = inner.data in ("sum", "signed")
        is_real = names_in(group).isdisjoint("ijIzw") and "mathrm" not in context.spelling(group)
        if name == "Re" and is_sum and is_real and not context.choose("special", False):
            return None  # the Reynolds number
        if name in _NAMED_FUNCTIONS and (name != "gamma" or spelling == name):
            is_special = (
                "amma" not in name or spelling == "gamma" or context.choose("special", True)
            )
            if is_special and name == "Gamma":
                context.note("Γ is read as the gamma function.", head)
            return _NAMED_FUNCTIONS[name] if is_special else None
        is_upright = spelling.startswith((r"\mathrm", r"\operatorname"))
        # In a document, I_2 and J_1 are far more often a current and a moment of inertia.
        may_be_bessel = is_upright or context.knows("bessel") or not context.is_lenient
        if may_be_bessel and (bessel := _BESSEL.fullmatch(name)):
            is_usual = bessel[1] in "JY" and not is_sum and names_in(group) != {"t"}
            if context.choose("special", is_usual or is_upright):
                context.note(f"{name} is read as a Bessel function.", head)
                return f"bessel{bessel[1].lower()}"
        return None

    def _operator(self, head: Node, group: Node) -> str | None:
        context, name, opening = self._context, name_of(first_token(head)), group.children[0]
        inside, count = names_in(group), len(items_of(group))
        is_inverse = (
            head.data == "power" and context.spelling(head.children[2]).strip("{ }") == "-1"
        )
        is_of_time = "t" in inside and not is_name(group, "t")
        if name.text in ("Lcal", "Fcal", "L") and count == 1:
            is_curly = "{" in opening and (is_inverse or inside <= {"t"} or "t" in inside)
            if is_curly or (name.marks and ("{" in opening or is_inverse or is_of_time)):
                return "inverse_" * is_inverse + ("laplace" if name.letter == "L" else "fourier")
        is_upright = context.spelling(base_of(head)).startswith("\\")
        is_random = context.knows("random") or any(name_of(n).letter in "XYZ" for n in inside)
        is_average = name.text == "E" and (
            is_upright or is_random or (opening == "[" and len(inside) == 1)
        )
        if (is_average or name.text == "Ebb") and count == 1:
            return "expectation"
        if (name.text, count) in _MOMENTS:
            return _MOMENTS[name.text, count]
        is_foreign = (
            "bb" in name.marks
            or name.text in ("Ncal", "Gamma'")
            or ("cal" in name.marks and (opening != "(" or is_inverse))
        )
        is_foreign |= name.letter == "E" and bool(name.subscript) and is_upright
        return "unknown" if is_foreign and context.options.opaque and name.text != "Ocal" else None

    def is_call(self, head: Node, following: Node) -> bool:
        context, name, group = self._context, str(first_token(head)), base_of(following)
        if self._shows_function(head, following):
            self._refuse_unclear_call(head, group)
            return True
        if name in context.options.variables or "{" in group.children[0]:
            return False
        calls, elsewhere = (
            [fact[2] for fact in context.facts if fact[:2] == (kind, name)]
            for kind in ("called", "depends")
        )
        inside = names_in(group) | ({"t"} if "tau" in names_in(group) else set())
        if name not in self._bare and not any(n.data == "fraction" for n in walk(group)):
            is_idle = unbraced(group.children[1]).data != "sum" and name[0] in "fFGHSXY"
            calls += [known for known in elsewhere if is_idle or inside.issuperset(known)]
        variables = {*context.options.functions.get(name, ()), *(v for call in calls for v in call)}
        if name[0] not in "fghFGH":  # beside ρ(z), ρ(a + b) is still a product
            variables.update(*elsewhere)
        is_known = bool(calls) or context.is_function(name)
        if head.data == "power":
            if (is_known or name == "f") and head.children[2].data != "number" and _is_lone(group):
                raise Refusal(
                    "Is this an inverse function, a derivative or a power?", head.children[1]
                )
            return is_known and is_whole_number(head.children[2]) and _is_lone(group)
        if is_known:
            is_sum = unbraced(group.children[1]).data == "sum"
            is_usual = not (is_sum and variables) or not variables.isdisjoint(inside)
            is_usual &= not is_sum or not any(_is_of_calculus(node) for node in walk(group))
            if is_usual and (context.is_function(name) or name in _USUAL_FUNCTIONS):
                return True
            return bool(context.choose("calls", is_usual)) if is_sum or calls else True
        spelling = context.spelling(head)
        is_sign = spelling in ("Delta", "\\Delta", "Δ", "gamma", "o") and not context.is_declared(
            name
        )
        if _is_word(name, spelling, context) or is_sign:
            raise self._unknown(head)
        if name in self._bare or _is_lone(group) or first_token(group) == "[":
            return False
        return bool(context.choose("calls", False))

    def _unknown(self, head: Node) -> NotUnderstood:
        word = self._context.spelling(head)
        return NotUnderstood(f"Unknown function '{word}'. For a product, write {word}*(…).", head)

    def _refuse_unclear_call(self, head: Node, group: Node) -> None:
        if first_token(head) in ("o", "Delta"):
            raise self._unknown(head)
        for item in items_of(group):
            comma = re.search("[0-9],[0-9]", self._context.text[start(item) : end(item)])
            if comma and self._context.options["decimal_mark"] != ",":
                choices = (("decimal_mark", mark) for mark in ".,")
                raise Refusal(UNCLEAR_COMMA, start(item) + comma.start() + 1, *choices)


def _is_word(name: str, spelling: str, context: Context) -> bool:
    """A word before a bracket may be a function that is not known here, or a mistyped one."""
    stem = re.split("[_']", name.lstrip("Δ"))[0]
    changed = stem.removeprefix("delta") or stem
    is_letter = len(changed) == 1 or changed in LETTER_COMMANDS or name_of(name).marks
    is_word = spelling.startswith((stem, r"\operatorname")) or (name.isalpha() and len(name) > 2)
    return not is_letter and is_word and not context.is_declared(name)
