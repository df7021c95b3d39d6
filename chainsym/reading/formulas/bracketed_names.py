"""Brackets around one name that are part of it: the allowable stress [σ], the matrix [K]."""

import re

from lark import Token

from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.names import compose
from chainsym.reading.formulas.syntax import Refusal, end, start, token_at

_OPERATORS = {"E", "Ebb", "Vbb", "Var", "var", "Lcal", "Fcal"}
_STRESS = re.compile(r"(sigma|tau)(?:_\(?(.*?)\)?)?")


def with_bracketed_names(tokens: list[Token], context: Context) -> list[Token]:
    def lone_names(opening: str) -> list[int]:
        return [
            index
            for index in range(1, len(tokens) - 1)
            if tokens[index - 1] == opening
            and tokens[index].type == "NAME"
            and not (index > 1 and tokens[index - 2] in _OPERATORS)
            and tokens[index + 1].type == "CLOSE"
            and [token.type for token in tokens[index + 2 : index + 3]] != ["BASE"]
        ]

    squared, curled = lone_names("["), lone_names("\\{")
    capitals = [index for index in squared if tokens[index][0].isupper()]
    is_divided = any(token.type in ("DIVIDE", "FRACTION") for token in tokens)  # concentrations
    is_algebra = capitals and (curled or (capitals[1:] and not is_divided))
    matrices = capitals + curled if is_algebra and context.declared is None else []
    tokens = list(tokens)
    for index in sorted({*squared, *matrices}, reverse=True):
        name, stop = str(tokens[index]), index + 2
        if index in matrices:
            context.learn("matrix", name)
        elif stress := _STRESS.fullmatch(name):
            if context.declared is not None:
                raise Refusal(
                    "In square brackets, is this an allowable stress? Rename it.", tokens[index - 1]
                )
            label = [token for token in tokens[stop : stop + 1] if token.type == "LABEL"]
            subscript = ",".join(filter(None, [stress[2], *label, "allow"]))
            name, stop = compose(stress[1], subscript), stop + len(label)
            context.note(
                f"{name} stands for the allowable stress in square brackets.", tokens[index]
            )
        else:
            continue
        tokens[index - 1 : stop] = [
            token_at("NAME", name, start(tokens[index - 1]), end(tokens[stop - 1]))
        ]
    return tokens
