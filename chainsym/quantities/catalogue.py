"""The size of each named unit: the usual ones from a table, and the rest from Pint.

Pint takes longer to load than SymPy does, so the table spares most runs from it. A test holds the
table against Pint's definitions.
"""

import re
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import sympy as sp

BASE_UNITS = {
    "mass": "kg", "length": "m", "time": "s", "current": "A", "temperature": "K",
    "substance": "mol", "luminosity": "cd",
}  # fmt: skip

# Each is a number, then the units that it multiplies; a colon introduces a power.
DEFINITIONS = {
    "g": "1/1000 kg", "tonne": "1000 kg", "lb": "0.45359237 kg", "oz": "1/16 lb",
    "short_ton": "2000 lb", "long_ton": "2240 lb", "slug": "1 lbf s:2 ft:-1",
    "in": "0.0254 m", "ft": "12 in", "yd": "3 ft", "mi": "5280 ft", "thou": "1/1000 in",
    "L": "1/1000 m:3", "gal": "231 in:3", "imperial_gallon": "4.54609 L", "ha": "10000 m:2",
    "min": "60 s", "hour": "60 min", "day": "24 hour", "year": "365.25 day",
    "turn": "2 pi rad", "deg": "1/360 turn", "rpm": "1 turn min:-1", "Hz": "1 s:-1",
    "percent": "1/100", "permille": "1/1000", "ppm": "1/1000000",
    "mph": "1 mi hour:-1", "standard_gravity": "9.80665 m s:-2",
    "N": "1 kg m s:-2", "kgf": "1 kg standard_gravity", "gf": "1/1000 kgf", "tf": "1000 kgf",
    "lbf": "1 lb standard_gravity", "ozf": "1/16 lbf", "kip": "1000 lbf",
    "short_ton_force": "2000 lbf", "long_ton_force": "2240 lbf",
    "Pa": "1 N m:-2", "bar": "100000 Pa", "atm": "101325 Pa", "at": "10000 kgf m:-2",
    "psi": "1 lbf in:-2", "ksi": "1000 psi",
    "J": "1 N m", "Wh": "1 W hour", "cal": "4.184 J", "cal_it": "4.1868 J", "Btu": "1055.056 J",
    "W": "1 J s:-1", "hp": "550 ft lbf s:-1", "metric_horsepower": "75 kgf m s:-1",
    "refrigeration_ton": "12000 Btu hour:-1",
    "P": "1/10 Pa s", "St": "1/10000 m:2 s:-1",
    "V": "1 W A:-1", "ohm": "1 V A:-1", "S": "1 ohm:-1", "C": "1 A s", "Ah": "1 A hour",
    "F": "1 C V:-1", "Wb": "1 V s", "H": "1 Wb A:-1", "T": "1 Wb m:-2", "VA": "1 V A",
    "degC": "1 K", "degF": "5/9 K", "degR": "5/9 K", "delta_degC": "1 K", "delta_degF": "5/9 K",
}  # fmt: skip
ZEROS = {"degC": sp.Rational("273.15"), "degF": sp.Rational("459.67") * 5 / 9}
"""Where a scale of temperature starts, in kelvins."""

_PREFIXES = {
    "p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "c": -2, "d": -1,
    "da": 1, "h": 2, "k": 3, "M": 6, "G": 9, "T": 12,
}  # fmt: skip
_TAKE_PREFIXES = "m g s A K mol rad L Hz N Pa bar J Wh cal cal_it W P St V ohm S C Ah F Wb H T VA"
_LONG_PREFIXES = {
    "nano": "n", "micro": "u", "milli": "m", "centi": "c", "kilo": "k", "mega": "M", "giga": "G",
}  # fmt: skip
LONG_NAMES = {
    "meter": "m", "gram": "g", "second": "s", "ampere": "A", "kelvin": "K", "mole": "mol",
    "radian": "rad", "liter": "L", "hertz": "Hz", "newton": "N", "pascal": "Pa", "joule": "J",
    "watt": "W", "volt": "V", "minute": "min", "degree": "deg", "inch": "in", "foot": "ft",
    "revolutions_per_minute": "rpm", "degree_Celsius": "degC", "degree_Fahrenheit": "degF",
}  # fmt: skip
_NAMED_SI = ("N", "Pa", "J", "W", "V")


@dataclass(frozen=True)
class NamedUnit:
    scale: sp.Expr
    """Its size in SI."""
    bases: dict[str, sp.Rational]
    """The powers of SI base units in it, "rad" among them."""
    is_hertz: bool = False
    zero: sp.Rational = sp.S.Zero

    @property
    def si(self) -> dict[str, sp.Rational]:
        """The coherent unit of the same quantity, such as {"Pa": 1}."""
        named = (si for si in _NAMED_SI if _defined(si).bases == self.bases)
        name = "Hz" if self.is_hertz else next(named, None)
        return {name: sp.S.One} if name else self.bases


