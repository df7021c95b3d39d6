"""A printed number in its ordinary readings, its classic slips, and the flags that fix one."""

from pathlib import Path

import pytest

from chainsym import InputError, number
from chainsym.checking.calculations import check_arithmetic
from chainsym.reading.formulas import read_relations

LINES = (Path(__file__).parent / "calculations.txt").read_text(encoding="utf-8").splitlines()


def asked(case, **read_as):
    formula, printed, values = case.rsplit(" | ", 2)
    return number(formula, printed, dict(v.split("=") for v in values.split("; ")), read_as=read_as)


@pytest.mark.parametrize("line", [line for line in LINES if line and line[0] != "#"])
def test_verdict_and_repair(line):
    verdict, case = line.split(": ", 1)
    answer = asked(case)
    assert ("minor" if answer.minor else answer.verdict) == verdict, answer
    if answer.verdict == "refuted" and "ton" not in case:
        formula, _, values = case.rsplit(" | ", 2)
        assert asked(f"{formula} | {answer.repair} | {values}")


@pytest.mark.parametrize(
    ("case", "cause", "repair"),
    [
        ("pi*r^2 | 314 mm² | r=5 mm", "diameter put in for the radius r", "78.5 mm²"),
        ("a*b | 1,45 kN | a=7; b=220 N", "swapped", "1,54 kN"),
        ("F/A | 1.2·10⁷ Pa | F=6 kN; A=50 mm²", "power of ten", "1.2e8 Pa"),
        ("T*n | 1.00 kW | T=50 N·m; n=1200 rpm", "2π", "6.28 kW"),
        ("A*sin(w*t) | 0.349 | A=10; w=4; t=1/2", "degrees", "9.09"),
        ("F/A | 0.12 MPa | F=6 kN; A=50 mm²", "no unit converted", "120 MPa"),
    ],
)
def test_the_likely_cause_is_named(case, cause, repair):
    answer = asked(case)
    assert (answer.verdict, answer.repair) == ("refuted", repair)
    assert cause in answer.detail


@pytest.mark.parametrize(
    ("case", "read_as", "verdict"),
    [
        ("pi*d*n | 79.0 m/s | d=250 mm; n=960 rpm", {"angular": "n"}, "consistent"),
        ("pi*d*n | 12.6 m/s | d=250 mm; n=960 rpm", {"angular": "n"}, "refuted"),
        ("sqrt(g/l) | 3.13 Hz | g=9.81 m/s²; l=1 m", {"turns": "result"}, "consistent"),
        ("a*b | 12,600 | a=420; b=30", {"decimal": "comma"}, "refuted"),
        ("a*b | 2900 | a=1,450; b=2", {"decimal": "point"}, "consistent"),
        ("a^3 | 10000 | a=23", {"digits": 1}, "consistent"),
        ("a^3 | 12200 | a=23", {"digits": 5}, "refuted"),
        ("F/A | 0.12 MPa | F=6 kN; A=50 mm²", {"units": "own"}, "consistent"),
        ("9550*P/n | 191 N·m | P=20 kW; n=1000 rpm", {"units": "si"}, "refuted"),
        ("sin(a) | 0.0349 | a=2", {"angles": "degrees"}, "consistent"),
        ("cos(a) | 0.50 | a=60", {"angles": "radians"}, "refuted"),
        ("x^2 | 400 K² | x=20 °C", {"difference": "x"}, "consistent"),
        ("c*T | 80 J | c=4 J/K; T=20 °C", {"absolute": "T"}, "refuted"),
        ("100*x | 26 | x=0.3", {"rounded": "x"}, "consistent"),
        ("100*x | 26 | x=0.3", {"exact": "x"}, "refuted"),
        ("pi*d^2/4 | 1256.00 | d=40", {"exact": "pi", "digits": 6}, "refuted"),
    ],
)
def test_every_reading_can_be_fixed(case, read_as, verdict):
    assert asked(case).verdict != verdict or "decimal" in read_as
    assert asked(case, **read_as).verdict == verdict


def test_the_flag_that_a_verdict_names_settles_it(cli):
    words = ["number", "V*n", "151 L/min", "V=20cm^3", "n=1200rpm"]
    flag = cli(*words, "--json").json["detail"].rpartition("with ")[2].removesuffix(".")
    assert (cli(*words).status, cli(*words, *flag.split()).status) == (3, 0)


