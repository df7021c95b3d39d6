"""The numeric method against closed forms, dense matrices and published drives."""

import json

import mpmath
import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chainsym import InputError
from chainsym.derivations.drive_torsion import natural_frequencies
from chainsym.derivations.drive_torsion.method import modes
from chainsym.reading.tables import TableWarning

SEEDS = st.integers(0, 10**6)
ANGLES = np.linspace(0, 2 * np.pi, 2001)
COSINE = {"angle": ANGLES, "moment": np.cos(ANGLES)}


def random_drive(seed, decades=1):
    """A geared tree with elastic shafts, free for an odd seed."""
    rng = np.random.default_rng(seed)
    size = rng.integers(2, 8)
    drive = {
        "inertia": 10 ** rng.uniform(-decades, decades, size),
        "stiffness": 10 ** rng.uniform(-decades, decades, size),
        "speed_ratio": rng.uniform(0.5, 2, size),
        "after": ["", *(str(rng.integers(1, disc + 1)) for disc in range(1, size))],
    }
    drive["stiffness"][0] *= 1 - seed % 2
    return drive


def twist_matrix(drive):
    """Real twists from real angles: each shaft turns with the disc that it leads to."""
    twist, ratio = np.eye(len(drive["after"])), drive["speed_ratio"]
    for disc, after in enumerate(drive["after"][1:], start=1):
        twist[disc, int(after) - 1] = -ratio[disc] / ratio[int(after) - 1]
    return twist


def precise_frequencies(inertia, stiffness, twist):
    with mpmath.workdps(120):
        scaled = mpmath.matrix(twist.tolist()) * mpmath.diag(
            [mpmath.mpf(J) ** -0.5 for J in inertia]
        )
        squares = mpmath.eigsy(scaled.T * mpmath.diag(list(stiffness)) * scaled, eigvals_only=True)
        return np.array([float(mpmath.sqrt(s)) if s > 1e-70 else 0 for s in sorted(squares)])


@pytest.mark.parametrize("size", [1, 2, 4, 9, 40])
@pytest.mark.parametrize("lines", [1, 500])
def test_uniform_lines_have_the_frequencies_of_the_closed_form(size, lines):
    inertia, mode = np.full((lines, size), 3.0), np.arange(size)
    grounded = natural_frequencies(inertia, 12)
    free = natural_frequencies(inertia, np.r_[0, [12] * (size - 1)])
    assert np.allclose(grounded, 4 * np.sin((2 * mode + 1) * np.pi / (4 * size + 2)), 1e-13, 0)
    assert np.allclose(free, 4 * np.sin(mode * np.pi / (2 * size)), 1e-13, 0)


@pytest.mark.parametrize("decades", [0.3, 3, 15])
def test_a_batch_keeps_every_digit_of_its_smallest_frequency(decades):
    inertia, stiffness = 10 ** np.random.default_rng(1).uniform(-decades, decades, (2, 5000, 5))
    stiffness[::2, 0] = 0
    batch = natural_frequencies(inertia, stiffness)
    in_parts = [
        natural_frequencies(J, c)
        for J, c in zip(np.split(inertia, 50), np.split(stiffness, 50), strict=True)
    ]
    assert np.allclose(batch, np.vstack(in_parts), 1e-13, 0)
    for line in range(6):
        precise = precise_frequencies(inertia[line], stiffness[line], np.eye(5) - np.eye(5, k=-1))
        assert np.allclose(batch[line], precise, 1e-13, 0)


def test_lines_broadcast_and_take_quantities():
    units = pint.get_application_registry()
    found = natural_frequencies(np.ones((3, 1, 1)), units.Quantity([[4], [9]], "kN*m/rad"))
    assert found.shape == (3, 2, 1)
    assert np.allclose(found[0, :, 0] ** 2, [4000, 9000])
    assert natural_frequencies(np.ones((0, 4)), 1).shape == (0, 4)


@pytest.mark.parametrize(
    ("inertia", "stiffness", "cause"),
    [
        ([1, 0], [1, 1], r"inertia\[1\] is 0"),
        ([[1, 1], [np.nan, 1]], [1, 1], r"inertia\[1, 0\] is nan"),
        ([1, 1], [1, 0], "only the first may be 0"),
        ([1, 1], [-1, 1], r"stiffness\[0\] is -1"),
        ([1, 1, 1], [1, 1], "do not fit"),
        ([1, 1], [5], "do not fit"),
        (1, 1, "last axis"),
        ([1j], [1], "real numbers"),
        (["1"], [1], "real numbers"),
    ],
)
def test_an_impossible_line_is_refused(inertia, stiffness, cause):
    with pytest.raises(InputError, match=cause):
        natural_frequencies(inertia, stiffness)


