"""The families of fonts whose glyphs are what their names say. A formula in another is not read."""

import re
from typing import NamedTuple

from chainsym.reading.documents.pdf.boxes import Style


class Family(NamedTuple):
    style: Style
    """Of its Latin letters."""
    is_math: bool
    is_known: bool = True
    is_extension: bool = False
    """It holds TeX's large signs, which hang below their baseline."""


_EXTENSIONS = r"(?:cm|eu|r?n?[tp]x|lm)b?ex|LMMathExtension"
_MATH = {
    r"cmmib|eurb|LMMathItalic\d+-Bold|r?n?[tp]xbmi(?!a)|New[TP]XBMI|LibertineMathBMI"
    r"|PazoMath-BoldItalic": Style.BOLD_ITALIC,
    r"[tp]xbmia|PazoMath-Bold$": Style.BOLD,
    r"msbm|bbold|dsrom|[tp]xsyb|PazoMathBlackboard": Style.BLACKBOARD,
    r"euf[mb]|[tp]xmia$": Style.FRAKTUR,
    r"cmb?sy|eus[mb]|rsfs|msam|lasy|LMMathSymbols|n?[tp]xb?sy": Style.SCRIPT,
    r"cmmi|eurm|LMMathItalic|r?n?[tp]xmi(?!a)|New[TP]XMI|LibertineMathMI|PazoMath-Italic"
    r"|LinLibertineI[57]": Style.ITALIC,
    r"[tp]xmia|LibertineMathRM|PazoMath|StandardSym|Symbol$"
    r"|(?:LatinModern|NewCM|NewComputerModern|TeXGyre[A-Za-z]+|Libertinus|STIX(?:Two)?|XITS"
    r"|Fira|DejaVu)-?Math": Style.UPRIGHT,
}
_TEXT = re.compile(
    r"cm(?:r|b|bx|bxti|bxsl|ti|sl|ss|ssi|ssbx|tt|csc)\d|sf[a-z]{2}\d{4}|LM(?:Roman|Sans|Mono)|CMU"
    r"|NewCM|NewComputerModern|Nimbus|Times|TeXGyre|URWPalladio|Palatino|Helvetica|Courier"
    r"|Lin(?:Libertine|Biolinum)|Libertinus|STIX|XITS|r?[tp]c?x(?:r|i|b|bi|tt)$|n[tp]xsups",
    re.IGNORECASE,
)
_BOLD = re.compile(
    r"(?i:bold|demi|black|heavy)|-Medi|^CM(?:SS)?B|^SF(?:B[XIL]|SX|RB)|^Lin[A-Z][a-z]+[TO]?[BZ]"
    r"|^r?[tp]xb"
)
_ITALIC = re.compile(
    r"(?i:ital|oblique|slant)|-It$|^CM(?:BX)?(?:TI|SL|SSI)|^SF(?:TI|SL|BI|BL|SI)"
    r"|^Lin[A-Z][a-z]+[TO]?[BZ]?I$|^r?[tp]xb?i"
)
_TYPEWRITER = re.compile(r"(?i)mono|monl|courier|cursor|consol|^(?:cm|sf|[tp]x)tt")


def family_of(font: str) -> Family:
    if re.match(_EXTENSIONS, font, re.IGNORECASE):
        return Family(Style.UPRIGHT, is_math=True, is_extension=True)
    for names, style in _MATH.items():
        if re.match(names, font, re.IGNORECASE):
            return Family(style, is_math=True)
    is_italic = _ITALIC.search(font)
    if _TYPEWRITER.search(font):
        style = Style.TYPEWRITER
    elif _BOLD.search(font):
        style = Style.BOLD_ITALIC if is_italic else Style.BOLD
    else:
        style = Style.ITALIC if is_italic else Style.UPRIGHT
    is_math = bool(re.search("(?i)math|symbol|MT-?Extra|^MT(?:MI|SY|EX|2)", font))
    return Family(style, is_math, is_known=not is_math and bool(_TEXT.match(font)))
