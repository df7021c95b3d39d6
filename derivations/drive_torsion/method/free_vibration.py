"""Natural frequencies and mode shapes of any drive.

No matrix is built. As in Holzer's table, each branch is summed up from its free end as a dynamic
stiffness z, the torque that swings it by one radian; behind a shaft of compliance e that becomes
z/(1 + e·z). Rigid joints and massless gears need no special case, and a soft shaft is never lost
in the rounding of a stiff one.
"""

import numpy as np
from numpy.typing import NDArray

from .drive import Drive
from .shaft_line import Floats

REPEATED = 1e-9
"""Frequencies with a smaller relative gap count as one, repeated."""

# These bracket the squared frequency of every drive that can be read, to the last bit.
_BRACKET, _BISECTIONS = (1e-100, 1e100), 62
_ITERATIONS = 4


def frequencies_of(drive: Drive) -> Floats:
    """Ascending, in rad/s. A free drive's first is its rigid-body mode, exactly 0."""
    wanted = np.arange(int(drive.is_free), drive.mode_count)
    low, high = (np.full(len(wanted), end) for end in _BRACKET)
    for _ in range(_BISECTIONS):
        middle = np.sqrt(low * high)
        trials, position = np.unique(middle, return_inverse=True)
        is_above = _modes_below(drive, trials)[position] > wanted
        low, high = np.where(is_above, low, middle), np.where(is_above, middle, high)
    return np.r_[np.zeros(int(drive.is_free)), np.sort(np.sqrt(high))]


def _modes_below(drive: Drive, squares: Floats) -> NDArray[np.intp]:
    """Sylvester's law of inertia: as many modes lie below as there are negative pivots 1 + e·z."""
    inertia, compliance = drive.reduced_inertia, drive.reduced_compliance
    count = np.zeros(len(squares), dtype=np.intp)
    hanging: dict[int, Floats] = {}
    with np.errstate(divide="ignore", over="ignore"):  # a zero pivot passes through as infinity
        for disc in reversed(drive.order):
            own = hanging.pop(disc, 0) - inertia[disc] * squares
            if not disc and drive.is_free:
                return count + (own < 0)
            behind = 1 / (1 / own + compliance[disc])
            count += (own < 0) & (behind > 0)
            parent = drive.parents[disc]
            hanging[parent] = hanging[parent] + behind if parent in hanging else behind
    return count


def shapes_of(drive: Drive, frequencies: Floats) -> Floats:
    """One row for each of the ascending `frequencies`: the reduced angles, the largest being +1.

    By inverse iteration: a drive that is shaken next to a natural frequency swings in that mode.
    """
    elastic = frequencies[frequencies > 0]
    inertia = drive.reduced_inertia[:, None]
    groups = np.split(
        np.arange(len(elastic)), np.flatnonzero(np.diff(elastic) > REPEATED * elastic[1:]) + 1
    )
    start = np.random.default_rng(0).uniform(-1, 1, (len(elastic), len(drive))).T
    angles = start / np.sqrt(np.where(inertia > 0, inertia, 1))
    for _ in range(_ITERATIONS):
        angles = _swing(drive, elastic**2 * (1 + 1e-13), inertia * angles)
        angles /= abs(angles).max(axis=0)
        for group in (group for group in groups if len(group) > 1):
            triangle = np.linalg.qr(np.sqrt(inertia) * angles[:, group]).R
            angles[:, group] = np.linalg.solve(triangle.T, angles[:, group].T).T
    # Of two equal peaks the first sets the sign, so that rounding cannot flip a shape.
    peaks = np.argmax(abs(angles) >= (1 - REPEATED) * abs(angles).max(axis=0), axis=0)
    angles /= angles[peaks, np.arange(len(elastic))]
    return np.vstack([np.ones((len(frequencies) - len(elastic), len(drive))), angles.T + 0.0])


def _swing(drive: Drive, squares: Floats, moments: Floats) -> Floats:
    """The undamped angles under a moment on every disc, one column for each squared frequency."""
    compliance = drive.reduced_compliance
    stiffness = -np.outer(drive.reduced_inertia, squares)
    pivots, angles = np.empty_like(stiffness), np.empty_like(stiffness)
    for disc in reversed(drive.order[1:]):
        pivots[disc] = pivot(compliance[disc], stiffness[disc])
        stiffness[drive.parents[disc]] += stiffness[disc] / pivots[disc]
        moments[drive.parents[disc]] += moments[disc] / pivots[disc]
    if drive.is_free:
        rounding = np.finfo(float).eps * drive.reduced_inertia.max() * squares
        angles[0] = moments[0] / np.where(stiffness[0] == 0, rounding, stiffness[0])
    else:
        angles[0] = compliance[0] * moments[0] / pivot(compliance[0], stiffness[0])
    for disc in drive.order[1:]:
        pulled = angles[drive.parents[disc]] + compliance[disc] * moments[disc]
        angles[disc] = pulled / pivots[disc]
    return angles


def pivot(compliance: complex, dynamic_stiffness: np.ndarray) -> np.ndarray:
    """The angle at a shaft's near end over that at its far end. At a node it is tiny, never 0."""
    ratio = 1 + compliance * dynamic_stiffness
    return np.where(ratio == 0, np.finfo(float).eps, ratio)
