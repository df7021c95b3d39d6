"""Presentation MathML as the LaTeX that prints the same."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from chainsym.reading.documents.elements import Element

FUNCTIONS = (
    r"(?:arc)?(?:sin|cos|tan)|(?:sin|cos|tan|cot)h|cot|sec|csc|exp|log|ln|lg|lim|max|min|det|arg"
)
_FONTS = {"bold": "mathbf", "script": "mathcal", "double-struck": "mathbb", "fraktur": "mathfrak"}


def _by_sign(table: str) -> dict[str, str]:
    """From pairs of words: some signs, and what each of them is written as."""
    words = table.split()
    pairs = zip(words[::2], words[1::2], strict=True)
    return {sign: written for signs, written in pairs for sign in signs}


_SIGNS = _by_sign(
    r"−–‐ -  ·⋅∙ \cdot  ∣│ |  ‖∥ \|  ⟨〈 \langle  ⟩〉 \rangle  \ \backslash  ∗ *  ∕ /  ~ \sim "
    r"′ '  ″ ''  ‴ '''  ° ^\circ  … \dots  ≔ :=  µ \mu  ∆ \Delta  ϵ \epsilon  ϕ \phi "
    r"ⅆ \mathrm{d}  ⅇ e  ⅈ i  ℏ \hbar  ℓ \ell  { \{  } \}  % \%  # \#  & \&  $ \$  _ \_"
)
_SIGNS |= dict.fromkeys("\u2061\u2062\u2063\u200b\ufeff", "") | {"\u2064": "+"}  # invisible ones
_ACCENTS = _by_sign(
    "^ˆ\u0302 hat  ¯‾ˉ―_-−\u0304\u0305 bar  →⇀\u20d7 vec  ˙.·⋅\u0307 dot  ¨\u0308 ddot "
    "~˜∼\u0303 tilde  ˇ check  ⏞︷ overbrace"
)
_UNDERNEATH = _by_sign("⏟︸ underbrace  _¯\u0332 underline")
_ENCLOSED = {"strike": "cancel", "radical": "sqrt", "top": "overline"}
_SCRIPTS = {"msub": "_", "msup": "^", "msubsup": "_^"}
_SCRIPTS |= {"munder": "_", "mover": "^", "munderover": "_^"}
_SPELT_OUT = re.compile(r"(?:\\mathrm\{[A-Za-ce-z]\})(?:\\mathrm\{[A-Za-z]\})+")
_UNSEEN = {"", "annotation", "annotation-xml", "maligngroup", "malignmark"}


def tex_of(math: Element) -> str:
    """The author's own TeX, if the element holds it."""
    notes = (note.text for note in math.within("annotation") if "tex" in note["encoding"].lower())
    own = next(notes, math["alttext"] if "\\" in math["alttext"] else "")
    if not any(child.tag for child in math.children):  # as converters of PDF write it
        own = own or math.text
    return own if own.strip() else _as_latex(math)


