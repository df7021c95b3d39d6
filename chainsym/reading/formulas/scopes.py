"""How far an integral, a sum, a limit or an evaluation bar reaches. Brackets are put around it."""

import re
from collections.abc import Iterator

from lark import Token

from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.signs import OPENING, OPERAND_ENDS, depth_change
from chainsym.reading.formulas.syntax import Refusal, end, start, token_at

_CLOSING = ("CLOSE", "CLOSE_BAR")
_ENDS_A_SUM = {"RELATION", "COMMA", "WORD", "CELL", "BREAK", "OVER", "AT", "MEASURE", *_CLOSING}
_PHASE = re.compile(r"(?:\( )?(omega\w* (?:t|tau))(?: \))?")  # the measure d(ωt)
_INTEGRALS = {"∫": 1, "∬": 2, "∭": 3, "∮": 1}


def after_atom(tokens: list[Token], index: int) -> int:
    """The index after the token, bracket, fraction or root that starts here."""
    awaited, depth = 1, 0
    while awaited and index < len(tokens):
        kind = tokens[index].type
        index += 1
        depth += depth_change(kind)
        if depth < 0:
            return index - 1
        if not depth:
            awaited += {"FRACTION": 1, "INDEXED_ROOT": 1, "ROOT": 0}.get(kind, -1)
    return index


def before_bracket(tokens: list[Token], index: int) -> int:
    """The index of the bracket that is closed here."""
    depth = 0
    while depth := depth - depth_change(tokens[index].type):
        index -= 1
    return index


def before_atom(tokens: list[Token], index: int) -> int:
    """The index of the token or bracket that ends before this one."""
    return before_bracket(tokens, index - 1) if tokens[index - 1].type in _CLOSING else index - 1


def in_braces(tokens: list[Token]) -> list[Token]:
    return [
        token_at("OPEN", "{", start(tokens[0])),
        *tokens,
        token_at("CLOSE", "}", end(tokens[-1])),
    ]


def _outermost(tokens: list[Token], index: int) -> Iterator[int]:
    """The indices from here to the end of the sum, but for those inside brackets."""
    while index < len(tokens) and tokens[index].type not in _ENDS_A_SUM:
        yield index
        index = after_atom(tokens, index) if tokens[index].type in OPENING else index + 1
    yield index


def _kind(tokens: list[Token], index: int) -> str:
    return tokens[index].type if 0 <= index < len(tokens) else ""


def _after_term(tokens: list[Token], first: int) -> int:
    """A term ends at a sign, and before another ∑ or ∫ that it is multiplied or divided by."""
    index = first
    for index in _outermost(tokens, first):
        kind, before = _kind(tokens, index), _kind(tokens, index - 1)
        if index > first and kind == "SIGN" and before in OPERAND_ENDS | {"OWN_UNIT"}:
            break
        if kind in ("TIMES", "DIVIDE") and _kind(tokens, index + 1) == "OPERATOR":
            break
    return index


def with_scopes(tokens: list[Token], context: Context) -> list[Token]:
    tokens = _with_evaluations(list(tokens))
    for index in reversed(range(len(tokens))) if "∫" in tokens else ():
        phase = tokens[index + 1 : index + (5 if _kind(tokens, index + 1) == "OPEN" else 3)]
        if tokens[index] == "d" and (found := _PHASE.fullmatch(" ".join(phase))):
            name = token_at("NAME", found[1], start(phase[0]), end(phase[-1]))
            tokens[index + 1 : index + 1 + len(phase)] = [name]
    sigmas = [at for at, token in enumerate(tokens) if (token.type, token) == ("NAME", "Sigma")]
    if not all(_may_be_sum(tokens, index) for index in sigmas):
        context.learn("quantity", "Sigma")
    elif not context.is_variable("Sigma"):
        for index in sigmas:
            tokens[index] = tokens[index].update(type="OPERATOR", value="∑")
    for index in reversed(range(len(tokens))):
        if tokens[index].type == "OPERATOR":
            _enclose(tokens, index, context)
    return tokens


