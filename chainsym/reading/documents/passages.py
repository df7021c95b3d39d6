"""Collecting the passages of a document in reading order."""

import re
from dataclasses import replace

from chainsym.reading.documents.displays import NUMBER, Chain, cleaned, runs_on
from chainsym.reading.documents.model import Math, Prose, Scope
from chainsym.reading.documents.outline import Outline
from chainsym.reading.documents.prose import part_of_a_unit
from chainsym.reading.documents.traced import Traced

_CITED = re.compile(rf"\\(?:eq)?ref\{{([^{{}}]+)\}}|\\(?:overset|stackrel)\{{\(({NUMBER})\)")
"""Within a formula, as above the sign of a step."""
_MOST_PIECES = 500
_GAP = re.compile(r"\s{2,}|[^\S ]")


class Passages:
    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.is_muted = False
        """In a preamble, nothing is typeset."""
        self._done: list[Prose | Math] = []
        self._words: list[Traced] = []
        self._references: list[str] = []
        self._scope: tuple[Scope, ...] = ()

    def finished(self) -> list[Prose | Math]:
        """The passages so far. What is written next begins a new one."""
        if not self._words:
            return self._done
        text = Traced(piece for words in self._words for piece in words.pieces)
        gaps = _GAP.finditer(text.text)
        text = text.edited((*gap.span(), "\n\n" if gap[0].count("\n") > 1 else " ") for gap in gaps)
        if text.text.strip(" "):
            self._done.append(Prose(text, self._scope, tuple(self._references)))
        self._words, self._references = [], []
        return self._done

    def write(self, words: Traced, references: tuple[str, ...] = ()) -> None:
        if words and not self.is_muted:
            if self._scope != self.outline.scope:
                self.finished()
                self._scope = self.outline.scope
            self._words.append(words)
            self._references += references

    def is_at_paragraph_start(self) -> bool:
        before = "".join(words.text for words in self._words[-8:])
        if self._scope != self.outline.scope or "\n" in before[len(before.rstrip()) :]:
            return True
        last = self._done[-1] if self._done else None
        return not before.strip() and (not isinstance(last, Math) or last.is_display)

    def is_at_line_start(self) -> bool:
        """Or at that of a cell."""
        before = "".join(words.text for words in self._words[-8:])
        is_first = not before.strip() and bool(self._done) and self._done[-1].scope != self._scope
        return is_first or self.is_at_paragraph_start() or before.rstrip().endswith("|")

    def add_inline(self, formula: Traced) -> None:
        formula = cleaned(formula)
        if (text := part_of_a_unit(formula.text)) is not None:
            self.write(formula.replaced_by(text))
        elif formula and not self.is_muted:
            self.finished().append(Math(formula, self.outline.scope))

    def add_chain(self, chain: Chain, is_first: bool) -> None:
        if self.is_muted:
            return
        done = self.finished()
        math = Math(chain.whole(), self.outline.scope, True, not is_first, tuple(chain.tags))
        gap = int(bool(done) and not done[-1].text.strip())
        above = done[-1 - gap] if len(done) > gap else None
        if (
            is_first
            and isinstance(above, Math)
            and above.is_display
            and above.scope == math.scope
            and len(above.tags) + len(above.traced.pieces) < _MOST_PIECES
            and runs_on(above.text, math.traced)
        ):  # one chain, set as a display for each row
            joined = Chain([above.traced])
            joined.extend(math.traced)
            shift = len(joined.text) - len(math.text)
            tags = (*above.tags, *(tag._replace(end=tag.end + shift) for tag in math.tags))
            done[-1 - gap :] = [replace(above, traced=joined.whole(), tags=tags)]
        else:
            if cited := tuple(a or b for a, b in _CITED.findall(math.text)):
                done.append(Prose(math.traced[:1].replaced_by(" "), math.scope, cited))
            done.append(math)