@given(SEEDS, st.sampled_from([1, 12]))
def test_geared_trees_have_the_frequencies_of_their_real_matrices(seed, decades):
    drive = random_drive(seed, decades)
    precise = precise_frequencies(drive["inertia"], drive["stiffness"], twist_matrix(drive))
    assert np.allclose(modes(drive).frequencies_rad_s, precise, 1e-12, 0)


@given(SEEDS)
def test_shapes_solve_the_equations_of_motion(seed):
    drive = random_drive(seed)
    found, twist = modes(drive), twist_matrix(drive)
    angles = (found.shapes() * drive["speed_ratio"]).T
    elastic = twist.T @ (drive["stiffness"][:, None] * (twist @ angles))
    assert np.allclose(elastic, np.outer(drive["inertia"], found.frequencies_rad_s**2) * angles)
    assert np.allclose(found.shapes().max(axis=1), 1)


def test_a_soft_mount_under_a_stiff_shaft_is_no_rigid_body_mode():
    found = modes({"inertia": [1, 1], "stiffness": [2e-12, 5e19]})
    assert np.allclose(found.frequencies_rad_s, [1e-6, 1e10], 1e-12, 0)
    assert np.allclose(found.shapes(), [[1, 1], [1, -1]])


def test_equal_branches_repeat_a_frequency_with_independent_shapes():
    inertia = np.array([2, 1, 1, 1, 1])
    found = modes({"inertia": inertia, "stiffness": [None, 9, 9, 9, 9], "after": ["", 1, 1, 1, 1]})
    assert np.allclose(found.frequencies_rad_s, [0, 3, 3, 3, 27**0.5])
    products = found.shapes() * inertia @ found.shapes().T
    assert np.allclose(products, np.diag(np.diag(products)))
    assert np.allclose(found.shapes()[1:4, 0], 0)


def test_massless_discs_join_their_shafts_in_series():
    found = modes({"inertia": [0, 0, 2, 0], "stiffness": [3, 6, None, 5]})
    assert np.allclose(found.frequencies_rad_s, [1])
    assert np.allclose(found.shapes(), [[2 / 3, 1, 1, 1]])


def test_a_compliance_of_zero_clamps_the_first_disc():
    found = modes({"inertia": [7, 1], "compliance": [0, 0.25]}, speed=1, knives=1, moment=COSINE)
    assert np.allclose(found.frequencies_rad_s, [2])
    assert np.allclose(found.response.torque_amplitude, 4 / 3)


def test_a_rigid_drive_only_turns():
    found = modes({"inertia": [1, 3], "stiffness": [None, None]}, speed=1, knives=1, moment=COSINE)
    assert found.frequencies_rad_s.tolist() == [0]
    assert found.shapes().tolist() == [[1, 1]]
    assert found.response.torque_amplitude[1] == pytest.approx(1 / 4, rel=1e-5)


@pytest.mark.filterwarnings("ignore::chainsym.reading.tables.TableWarning")
@given(SEEDS)
def test_the_response_is_that_of_the_real_matrices(seed):
    drive, rng = random_drive(seed), np.random.default_rng(seed)
    size = len(drive["after"])
    drive["damper"], at = rng.uniform(0, 0.3, size), rng.integers(size)
    moment = {"angle": [0, 1, 2], "moment": [0, 5, 0]}
    response = modes(
        drive, speed=0.3, knives=2, moment=moment, at=at + 1, damping=0.03, harmonics=6
    ).response

    twist, load = twist_matrix(drive), np.eye(size)[at]
    springs = drive["stiffness"][:, None] * twist
    held = slice(seed % 2, None)
    static = np.zeros(size)
    static[held] = np.linalg.solve((twist.T @ springs)[held, held], load[held] * 5 / np.pi)
    history = np.outer(springs @ static, np.ones(len(ANGLES)))
    for n, amplitude in enumerate(response.moment_series[1:], start=1):
        p = 0.6 * n
        own = np.diag(1j * p * drive["damper"] - p**2 * drive["inertia"])
        swing = np.linalg.solve((1 + 0.06j) * twist.T @ springs + own, amplitude * load)
        history += np.outer((1 + 0.06j) * springs @ swing, np.exp(1j * n * ANGLES)).real
    assert np.allclose(response.static_angle, static)
    assert np.allclose(response.mean_torque[held], (springs @ static)[held])
    assert np.allclose(response.peak_torque[held], abs(history).max(axis=1)[held], 1e-4)
    assert np.allclose(response.torque_amplitude[held], np.ptp(history, axis=1)[held] / 2, 1e-4)