@cache
def named_unit(name: str, usual_only: bool = False) -> NamedUnit | None:
    """The unit of this name, as Pint would spell it; None if there is none."""
    return _from_table(name) or (None if usual_only else _from_pint(name))


@cache
def _from_table(name: str) -> NamedUnit | None:
    for long, short in {"": "", **_LONG_PREFIXES}.items():
        stem = name[len(long) :].replace("metre", "meter")
        stem = stem if stem in LONG_NAMES else stem.removesuffix("s")
        if name.startswith(long) and stem in LONG_NAMES:
            name = short + LONG_NAMES[stem]
    if name in DEFINITIONS or name in (*BASE_UNITS.values(), "rad"):
        return _defined(name)
    for prefix, exponent in _PREFIXES.items():
        if name.startswith(prefix) and name[len(prefix) :] in _TAKE_PREFIXES.split():
            plain = _defined(name[len(prefix) :])
            return NamedUnit(plain.scale * sp.S(10) ** exponent, plain.bases, plain.is_hertz)
    return None


@cache
def _defined(name: str) -> NamedUnit:
    if name not in DEFINITIONS:
        return NamedUnit(sp.pi, {}) if name == "pi" else NamedUnit(sp.S.One, {name: sp.S.One})
    number, *factors = DEFINITIONS[name].split()
    scale, bases = sp.Rational(number), dict[str, sp.Rational]()
    for factor in factors:
        other, _, power = factor.partition(":")
        scale *= _defined(other).scale ** int(power or 1)
        for base, exponent in _defined(other).bases.items():
            bases[base] = bases.get(base, 0) + exponent * int(power or 1)
    kept = {base: power for base, power in bases.items() if power}
    return NamedUnit(scale, kept, name == "Hz", ZEROS.get(name, sp.S.Zero))


@cache
def _registry() -> Any:
    """A registry of our own: a user may give Pint's shared one another system of units."""
    import pint

    return pint.UnitRegistry(system="mks")


@cache
def _pints_words() -> frozenset[str] | None:
    """Those of its files of definitions, which are far quicker to read than to load."""
    found = find_spec("pint")
    files = list(Path(found.origin).parent.glob("*_en.txt")) if found and found.origin else []
    text = "\n".join(file.read_text(encoding="utf-8") for file in files)
    return frozenset(re.findall(r"[^\s=]+", re.sub("#.*", "", text))) or None


def _may_be_pints(name: str) -> bool:
    """A quick no for words such as "where" or a column's heading."""
    if (words := _pints_words()) is None:
        return True
    # Pint would take "has" for hectares, and "zu" for a zepto-dalton.
    stems = {name, name.removesuffix("s") if len(name) > 3 else name, name.removeprefix("delta_")}
    splits = ((s[:n], s[n:]) for s in stems for n in range(len(s)) if s[:n] not in ("z", "y"))
    return any(rest in words and (not prefix or f"{prefix}-" in words) for prefix, rest in splits)


def _from_pint(name: str) -> NamedUnit | None:
    if not _may_be_pints(name):
        return None
    try:
        return as_defined_in(_registry().Quantity, _registry().get_name(name))
    except Exception:  # Pint raises many kinds for an unknown name
        return None


def as_defined_in(quantity_class: Any, name: str) -> NamedUnit | None:
    """A unit of any Pint registry. Root units, unlike base units, follow no choice of system."""
    zero, one, two = (quantity_class(size, name).to_root_units() for size in (0.0, 1.0, 2.0))
    size = one.magnitude - zero.magnitude
    if abs(two.magnitude - one.magnitude - size) > 1e-9 * abs(size):
        return None  # a level, such as dB
    scale = _exact(size, is_angle="radian" in dict(one.unit_items()))
    bases: dict[str, sp.Rational] = {}
    for root, exponent in one.unit_items():
        known = _from_table("cd" if root == "candela" else root) or NamedUnit(sp.S.One, {root: 1})
        power = sp.nsimplify(exponent)
        scale *= known.scale**power
        bases |= dict.fromkeys(known.bases, power)
    return NamedUnit(scale, bases, name.endswith("hertz"), _exact(zero.magnitude))


def _exact(size: float, is_angle: bool = False) -> sp.Expr:
    turns = sp.Rational(f"{size / float(sp.pi):.15g}").limit_denominator(10**6)
    if is_angle and abs(float(turns * sp.pi) / size - 1) < 1e-14:
        return turns * sp.pi
    return sp.Rational(f"{size:.15g}")