def _may_be_sum(tokens: list[Token], index: int) -> bool:
    """As the Σ of ΣF may, but not that of Σ^{-1}, of x^T Σ x or of U Σ V^T."""
    before, after = "".join(tokens[:index]), "".join(tokens[index + 2 :])
    is_after_transpose = before.endswith(("^T", "^{T}")) or _kind(tokens, index - 1) == "POSTFIX"
    is_inner = before[-1:].isupper() and after.startswith(("^T", "^{T}", "T"))
    has_operand = _kind(tokens, index + 1) in ("NAME", "OPEN", "FRACTION")
    return has_operand and not (is_after_transpose or is_inner)


def _with_evaluations(tokens: list[Token]) -> list[Token]:
    """[F]_a^b and F|_a^b become EVALUATION F AT a ^ b CLOSE."""
    index = 0
    while index < len(tokens):
        if tokens[index].type == "AT_BAR":
            first = _start_of_term(tokens, index)
            tokens[index] = tokens[index].update(type="CLOSE")
            tokens.insert(first, token_at("OPEN", "|", start(tokens[first])))
        elif tokens[index].type == "BASE" and _kind(tokens, index - 1) == "CLOSE":
            first = before_bracket(tokens, index - 1)
            before, is_lone = _kind(tokens, first - 1), index - first == 3
            is_argument = before == "FUNCTION" or (before == "NAME" and is_lone)
            if tokens[first] not in ("(", "[", "|", "\\{") or (
                is_argument and tokens[first] == "("
            ):
                raise Refusal("Put what is evaluated in square brackets.", tokens[index])
            stop = after_atom(tokens, index + 1)
            stop = after_atom(tokens, stop + 1) if _kind(tokens, stop) == "CARET" else stop
            tokens[first] = tokens[first].update(type="EVALUATION")
            tokens.insert(stop, token_at("CLOSE", "", end(tokens[stop - 1])))
            tokens[index - 1 : index + 1] = [tokens[index].update(type="AT")]
        index += 1
    return tokens


def _start_of_term(tokens: list[Token], index: int) -> int:
    """What a bar reaches back to. One with a label, such as |_i, takes a derivative alone."""
    is_label = _kind(tokens, index + 1) == "LABEL"
    while _kind(tokens, index - 1) not in {"", "SIGN", *OPENING, *_ENDS_A_SUM} - {*_CLOSING}:
        index = before_atom(tokens, index)
        if is_label and tokens[index].type == "FRACTION" and {"∂", "d"} & {*tokens[index:][:3]}:
            break
    return index


def _enclose(tokens: list[Token], index: int, context: Context) -> None:
    operator = tokens[index]
    first = index + 1 + (_kind(tokens, index + 1) == "LABEL")
    for script in ("BASE", "CARET"):
        first = after_atom(tokens, first + 1) if _kind(tokens, first) == script else first
    if _kind(tokens, first) in {"", *_ENDS_A_SUM}:
        raise Refusal(f"Nothing follows this {operator}.", operator)
    if operator in _INTEGRALS:
        is_over_region = operator in "∮" or tokens[index + 1].type == "LABEL"
        stop, body = _integrand(tokens, first, operator, is_over_region, context)
    else:
        stop = _after_term(tokens, first)
        while context.options["sums"] and _kind(tokens, stop) == "SIGN":
            index_of_sum = next(token for token in tokens[index:] if token.type == "NAME")
            term = tokens[stop : _after_term(tokens, stop + 1)]
            named = {part for t in term if t.type == "NAME" for part in (t, name_of(t).subscript)}
            if index_of_sum not in named or "∑" in term:
                break
            stop += len(term)
        if operator == "lim" or tokens[index + 1].type != "BASE":  # Σx Σy is a product of sums
            later = (i for i in _outermost(tokens, first) if first < i < stop)
            stop = next(
                (i for i in later if tokens[i].type == "OPERATOR" and tokens[i] == operator), stop
            )
        if _awaits_differential(tokens, index):
            marks = (i for i in _outermost(tokens, first) if first < i < stop)
            stop = next((i for i in marks if _is_measure(tokens, i)), stop)
        body = tokens[first:stop]
    opening = token_at("BODY", "", start(tokens[first]))
    tokens[first:stop] = [opening, *body, token_at("CLOSE", "", end(tokens[stop - 1]))]


