"""Where a unit stands in a formula, and its spelling for the package that knows units."""

import re
from functools import lru_cache

from chainsym.errors import InputError
from chainsym.quantities.units import read_unit

# Nobody names a variable so. Left out: psi (ψ), mg, ms, mV and other likely products.
_PLAINLY = (
    "kN MN Pa kPa MPa GPa hPa bar mbar atm ksi mm cm km µm μm nm kg kW MW kWh kJ MJ Hz kHz MHz "
    "GHz rad deg rpm RPM Nm kNm Nmm kV mol kmol sec min hr ft lb lbf lbm kip mph hp ohm kcal "
    "кН МН Па кПа МПа ГПа мм см км кг кгс кВт Вт Дж кДж Гц кГц рад об мин Нм кНм Ом"
)
_LETTERS = "m s N W J V A K м с Н В А К"
_CLEAR = "|".join(sorted(_PLAINLY.split(), key=len, reverse=True))
_ANY = f"{_CLEAR}|{'|'.join(_LETTERS.split())}"
_POWER = r"(?:(?:\^|\*\*)(?:-?[1-4]|\(-?[1-4]\)|\{-?[1-4]\})(?![0-9.])|⁻?[¹²³⁴])?"
_END = r"(?![^\W²³¹⁴]|[('_])"
_ONE = rf"(?:{_ANY}|h|ч){_END}{_POWER}"
_SPACED = rf"(?: |\\[, ]|~){_ONE}(?:(?<=-[1-4])|(?<=-[1-4][)}}])|(?<=⁻.)|(?=/|\s*(?:[=≈)}}]|$)))"
_MORE = rf"(?:(?:[*·⋅/]| ?\\cdot ){_ONE}|{_SPACED}|/\({_ONE}(?:[*·⋅ ]{_ONE})*\))*(?!\^|\*\*)"
CLEAR_UNIT = re.compile(
    rf"(?:(?:{_CLEAR}){_END}{_POWER}|(?:m|м)(?=/[sс]{_END})|[NНWJ](?=/(?:mm|m|мм|м|kg){_END})"
    rf"|[NН](?=[·⋅][mм])){_MORE}"
)
"""What is a unit after a number, with no upright font to show it."""
LIKELY_UNIT = re.compile(rf"(?:{_ANY}){_END}{_POWER}{_MORE}(?=\s*(?:[-+−*·×/=≈<>)\],;$}}\\]|\.?$))")
"""What may be one."""

OF_A_RESULT = (
    r"(?:\\mu\s*|[pnµμmkMG]\s?)?(?:Wb|Vs|VA|Ah|Wh|[AVWJNTHFSKCs]|\\Omega|m(?:\^[23])?)"
    r"(?=(?:\s|~|\\[,;: ])*(?:[=,;]|\\(?:approx|simeq|q?quad|\\)|[a-z]{6}|\.?\s*$))"
)

_GAP = r"(?:\s|~|\\[,;:! ])*"
_TEXT = r"\\(?:text|textrm|textnormal|textup|mathrm|mbox|operatorname)\s*"
_INSIDE = r"(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*"
_DEGREE = r"(?:\{\})?\^\s*(?:\\circ|\{\s*\\circ\s*\})|°|\\(?:text)?degree"
_PREFIX = rf"(?:(?:\\(?:up|text)?mu|[µμ]){_GAP}|(?:{_DEGREE}){_GAP})?"
_RAISED = r"(?: ?\^(?:[0-9]|\{\s*[-+]?[0-9./]+\s*\})|⁻?[¹²³⁴])?"
_OHM = r"\\Omega(?![a-z])"
_PIECE = rf"{_PREFIX}(?:{_TEXT}\{{{_INSIDE}\}}|\{{\\rm\b{_INSIDE}\}})(?:{_OHM})?{_RAISED}"
_TIMES = rf"(?!{_TEXT}\{{\w){_GAP}(?:(?:\\cdot|\{{\\cdot\}}|[·⋅]){_GAP})?"
_PRODUCT = rf"{_PIECE}(?:{_TIMES}{_PIECE}){{0,5}}"
_STACKED = rf"\\[dt]?frac\s*\{{{_GAP}(?:{_PRODUCT}|1){_GAP}\}}\s*\{{{_GAP}{_PRODUCT}{_GAP}\}}"
_DIVISOR = rf"{_GAP}/{_GAP}(?:{_PRODUCT}|(?:\\left)?\({_GAP}{_PRODUCT}{_GAP}(?:\\right)?\))"
_UPRIGHT = rf"(?:{_STACKED}|{_PRODUCT})(?:{_DIVISOR}){{0,2}}"
BRACKETED = (
    rf"(?:[(\[]{_GAP}({_UPRIGHT}|[а-яА-Я][а-яА-Я/·^23]*){_GAP}(?:\\right)?[)\]]"
    rf"|{_TEXT}\{{{_GAP}[(\[]({_INSIDE}?)[)\]]{_GAP}\}})"
    rf"(?={_GAP}(?:[=,.;$]|\\(?:q?quad|approx|end|\\|\])|$))"
)
"""A unit in brackets at the end of a side."""
OHMS = re.compile(r"([kM]?)\\Omega(?=\s*(?:[=<>,.;}$]|\\(?:approx|q?quad|\\)|$))")
PER = re.compile(rf"({_DEGREE})?{_GAP}/{_GAP}")
DEGREES_OF = re.compile(rf"(?:{_DEGREE}){_GAP}(?:{_TEXT}\{{\s*)?[CFС]\b")
TEMPERATURE = re.compile(rf"(?:{_DEGREE}){_GAP}([CFС])(?![\w(])")

