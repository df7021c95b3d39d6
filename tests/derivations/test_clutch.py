"""The clutch paper's verdicts, and its kernels against a force balance solved numerically."""

import inspect
import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import chainsym
from chainsym.derivations.clutch import exercises, tripping

pytestmark = pytest.mark.filterwarnings("error::chainsym.RangeWarning")

ILLUSTRATIVE = {
    "z": 6, "R": 0.1, "r": 0.05, "d": 0.06, "c1": 2e5, "c2": 1e5, "f1": 0.15,
    "f_min": 0.1, "f_max": 0.52, "F_n": 500, "T_n": 156, "dT_max": 11.7,
}  # fmt: skip
ANOTHER = {
    "z": 4, "R": 0.08, "r": 0.03, "d": 0.045, "c1": 9e4, "c2": 2.5e5, "f1": 0.11,
    "f_min": 0.15, "f_max": 0.6, "F_n": 1250, "T_n": 240, "dT_max": 12,
}  # fmt: skip


def root(function, low, high):
    return brentq(function, low, high, xtol=1e-15)


class Clutch:
    """The mechanism in plain floats, with none of the paper's results."""

    def __init__(self, design):
        self.__dict__.update(design)

    def kernel(self, name, **values):
        function = chainsym.kernel(f"clutch.{name}")
        given = {key: value for key, value in vars(self).items() if key in function.ranges}
        return function(**(given | values))

    def place(self, friction):
        """Where the discs slip at the nominal torque, measured from the right stop."""
        return root(
            lambda x: self.z * (self.F_n + self.c1 * x) * self.R * friction - self.T_n, -1, 1
        )

    def net_force(self, friction, torque, gain):
        x, travel = self.place(friction), self.place(self.f_min)
        pressure = self.F_n + self.c1 * x
        pushback = self.F_n + self.c1 * travel + self.c2 * (travel - x)
        return pressure + torque * gain / self.R - pushback - self.f1 * torque / (self.d / 2)

    def gain(self, friction):
        return root(lambda gain: self.net_force(friction, self.T_n, gain), 0, 100)

    def trip_torque(self, friction, k):
        gain = k * self.gain(friction)
        return root(lambda torque: self.net_force(friction, torque, gain), 0, 1e6)

    def reduction(self, friction):
        gain, torque = self.gain(friction), self.T_n + self.dT_max
        return root(lambda k: self.net_force(friction, torque, k * gain), 0, 1)


@pytest.fixture(params=[ILLUSTRATIVE, ANOTHER], ids=["illustrative", "another"])
def clutch(request):
    return Clutch(request.param)


@pytest.fixture(scope="module")
def audit():
    return chainsym.audit("clutch")


def test_the_audit_passes_with_three_findings(audit):
    assert audit.passed
    refuted = {id for id, found in audit.findings.items() if found.verdict == "refuted"}
    assert refuted == {"eq21", "eq22", "accuracy.any_friction"}


def test_every_numbered_equation_is_covered(audit):
    ids = {id.partition(".")[0] for id in [*audit.findings, *audit.paper.premises]}
    assert {f"eq{number}" for number in range(1, 24)} <= ids


def test_the_statements_on_signs_are_proved_and_not_only_sampled(audit):
    ids = ["eq17.trend", "eq21.trend", "eq21.above_nominal", "conclusion1", "conclusion2"]
    assert {audit.findings[id].verdict for id in ids} == {"proved"}
    assert audit.findings["extra_torque"].derived == "dT > 0"


def test_a_letter_that_the_machine_may_have_lost_is_no_erratum(audit):
    assert not audit.findings["eq21"].is_erratum


def test_the_worst_accuracy_is_where_the_discs_slip_with_the_sleeve_unmoved(audit):
    frictions = np.linspace(0.102, 0.52, 100_001)
    springs, key = 3e5 * (1 / 0.1 - 1 / frictions), 2 * 6 * 0.1 * 2e5 * 0.15 / 0.06
    share = (springs[-1] + 1.075 * key) / (1.075 * (springs[-1] + key))
    tripping = np.minimum(springs / (share * springs - key * (1 - share)), frictions / 0.1)
    low, high = frictions[tripping > 1.125][[0, -1]]
    effect = audit.findings["accuracy.any_friction"].effect
    assert f"{low:.4f} to {high:.4f}, and peaks at {tripping.max():.2f}" in effect


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("spring_force", "F_n f_max f_i"),
        ("gain", "z f_min f_i c1 c2 R f1 d"),
        ("trip_torque", "z f_min f_i c1 c2 R f1 d T_n k"),
        ("gain_reduction", "z f_min f_i c1 c2 R f1 d T_n dT_max"),
    ],
)
def test_the_fixed_kernels_keep_their_arguments(name, arguments):
    found = inspect.signature(chainsym.kernel(f"clutch.{name}")).parameters
    assert [keyword for keyword in found if keyword != "out"] == arguments.split()