def _awaits_differential(tokens: list[Token], index: int) -> bool:
    """Whether an integral is open here, so that the dt of ∫ Σ f dt is not part of the sum."""
    begun = sum(token.type == "OPERATOR" and token in _INTEGRALS for token in tokens[:index])
    return begun > sum(_is_measure(tokens, earlier) for earlier in range(index))


def _is_measure(tokens: list[Token], index: int) -> bool:
    return _is_differential(tokens, index) and not _is_derivative(tokens, index)


def _is_differential(tokens: list[Token], index: int) -> bool:
    is_d = _kind(tokens, index) in ("NAME", "DIFFERENTIAL") and tokens[index] == "d"
    return is_d and _kind(tokens, index + 1) == "NAME" and _kind(tokens, index - 1) != "CARET"


def _differentials(tokens: list[Token], first: int) -> tuple[list[int], int | None]:
    """Where the differentials of an integrand are, and the fraction on which they stand."""
    found: list[int] = []
    for index in _outermost(tokens, first):
        if _is_measure(tokens, index):
            found.append(index)
        elif found and _kind(tokens, index) == "SIGN":
            break
    if found:
        return found, None
    for index in _outermost(tokens, first):
        if _kind(tokens, index) == "FRACTION" and _kind(tokens, index + 1) == "OPEN":
            above = list(_outermost(tokens, index + 2))
            is_derivative = _is_differential(tokens, after_atom(tokens, index + 1) + 1)
            found = [i for i in above if _is_differential(tokens, i)]
            if found and not is_derivative and all(_kind(tokens, i) != "SIGN" for i in above[1:]):
                return found, index
    return [], None


def _is_derivative(tokens: list[Token], index: int) -> bool:
    is_above = _kind(tokens, index + 2) == "DIVIDE" and _is_differential(tokens, index + 3)
    return is_above or _kind(tokens, index - 1) == "DIVIDE"


def _integrand(
    tokens: list[Token], first: int, operator: Token, is_over_region: bool, context: Context
) -> tuple[int, list[Token]]:
    """Where the integral ends, and its tokens with the differential moved to the end."""
    if tokens[first] == "{" and not _differentials(tokens, first)[0]:  # braces around all of it
        del tokens[after_atom(tokens, first) - 1], tokens[first]
    found, fraction = _differentials(tokens, first)
    if not found:
        raise Refusal("This integral has no differential such as dx.", operator)
    upright = [index for index in found if tokens[index].type == "DIFFERENTIAL"]
    found = upright or found
    count = 1
    while found[count : count + 1] == [found[0] + 2 * count]:
        count += 1
    is_vector = name_of(tokens[found[0] + 1]).is_vector
    is_whole = is_over_region or is_vector or operator != "∫"
    mark = found[0]
    stop = mark + 2 * (count if is_whole else 1)
    is_followed = _kind(tokens, stop) in ("DIVIDE", "TIMES" * is_vector)
    if fraction is not None or (mark == first and count == len(found)) or is_followed:
        is_alone = fraction is None and _is_differential(tokens, stop)
        stop = stop if is_alone else _after_term(tokens, mark if fraction is None else fraction)
    outer = sum(token.type == "OPERATOR" for token in tokens[:first]) - 1
    if not is_whole and len(found) > outer + 1:
        raise Refusal("Which d is the differential? Write \\mathrm{d} for it.", tokens[found[1]])
    if _kind(tokens, mark + 2) == "CARET":
        raise Refusal("Cannot read a power of a differential in an integral.", tokens[mark + 2])
    context.learn("differentials")
    body = tokens[first:stop]
    mark -= first
    if is_whole:
        for index in range(mark, mark + 2 * count, 2):
            body[index] = body[index].update(type="DIFFERENTIAL")
        return stop, body
    measure = [body[mark].update(type="MEASURE"), body[mark + 1]]
    is_last_factor = _kind(body, mark - 1) in OPERAND_ENDS | {"OWN_UNIT"}
    if _kind(body, mark - 1) == "TIMES":
        body[mark - 1 : mark + 2] = []
    elif is_last_factor or _kind(body, mark + 2) not in {"", "DIVIDE", "TIMES", *_CLOSING}:
        body[mark : mark + 2] = []
    else:
        body[mark : mark + 2] = [token_at("NUMBER", "1", start(body[mark]))]
    return stop, body + measure