_SPELLINGS = [
    (rf"(?:{_DEGREE}){_GAP}", "°"),
    (rf"\\(?:up|text)?mu(?![a-z]){_GAP}", "µ"),
    (rf"{_TEXT}|\\rm\b\s*|\\left|\\right|\$|\\!", ""),
    (r"\\[dt]?frac\s*\{((?:[^{}]|\{[^{}]*\})*)\}\s*\{(" + _INSIDE + r")\}", r"\1/(\2)"),
    (r"\^\{\s*([-+]?[0-9]+/[0-9]+)\s*\}", r"^(\1)"),
    (r"\\cdot|\\textperiodcentered|[·⋅]", "*"),
    (r"\\Omega", "Ω"),
    (r"\\%", "%"),
    (r"(?:\s|~|\\[,;: ])+", " "),
    (r"[{}]", ""),
    (r" *([*/^°]) *| +(?=\))|(?<=\() +", r"\1"),
    (r"/\(([^\W\d]+(?:\^-?[0-9])?)\)", r"/\1"),
]
# Upright, and known to Pint as something rare, but in a formula they are numbers or signs.
_NO_UNITS = re.compile(
    r"(?:[edijDT]|Re|Im|Pr|Nu|Gr|Ra|Pe|Sc|Sh|St|Fr|Fo|Bi|Ma|Ro|Ri|We|Kn|Eu|Le|at|as|a|c|k|u|R"
    r"|const|rot|grad|sh|ch|th)(?![^\W\d])"
)


def is_plainly_a_unit(unit: str) -> bool:
    """Whether it needs no quotes in any formula. An m in it could be taken for a variable."""
    return bool(CLEAR_UNIT.fullmatch(unit)) and not re.search(r"\b[^\W\d]\b", unit)


@lru_cache(maxsize=8)
def words_beside_units(text: str) -> tuple[frozenset[str], bool]:
    """The words of plain text that follow no number as a unit, and whether any plainly does."""
    rest, clear = re.subn(rf"[0-9)²³¹⁰⁴-⁹] *(?:{CLEAR_UNIT.pattern})", " ", text)
    rest = re.sub(rf"[0-9)²³¹⁰⁴-⁹] +(?:{LIKELY_UNIT.pattern})", " ", rest)
    return frozenset(re.findall(r"[^\W\d]+", rest)), bool(clear)


def spelled(typeset: str) -> str:
    """The unit in plain text: kg*m/s^2 for \\mathrm{kg}\\cdot\\mathrm{m/s^{2}}."""
    for pattern, replacement in _SPELLINGS:
        typeset = re.sub(pattern, replacement, typeset)
    return typeset.strip().rstrip(",;")


@lru_cache(maxsize=1024)
def is_unit(unit: str) -> bool:
    if unit in ("°C", "°F", "°С"):
        return True
    if not re.search(r"[^\W\d]|[%°]", unit) or "\\" in unit or '"' in unit:
        return False
    try:
        read_unit(unit)
    except InputError:
        return False
    return True


def upright_unit_at(text: str, position: int) -> tuple[str, int] | None:
    """The longest unit that starts here in an upright font, and where it ends."""
    stop = min(len(text), position + 200)
    while match := re.compile(_UPRIGHT).match(text, position, stop):
        unit = spelled(match[0])
        is_word = _NO_UNITS.match(unit) or re.search(r"[ */](?:[deij]|at|as)$", unit)
        is_subscripted = text.startswith(("_", "'"), match.end())
        for spelling in () if is_word or is_subscripted else (unit, unit.rstrip(".")):
            if is_unit(spelling):
                return spelling, match.end()
        stop = match.end() - 1
    return None


_PREFIXES = "pico p nano n micro µ milli m centi c deci d hecto h kilo k mega M giga G tera T"
_MACROS = (
    "meter m metre m second s gram g kilogram kg newton N pascal Pa joule J watt W volt V ampere A "
    "kelvin K hertz Hz radian rad minute min hour h mole mol litre L liter L ohm ohm farad F "
    "henry H tesla T coulomb C siemens S weber Wb tonne t degree deg celsius °C "
    "Omega ohm degreeCelsius °C percent % electronvolt eV"
)
_SHORT = dict(zip(*[iter(f"{_PREFIXES} {_MACROS}".split())] * 2, strict=True))


def siunitx_spelled(macros: str) -> str:
    """kN/m^2 for \\kilo\\newton\\per\\meter\\squared."""
    macros = re.sub(r"_\{?r\}?$", "", macros)  # reactive power
    words = re.findall(r"\\([A-Za-z]+)\s*(?:\{(-?[0-9])\})?", macros)
    if re.sub(r"\\[A-Za-z]+\s*(?:\{-?[0-9]\})?|[\s.~]|\\,", "", macros):
        literal = re.sub(r"\\([A-Za-z]+) ?", lambda word: _SHORT.get(word[1], word[0]), macros)
        return spelled(re.sub(r"\\per\b", "/", literal).replace(".", "*"))
    factors: list[tuple[str, int]] = []
    prefix, power = "", 1
    for word, number in words:
        if word in ("squared", "cubed", "tothe") and factors:
            name, exponent = factors.pop()
            factors.append((name, exponent * int(number or (2 if word == "squared" else 3))))
        elif word in ("per", "square", "cubic"):
            power *= {"per": -1, "square": 2, "cubic": 3}[word]
        elif word in _PREFIXES.split()[::2]:
            prefix = _SHORT[word]
        else:
            factors.append((prefix + _SHORT.get(word, word), power))
            prefix, power = "", 1
    above, below = (
        [f"{name}^{abs(n)}".removesuffix("^1") for name, n in factors if n * sign > 0]
        for sign in (1, -1)
    )
    divisor = f"/({'*'.join(below)})" if below[1:] else "".join(f"/{name}" for name in below)
    return ("*".join(above) or "1") + divisor
