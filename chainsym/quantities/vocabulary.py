"""What English, German and Russian engineers mean by the names of units."""

import re
from collections.abc import Iterable

from chainsym.quantities.catalogue import LONG_NAMES

# Meanings are in the catalogue's names. "|" parts those of a homonym, the usual one first.
_WORDS = {
    # English
    "h hr hrs hours": "hour", "sec secs": "s", "mins": "min", "yr": "year", "days": "day",
    "rev revs r cycle cycles revolution revolutions turns": "turn", "° degrees": "deg",
    "RPM Rpm cpm": "rpm", "rps": "turn/s", "hz HZ cps": "Hz", "KHz khz": "kHz",
    "%": "percent", "‰": "permille", "l ltr liters litre litres": "L", "ml": "mL", "cc": "cm^3",
    "lb lbs pound pounds": "lb|lbf", "lbm lb_m": "lb", "lb_f": "lbf", "oz": "oz|ozf",
    "kips klbf": "kip", "slugs": "slug", "feet": "ft", "inches": "in", "mil mils": "thou",
    "ton tons": "short_ton|tonne|long_ton|short_ton_force|tf|long_ton_force|refrigeration_ton",
    "tonf": "short_ton_force|tf|long_ton_force", "t": "tonne|tf", "TR": "refrigeration_ton",
    "g": "g|standard_gravity", "kg_f": "kgf", "KN": "kN", "KW kw Kw": "kW", "KJ": "kJ",
    "Kg KG kgs": "kg", "KPa Kpa kpa": "kPa", "Mpa": "MPa", "Gpa": "GPa", "KV": "kV", "KVA": "kVA",
    "hp HP Hp bhp": "hp|metric_horsepower", "BTU btu": "Btu", "Btuh": "Btu/hour",
    "psia PSI": "psi", "Msi": "Mpsi", "kpsi": "ksi", "psf": "lbf/ft^2", "ksf": "kip/ft^2",
    "pcf": "lbf/ft^3|lb/ft^3", "plf": "lbf/ft", "klf": "kip/ft", "bara": "bar",
    "gal gallon gallons": "gal|imperial_gallon", "gpm GPM": "gal/min|imperial_gallon/min",
    "gph": "gal/hour", "lpm LPM": "L/min", "cfm CFM": "ft^3/min", "cfs": "ft^3/s",
    "fps": "ft/s", "fpm sfm": "ft/min", "ipm": "in/min", "ips": "in/s", "kph kmh": "km/hour",
    "°C": "degC", "°F": "degF", "°R R": "degR", "°K": "K", "C": "C|degC", "F": "F|degF",
    "Δ°C": "delta_degC", "Δ°F": "delta_degF", "ΔK": "K",
    "Ω Ω Ohm ohms": "ohm", "kΩ kΩ kOhm": "kohm", "MΩ MΩ MOhm": "Mohm", "mΩ mΩ mOhm": "mohm",
    "var VAr VAR": "VA", "kvar kVAr kVAR": "kVA", "Mvar MVAr MVAR": "MVA",
    # Products without a sign. Pint would read Nm as a yarn count, and Pas as the plural of Pa.
    "Nm": "N*m", "kNm KNm": "kN*m", "MNm": "MN*m", "mNm": "mN*m", "daNm": "daN*m", "Ncm": "N*cm",
    "kNcm": "kN*cm", "Nmm": "N*mm", "kNmm": "kN*mm", "Nms": "N*m*s", "Ns": "N*s", "kNs": "kN*s",
    "kgm": "kg*m", "kgcm": "kg*cm", "kgmm": "kg*mm", "kgfm": "kgf*m", "Pas": "Pa*s",
    "mPas": "mPa*s", "Js": "J*s", "Ws": "W*s", "Vs": "V*s", "As": "A*s", "kgK": "kg*K",
    "gK": "g*K", "molK": "mol*K", "kmolK": "kmol*K", "mK": "mK|m*K", "ms": "ms|m*s",
    "mVs": "mV*s", "mAs": "mA*s", "kWs": "kW*s", "mWs": "mW*s", "VAs": "VA*s",
    "ftlb lbft": "lbf*ft|lb*ft", "inlb lbin": "lbf*in|lb*in", "Ωm Ωm": "ohm*m",
    # German
    "PS": "metric_horsepower", "U Umdr": "turn", "Upm UpM": "rpm", "Std": "hour", "Sek": "s",
    "Grad grd": "deg|K", "kp kG": "kgf", "Mp": "tf", "kpm": "kgf*m", "kpcm": "kgf*cm",
    "ata": "at", "mWS": "meter_H2O", "mmWS": "mmH2O", "qm": "m^2", "cbm": "m^3", "ccm": "cm^3",
    "Sekunde Sekunden": "s", "Minute Minuten": "min", "Stunde Stunden": "hour", "Tonnen": "tonne",
    "Gramm": "g", "Kilogramm": "kg", "Umdrehungen": "turn",
    # Russian, besides the units that take prefixes
    "сек": "s", "мин": "min", "ч час": "hour", "сут": "day", "год": "year", "об": "turn",
    "град": "deg|K", "т": "tonne|tf", "кгс кГ кГс": "kgf", "тс Т": "tf", "гс": "gf",
    "ат ата": "at", "атм": "atm", "га": "ha", "Нм": "N*m", "кНм": "kN*m", "Нмм": "N*mm",
    "кгм": "kg*m", "кГм кгсм": "kgf*m", "кГсм": "kgf*cm", "мК": "mK|m*K", "кгК": "kg*K",
    "Втч": "Wh", "кВтч": "kWh", "квт": "kW", "вт": "W", "гц": "Hz", "Мпа": "MPa",
    "ватт ват": "W", "вольт": "V", "ампер": "A", "литр литра литров": "L", "часа часов": "hour",
    "тонн тонны": "tonne", "оборотов": "turn", "градусов": "deg|K",
}  # fmt: skip
_RUSSIAN_PREFIXES = {
    "": "", "п": "p", "н": "n", "мк": "u", "м": "m", "с": "c", "д": "d", "да": "da", "г": "h",
    "к": "k", "М": "M", "Г": "G",
}  # fmt: skip
_RUSSIAN_UNITS = {
    "м": "m", "г": "g", "с": "s", "А": "A", "К": "K", "моль": "mol", "рад": "rad", "л": "L",
    "Гц": "Hz", "Н": "N", "Па": "Pa", "бар": "bar", "Дж": "J", "кал": "cal_it", "Вт": "W",
    "В": "V", "Ом": "ohm", "См": "S", "Кл": "C", "Ф": "F", "Вб": "Wb", "Гн": "H", "Тл": "T",
    "ВА": "VA", "вар": "VA", "Ст": "St", "П": "P",
}  # fmt: skip
_MEANINGS = {
    **{
        prefix + unit: (latin_prefix + latin_unit,)
        for prefix, latin_prefix in _RUSSIAN_PREFIXES.items()
        for unit, latin_unit in _RUSSIAN_UNITS.items()
    },
    **{word: tuple(means.split("|")) for words, means in _WORDS.items() for word in words.split()},
}
_PHRASES = {
    r"℃|(?:[°º˚]\s?|\bdeg\.?\s)[CС](?![^\W\d])": " °C",
    r"℉|(?:[°º˚]\s?|\bdeg\.?\s)F(?![^\W\d])": " °F",
    r"Δ\s*°": "Δ°",
    r"[º˚]": "°",
    r"\bл\.\s?с\b\.?": "PS",
    r"\bмм\.?\s?рт\.?\s?ст\b\.?|\bmm\sHg\b": "mmHg",
    r"\bмм\.?\s?вод\.?\s?ст\b\.?|\bmm\s?H2O\b": "mmWS",
    r"\bм\.?\s?вод\.?\s?ст\b\.?|\bm\s?H2O\b": "mWS",
    r"\br\.p\.m\b\.?": "rpm",
    r"\b(?:sq|square|кв)\b\.?\s*([^\W\d]+)": r"\1^2",
    r"\b(?:cu|cubic|куб)\b\.?\s*([^\W\d]+)": r"\1^3",
    r"\s+(?:per|pro)\s+": "/",
}
# Older books write the kilogram for its weight in a stress, a torque or a load along a beam.
_KILOGRAM_FORCE = re.compile(r"(?:kg|кг)(?:\s*/\s*(?:[cm]?m|[см]?м)\^?2|[\s*.]*(?:c?m|с?м))")
_POUND_FORCE = re.compile(r"(?:ft|in)[\s*.]+lbs?|lbs?[\s*.]+(?:ft|in)|lbs?/in\^?2")
_IN_CAPITALS = "hr sec min ft in lb lbs lbf kip kips ksi psf psia bhp gph gal cfs fpm fps mph bar"
_SPELT_OUT = {
    *(prefix + name for name in LONG_NAMES for prefix in ("", "milli", "kilo", "mega")),
    *("bar", "min", "sec", "lb", "ft", "hr", "rad"),
}
_CYRILLIC = dict(zip("cHKBAM", "сНКВАМ", strict=True))
_ENGLISH = frozenset(("in", "ft", "lb", "lbf", "kip", "psi", "ksi", "Btu", "gal", "degF"))
_MUST_BE_ASKED = frozenset(("ton", "tons", "tonf"))
GAUGE_PRESSURES = frozenset(("psig", "barg", "atü", "ати"))