def _as_latex(node: Element, variant: str = "") -> str:
    variant = node["mathvariant"] or variant
    if node.tag in ("mi", "mn", "mo", "mtext", "ms"):
        return _token(node.tag, node.text, variant)
    children = [child for child in node.children if child.tag not in _UNSEEN]
    parts = [_as_latex(child, variant) for child in children]
    first, second, *_ = *parts, "", ""
    match node.tag:
        case "mfrac":
            is_ruled = not re.fullmatch(r"0[.0]*[a-z]*", node["linethickness"])
            return f"\\{'frac' if is_ruled else 'binom'}{{{first}}}{{{second}}}"
        case "msqrt":
            return f"\\sqrt{{{_joined(parts)}}}"
        case "mroot":
            return f"\\sqrt[{second}]{{{first}}}"
        case "mphantom":
            return ""
        case "mspace" if node["linebreak"] == "newline":
            return "\\\\ "
        case "mspace":
            return "\\quad" if re.match(r"[1-9][\d.]*em|[1-9]\d[\d.]*p[tx]", node["width"]) else " "
        case "mfenced":
            opening, closing = node.attributes.get("open", "("), node.attributes.get("close", ")")
            inside = node.attributes.get("separators", ",").strip()[:1].join(p + " " for p in parts)
            return _row([symbols(opening), inside.strip(), symbols(closing)])
        case "mtable" if len(parts) > 1 or "&" in first:
            return "\\begin{array}{c}" + " \\\\ ".join(parts) + "\\end{array}"
        case "mtr":
            return " & ".join(parts)
        case "mlabeledtr":
            return " & ".join(parts[1:]) + f"\\tag{{{children[0].text.strip()}}}" if parts else ""
        case "mmultiscripts":
            cut = next((n for n, c in enumerate(children) if c.tag == "mprescripts"), len(parts))
            before = _scripted("{}", "_^", parts[cut + 1 :]) * (cut < len(parts))
            return before + _scripted(first, "_^", parts[1:cut])
        case "menclose" if kind := re.search("strike|radical|top", node["notation"]):
            return f"\\{_ENCLOSED[kind[0]]}{{{_joined(parts)}}}"
        case "mover" if first in ("=", "\\approx"):
            return f"\\overset{{{second}}}{{{first}}}"
        case "mover" if accent := _ACCENTS.get(second and children[1].text.strip()):
            return f"\\{'overline' if accent == 'bar' and len(first) > 8 else accent}{{{first}}}"
        case "munder" if accent := _UNDERNEATH.get(second and children[1].text.strip()):
            return f"\\{accent}{{{first}}}"
        case tag if tag in _SCRIPTS:
            needs_braces = not first or children[0].tag in ("msup", "msubsup", "mfrac")
            return _scripted(f"{{{first}}}" if needs_braces else first, _SCRIPTS[tag], parts[1:])
        case "semantics" | "maction":
            return first
        case "apply" | "merror" | "mglyph" | "mstack" | "mlongdiv":
            return f"\\illegible{{its MathML holds the element {node.tag}}}"
    return _row(parts)


def _scripted(base: str, marks: str, scripts: list[str]) -> str:
    for mark, script in zip(marks, scripts, strict=False):
        is_raised = mark == "^" and re.fullmatch(r"'+|\^\\circ", script)
        base += script if is_raised else f"{mark}{{{script}}}" * bool(script.strip())
    return base


def _row(parts: list[str]) -> str:
    row = _SPELT_OUT.sub(lambda word: word[0].replace("}\\mathrm{", ""), _joined(parts))
    if cases := re.search(r"\\\{\s*\\begin\{array\}\{c\}(.*)\\end\{array\}([\s.,]*)\Z", row):
        return f"{row[: cases.start()]}\\begin{{cases}}{cases[1]}\\end{{cases}}{cases[2]}"
    return row


def _joined(parts: Iterable[str]) -> str:
    """With a space only where a letter would lengthen a command."""
    row = [""]
    for part in filter(None, parts):
        row += [" " * bool(part[0].isalpha() and re.search(r"\\[A-Za-z]+\Z", row[-1][-20:])), part]
    return "".join(row)


def _token(tag: str, typed: str, variant: str) -> str:
    text = " ".join(typed.split())
    if re.fullmatch(FUNCTIONS, text) and (tag != "mtext" or text not in ("min", "max", "sec")):
        return f"\\{text}"
    if not text:
        return "\\quad" if "\u2003" in typed else "\\," * (tag == "mtext")
    font = next((font for name, font in _FONTS.items() if name in variant), None)
    is_styled_letter = font and len(text) == 1
    if tag in ("mtext", "ms") and re.search(r"[^\W\dα-ωΑ-Ω]", text) and not is_styled_letter:
        return "\\text{" + re.sub(r"[\\{}%$&#]", " ", re.sub(r"\s+", " ", typed)) + "}"
    is_word = text.isascii() and text.isalpha()
    if not font and is_word and (variant == "normal" or (len(text) > 1 and variant != "italic")):
        font = "operatorname" if tag == "mo" else "mathrm"
    return f"\\{font}{{{symbols(text)}}}" if font and text.isalpha() else symbols(text)


def symbols(text: str) -> str:
    return _joined(map(_symbol, text))


@cache
def _symbol(sign: str) -> str:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    if sign in _SIGNS or sign.isascii() or sign.isspace():
        return _SIGNS.get(sign, " " if sign.isspace() else sign)
    if unicodedata.decomposition(sign).startswith("<font>"):
        name, letter = unicodedata.name(sign).lower(), _symbol(unicodedata.normalize("NFKC", sign))
        font = next((font for word, font in _FONTS.items() if word in name), None)
        return f"\\{font}{{{letter}}}" if font else letter
    command = get_builtin_uni2latex_dict().get(ord(sign), "")
    return found[1] if (found := re.fullmatch(r"\\ensuremath\{(\\[A-Za-z]+)\}", command)) else sign
