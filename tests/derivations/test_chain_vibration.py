"""chain_loads and chain_damping against the papers' own numbers and against plain NumPy."""

import numpy as np
import pytest
from scipy import integrate, stats

from chainsym import RangeWarning, audit, kernel, load

TABLE_1 = [
    [250, 500, 750, 1000],
    [346, 607, 871, 1138],
    [712, 990, 1279, 1572],
    [1321, 1632, 1957, 2304],
]
Y, F = (
    grid.ravel()
    for grid in np.meshgrid([0, 0.01, 0.02, 0.03], [250, 500, 750, 1000], indexing="ij")
)
CHAIN = {"f": 0.1, "d2": 4.45e-3, "t": 12.7e-3, "z": 49}


def numpy_peak_load(y, tension):
    def terms(y, tension):
        y, tension = np.asarray(y) * 100, np.asarray(tension) / 1000
        return np.stack([y**0, y, tension, y**2, y * tension, tension**2], axis=-1)

    return terms(y, tension) @ np.linalg.lstsq(terms(Y, F), np.ravel(TABLE_1), rcond=None)[0]


@pytest.mark.parametrize("id", ["chain_loads", "chain_damping"])
def test_the_audit_passes_and_accuses_nobody(id):
    result = audit(id)
    assert result.passed
    assert not any(finding.is_erratum for finding in result.findings.values())


def test_the_exact_refit_agrees_with_numpy():
    assert kernel("chain_loads.peak_load")(y_rel=Y, F0=F) == pytest.approx(
        numpy_peak_load(Y, F), rel=1e-11
    )


def test_students_value_agrees_with_scipy():
    assert float(load("chain_loads")["student.value"]) == pytest.approx(stats.t.ppf(0.975, 4))


@pytest.mark.parametrize("links", [2, 3, 7, 48])
def test_the_angle_sum_is_the_sum_of_the_hinges_angles(links):
    heights = 0.02 * links * np.sin(np.pi * np.arange(links + 1) / links)
    slopes = np.concatenate([[0], np.diff(heights), [0]])
    total = kernel("chain_damping.angle_sum")(y_rel=0.02, n=links)
    assert total == pytest.approx(abs(np.diff(slopes)).sum())


def test_the_error_of_the_elongation_agrees_with_quadrature():
    length, _ = integrate.quad(lambda x: np.hypot(1, 4 * 0.03 * (1 - 2 * x)), 0, 1)
    error = 8 / 3 * 0.03**2 / (length - 1) - 1
    assert load("chain_damping").check("eq10").outcome.value == pytest.approx(error, rel=1e-6)


def test_absorption_is_the_loss_over_the_stored_energy():
    y, tension, span = 0.02, 600, 12.7e-3 * 48
    lost = 4 * 0.1 * tension * 4.45e-3 / 2 * 4 * np.pi * y
    stored = (numpy_peak_load(y, tension) - tension) * 8 / 3 * span * y**2 / 2
    absorption = kernel("chain_damping.absorption")
    assert absorption(y_rel=y, F0=tension, **CHAIN) == pytest.approx(lost / stored)


def test_absorption_reaches_the_papers_largest_value(cli):
    words = "f=0.1 d2=4.45mm t=12.7mm z=49 y_rel=0.015 F0=1kN".split()  # noqa: SIM905
    assert round(cli("eval", "chain_damping.absorption", *words, "--json").json["value"], 1) == 2.8


def test_absorption_warns_below_the_stated_amplitudes():
    with pytest.warns(RangeWarning, match="y_rel"):
        kernel("chain_damping.absorption")(y_rel=0.01, F0=500, **CHAIN)
