"""Tokens that stand for a change of something: δx, and the derivative dy/dx on one line."""

from lark import Token

from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.scopes import after_atom, before_bracket, in_braces
from chainsym.reading.formulas.syntax import end, start, token_at


def with_variations(tokens: list[Token], context: Context) -> list[Token]:
    """δx is one quantity where its use shows it, and δ is a factor in k δ or exp(-δt)."""
    places = [
        index for index, token in enumerate(tokens) if token == "delta" and token.type == "NAME"
    ]
    paired = [
        index
        for index in places
        if [token.type for token in tokens[index + 1 : index + 2]] == ["NAME"]
        and tokens[index + 1] not in ("e", "pi", "delta", "d")
    ]
    if not paired or context.is_variable("delta"):
        return tokens
    if paired == places and _shows_variation(tokens, paired):
        context.learn("variations")
    is_shown = paired == places and context.knows("variations")
    if not context.choose("variations", is_shown):
        context.note(
            "δ is read as a factor, not as a variation of what follows.", tokens[paired[0]]
        )
        return tokens
    tokens = list(tokens)
    for index in reversed(paired):
        delta, name = tokens[index : index + 2]
        tokens[index : index + 2] = [token_at("NAME", f"delta{name}", start(delta), end(name))]
        context.note(f"δ{name} is read as one quantity, a variation of {name}.", delta)
    return tokens


def _shows_variation(tokens: list[Token], paired: list[int]) -> bool:
    def kind(index: int) -> str:
        return tokens[index].type if 0 <= index < len(tokens) else "RELATION"

    changed = {str(tokens[index + 1]) for index in paired}
    if any("CARET" in map(kind, range(index - 3, index)) and "e" in tokens for index in paired):
        return False
    for index in paired:
        near = [*tokens[max(0, index - 3) : index], *tokens[index + 2 : index + 5]]
        is_beside_itself = tokens[index + 1].rstrip("'") in near and kind(index - 1) not in (
            "NAME",
            "NUMBER",
        )
        is_side = not index and tokens[2:] and kind(2) == "RELATION"
        is_inexact = tokens[index + 1] in ("Q", "W", "q", "w") and "d" in tokens  # δQ beside dU
        is_operand = kind(index - 1) in ("DIFFERENTIAL", "NABLA") or tokens[index - 1] == "d"
        is_called = [*map(kind, range(index + 2, index + 5))] == ["OPEN", "NAME", "COMMA"]
        if is_beside_itself or is_side or is_inexact or is_operand or is_called:
            return True
    is_weighted = any(kind(index - 1) == "NUMBER" for index in paired)  # as in 2δω
    return len(changed) > 1 and not is_weighted


def with_stacked_derivatives(tokens: list[Token], context: Context) -> list[Token]:
    """dy/dx becomes \\frac{dy}{dx}, so that one rule reads both."""
    is_factor = context.is_variable("d") or context.options["differentials"] is False

    def is_sign(index: int, sign: str = "") -> bool:
        if not 0 <= index < len(tokens) or sign not in ("", tokens[index]):
            return False
        if tokens[index].type == "NAME":
            return tokens[index] in ("d", "D") and context.is_latex and not is_factor
        return tokens[index].type == "DIFFERENTIAL"

    def is_kind(index: int, kind: str) -> bool:
        return 0 <= index < len(tokens) and tokens[index].type == kind

    tokens = list(tokens)
    for slash in reversed(range(len(tokens))):
        if not (is_kind(slash, "DIVIDE") and is_sign(slash + 1) and is_kind(slash + 2, "NAME")):
            continue
        sign, stop = tokens[slash + 1], slash + 1
        if sign == "D" and tokens[slash + 2] != "t":
            continue
        while (
            is_sign(stop, sign) and is_kind(stop + 1, "NAME") and (sign == "∂" or stop == slash + 1)
        ):
            stop = after_atom(tokens, stop + 3) if is_kind(stop + 2, "CARET") else stop + 2
        first = slash - 1
        if is_kind(first, "CLOSE") and tokens[first] == ")":
            first = before_bracket(tokens, first) - 1
            first -= is_kind(first, "NAME") and not is_sign(first, sign)
        elif is_kind(first, "NAME") and not is_sign(first, sign):
            first -= 1
        if is_kind(first, "CLOSE") or is_kind(first, "NUMBER"):  # the order
            first = (before_bracket(tokens, first) if is_kind(first, "CLOSE") else first) - 2
            first = first if is_kind(first + 1, "CARET") else -1
        if (
            is_sign(first, sign)
            and not is_kind(first - 1, "DIVIDE")
            and not is_kind(first - 1, "CARET")
        ):
            tokens[first:stop] = [
                token_at("FRACTION", "/", start(tokens[first])),
                *in_braces(tokens[first:slash]),
                *in_braces(tokens[slash + 1 : stop]),
            ]
    return tokens
