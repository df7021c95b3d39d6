"""Equations (2) and (5)–(7): how far a hinge turns in a lap, and how far its pin slides."""

import sympy as sp
from sympy import pi

from chainsym import constant

from .symbols import (
    S, T, W, d, laps, paper, phi, phi_k, phi_slack, phi_tight, phi_z, t, turn, v, z, z1, z2, z_p,
)  # fmt: skip

corner = paper.premise(
    "corner",
    turn(z),
    2 * pi / z,
    "A hinge that meets or leaves a wheel turns by the exterior angle of its polygon.",
)
lap = paper.premise(
    "lap",
    phi_z,
    2 * (turn(z2) + 2 * turn(z_p) + turn(z1)),
    "On the tight side a hinge leaves the driven sprocket, meets and leaves a roller, and meets "
    "the driving sprocket. The slack side mirrors that.",
    reading="reconstructed",
    evidence="The text names these four events and gives each an angle, but our copy garbles the "
    "indices of the angles.",
)
wheel_turn = lap.substitute(corner)

vibration_turn = paper.premise(
    "eq5",
    phi_k,
    phi_tight + phi_slack,
    "Vibration turns a hinge in the long tight span and in the long slack one. The other two have "
    "at most two links, and are neglected.",
)
total_turn = paper.premise(
    "eq6", phi, phi_z + phi_k, "The turns on the wheels and in the spans add up."
)

lap_count = paper.premise("laps", laps, v * T / (W * t), "A lap is the length of the chain.")
sliding = paper.premise(
    "sliding",
    S,
    laps * phi * d / 2,
    "In each lap a pin slides by its radius times the angle turned.",
)
friction_path = sliding.substitute(lap_count)
paper.equation(
    "eq7",
    friction_path,
    constant(1800, "s/h") * T * v * d * phi / (W * t),
    about="The friction path after T hours. The 1800 is 3600 seconds an hour, halved for the "
    "pin's radius.",
    reading="reconstructed",
    evidence="The numerator is garbled in our copy. Both worked examples put in these factors.",
)

paper.kernel(
    "wheel_turn",
    wheel_turn.simplify(sp.expand),
    about="Turn of a hinge on the wheels in a lap: equation (2) with the driven sprocket's term.",
    arguments=[z1, z2, z_p],
)
paper.kernel(
    "friction_path",
    friction_path,
    about="Distance that a pin slides in its bush, equation (7).",
    arguments=[v, T, d, phi, W, t],
)