def test_damping_limits_a_resonance_as_a_damping_ratio_does():
    drive = {"inertia": [2], "stiffness": [50], "diameter": [0.04], "bore": [0.02]}
    response = modes(drive, speed=5, knives=1, moment=COSINE, damping=0.05).response
    assert response.angle_amplitude == pytest.approx(10 / 50, rel=1e-5)
    assert response.peak_twist == pytest.approx(10 / 50, rel=1e-5)
    polar_moment = np.pi * (0.02**4 - 0.01**4) / 2
    assert response.peak_stress == pytest.approx(response.peak_torque * 0.02 / polar_moment)
    with pytest.raises(InputError, match="Give a damping ratio"):
        modes(drive, speed=5, knives=1, moment=COSINE)
    with pytest.warns(TableWarning, match="depend on damping"):
        modes(drive, speed=5.01, knives=1, moment=COSINE)


def test_a_tuned_absorber_stills_the_loaded_disc():
    drive = {"inertia": [3, 1], "stiffness": [7, 1]}
    response = modes(drive, speed=1, knives=1, moment=COSINE, at="1").response
    assert np.allclose(response.torque_amplitude, [0, 1], atol=1e-5)


def series_of(degrees, moment, knives):
    table = {"angle [deg]": degrees, "moment": moment}
    return modes(
        {"inertia": [1], "stiffness": [2]}, speed=9, knives=knives, moment=table
    ).response.moment_series


def test_the_series_of_a_square_wave_and_a_triangle_are_the_known_ones():
    n = np.arange(1, 201)
    square = series_of([0, 45, 45, 90], [3, 3, 1, 1], 4)
    assert np.allclose(square, np.r_[2, -4j / (np.pi * n) * (n % 2)])
    triangle = series_of([0, 60, 120], [1, -1, 1], 3)
    assert np.allclose(triangle, np.r_[0, 8 / (np.pi * n) ** 2 * (n % 2)])


def test_a_whole_turn_gives_the_same_response_as_one_knife():
    drive = {"inertia": [1, 2], "stiffness": [900, 400]}

    def response(angles, values):
        moment = {"angle [deg]": angles, "moment": values}
        return modes(drive, speed=3, knives=2, damping=0.02, moment=moment).response

    one = response([0, 90, 180], [0, 8, 0])
    with pytest.warns(TableWarning, match="whole turn|runs straight to its first"):
        turn = response([0, 90, 180, 270], [0, 8, 0, 8])
    assert np.allclose(one.peak_torque, turn.peak_torque, 1e-4)
    assert one.leading_order.tolist() == turn.leading_order.tolist()


def test_too_few_harmonics_are_pointed_out():
    spike = {"angle [deg]": [0, 1, 2], "moment": [0, 1, 0]}
    with pytest.warns(TableWarning, match="Ask for more harmonics"):
        modes({"inertia": [1], "stiffness": [2]}, speed=9, knives=1, moment=spike, harmonics=5)


def published(reference, name):
    cases = json.loads((reference / "torsional.json").read_text(encoding="utf-8"))["cases"]
    case = next(case for case in cases if case["id"] == name)
    after, stiffness = [""] * len(case["inertia"]), [None] * len(case["inertia"])
    for first, second, *shaft in case["shafts"] + case.get("meshes", []):
        after[second], stiffness[second] = first + 1, next(iter(shaft), None)
    columns = {name: case[name] for name in ("inertia", "speed_ratio")}
    return case, {**columns, "after": after, "stiffness": stiffness}


@pytest.mark.parametrize("name", ["two_disc", "friswell_branched", "gunter_chen_8_1_marine"])
def test_published_frequencies(reference, name):
    case, drive = published(reference, name)
    found = modes(drive).frequencies_hz * {"Hz": 1, "cycles/min": 60}[case["unit"]]
    assert found[: len(case["expected"]) + 1].round(1).tolist() == [0, *case["expected"]]


def test_the_published_response_of_a_marine_drive(reference):
    case, drive = published(reference, "gunter_chen_8_1_marine")
    forced = case["forced"]
    drive["damper"] = [forced["ground_damping"].get(str(disc)) for disc in range(10)]
    curve = np.loadtxt(reference / "marine_forced_response.csv", delimiter=",", skiprows=1)
    for rpm, torque in curve:
        blades = {"angle": ANGLES / 5, "moment": 2.224e6 * (rpm / 85) ** 2 * np.cos(ANGLES)}
        found = modes(
            drive, speed=f"{rpm} rpm", knives=5, moment=blades, at="1",
            damping=forced["modal_damping_ratio"], harmonics=1,
        )  # fmt: skip
        # The curve was digitised from a plot.
        assert found.response.torque_amplitude[1] == pytest.approx(torque, rel=0.1)