@pytest.mark.parametrize("friction", [0.2, 0.35, 0.5])
def test_the_kernels_balance_the_sleeve(clutch, friction):
    expected = {
        "spring_force": clutch.F_n + clutch.c1 * clutch.place(friction),
        "position": clutch.place(friction),
        "gain": clutch.gain(friction),
        "gain_reduction": clutch.reduction(friction),
        "accuracy": clutch.trip_torque(friction, clutch.reduction(clutch.f_max)) / clutch.T_n,
    }
    assert {name: clutch.kernel(name, f_i=friction) for name in expected} == pytest.approx(expected)
    assert clutch.kernel("travel") == pytest.approx(clutch.place(clutch.f_min))
    found = clutch.kernel("trip_torque", f_i=friction, k=0.9)
    assert found == pytest.approx(clutch.trip_torque(friction, 0.9))


def test_no_torque_moves_the_sleeve_below_the_pole(clutch):
    pole = clutch.kernel("pole", k=0.9)
    below, above = (
        clutch.net_force(f, 1e9, 0.9 * clutch.gain(f)) for f in (pole * 0.999, pole * 1.001)
    )
    assert clutch.f_min < pole * 0.999
    assert below < 0 < above


def test_the_promised_accuracy_is_the_best_and_not_the_worst(clutch):
    k = clutch.reduction(clutch.f_max)
    frictions = np.linspace(1.2 * clutch.f_min, clutch.f_max, 9)
    *others, last = (clutch.trip_torque(f, k) for f in frictions)
    assert last == pytest.approx(clutch.T_n + clutch.dT_max)
    assert min(others) > last
    edge = clutch.kernel("least_friction", k=k, K_T=1.125)
    assert clutch.trip_torque(edge, k) == pytest.approx(1.125 * clutch.T_n)


def test_equation_22_is_wrong_even_as_an_equation_for_k():
    clutch = Clutch(ILLUSTRATIVE)
    springs = 3e5 * (1 / 0.1 - 1 / 0.52)

    def printed(k):
        key = 2 * 6 * 0.1 * 2e5 * 0.15 * (1 - k) / 0.06
        return ((springs + key) * 156 + key * 11.7) / ((springs + key) * (156 + 11.7))

    k = root(lambda k: printed(k) - k, 0, 1)
    assert k < clutch.reduction(0.52) - 0.01
    assert float(tripping.printed_k) == pytest.approx(k)
    assert float(tripping.with_printed_k) == pytest.approx(clutch.trip_torque(0.52, k) / 156)


def test_the_wall_has_the_slope_that_each_friction_needs(clutch):
    travel = clutch.place(clutch.f_min)

    def slope(shift):
        friction = root(lambda f: travel - clutch.place(f) - shift, 0.05, 1)
        return 0.9 * clutch.gain(friction) * clutch.r / clutch.R

    assert clutch.kernel("pressure_angle", x=travel, k=0.9) == pytest.approx(
        math.atan(slope(travel))
    )
    assert clutch.kernel("wall_profile", x=travel, k=0.9) == pytest.approx(
        quad(slope, 0, travel)[0]
    )


def test_limiting_designs_do_not_warn(clutch):
    assert clutch.kernel("trip_torque", f_i=0.3, k=1) == pytest.approx(clutch.T_n)
    assert clutch.kernel("trip_torque", f_i=0.3, k=0.8, f1=0) == pytest.approx(clutch.T_n / 0.8)
    assert clutch.kernel("gain_reduction", f_i=0.3, dT_max=0, c2=0) == pytest.approx(1)


@pytest.mark.parametrize(
    ("exercise", "right", "wrong"),
    [
        (exercises.full_travel, "8.0", "13.3"),
        (exercises.stuck_sleeve, "T_n*f_i/f_max", "T_n*f_max/f_i"),
        (exercises.smooth_key, "T_n/k", "T_n*k"),
        (exercises.smooth_key_reduction, "1/(1 + dT_max/T_n)", "1 - dT_max/T_n"),
    ],
    ids=["travel", "stuck", "smooth", "reduction"],
)
def test_the_exercises_tell_right_from_wrong(exercise, right, wrong):
    assert exercise.check(right)
    assert not exercise.check(wrong)
