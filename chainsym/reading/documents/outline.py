"""Where the reader stands: the open sections and environments, and the equation counter."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import count

from chainsym.reading.documents.cursor import Cursor
from chainsym.reading.documents.model import Scope
from chainsym.reading.documents.vocabulary import LEVELS, role_of

_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_RUN_IN = len(LEVELS)
"""The rank of a run-in heading. A solution ranks one lower, so that it stays in its problem."""


@dataclass(frozen=True)
class _Open:
    scope: Scope | None
    environment: str | None = None
    rank: int | None = None
    """Of a heading: the next one of this rank or above closes it."""


class Outline:
    def __init__(self) -> None:
        self.scope: tuple[Scope, ...] = ()
        self.counters: Counter[str] = Counter()
        self._within = dict(zip(LEVELS[2:], LEVELS[1:], strict=False), equation="chapter")
        """For each counter, the one whose step sets it back."""
        self.format = "\\thechapter.\\arabic{equation}"
        self.is_appendix = self.is_front_matter = False
        self._problem: Scope | None = None
        self._open: list[_Open] = []
        self._serials = count(1)
        self._letters: int | None = None

    def is_in(self, environment: str) -> bool:
        return any(entry.environment == environment for entry in self._open)

    @property
    def environment(self) -> str | None:
        return next((entry.environment for entry in self._open[::-1] if entry.environment), None)

    def begin(self, environment: str, kind: str | None = None, title: str = "") -> None:
        """Open an environment. One without a kind is mere layout, and makes no scope."""
        if environment == "subequations":
            self.counters["equation"] += 1
            self._letters = 0
        role = kind and (role_of(kind) or role_of(title))
        scope = Scope(kind, title, next(self._serials), role) if kind else None
        if role in ("example", "problem", "theorem"):
            while self._open and (self._open[-1].rank or 0) >= _RUN_IN:
                self._open.pop()
        self._keep(len(self._open), _Open(scope, environment))

    def end(self, environment: str) -> None:
        if environment == "subequations":
            self._letters = None
        names = [entry.environment for entry in self._open]
        if environment in names:
            index = len(names) - 1 - names[::-1].index(environment)
            # A heading that was only centred or framed outlasts its frame.
            inner = [] if self._open[index].scope else self._open[index + 1 :]
            self._keep(index, *(entry for entry in inner if entry.rank is not None))

    def declare(self, name: str, cursor: Cursor) -> bool:
        """Obey a command that bears on the numbers of equations, if this is one."""
        if name in ("numberwithin", "counterwithin", "@addtoreset", "counterwithout"):
            is_starred, counter, level = cursor.take(r"\*"), cursor.word(), cursor.word()
            is_within = name != "counterwithout"
            self._within[counter] = level * is_within
            if counter == "equation" and name != "@addtoreset" and not is_starred:
                self.format = f"\\the{level}." * is_within + "\\arabic{equation}"
        elif name == "newcounter":
            counter, outer = cursor.word(), cursor.option()
            self._within[counter] = outer.text if outer else ""
        elif name == "equationformat":
            self.format = cursor.word()
        elif name in ("stepcounter", "refstepcounter"):
            self._step(cursor.word())
        elif name in ("setcounter", "addtocounter"):
            counter, value = cursor.word(), cursor.word()
            if re.fullmatch("-?[0-9]{1,6}", value):
                before = self.counters[counter] if name == "addtocounter" else 0
                self.counters[counter] = before + int(value)
        elif name == "appendix":
            self.is_appendix = True
            self.counters["chapter"] = self.counters["section"] = 0
        elif name in ("frontmatter", "mainmatter"):
            self.is_front_matter = name == "frontmatter"
        else:
            return False
        return True

    def heading(self, level: str, title: str, is_numbered: bool) -> None:
        rank = LEVELS.index(level)
        self._head(Scope(level, title, next(self._serials), role_of(title)), rank)
        if is_numbered and level != "part" and not (self.is_front_matter and level == "chapter"):
            self._step(level)

    def _step(self, counter: str) -> None:
        self.counters[counter] += 1
        moved = [counter]
        for outer in moved:
            moved += [c for c, within in self._within.items() if within == outer and c not in moved]
        for inner in moved[1:]:
            self.counters[inner] = 0

    def run_in_heading(self, title: str) -> None:
        role = role_of(title)
        if role and role not in ("remark", "definition"):  # nothing shows where those end
            rank = _RUN_IN + (role in ("solution", "proof"))
            self._head(Scope(role, title, next(self._serials), role), rank)

    def _head(self, scope: Scope, rank: int) -> None:
        kept = len(self._open)
        for index, entry in reversed(list(enumerate(self._open))):
            if entry.rank is not None and entry.rank >= rank:
                kept = index
            elif entry.environment and entry.scope and rank > LEVELS.index("section"):
                break
        layout = [entry for entry in self._open[kept:] if not entry.scope]
        self._keep(kept, *layout, _Open(scope, rank=rank))

    def _keep(self, count: int, *more: _Open) -> None:
        self._open[count:] = more
        del self._open[100:]  # environments that are never closed
        scope = [entry.scope for entry in self._open if entry.scope]
        roles = [one.role for one in scope]
        if "problem" in roles or "example" in roles:
            self._problem = next(one for one in scope if one.role in ("problem", "example"))
        elif "solution" in roles and self._problem:  # set after its problem, it is still a part
            scope.insert(roles.index("solution"), self._problem)
        elif any(entry.rank is not None for entry in more):
            self._problem = None
        self.scope = tuple(scope)

    def next_number(self) -> str:
        """The number that LaTeX gives to the next equation."""
        if self._letters is None:
            self.counters["equation"] += 1
            return self.number()
        self._letters += 1
        return self.number() and self.number() + _styled(self._letters, "alph")

    def number(self) -> str:
        """That of the last equation, or of the open group of subequations."""
        printed = re.sub(
            r"\\(arabic|[Aa]lph|[Rr]oman)\s*\{(\w+)\}|\\the(\w+)", self._part, self.format
        )
        printed = re.sub(r"\\[A-Za-z]+|[\\{}$\s]", "", printed).lstrip(".")
        # A counter that is still 0 was stepped by a macro that is not expanded.
        return "" if printed.startswith("0.") else printed

    def _part(self, call: re.Match[str]) -> str:
        if call[3] not in LEVELS[1:]:
            return _styled(self.counters[call[2] or call[3]], call[1] or "arabic")
        numbers = [self.counters[level] for level in LEVELS[1 : LEVELS.index(call[3]) + 1]]
        parts = list(map(str, numbers if self.counters["chapter"] else numbers[1:]))
        if self.is_appendix and parts:
            parts[0] = _styled(int(parts[0]), "Alph")
        return ".".join(parts)


def _styled(count: int, style: str) -> str:
    if style.lower() == "alph":
        letters = chr(ord("a") + (count - 1) % 26)
    elif style.lower() == "roman" and 0 < count < 40:
        letters = "x" * (count // 10) + _UNITS[count % 10]
    else:
        letters = str(count)
    return letters.upper() if style[0].isupper() else letters
