"""The door for the steps of a document, given a point at which the sources hold."""

import cmath
import math
import random

import pytest
import sympy as sp

from chainsym import check
from chainsym.checking.follows.division import conditions_of_proof
from chainsym.checking.steps import check_step
from chainsym.reading.formulas import read_relations


def equation(text):
    (relation,) = read_relations(text, keep_digits=True)
    return relation.left.written, relation.right.written


def at(**values):
    return {name: 1.0 * value for name, value in values.items()}


def step(line, point):
    claim, *given = map(equation, line.split("@"))
    return check_step([claim], given, [point])


@pytest.mark.parametrize(
    ("line", "point", "conditions"),
    [
        ("a = F/m @ F = m*a", at(F=6, m=2, a=3), ["m != 0"]),
        ("v^2 = 2*g*h @ m*v^2/2 = m*g*h", at(m=5, v=4, g=2, h=4), ["m != 0"]),
        ("a*b + y = c*d + y @ a*b = c*d", at(a=2, b=6, c=3, d=4, y=1), []),
        (
            "a*b = p*q @ a*b = c*d @ c*d = p*q",
            at(a=2, b=6, c=3, d=4, p=1, q=12),
            [],
        ),
        ("y = 2/x @ y = 1/x + 1/x", at(x=4, y=0.5), []),
        ("(x^2 - 1)/(x - 1) = x + 1", at(x=3), []),
        ("v = sqrt(2*g*h) @ v^2 = 2*g*h", at(v=4, g=2, h=4), ["v >= 0"]),
        ("v = ±sqrt(u) @ v^2 = u", at(v=4, u=16), []),
        ("m*w^2 = k @ w = sqrt(k/m)", at(w=2, k=12, m=3), []),
        ("y = sin(2*t) @ y = 2*sin(t)*cos(t)", at(t=0.3, y=math.sin(0.6)), []),
        (
            "T*tan(t) = H @ T*sin(t) = H*cos(t)",
            at(t=1, T=1, H=math.tan(1)),
            [],
        ),
        (r"z^2 = \exp(2it) @ z = e^{it}", at(t=0.3, z=cmath.exp(0.3j)), []),
    ],
)
def test_a_step_is_proved_with_just_the_conditions_that_it_needs(line, point, conditions):
    outcome = step(line, point)
    assert (outcome.verdict, list(outcome.conditions)) == ("proved", conditions)


@pytest.mark.parametrize(
    ("line", "point"),
    [
        ("x = 1 @ x^2 = x", at(x=1)),
        ("x = 2 @ x^2 = 4", at(x=2)),
        ("x + y = x*y", at(x=2, y=2)),
        ("a = m/F @ F = m*a", at(F=6, m=2, a=3)),
    ],
)
def test_a_lucky_point_proves_nothing(line, point):
    assert not step(line, point)
    assert not check(line.split("@")[0], assume=line.split("@")[1:])


def test_a_rounded_coefficient_is_consistent():
    area = math.pi * 9 / 4
    assert step("A = 0.785*d^2 @ A = pi*d^2/4", at(d=3, A=area)).verdict == "consistent"
    assert not step("A = 0.758*d^2 @ A = pi*d^2/4", at(d=3, A=area))


@pytest.mark.parametrize("seed", range(6))
def test_division_proves_a_combination_and_nothing_else(seed):
    rng = random.Random(seed)
    symbols = sp.symbols("a b c d e", real=True)
    zeros = [
        sum(rng.randint(1, 5) * sp.Mul(*rng.sample(symbols, n)) for n in (0, 1, 2, 2)) for _ in "12"
    ]
    given = [(zero, sp.S.Zero) for zero in zeros]
    combination = sp.expand(zeros[0] * rng.choice(symbols) - 3 * zeros[1])
    assert conditions_of_proof([(combination, sp.S.Zero)], given, lambda _: True) == []
    assert conditions_of_proof([(combination, symbols[0])], given, lambda _: True) is None
