"""The signs of plain text and the commands of LaTeX, each with the token that it becomes."""


def _tokens(table: dict[str, dict[str, str]]) -> dict[str, tuple[str, str]]:
    return {
        spelling: (kind, value)
        for kind, values in table.items()
        for value, spellings in values.items()
        for spelling in spellings.split()
    }


TYPED = _tokens(
    {
        "SIGN": {"+": "+", "-": "- − – ‐ ‑", "±": "± +- +/-", "∓": "∓ -+ -/+"},
        "TIMES": {"*": "* ∗", "·": "· ⋅ ∙ •", "×": "× ⨯", "⊗": "⊗", "@": "@"},
        "DIVIDE": {"/": "/ ÷ ∕ ⁄"},
        "CARET": {"^": "^ **"},
        "RELATION": {
            "=": "= ==",
            "<": "<",
            ">": ">",
            "<=": "<= ≤ ⩽",
            ">=": ">= ≥ ⩾",
            "!=": "!= ≠",
            "≈": "≈ ~= ≃ ≅ ≐",
            "≡": "≡ := =: ≔ ≜",
            "→": "→ ->",
        },
        "COMMA": {",": ",", ";": ";"},
        "WORD": {"implies": "=> <=> ⇒ ⟹ ⇔ ⟺ ∴", "and": "& ∧", "or": "∨"},
        "DEGREE": {"°": "°"},
        "PERCENT": {"%": "%"},
        "POSTFIX": {"!": "!", "T": "ᵀ"},
        "CONSTANT": {"e": "ℯ ⅇ", "i": "ⅈ ⅉ", "oo": "∞", "…": "… ⋯ ... ···"},
        "FUNCTION": {"sqrt": "√", "cbrt": "∛", "re": "ℜ", "im": "ℑ"},
        "DIFFERENTIAL": {"∂": "∂", "d": "ⅆ"},
        "NABLA": {"∇": "∇"},
        "OPERATOR": {"∫": "∫", "∬": "∬", "∭": "∭", "∮": "∮ ∯", "∑": "∑", "∏": "∏"},
    }
)
TYPED[". . ."] = TYPED["…"]

COMMANDS = _tokens(
    {
        "SIGN": {"±": "pm", "∓": "mp"},
        "TIMES": {"*": "ast", "·": "cdot vdot bullet", "×": "times cross", "⊗": "otimes"},
        "DIVIDE": {"/": "div slash"},
        "OVER": {"/": "over", "binom": "choose"},
        "RELATION": {
            "<": "lt",
            ">": "gt",
            "<=": "le leq leqslant leqq",
            ">=": "ge geq geqslant geqq",
            "!=": "ne neq",
            "≈": "approx simeq cong approxeq doteq thickapprox",
            "≡": "equiv coloneqq coloneq eqqcolon triangleq",
            "→": "to rightarrow longrightarrow",
        },
        "WORD": {
            "implies": "Rightarrow Longrightarrow implies therefore iff Leftrightarrow "
            "Longleftrightarrow leadsto leftrightarrow longleftrightarrow",
            "and": "land",
            "for": "forall",
            "or": "lor",
        },
        "DEGREE": {"°": "degree textdegree"},
        "PERCENT": {"%": "%"},
        "CONSTANT": {
            "oo": "infty",
            "…": "ldots cdots dots dotsb dotsc dotsm vdots ddots",
            "i": "imath jmath",
        },
        "FUNCTION": {"re": "Re real", "im": "Im imaginary", "div": "divergence"},
        "DIFFERENTIAL": {"∂": "partial"},
        "NABLA": {"∇": "nabla"},
        "OPERATOR": {
            "∫": "int",
            "∬": "iint",
            "∭": "iiint",
            "∮": "oint oiint",
            "∑": "sum",
            "∏": "prod",
            "lim": "lim",
        },
    }
)
BRACKET_COMMANDS = {
    "{": "\\{",
    "}": "\\}",
    "lbrace": "\\{",
    "rbrace": "\\}",
    "lbrack": "[",
    "rbrack": "]",
    "lvert": "\\lvert",
    "rvert": "\\rvert",
    "vert": "|",
    "lVert": "\\lVert",
    "rVert": "\\rVert",
    "Vert": "‖",
    "|": "‖",
    "langle": "⟨",
    "rangle": "⟩",
    "lfloor": "⌊",
    "rfloor": "⌋",
    "lceil": "⌈",
    "rceil": "⌉",
}

CLOSERS = {
    "(": ")",
    "[": "]",
    "{": "}",
    "\\{": "\\}",
    "⟨": "⟩",
    "⌊": "⌋",
    "⌈": "⌉",
    "|": "|",
    "‖": "‖",
    "\\lvert": "\\rvert",
    "\\lVert": "\\rVert",
}
BARS = {
    "|": "abs",
    "\\lvert": "abs",
    "\\rvert": "abs",
    "⟨": "mean",
    "⟩": "mean",
    "‖": "norm",
    "\\lVert": "norm",
    "\\rVert": "norm",
    "⌊": "floor",
    "⌋": "floor",
    "⌈": "ceil",
    "⌉": "ceil",
}
"""The brackets that stand for a function."""

OPENING = {"OPEN", "OPEN_BAR", "TABLE", "BODY", "EVALUATION"}
CLOSING = {"CLOSE", "CLOSE_BAR", "AT_BAR"}
OPERAND_ENDS = {
    *("NUMBER", "NAME", "CONSTANT", "CLOSE", "CLOSE_BAR", "DEGREE", "PERCENT"),
    *("UNIT", "POSTFIX", "LABEL", "OPAQUE"),
}
TAKE_LISTS = {
    *("diff", "pdiff", "material_diff", "integrate", "sum", "product", "limit", "subs"),
    *("Piecewise", "Rational", "Matrix", "diag", "dot", "cross", "outer"),
    *("binomial", "atan2", "besselj", "bessely", "besseli", "besselk"),
}
"""Functions in which every comma separates arguments, as it does in SymPy."""


def depth_change(kind: str) -> int:
    return (kind in OPENING) - (kind in ("CLOSE", "CLOSE_BAR"))
