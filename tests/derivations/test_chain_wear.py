"""The audit of chain_wear, and its wear kernels against the paper and against plain arithmetic."""

import math
import subprocess
import sys

import numpy as np
import pytest
import sympy as sp

import chainsym
from chainsym.derivations.chain_wear import exercises, paper
from chainsym.derivations.chain_wear.conclusions import own_deviation
from chainsym.derivations.chain_wear.symbols import K

HOUR = 3600
PIN_AND_PITCH = {"d": 0.00445, "t": 0.0127}
# As the paper prints them, in SI: 1.65e-6 % per MPa and metre is 1.65e-14 per Pa and metre.
EXAMPLE = {
    "I_n": 1.65e-14,
    "K": 1.18,
    "p": 8.19e6,
    "v": 2.57,
    "phi": 2.67,
    "W": 40,
    **PIN_AND_PITCH,
}


@pytest.fixture(scope="module")
def audit():
    return chainsym.audit(paper)


def test_the_audit_passes(audit):
    assert audit.passed, audit.surprises


def test_every_numbered_equation_is_a_claim_or_a_premise():
    assert {f"eq{number}" for number in range(1, 15)} <= {*paper.claims, *paper.premises}


def test_what_differs_rests_on_our_reading_and_is_no_erratum(audit):
    refuted = {id: found for id, found in audit.findings.items() if found.verdict == "refuted"}
    assert set(refuted) == {"eq2", "eq9.angle", "base.angle"}
    assert not any(found.is_erratum for found in refuted.values())


def test_only_the_claim_of_accuracy_changes_a_conclusion(audit):
    assert [id for id, claim in paper.claims.items() if claim.changes_conclusion] == [
        "conclusion.accuracy"
    ]
    assert audit.findings["conclusion.accuracy"].verdict == "undecided"
    assert "service factor" in audit.findings["conclusion.accuracy"].effect


@pytest.mark.parametrize(
    ("id", "needs_rounding"),
    [
        ("base.path", False),
        ("base.path.rounded", False),
        ("base.constant", False),
        ("base.constant.rounded", True),
        ("example.wear", True),
        ("example.wear.rounded", False),
    ],
)
def test_which_path_gives_the_printed_digits(audit, id, needs_rounding):
    assert audit.findings[id].outcome.needs_rounding == needs_rounding


def test_the_friction_path_of_the_base_drive():
    speed, angle = 17 * 1280 * 0.0127 / 60, 4 * math.pi * (1 / 17 + 1 / 44)
    path = chainsym.kernel("chain_wear.friction_path")
    found = path(v=speed, T=640 * HOUR, phi=angle, W=110, **PIN_AND_PITCH)
    assert found == pytest.approx(17320.7, abs=0.05)


def test_the_friction_path_from_the_command_line(cli):
    values = ["v=4.61", "T=640h", "d=4.45mm", "phi=1.024", "W=110", "t=12.7mm"]
    result = cli("eval", "chain_wear.friction_path", *values, "--json")
    assert round(result.json["value"]) == 17323


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("chain_speed", {"z": 19, "t": 0.0127, "omega": 66.9}, pytest.approx(2.57, abs=0.005)),
        ("wave_speed", {"F": 900, "m": 0.25}, pytest.approx(60)),
        (
            "wheel_turn",
            {"z1": 4, "z2": 8, "z_p": 6},
            pytest.approx(math.radians(2 * (90 + 45 + 2 * 60))),
        ),
        ("bath_factor", {"v": 2.57, "v_n": 4.61}, pytest.approx(0.75, abs=0.005)),
        (
            "service_factor",
            {"K_tens": 1.25, "K_dyn": 1.3, "K_lub": 0.75},
            pytest.approx(1.18, abs=0.005),
        ),
        (
            "pressure",
            {"P_sum": 4086, "v": 2.57, "A": 50e-6, "spans": 4, "eta": 0.97},
            pytest.approx(8.19e6, abs=1e4),
        ),
        (
            "wear_constant",
            {"dt": 0.025 / (49 * 0.127), "K": 1, "S": 17320.7, "p": 14.056e6},
            pytest.approx(1.65e-14, abs=5e-17),
        ),
        ("wear", {"T": 1000 * HOUR, **EXAMPLE}, pytest.approx(0.0173, abs=5e-5)),
        ("life", {"dt": 0.0173, **EXAMPLE}, pytest.approx(1000 * HOUR, rel=0.005 / 1.73)),
    ],
)
def test_kernels(name, arguments, expected):
    assert paper.kernels[name](**arguments) == expected


def test_the_deviation_is_the_service_factor_less_one():
    assert own_deviation.right == sp.Abs(K - 1)


def test_the_scatter_of_life_follows_that_of_a_lognormal_constant():
    from scipy import stats

    scatter = {"I_n": stats.lognorm(0.2, scale=EXAMPLE["I_n"])}
    spread = paper.kernels["life"].monte_carlo({"dt": 0.03, **EXAMPLE}, scatter, samples=40_000)
    expected = spread.nominal * np.exp([-1.96 * 0.2, 1.96 * 0.2])
    np.testing.assert_allclose(spread.interval(0.95), expected, rtol=0.01)


@pytest.mark.parametrize(
    ("exercise", "right", "wrong"),
    [
        (exercises.resonant_span, "t*(a^2 - v^2)/(2*a*v)", "t*a/(2*v)"),
        (exercises.shorter_life, "871", "1741"),
        (exercises.steady_drive, "abs(1 - sqrt(v/v_n))", "sqrt(v/v_n)"),
    ],
)
def test_exercises(exercise, right, wrong):
    assert exercise.check(right)
    assert not exercise.check(wrong)


def test_importing_it_loads_no_plotting():
    code = "import sys, chainsym.derivations.chain_wear; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
