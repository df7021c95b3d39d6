"""Which symbol a name stands for."""

import pickle

import pytest
import sympy as sp

from chainsym.declaring.symbols import Symbol
from chainsym.errors import InputError
from chainsym.reading.formulas import canonical_name, read_formula, read_relations, reconcile

e, x = sp.symbols("e x", real=True)
PAPER = {
    symbol.name: symbol
    for symbol in [
        Symbol("F0", "N"),
        Symbol("psi"),
        Symbol("phi", latex=r"\varphi"),
        Symbol("y_rel", latex=r"\bar{y}_0"),
        Symbol("dT_max", "N*m", latex=r"\Delta T_{\max}"),
        Symbol("c"),
        Symbol("e"),
        Symbol("sh"),
    ]
}


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("F_0", ["F₀", "F0", "F_0", "F_{0}", " F0 "]),
        ("psi", ["ψ", r"\psi", "psi"]),
        ("phi_1", ["φ1", "ϕ₁", r"\varphi_1"]),
        ("mu", ["µ", "μ"]),
        ("ybar", ["ȳ", r"\bar y"]),
        ("Δt", ["Δt", "∆t", r"\Delta t"]),
        ("F_й", ["F_й", r"F_\text{й}"]),
        ("dT_max", ["dT_max", "dT_{max}"]),
    ],
)
def test_one_name_for_all_spellings(name, spellings):
    assert {canonical_name(spelling) for spelling in [name, *spellings]} == {name}


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("F0", ["F₀", "F_0", "F_{0}", "F0"]),
        ("psi", ["ψ", r"\psi", "psi"]),
        ("phi", ["φ", "ϕ", r"\phi"]),
        ("y_rel", [r"\bar y_0", "ȳ₀", "y_{rel}"]),
        ("dT_max", ["ΔT_max", r"\Delta T_{max}", "dT_{max}"]),
        ("c", ["\N{CYRILLIC SMALL LETTER ES}"]),
    ],
)
def test_declared_symbol_is_found_under_any_spelling(name, spellings):
    for spelling in spellings:
        formula = read_formula(spelling, symbols=PAPER)
        assert formula.expr == PAPER[name]
        assert formula.spellings == {PAPER[name]: spelling}


def test_declared_symbol_wins_over_constant_and_function():
    formula = read_formula("e^c + sh(c+1)", symbols=PAPER)
    assert formula.expr == PAPER["e"] ** PAPER["c"] + PAPER["sh"] * (PAPER["c"] + 1)


def test_unknown_name_suggests_the_nearest():
    with pytest.raises(InputError, match=r"Unknown symbol 'y_rell'\. Did you mean 'y_rel'"):
        read_formula("2*y_rell", symbols=PAPER)


def test_spelling_that_fits_two_declared_symbols_is_refused():
    symbols = {"F0": Symbol("F0"), "F_0": Symbol("F_0")}
    assert read_formula("F0 - F_0", symbols=symbols).expr == symbols["F0"] - symbols["F_0"]
    with pytest.raises(InputError, match="could be F0 or F_0"):
        read_formula("F₀", symbols=symbols)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("e^x", sp.exp(x)),
        ("e^-1", sp.exp(-1)),
        ("ln(e)", 1),
        (r"\ln e^2", 2),
        ("e*e^x", sp.E * sp.exp(x)),
        ("x*(1 - e^2)", x * (1 - e**2)),
        ("exp(e*x)", sp.exp(e * x)),
    ],
)
def test_use_decides_whether_e_is_eulers_number(text, expected):
    assert read_formula(text).expr == expected


def test_caller_can_decide_what_e_is():
    assert read_formula("e^x", euler=False).expr == e**x
    assert read_formula("e^2", euler=True).expr == sp.exp(2)


def test_undeclared_eccentricity_is_not_taken_for_a_number():
    with pytest.raises(InputError, match="Unknown symbol 'e'"):
        read_formula("x*(1 - e^2)", symbols={"x": x})


def test_e_means_the_same_on_both_sides():
    (relation,) = read_relations("e^2 = e^(x - x + 2)")
    assert relation.left.expr == relation.right.expr == sp.exp(2)
    for other in ["exp(2)", "e^(x - x + 2)"]:
        left, right = reconcile(map(read_formula, ["e^2", other]))
        assert left.expr == right.expr == sp.exp(2)
    assert reconcile(map(read_formula, ["e^2", "exp(x)"]))[0].expr == e**2


@pytest.mark.parametrize(
    "texts",
    [
        ("2ab", "2*a*b"),
        ("2pir", "2*pi*r"),
        ("F0y", "F_0*y"),
        ("Fmax", "F_max"),
        ("p", "\N{CYRILLIC SMALL LETTER ER}"),
        (r"\phi", r"\varphi"),
        (r"\Delta t", r"t\Delta"),
    ],
)
def test_names_that_may_be_confused_across_formulas_are_refused(texts):
    formulas = [read_formula(text) for text in texts]
    with pytest.raises(InputError, match="rename"):
        reconcile(formulas)


def test_pickling_keeps_the_written_form():
    formula = read_formula("x/x")
    assert pickle.loads(pickle.dumps(formula)).written == formula.written != 1