@pytest.mark.parametrize(
    ("case", "read_as", "message"),
    [
        ("a + b | 2 | a=1 m; b=1 s", {}, "units disagree"),
        ("a | 1 | a=1", {"turns": "b"}, "Unknown symbol 'b'"),
        ("a | 1 | a=1", {"decimals": "point"}, "Did you mean 'decimal'"),
        ("a | 1 | a=1", {"digits": 0}, "whole number"),
        ("y = a = 1 | 1 | a=1", {}, "next argument"),
        ("a + 2j | 1 | a=1", {}, "real number|No value"),
    ],
)
def test_bad_input_is_named(case, read_as, message):
    with pytest.raises(InputError, match=message):
        asked(case, **read_as)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (r"\sqrt{\frac{50000}{200}} = 15.81\text{ rad/s}", "consistent"),
        (r"2\pi(60\,\mathrm{Hz}) = 377", "consistent"),
        (r"2\pi(60\,\mathrm{Hz}) = 2369", "refuted"),
        (r"\frac{2\pi(1200\text{ rpm})}{60} = 125.7\text{ rad/s}", "consistent"),
        (r"\frac{6\text{ kN}}{50} = 120\text{ MPa}", "consistent"),
        (r"377 \cdot 120 = 45239", "refuted"),
        (r"377 \cdot 120 \approx 45200", "consistent"),
        (r"15^2 = 235", "refuted"),
        (r"99 + 2 = 100", "refuted"),
        (r"12 = 5 + 8", "refuted"),
        (r"2\text{ kN} = 2000\text{ kg}", "refuted"),
        (r'(6 "A")/(2*pi*(50 Hz)*(10 "V")) = 1.91 "mF"', "consistent"),
        (r'(6 "A")/(2*pi*(50 Hz)*(10 "V")) = 1.91 "mH"', "undecided"),
        (r'2 "kg" * 4.2 "kJ/(kg K)" * 10 = 84 "kJ"', "consistent"),
        (r"-10^\circ\text{C} = 14^\circ\text{F}", "consistent"),
        (r"20^\circ\text{C} - 5^\circ\text{C} = 15\text{ K}", "consistent"),
        (r"\frac{3}{8} \cdot 100 = 37.5\%", "consistent"),
        (r"30 + 25 = 55^\circ", "consistent"),
        (r"2 \cdot 3 = 7", "refuted"),
        (r"\frac{6\text{ kN}}{50\text{ mm}^2} = \frac{6000}{50}", "consistent"),
        (r"\frac{4.50 \cdot 2.20}{3} = \frac{9.90}{3}", "consistent"),
        (r"\frac{4.50 \cdot 2.20}{3} = \frac{9.09}{3}", "refuted"),
    ],
)
def test_arithmetic_as_a_document_prints_it(text, verdict):
    (link,) = read_relations(text, keep_digits=True)
    outcome, _ = check_arithmetic(link.left.written, link.operator, link.right.written)
    assert outcome.verdict == verdict


@pytest.mark.parametrize(
    ("words", "value", "unit"),
    [
        (["F/A", "F=6kN", "A=50mm^2"], 1.2e8, "Pa"),
        (["m*c*(T2 - T1)", "m=2kg", "c=4.2kJ/kgK", "T2=30°C", "T1=20°C"], 84000, "J"),
        (["pi*d*n", "d=250mm", "n=960rpm"], 12.566371, "m/s"),
        (["9550*P/n", "P=20kW", "n=1000rpm"], 191, "N*m"),
        (["F/A", "F=1lb", "A=1in^2"], 6894.757, "Pa"),
        (["a + b", "a=1m", "b=2"], 3, ""),
    ],
)
def test_eval_gives_the_unit_of_a_typed_formula(cli, words, value, unit):
    found = cli("eval", *words, "--json").json
    assert (found["value"], found["unit"]) == (pytest.approx(value), unit)


@pytest.mark.parametrize(
    ("words", "cause"), [(["a=1m", "b=1s"], "disagree"), (["a=1ton", "b=1kg"], "tonne")]
)
def test_eval_refuses_units_that_disagree_or_are_unclear(cli, words, cause):
    run = cli("eval", "a + b", *words)
    assert run.status == 2
    assert cause in run.err
