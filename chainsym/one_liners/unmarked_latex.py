"""Text such as F = ma has no mark of LaTeX, but the formulas beside it may show that it is."""

import re
from collections.abc import Sequence
from contextlib import suppress

from chainsym.errors import InputError
from chainsym.reading.formulas import read_formula, read_statements
from chainsym.reading.formulas.reader import looks_like_latex

_RUN_OF_LETTERS = re.compile(r"[^\W\d_](?:_?\d)?[^\W\d_]")


def unmarked_latex(texts: Sequence[str]) -> set[str]:
    """Those whose runs of letters are no names of the LaTeX beside them, but hold such names."""
    marked = [text for text in texts if looks_like_latex(text)]
    doubtful = [t for t in texts if t not in marked and "*" not in t and _RUN_OF_LETTERS.search(t)]
    if not (marked and doubtful):
        return set()
    known = set().union(*(_names(text, latex=True) for text in marked))
    found = set()
    for text in doubtful:
        plain, letters = _names(text, latex=False), _names(text, latex=True)
        runs = plain - letters
        are_words = runs & known or any(_names(rf"\{run}", latex=True) == {run} for run in runs)
        if (runs or not plain) and not are_words and letters & known:
            found.add(text)
    return found


def _names(text: str, *, latex: bool) -> set[str]:
    """Empty if it cannot be read in that way."""
    with suppress(InputError):
        return {symbol.name for symbol in read_formula(text, latex=latex).spellings}
    with suppress(InputError):
        links = [link for chain in read_statements(text, latex=latex) for link in chain]
        return {
            s.name for link in links for side in (link.left, link.right) for s in side.spellings
        }
    return set()
