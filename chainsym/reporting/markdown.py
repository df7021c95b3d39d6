"""Pieces of Markdown in which users' text stays text."""

import re
from collections.abc import Iterable, Sequence

_SPECIAL = re.compile(r"[\\`*\[\]<>|#~&$]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|(?<=^\d)[.)](?= )")


def escaped(text: str) -> str:
    """One line of literal text. Entities, unlike backslashes, mean the same to every renderer."""
    return _SPECIAL.sub(lambda special: f"&#{ord(special[0])};", " ".join(text.split()))


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Cells are Markdown already."""
    lines = (header, [":--"] * len(header), *rows)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def inline_math(latex: str) -> str:
    # A bar would end a table's cell.
    return "$" + latex.replace(r"\|", r"\Vert ").replace("|", r"\vert ") + "$"


def display_math(latex: str) -> str:
    return f"$$\n{latex}\n$$"


def anchor(claim_id: str) -> str:
    """The name under which a link finds a claim in its notebook."""
    return "claim-" + re.sub(r"\W", "-", claim_id)
