"""Equation (3) against numerical solutions that use none of its algebra."""

import mpmath
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from chainsym.derivations.chain_wear import paper
from chainsym.derivations.chain_wear.hinge_turns import tight_span
from chainsym.derivations.chain_wear.readings import Span

PRINTED = {"L": 0.0635, "t": 0.0127, "v": 2.57, "a": 32.19, "z1": 19, "z_p": 18, "phi_c": 0}
# Unequal wheels out of step, and a chain fast enough for the mixed derivative to matter.
FAST = {"L": 0.03, "t": 0.0127, "v": 9, "a": 30, "z1": 11, "z_p": 25, "phi_c": 0.09}
SPANS = pytest.mark.parametrize("span", [PRINTED, FAST], ids=["printed", "fast"])


def spectrum(pitch, teeth, lead=0.0):
    """Complex harmonics 0 to 3 of the height of a turning polygon's highest corner."""
    turned = np.linspace(0, 2 * np.pi / teeth, 2**14, endpoint=False) + lead
    corners = np.exp(1j * np.pi * (2 * np.arange(teeth) - 1) / teeth)
    corners *= pitch / abs(corners[1] - corners[0])
    heights = np.outer(np.exp(1j * turned), corners).real.max(axis=1) - corners[0].real
    return np.fft.rfft(heights)[:4] / heights.size * [1, 2, 2, 2]


def ends_of(span):
    return spectrum(span["t"], span["z_p"], span["phi_c"]), spectrum(span["t"], span["z1"])


def rates_of(span):
    return 2j * np.pi * np.arange(4) * span["v"] / span["t"]


def by_shooting(span, x, tau):
    """Each harmonic from two numerical integrations along the span, mixed to fit both ends."""
    v, a, length = span["v"], span["a"], span["L"]

    def slopes(_, w, rate):
        return [w[1], (rate**2 * w[0] + 2 * v * rate * w[1]) / (a**2 - v**2)]

    def shot(start, rate):
        settings = {"method": "DOP853", "rtol": 1e-10, "atol": 1e-12, "dense_output": True}
        solution = solve_ivp(slopes, (0, 1), start, args=(rate * length,), **settings).sol
        return solution(x / length)[0], solution(1)[0]

    total = 0
    for rate, start, end in zip(rates_of(span), *ends_of(span), strict=True):
        (raised, raised_end), (tilted, tilted_end) = (shot(w, rate) for w in np.eye(2) + 0j)
        shape = start * raised + (end - start * raised_end) / tilted_end * tilted
        total = total + (shape * np.exp(rate * tau)).real
    return total


def test_the_span_of_figure_2_is_the_printed_one():
    assert tight_span() == pytest.approx(PRINTED)


@pytest.mark.parametrize("teeth", [3, 19, 57])
def test_the_fourier_series_of_the_polygon(teeth):
    wheel = {"t": 0.0127, "z": teeth}
    series = [
        paper.kernels["rise_mean"](**wheel),
        *paper.kernels["rise_amplitude"](k=[1, 2, 3], **wheel),
    ]
    np.testing.assert_allclose(series, spectrum(0.0127, teeth), rtol=1e-6)


@pytest.mark.parametrize("teeth", [3, 4, 19, 1000, 10**6])
def test_the_continued_fraction_is_the_cotangent_to_the_last_bits(teeth):
    with mpmath.workdps(50):
        expected = float((teeth / mpmath.pi - mpmath.cot(mpmath.pi / teeth)) / 2)
    assert paper.kernels["rise_mean"](t=1, z=teeth) == pytest.approx(expected, rel=1e-15, abs=0)


@SPANS
def test_the_span_and_the_hinge_against_shooting(span):
    x = np.linspace(0, span["L"], 41)
    found = paper.kernels["deflection"](x=x, tau=0.0007, **span)
    np.testing.assert_allclose(found, by_shooting(span, x, 0.0007), rtol=0, atol=1e-9)
    found = paper.kernels["trajectory"](x=x, **span)
    np.testing.assert_allclose(found, by_shooting(span, x, x / span["v"]), rtol=0, atol=1e-9)


@SPANS
def test_marching_in_time_stays_on_the_formula(span):
    """Only the start comes from the formula; then the wheels alone drive the string."""
    v, a = span["v"], span["a"]
    x, dx = np.linspace(0, span["L"], 201, retstep=True)
    ends, rates = np.array(ends_of(span)), rates_of(span)

    def formula(tau):
        return paper.kernels["deflection"](x=x[1:-1], tau=tau, **span)

    def with_ends(inner, harmonics):
        start, end = (ends @ harmonics).real
        return np.concatenate([[start], inner, [end]])

    def change(tau, state):
        inner, speeds = np.split(state, 2)
        u, u_t = (
            with_ends(inner, np.exp(rates * tau)),
            with_ends(speeds, rates * np.exp(rates * tau)),
        )
        u_tt = (a**2 - v**2) * np.diff(u, 2) / dx**2 - v * (u_t[2:] - u_t[:-2]) / dx
        return np.concatenate([speeds, u_tt])

    start = np.concatenate([formula(0), (formula(1e-8) - formula(-1e-8)) / 2e-8])
    stop = 1.3 * span["t"] / v
    marched = solve_ivp(change, (0, stop), start, rtol=1e-7, atol=1e-10).y[: x.size - 2, -1]
    assert np.abs(marched - formula(stop)).max() < 1e-3 * np.abs(formula(stop) - formula(0)).max()


def test_the_bend_is_that_between_neighbours_at_one_instant():
    t, v = PRINTED["t"], PRINTED["v"]
    places = np.linspace(1, 4, 1201)
    behind, here, ahead = (
        by_shooting(PRINTED, (places + step) * t, places * t / v) for step in (-1, 0, 1)
    )
    bends = np.arctan((ahead - here) / t) - np.arctan((here - behind) / t)
    np.testing.assert_allclose(Span(PRINTED).bend(places), bends, rtol=0, atol=2e-5)
    rubbed = Span(PRINTED).sums()["all changes of bend, inner"]
    assert rubbed == pytest.approx(np.abs(np.diff(bends)).sum(), rel=1e-3)


def test_a_roller_on_the_other_side_pushes_the_other_way():
    at_roller, at_sprocket = Span(PRINTED).height(np.array([0, 5]))
    opposite = Span(PRINTED, roller_opposite=True).height(np.array([0, 5]))
    np.testing.assert_allclose(opposite, [-at_roller, at_sprocket])


@pytest.mark.parametrize("opposite", [False, True])
@pytest.mark.parametrize("harmonics", [1, 2, 3])
def test_no_reading_gives_the_printed_turn_at_the_papers_phase(harmonics, opposite):
    sums = Span(PRINTED, harmonics, opposite).sums()
    assert 0.32 not in {round(total, 2) for total in sums.values()}
