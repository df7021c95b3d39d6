"""The paper's audit, and its kernels against the numeric method and plain geometry."""

import subprocess
import sys

import numpy as np
import pytest

from chainsym import audit, kernel
from chainsym.derivations.drive_torsion import exercises, natural_frequencies, paper
from chainsym.derivations.drive_torsion.method import modes

INERTIA = np.array([4.470, 4.414, 0.608, 9.678])
STIFFNESS = np.array([0.685, 2.517, 58.510, 68.217]) * 1e4
FREQUENCIES = natural_frequencies(INERTIA, STIFFNESS)


def test_the_audit_passes():
    assert audit(paper).passed


def test_the_polynomial_and_the_numeric_method_agree_with_the_print():
    roots = [float(paper.claims[f"frequency.k{n}"].cells[0].evaluated) for n in range(1, 5)]
    assert np.allclose(roots, FREQUENCIES, 1e-12, 0)
    assert FREQUENCIES.round().tolist() == [17, 91, 328, 1478]


def test_the_small_findings_are_as_small_as_stated():
    heavier_brake = natural_frequencies(INERTIA * [1, 1, 1.0635 / 1.034, 1], STIFFNESS)
    assert (abs(heavier_brake / FREQUENCIES - 1) < [0.001, 0.001, 0.001, 0.015]).all()
    softer_shaft = natural_frequencies(INERTIA, STIFFNESS * [1, 1, 17.09 / 17.17, 1])
    assert np.allclose(softer_shaft, FREQUENCIES, 0.0025)
    beside = np.diag([2.517, 58.510, 68.217], 1)
    printed = 1e4 * (np.diag([3.203, 61.024, 126.724, 68.217]) - beside - beside.T)
    squares = np.linalg.eigvalsh(printed / np.sqrt(np.outer(INERTIA, INERTIA)))
    assert np.sqrt(squares).round().tolist() == [17, 91, 328, 1478]


@pytest.mark.parametrize(("speed", "damping"), [(10, 0), (75, 0), (82, 0.02), (400, 0.1)])
def test_the_torque_gain_is_that_of_the_numeric_method(speed, damping):
    angles = np.linspace(0, np.pi / 2, 4001)
    moment = {"angle": angles, "moment": np.sin(4 * angles)}
    drive = {"inertia": INERTIA, "stiffness": STIFFNESS}
    response = modes(drive, speed=speed, knives=4, moment=moment, damping=damping).response
    gain = kernel("drive_torsion.torque_gain")(z=4, omega=speed, zeta=damping)
    assert gain == pytest.approx(response.torque_amplitude[3], rel=1e-5)


def test_no_motor_lifts_the_first_frequency_above_its_bound():
    bound = kernel("drive_torsion.first_frequency_bound")(c2=2.517e4, J2=4.414, J3=0.608, J4=9.678)
    motors = np.ones((2, 2000, 4))
    motors[..., 0] = 10 ** np.random.default_rng(0).uniform(-4, 4, (2, 2000))
    first = natural_frequencies(INERTIA * motors[0], STIFFNESS * motors[1])[:, 0]
    assert 0.98 * bound < first.max() < bound


def test_the_reduced_moment_is_a_cross_product_over_the_ratio():
    lean = np.linspace(-0.3, 0.5, 9)
    x, y = 0.4 * np.sin(lean), -0.4 * np.cos(lean)
    found = kernel("drive_torsion.reduced_moment")(
        P_x=4e4, P_y=1e4, alpha=0.3 + lean, alpha_1=0.3, h=0.05, R=0.4, i=1.25
    )
    assert np.allclose(found, 0.05 * (x * 1e4 - y * 4e4) / 1.25)


def test_reducing_a_drive_keeps_its_frequency():
    inertia = kernel("drive_torsion.reduced_inertia")(J=8, i=2)
    compliance = kernel("drive_torsion.reduced_compliance")(e=1e-4, i=2)
    assert (inertia, inertia * compliance) == pytest.approx((2, 8e-4))


def test_the_exercises_take_right_answers_only():
    assert exercises.free_pair.check("c2/J1 + c2/J2")
    assert not exercises.free_pair.check("c2/(J1 + J2)")
    assert exercises.critical_speed.check("82")
    assert not exercises.critical_speed.check("328")
    assert exercises.six_knives.check("1.37")


def test_loading_the_paper_imports_no_heavy_library():
    code = (
        "import sys, chainsym.derivations.drive_torsion;"
        "assert not {'scipy', 'matplotlib', 'numba'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
