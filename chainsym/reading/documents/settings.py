"""Macros from the settings of Sphinx, Jupyter Book, MyST and Quarto. A conf.py is never run."""

import ast
import re
import warnings
from collections.abc import Iterator
from typing import Any

from chainsym.reading.documents.model import Problem, Transcript
from chainsym.reading.documents.sources import Files
from chainsym.reading.documents.traced import Source

_BOOKS = ("_config.yml", "myst.yml")
_NAMES = ("conf.py", *_BOOKS, "_quarto.yml")
_FOLDERS_TRIED = 6
_DEFINES = re.compile(r"\\(?:(?:re)?newcommand|providecommand|def|DeclareMathOperator)\b")


def take_settings(files: Files, transcript: Transcript) -> dict[str, Any]:
    """The settings of the nearest project above the document, whose macros it is given."""
    for folder in files.folders_upward(_FOLDERS_TRIED):
        if path := next(filter(files.storage.has, (folder / name for name in _NAMES)), None):
            files.roots += [folder, folder / "_includes"]
            values = _values(files.open(path), transcript)
            # In a book, numbers run on from pages that are not read here.
            if path.name in _BOOKS or values.get("numfig") or values.get("book"):
                transcript.numbers_labelled = False
            return values
        if files.storage.is_folder(folder / ".git"):
            break
    return {}


def _values(settings: Source, transcript: Transcript) -> dict[str, Any]:
    values = (_python if settings.file.endswith(".py") else yaml_values)(settings.text)
    if values is None:
        reason = "These settings cannot be parsed, so their macros are not known."
        transcript.problems.append(Problem(settings.place(0), settings.file, reason))
    elif latex := definitions(values):
        transcript.preamble = settings.whole().replaced_by(latex)
        transcript.notes.append(f"Macros are taken from {settings.file}.")
    return values or {}


def yaml_values(text: str) -> dict[str, Any] | None:
    import yaml

    try:
        values = yaml.load(text, yaml.BaseLoader)  # all strings, and no tag is obeyed
    except (yaml.YAMLError, RecursionError):
        return None
    return values if isinstance(values, dict) else {}


def _python(text: str) -> dict[str, Any] | None:
    try:
        with warnings.catch_warnings(action="ignore"):  # of "\d" and the like
            tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    values: dict[str, Any] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            values[ast.unparse(target)] = _literal(node.value, values)
    return values


def _literal(node: ast.expr | None, names: dict[str, Any]) -> Any:
    """What is written out. Whatever would have to be computed is None."""
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return names.get(name)
        case ast.List(items) | ast.Tuple(items):
            return [_literal(item, names) for item in items]
        case ast.Dict(keys, items):
            pairs = zip(keys, items, strict=True)
            return {k.value: _literal(v, names) for k, v in pairs if isinstance(k, ast.Constant)}
        case ast.Call(ast.Name("dict"), _, keywords):
            return {keyword.arg: _literal(keyword.value, names) for keyword in keywords}
    return None


def definitions(values: dict[str, Any]) -> str:
    """As LaTeX: every table of macros at any depth, and every text that defines one."""
    found, seen = [], set()
    waiting: list[tuple[Any, Any]] = [("", values)]
    for key, value in waiting:
        if (key, id(value)) in seen:  # YAML's aliases may form a circle
            continue
        seen.add((key, id(value)))
        if isinstance(value, dict) and re.search(r"(?i)macros\W*$|^math$", str(key)):
            found += [latex for entry in value.items() for latex in _definition(*entry)]
        elif isinstance(value, dict | list):
            waiting += value.items() if isinstance(value, dict) else enumerate(value)
        elif isinstance(value, str) and _DEFINES.search(value):
            found.append(value)
    return "\n".join(found)


def _definition(name: Any, meaning: Any) -> Iterator[str]:
    """MathJax takes a body, or a list of the body, the number of arguments and a default."""
    meaning = meaning.get("macro") if isinstance(meaning, dict) else meaning
    body, *more = meaning if isinstance(meaning, list) and meaning else [meaning]
    if isinstance(body, str) and (command := re.fullmatch(r"\\*([A-Za-z]+)", str(name))):
        count = max(re.findall(r"#(\d)", body), default="0")
        default = f"[{more[1]}]" if len(more) > 1 and isinstance(more[1], str) else ""
        yield f"\\newcommand{{\\{command[1]}}}[{count}]{default}{{{body}}}"


def script_definitions(script: str) -> str:
    """The macros that a page's script gives to MathJax."""
    string = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
    table = re.split(r"(?i)macros\W*:\s*\{", script, maxsplit=1)[1:]
    entry = re.compile(rf"""\s*["']?(\w+)["']?\s*:\s*(\[\s*)?({string})(?(2)[^]]*\])\s*,?""")
    found, position = list[str](), 0
    while table and (match := entry.match(table[0], position)):
        found += _definition(match[1], re.sub(r"\\(.)", r"\1", match[3][1:-1]))
        position = match.end()
    return "".join(found)
