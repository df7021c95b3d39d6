import pickle

import pytest
import sympy as sp

from chainsym import InputError, Paper, constant, rounded, with_values


def test_one_letter_may_mean_different_things_in_two_papers():
    pitch = Paper("one").symbol("t", "mm", "pitch", positive=True)
    time = Paper("two").symbol("t", "s", "time", positive=True)
    assert pitch - time != 0
    assert (pitch**2).base.unit.text == "mm"
    assert (time**2).base.unit.text == "s"


def test_a_range_is_in_the_declared_unit_and_gives_the_sign():
    depth = Paper("p").symbol("h", "mm", range=(2, "1 m"))
    assert depth.range == (sp.Rational(1, 500), 1)
    assert depth.is_positive


def test_symbols_and_constants_survive_pickling():
    x = Paper("p").symbol("x", "mm", "length", latex=r"\bar x", range=(1, 2))
    expr = rounded("1.333") * constant(1800, "s/h") * x
    assert pickle.loads(pickle.dumps(expr)) == expr


def test_a_constant_that_hides_a_unit_has_its_si_value():
    assert with_values(constant(1800, "s/h")) == sp.Rational(1, 2)


def test_a_typed_decimal_is_exact_but_a_float_third_is_refused():
    paper = Paper("p")
    x = paper.symbol("x")
    assert paper.formula(0.1 * x) == x / 10
    with pytest.raises(InputError, match="1/3"):
        paper.formula(x * (1 / 3))
