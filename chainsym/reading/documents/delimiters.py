"""Finding TeX between dollars and brackets in text that is not LaTeX, much as MathJax does."""

import re
from collections.abc import Callable, Iterator

from chainsym.reading.documents import markup
from chainsym.reading.documents.converters import restored
from chainsym.reading.documents.cursor import Cursor
from chainsym.reading.documents.traced import Edit, Traced
from chainsym.reading.documents.vocabulary import DISPLAYS, ROLE_WORDS

IN_PARAGRAPH = r"(?:[^\n]|\n(?![ \t]*\n)){1,4000}?"
"""Every search for a closing mark is bounded, so that reading stays linear."""
_IN_BRACKETS = r"(?:(?!(?<!\\)\\[(\[])[^\n]|\n(?![ \t]*\n)){1,4000}?"
_IN_DISPLAY = r"(?s:.{0,20000}?)"
TEX = rf"""(?P<tex>\$\$(?P<display>(?:(?!\n\#+[ ])(?s:.)){{1,20000}}?)\$\$
        (?:[ ]*(?:\((?P<label>[\w:.-]+)\)(?=[ ]*$)|\{{\#(?P<anchor>[\w:.-]+)[^}}\n]*\}}))?
    |(?P<stray>\$\$)
    |(?P<environment>\\begin\{{(?P<name>(?:{DISPLAYS}|tabular)\*?)\}}
        {_IN_DISPLAY}\\end\{{(?P=name)\}})
    |(?P<bare>\\begin\{{(?P<stack>aligned|split|gathered|cases|array)\}}{_IN_DISPLAY}
        \\end\{{(?P=stack)\}})
    |\\\\?\[(?P<bracketed>(?=[^]]{{0,2000}}?(?:[=^]|\\[A-Za-z])){_IN_BRACKETS})\\\\?\]
    |\\\\?\((?P<inline>{_IN_BRACKETS})\\\\?\)
    |\$`(?P<quoted>[^`\n]+)`\$
    |\$(?P<dollars>(?:\\text\{{[^{{}}\n]*\}}|\\.|[^$\\\n`]|\n(?![ \t]*\n)
        |`(?:r|\{{\w+\}})[ ][^`\n]+`)++)\$
    |(?P<raw>\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator|def|eqref|ref|input)\b
        |\\(?:title|(?:sub)*section\*?)(?=\{{)
        |\\(?:begin|end)(?=\{{(?:{ROLE_WORDS}|subequations)\}})))"""
_KINDS = ("display", "environment", "bare", "bracketed", "inline", "quoted", "dollars")
_STRAY = markup.unread("This $$ opens no formula, and is read as text.")
_BRACED = re.compile(r"\\[A-Za-z]+(?:\s*\{[^{}]*\})?")
_SENTENCE = re.compile(r"(?<![\w\\])[^\W\d_]{2,}(?:,? [^\W\d_]{2,}){2}")
_WORDS_ALONE = re.compile(r"\n\s*\n[ \t]*[^\W\d_]{3,}[^=\\^_&]*?\n\s*\n")


def set_aside(
    text: Traced, visible: str, pattern: re.Pattern[str], other: Callable[[re.Match[str]], Edit]
) -> Iterator[Edit]:
    """An edit for each match in `visible`. The pattern has TEX among a format's own marks."""
    cursor = Cursor(text)
    while match := pattern.search(visible, cursor.position):
        start, cursor.position = match.span()
        if not match["tex"]:
            edit = other(match)
            cursor.position = edit[1]
            yield edit
        elif match["stray"] or (match["display"] and _is_prose(match["display"])):
            cursor.position = start + 2
            yield start, cursor.position, _STRAY
        elif _is_money(match) or _is_escaped_bracket(match):
            cursor.position = start + 1
        elif match["raw"]:
            is_definition = bool(re.search("command|def|Declare", match[0]))
            if is_definition:
                cursor.take(r"\*?(?:\\[A-Za-z]+(?:#\d)*)?")
            while (cursor.group() is not None or cursor.option() is not None) and is_definition:
                pass
            yield start, cursor.position, text[start : cursor.position]
        else:
            yield start, cursor.position, _formula(match, text)


def _is_prose(body: str) -> bool:
    """Whether this lies between two displays, or after a $$ that means something else."""
    bare, has_signs = _BRACED.sub("\\\\", body), re.search(r"[=\\^_<>]", body)
    if not re.search(r"\n\s*\n", body):
        return not has_signs and bool(_SENTENCE.search(bare))
    is_plain = not has_signs and re.search(r"[^\W\d_]{3}|\A[ .,)]*\n\s*\n\Z", body)
    return bool(is_plain or "$" in bare or _SENTENCE.search(bare) or _WORDS_ALONE.search(body))


def _is_money(match: re.Match[str]) -> bool:
    if not (between := match["dollars"]):
        return False
    after = match.string[match.end() : match.end() + 1]
    has_words = re.search(r"(?<![\\\w{])[^\W\d_]{2,}\s", between) and not re.search(
        r"\\[A-Za-z]", between
    )
    ends_badly = after.isdigit() or between[-1].isspace()
    return bool((between[0].isdigit() and after.isdigit()) or (has_words and ends_badly))


def _is_escaped_bracket(match: re.Match[str]) -> bool:
    """As in the text of a link: [\\(4\\)](#page-3)."""
    inside = match["inline"] or match["bracketed"]
    return bool(inside) and ("](#" in inside or match.string.startswith("](", match.end()))


def _formula(match: re.Match[str], text: Traced) -> Traced:
    name = next(filter(match.group, _KINDS))
    formula = text[match.start(name) : match.end(name)]
    before = match.string[max(match.start() - 2000, 0) : match.start()].rpartition("\n")[2]
    if before.lstrip().startswith(">"):
        formula = formula.without(r"(?<=\n)[ \t]*(?:> ?)+")
    formula = restored(formula)
    if name == "environment":
        return formula
    after = match.string[match.end() : match.end() + 80].partition("\n")[0]
    is_alone = "=" in formula.text and not (before.strip(" \t>") or after.strip(" \t.,;\\"))
    if name in ("display", "bare", "bracketed"):
        return markup.display(formula, match["label"] or match["anchor"])
    return (
        markup.display(formula.without(r"(?<!\\)%", "\\%")) if is_alone else markup.inline(formula)
    )
