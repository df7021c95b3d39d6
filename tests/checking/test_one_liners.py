"""The three checks as a user meets them: on the command line, and in Python."""

import pytest
import sympy as sp

from chainsym import InputError, check, dims, number


@pytest.mark.parametrize(
    ("words", "status", "verdict"),
    [
        (["check", "-x^2", "-(x*x)"], 0, "proved"),
        (["check", "sqrt(x^2)", "x"], 1, "refuted"),
        (["check", "abs(a - c)", "a - c", "--assume", "a>b", "--assume", "b>=c"], 0, "proved"),
        (["check", "t(z-1)", "tz-t", "--latex"], 0, "proved"),
        (["check", "ln(x)", "ln(-x)"], 3, "undecided"),
        (["dims", "F = m*a", "F=kN", "m=kg", "a=m/s²"], 0, "proved"),
        (["dims", "F = m*v", "F=kN", "m=kg", "v=m/s"], 1, "refuted"),
        (["number", "-a*b", "-6,1", "a=2,0", "b=3"], 0, "consistent"),
        (["number", "a*b", "6.1", "a=2.0", "--exact", "a", "b=3"], 1, "refuted"),
        (["number", "exact*2", "4.1", "exact=2", "--rounded", "exact"], 0, "consistent"),
    ],
)
def test_status_and_json(cli, words, status, verdict):
    run = cli(*words, "--json")
    assert (run.status, run.json["verdict"]) == (status, verdict)
    assert cli(*words).out.startswith(f"{verdict}: ")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["check", "1/2x", "x"], "above or below"),
        (["check", "x", "x", "--assume", "x"], "relation"),
        (["check", "x", "x", "--assume", "x>0 or x<0"], "'or'"),
        (["check", "x", "x", "--timeout", "0"], "timeout"),
        (["dims", "F = m", "F=N", "m=stone_age"], "The unit of m"),
        (["number", "a", "many", "a=1"], "not a number"),
        (["number", "a", "1", "a=1", "--exact", "a", "--rounded", "a"], "both"),
    ],
)
def test_bad_input_gets_one_message(cli, words, cause):
    run = cli(*words)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err


def test_the_counterexample_is_spelled_as_typed(cli):
    point = cli("check", "sqrt(F₀^2)*ψ", "F0*psi", "--json").json["counterexample"]
    assert set(point) == {"F₀", "ψ"}
    assert abs(point["F₀"]) * point["ψ"] != point["F₀"] * point["ψ"]


def test_the_reading_is_echoed(cli):
    out = cli("check", r"1,333\,a\tg x", "log(a)", "--assume", "0<a").out
    for part in ("1.333*a*tan(x)", "ln(a)", "0 < a", "decimal mark", "natural logarithm"):
        assert part in out


def test_number_gives_its_value_and_interval(cli):
    record = cli("number", "2*a", "3.0", "a=1.5", "--json").json
    assert (record["value"], record["interval"]) == (3, [2.9, 3.1])


@pytest.mark.parametrize("assumption", ["x>0 and y>0", "x > 0, y > 0", "min(x, y) > 0"])
def test_one_text_may_hold_several_assumptions(assumption):
    assert check("abs(x) + abs(y)", "x + y", assume=assumption).verdict == "proved"


def test_e_is_not_refuted_as_a_variable_where_it_may_be_eulers_number():
    answer = check("ln(e*x)", "1 + ln(x)")
    assert answer.verdict == "proved"
    assert any("Euler" in note for note in answer.notes)
    assert check("a*(1 - e^2)", "a*(1 - e)").counterexample.keys() == {"a", "e"}


def test_sympy_and_text_mix():
    x, force = sp.Symbol("x"), sp.Symbol("F0", positive=True)
    assert check(sp.sqrt(x**2), "abs(x)").verdict == "proved"
    assert check(sp.sqrt(x**2), x, assume=x > 0).verdict == "proved"
    assert check(force, "abs(F₀)").verdict == "proved"
    assert dims(sp.Eq(force, x), {force: "N", x: "kN"})
    assert number(force / x, "0.67", {force: 2}, x=3)


def test_two_symbols_of_one_name_are_refused():
    with pytest.raises(InputError, match="Two different symbols"):
        check(sp.Symbol("x"), sp.Symbol("x", positive=True))


def test_in_a_notebook_formulas_are_typeset_and_text_stays_text():
    shown = dims("F_a = a*b", F_a="N", a="m", b="m")._repr_markdown_()
    assert shown.startswith("**✗ refuted.**")
    assert "a&#42;b" in shown
    assert r"$\displaystyle F_{a} =" in shown
