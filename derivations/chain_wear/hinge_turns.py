"""Figures 2 and 3 and equation (4): how far vibration turns a hinge in the paper's own span."""

import sympy as sp

from chainsym import Data, with_values

from .base_drive import chain
from .example import drive, printed_turn, roller, wear_by_turn
from .polygon import chain_speed, radius
from .symbols import (
    F, L, R, a, m, n, omega, omega1, paper, phi, phi_tight, t, x, z, z1, z_p,
)  # fmt: skip
from .trajectory import roller_lead, trajectory
from .vibration import wave_speed

span = paper.data("span", {L: 63.5, n: 5, a: "32.19"}, "The tight span of figure 2.")
shaft = paper.data("span.shaft", {omega1: "66.9"}, "The speed of its driving sprocket.")

paper.number(
    "figure2.speed",
    chain_speed.substitute({z: z1, omega: omega1}),
    "2.57",
    [shaft, chain, drive],
    about="The chain runs at 2.57 m/s.",
)
paper.number(
    "figure2.radius",
    radius.substitute({z: z_p}, gives=R),
    "37",
    [chain, roller],
    about="The roller's radius is 37 mm.",
)
implied_mass = wave_speed.solve(m).substitute({F: 777}, span)
paper.unsettled(
    "figure2.wave_speed",
    "32.19 m/s",
    lambda: (
        "The paper does not give the chain's mass. At 777 N this speed implies "
        f"{implied_mass:.3f} kg/m."
    ),
    about="A wave runs along the tight span at 32.19 m/s.",
)

path = trajectory.substitute(roller_lead, span, chain, drive, roller)
crest, trough = (path.substitute({x: place}) for place in (31.75, 25.4))
paper.unsettled(
    "figure2",
    "the path of a hinge, on an axis from −0.40 to 1.00",
    lambda: (
        f"Our copy keeps only the axis. With three harmonics our path is {trough:.2f} mm two "
        f"links from the roller and {crest:.2f} mm at mid-span: of the axis's size, but a little "
        "over its top."
    ),
    about="A hinge rises and falls on its way through the tight span.",
    reading="illegible",
)

paper.unsettled(
    "eq4",
    "the turn of a hinge as it moves on by one pitch",
    "The formula is missing from our copy. The text says that it takes the deflections of four "
    "neighbouring hinges, which suggests their third difference over the pitch.",
    about="The turn of a hinge in the span follows from equation (3).",
    reading="illegible",
)


def _third_differences(height: sp.Expr, chain: Data, span: Data) -> sp.Expr:
    """Hinges 1 to n each need two neighbours ahead, so (3) is used beyond the span's end."""
    pitch, links, height = chain[t], span[n], with_values(height).evalf(30)
    U = [height.xreplace({x: i * pitch}).evalf(30) for i in range(links + 3)]
    steps = (U[i + 2] - 3 * U[i + 1] + 3 * U[i] - U[i - 1] for i in range(1, links + 1))
    return sp.Rational(sum(map(abs, steps)) / pitch)


tight_turn = path.apply(
    _third_differences,
    chain,
    span,
    operation="add the sizes of the third differences, numerically",
    gives=phi_tight,
)
wear_on_wheels = wear_by_turn.substitute({phi: printed_turn})
paper.unsettled(
    "figure3",
    "5.81, 3.95 and −3.40, on an axis from −4 to 6",
    "Our copy keeps these labels, but not their unit or their curves. None of our readings of (4) "
    "gives them, in degrees or in milliradians.",
    about="The turn of a hinge along the tight span.",
    reading="illegible",
)
paper.unsettled(
    "example.tight_turn",
    "0.32 rad",
    lambda: (
        "It rests on (4), which our copy lacks. The reading that the text suggests gives "
        f"{tight_turn:.3f} rad; the notebook lists every reading that we tried. With no turn in "
        f"the spans at all, the wear in 1000 hours would be {wear_on_wheels:.2f}%, not 1.73%."
    ),
    about="Vibration turns a hinge by 0.32 rad in the tight span.",
)
paper.unsettled(
    "example.slack_turn",
    "0.29 rad",
    "It rests on (4), which our copy lacks, and the paper gives no wave speed or phase for the "
    "slack span.",
    about="Vibration turns a hinge by 0.29 rad in the slack span.",
)