TEXTBOOK_SIZES = (
    {"kgf": "9.81", "tf": "9810", "at": "98100", "hp": "746", "metric_horsepower": "736",
     "cal": "4.1868", "kcal": "4186.8", "kcal_it": "4190", "lbf": "4.45", "lb": "0.454"},
    {"kgf": "9.8", "tf": "9800", "metric_horsepower": "735", "cal": "4.19", "kcal": "4190"},
)  # fmt: skip
"""The sizes in SI to which textbooks round some units."""


def without_phrases(text: str) -> str:
    """`text` with each unit of several words, such as "л. с.", as one word."""
    if not re.fullmatch(r"[A-Za-z/*^()]*", text):
        for phrase, word in _PHRASES.items():
            text = re.sub(phrase, word, text)
    if re.search("[а-яА-Я]", text):  # there a Latin c is a mistyped second, and H a newton
        text = re.sub(r"(?<![a-zA-Z°])[cHKBAM](?![a-zA-Z])", lambda m: _CYRILLIC[m[0]], text)
    return text.strip()


def meanings_of(word: str, within: str) -> tuple[str, ...]:
    """What `word` may mean in the unit `within`, the likeliest first."""
    # Capitals carry no prefix in GPH or Volt, as they do in MN.
    is_capitalised = word.isupper() and word.lower() in _IN_CAPITALS.split()
    if word not in _MEANINGS and (
        is_capitalised or (word.istitle() and word.lower() in _SPELT_OUT)
    ):
        word = word.lower()
    usual = _MEANINGS.get(word, (word,))
    if word in ("kg", "кг", "kgm", "кгм", "kgcm") and _KILOGRAM_FORCE.fullmatch(within):
        weight = usual[0].replace("kg", "kgf")
        return (usual[0], weight)
    if word in ("lb", "lbs") and _POUND_FORCE.fullmatch(within):
        return usual[::-1]
    is_thermal = re.search("[WJ]|Вт|Дж|кал|cal|Btu|BTU", within)
    if is_thermal and word in ("mK", "мК", "C", "F", "Grad", "grd", "град") and within != "J/C":
        return usual[::-1]
    return usual


def is_customary_in_english(parts: Iterable[tuple[str, object]]) -> bool:
    """Those who write such units write a decimal point."""
    return any(name in _ENGLISH for name, _ in parts)


def must_be_asked(word: str) -> bool:
    """Whether no meaning of a homonym is so usual that it could be taken in silence."""
    return word in _MUST_BE_ASKED


_USUAL = (
    "m mm cm km um µm in ft g kg t lb s ms min h N kN MN mN daN kgf lbf Nm kNm MNm Nmm kgm "
    "Pa kPa MPa GPa J kJ W kW Hz kHz rad deg rpm rev psi U "
    "м мм см км мкм г кг с мс мин ч Н кН МН мН даН кгс Нм кНм кгм Па кПа МПа ГПа Дж Вт кВт Гц "
    "рад град об"
)
_LOOKALIKES = {"h": ["Н"], "кh": ["кН"], "kh": ["кН"], "kн": ["кН"], "c": ["с"]}


def respellings_of(word: str) -> list[str]:
    """What a word may be that was typed in another letter case, or in a mix of alphabets."""
    alike = [usual for usual in _USUAL.split() if usual.casefold() == word.casefold()]
    return alike + _LOOKALIKES.get(word.casefold(), []) or [word]
