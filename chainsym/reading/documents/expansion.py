"""One text from a document's files: inclusions made, macros expanded, false branches dropped.

All three are bounded, and what exceeds a bound costs only itself.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from chainsym.errors import InputError
from chainsym.reading.documents import siunitx
from chainsym.reading.documents.comments import without_comments
from chainsym.reading.documents.cursor import COMMAND, Cursor
from chainsym.reading.documents.macros import (
    DEFINERS,
    EXCLUDED,
    REVISIONS,
    SHOWN,
    Groups,
    Macro,
    alias,
    spelt_out,
)
from chainsym.reading.documents.model import Problem, Transcript
from chainsym.reading.documents.sources import LARGEST_TEXT, TEX_SUFFIXES, Files
from chainsym.reading.documents.storage import TooLarge
from chainsym.reading.documents.switches import Switches
from chainsym.reading.documents.traced import Traced
from chainsym.reading.documents.vocabulary import PACKAGES, keeps_its_meaning

_TOKEN = re.compile(
    r"\\(?:(?P<edge>begin|end)(?:\s*\{(?P<group>[^{}\\]*)\}|group\b)|[A-Za-z@]+|.)|[{}]", re.DOTALL
)
_IMPORTERS = ("import", "subimport", "inputfrom", "subinputfrom", "includefrom", "subincludefrom")
_INCLUDERS = ("input", "include", "subfile", "InputIfFileExists", "loadglsentries", *_IMPORTERS)
_LOADERS = {"\\usepackage": ".sty", "\\RequirePackage": ".sty", "\\documentclass": ".cls"}
_SIUNITX_SETUP = "options of siunitx"
"""They are kept among the macros, since they too end with their group."""
_DEEPEST_MACRO, _DEEPEST_FILE, _MOST_INCLUSIONS = 40, 12, 2000
_CALL_COST = 50
"""Work is counted in characters produced, and a call counts as this many more."""
_WORK_OF_ONE_CALL, _WORK_PER_CHARACTER = 100_000, 30

_Action = Callable[[str, Traced, Cursor], None]


class _Runaway(Exception):
    pass


class Expander:
    def __init__(self, files: Files, transcript: Transcript) -> None:
        self.macros = REVISIONS | transcript.macros
        self.problems: list[Problem] = []
        self.included: set[Path] = set()
        self._files, self._transcript = files, transcript
        self._groups, self._switches = Groups(self.macros), Switches(self.macros)
        self._are_braces_groups = False
        """In a preamble, they mostly hold arguments."""
        self._output: list[Traced] = []
        self._cursors: list[Cursor] = []
        self._reading: list[Path] = []
        self._imported: list[Path] = []
        """The folders that the import package searches first."""
        self._excluded: set[str] = set()
        self._branches: list[bool | None] = []
        self._work = self._inclusions = self._included_size = 0
        self._allowance, self._call_limit = 5 * _WORK_OF_ONE_CALL, 0
        self._depth = 0
        self._actions: dict[str, _Action] = {
            **dict.fromkeys([*DEFINERS, "\\let"], self._define),
            **{f"\\{name}": self._include for name in (*_INCLUDERS, "subfileinclude")},
            **dict.fromkeys(_LOADERS, self._load),
            **dict.fromkeys(["\\else", "\\fi", "\\endinput"], self._branch),
            "\\sisetup": lambda name, call, cursor: self._set_up_siunitx(cursor.word()),
        }

    def preamble_and_text(self) -> tuple[Traced, Traced]:
        preamble = self._expanded(self._transcript.preamble or Traced())
        self.included.clear()
        self._are_braces_groups = self._transcript.has_groups
        return preamble, self._expanded(self._transcript.latex)

    def _expanded(self, traced: Traced) -> Traced:
        self._output = []
        self._allowance += _WORK_PER_CHARACTER * len(traced)
        self._expand(without_comments(traced))
        return Traced.joined(self._output)

    def _expand(self, traced: Traced) -> None:
        cursor, done = Cursor(traced), 0
        with _pushed(self._cursors, cursor):
            while match := _TOKEN.search(cursor.text, cursor.position):
                cursor.position, name, group = match.end(), match[0], match["group"]
                if group is not None:
                    name = f"\\{match['edge']}{{{group}}}"
                if name == "\\end{document}":
                    cursor.text = cursor.text[: match.start()]
                elif name == "\\begin{document}":
                    self._are_braces_groups = self._transcript.has_groups
                elif self._are_braces_groups and (name == "{" or match["edge"] == "begin"):
                    self._groups.open(group or "")
                if len(name) > 1 and (action := self._action(name, cursor)):
                    self._output.append(traced[done : match.start()])
                    action(name, traced[match.start() : match.end()], cursor)
                    done = cursor.position
                if self._are_braces_groups and (name == "}" or match["edge"] == "end"):
                    self._groups.close(group or "")
            self._output.append(traced[done : len(cursor.text)])

    def _action(self, name: str, cursor: Cursor) -> _Action | None:
        if name in self._excluded:
            return self._skip_environment
        if name in self.macros:
            return self._call
        if name in self._actions:
            return self._actions[name]
        if name in siunitx.ARGUMENTS:
            ahead = cursor.text[cursor.position : cursor.position + 200].partition("{")[0]
            return self._quantity if siunitx.MATTERS.search(self._siunitx_setup + ahead) else None
        if name.startswith(("\\if", "\\not")):
            if self._switches.choice(name, cursor) is not None:
                return self._choose
            return self._branch if self._switches.is_conditional(name, cursor) else None
        if self._switches.is_setter(name):
            return lambda name, call, cursor: self._switches.set(name, cursor)
        return None

    def _report(self, call: Traced, reason: str) -> None:
        self.problems.append(Problem(call.place(), call.text, reason))

    def _call(self, name: str, call: Traced, cursor: Cursor) -> None:
        # A macro at the end of another's body takes its arguments from the text beyond.
        outward = reversed(self._cursors[-self._depth - 1 :])
        source = next((outer for outer in outward if not outer.is_at_end()), cursor)
        start, kept = source.position, len(self._output)
        body = self.macros[name].called(call, source)
        if not self._depth:
            own = _WORK_OF_ONE_CALL + _WORK_PER_CHARACTER * (source.position - start)
            self._call_limit = min(self._work + own, self._allowance)
        self._work += len(body) + _CALL_COST
        self._depth += 1
        try:
            if self._depth > _DEEPEST_MACRO or self._work > self._call_limit:
                raise _Runaway
            self._expand(body)
        except _Runaway:
            if self._depth > 1:
                raise
            self.macros.pop(name, None)
            self._output[kept:], source.position = [call], start
            self._report(call, f"{name} expands without end, or to too much, and is left as typed.")
        finally:
            self._depth -= 1

    def _define(self, definer: str, call: Traced, cursor: Cursor) -> None:
        before = cursor.text[max(cursor.position - 30, 0) : cursor.position]
        is_global = bool(re.search(r"\\(?:[gx]def|global(?:\s*\\[a-z]+)+)\Z", before))
        cursor.take(r"\*")
        if definer == "\\let":
            name, old = alias(cursor)
            if old in ("\\relax", "\\undefined"):
                return self._groups.define(name, None, is_global)
            # The space keeps an alias of a built-in command from following its redefinition.
            new = {name: self.macros.get(old, Macro(f"{old} "))}
        else:
            new = DEFINERS[definer](cursor)
        for name, macro in new.items():
            if name == "\\theequation":
                self._output.append(call.replaced_by(f"\\equationformat{{{macro.body}}}"))
            elif macro is EXCLUDED or macro is SHOWN:
                (self._excluded.add if macro is EXCLUDED else self._excluded.discard)(name)
            elif not keeps_its_meaning(name) and (
                definer != "\\providecommand" or name not in self.macros
            ):
                is_used = macro.is_plain and not self._restyles(name, macro)
                self._groups.define(name, macro if is_used else None, is_global)
        return None

    def _restyles(self, name: str, macro: Macro) -> bool:
        """Whether a command is redefined by way of a saved copy of itself, for its looks."""
        saved = Macro(f"{name} ")
        return any(self.macros.get(used) == saved for used in COMMAND.findall(macro.body))

    def _skip_environment(self, name: str, call: Traced, cursor: Cursor) -> None:
        closer = name.replace("begin", "end", 1)
        self._groups.close(name[len("\\begin{") : -1])
        if (end := cursor.text.find(closer, cursor.position)) < 0:
            self._excluded.discard(name)
        else:
            cursor.position = end + len(closer)

    @property
    def _siunitx_setup(self) -> str:
        return self.macros.get(_SIUNITX_SETUP, Macro("")).body

    def _set_up_siunitx(self, options: str) -> None:
        setup = Macro(f"{self._siunitx_setup[-2000:]},{options}")
        self._groups.define(_SIUNITX_SETUP, setup, is_global=False)

    def _quantity(self, name: str, call: Traced, cursor: Cursor) -> None:
        self._output.append(call)
        self._expand(siunitx.printed_arguments(name, self._siunitx_setup, cursor))

    def _include(self, includer: str, call: Traced, cursor: Cursor) -> None:
        start, beside = cursor.position, Path(call.place().file).parent
        cursor.take(r"\*")
        folder = spelt_out(cursor.word(), self.macros) if includer[1:] in _IMPORTERS else None
        bare = cursor.take(r"[\w./-]+")
        name = spelt_out(bare[0] if bare else cursor.word(), self.macros).strip('"')
        call = Traced.joined([call, cursor.traced[start : cursor.position]])
        folders = [*reversed(self._imported), *self._files.roots, beside]
        if self._transcript.translate:
            folders.insert(0, beside)
        if folder is not None:
            folders = [base / folder for base in folders]
        if not (path := self._files.find(name, ".tex", folders)):
            is_optional = Path(name).suffix in (".pdf_tex", ".pdf_t", ".pgf", ".tikz", ".bbl")
            if not is_optional and "Exists" not in includer:
                kind = "" if self._transcript.translate else "TeX "
                self._report(
                    call, f"There is no {kind}source {name}, so what it holds is not read."
                )
        elif folder is not None or includer.startswith("\\subfile"):
            with _pushed(self._imported, path.parent):
                self._read(path, call)
        else:
            self._read(path, call)

    def _load(self, loader: str, call: Traced, cursor: Cursor) -> None:
        """Take the definitions of local packages and classes."""
        options, folders = cursor.option(), [*self._files.roots, Path(call.place().file).parent]
        if loader == "\\documentclass":
            self._are_braces_groups = False
            self._output.append(call)
        for name in map(str.strip, cursor.word().split(",")):
            if name == "siunitx" and options:
                self._set_up_siunitx(options.text)
            self._expand(call.replaced_by(PACKAGES.get(name, "")))
            path = self._files.find(name + _LOADERS[loader], "", folders)
            if path and self._files.storage.identity(path) not in self.included:
                self._read(path, call)

    def _read(self, path: Path, call: Traced) -> None:
        identity = self._files.storage.identity(path)
        if identity in self._reading or self._files.is_main(path):
            return self._report(call, f"{path.name} includes itself, and is read once.")
        self._inclusions += 1
        if (
            len(self._reading) >= _DEEPEST_FILE
            or self._inclusions > _MOST_INCLUSIONS
            or self._included_size > 2 * LARGEST_TEXT
        ):
            return self._report(call, f"{path.name} is not read: too much is included before it.")
        try:
            is_new = identity not in self._files.opened
            latex = self._files.open(path).whole()
        except TooLarge:
            raise
        except InputError as error:
            return self._report(call, str(error))
        self.included.add(identity)
        self._included_size += len(latex)
        self._allowance += _WORK_PER_CHARACTER * len(latex) * is_new
        self._call_limit += _WORK_PER_CHARACTER * len(latex) * is_new
        if self._transcript.translate and path.suffix.lower() not in TEX_SUFFIXES - {".inc"}:
            latex = self._transcript.translate(latex)
        with _pushed(self._reading, identity):
            return self._expand(without_comments(latex))

    def _choose(self, name: str, call: Traced, cursor: Cursor) -> None:
        outcome = self._switches.choice(name, cursor)
        _, if_true, if_false = cursor.argument(), cursor.argument(), cursor.argument()
        if len(self._cursors) > 2 * _DEEPEST_MACRO:
            return self._report(call, "This test lies within too many others, and is not read.")
        return self._expand(if_true if outcome else if_false)

    def _branch(self, name: str, call: Traced, cursor: Cursor) -> None:
        """Follow a test whose outcome is known. Of any other, both branches are read."""
        if name == "\\endinput":
            if not self._branches:
                cursor.text = cursor.text[: cursor.position]
        elif name == "\\fi":
            del self._branches[-1:]
        elif name == "\\else":
            if self._branches[-1:] == [True]:
                self._skip_branch(call, cursor)
        else:
            before = cursor.text[max(cursor.position - 60, 0) : cursor.position - len(name)]
            outcome = self._switches.outcome(name, cursor)
            if outcome is not None and before.rstrip().endswith("\\unless"):
                outcome = not outcome
            self._branches.append(outcome)
            if outcome is False:
                self._skip_branch(call, cursor)

    def _skip_branch(self, call: Traced, cursor: Cursor) -> None:
        depth = 0
        for match in COMMAND.finditer(cursor.text, cursor.position):
            cursor.position = match.end()
            if not depth and match[0] in ("\\else", "\\fi"):
                self._branches[-1:] = [None] if match[0] == "\\else" else []
                return
            depth += self._switches.is_conditional(match[0], cursor) - (match[0] == "\\fi")
        cursor.position = len(cursor.text)
        self._report(call, f"{call.text} has no \\fi, so the rest of the file is not read.")


@contextmanager
def _pushed(stack: list, item: object) -> Iterator[None]:
    stack.append(item)
    try:
        yield
    finally:
        stack.pop()
