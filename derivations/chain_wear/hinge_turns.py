"""Figures 2 and 3 and equation (4): how far vibration turns a hinge in the paper's own span."""

from typing import Any

from .base_drive import chain
from .example import drive, printed_turn, roller, tension, wear_by_turn
from .polygon import chain_speed, radius
from .readings import Span
from .symbols import L, a, m, n, omega, omega1, paper, phi, t, v, z, z1, z_p
from .trajectory import roller_lead, roller_speed
from .vibration import wave_speed

span = paper.data("span", {L: 63.5, n: 5, a: "32.19"}, "The tight span of figure 2; n is L/t.")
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
    radius.substitute({z: z_p}),
    "37",
    [chain, roller],
    about="The roller's radius is 37 mm.",
)
implied_mass = wave_speed.solve(m).substitute(tension, span)
paper.unsettled(
    "figure2.wave_speed",
    "32.19 m/s",
    lambda: (
        "The paper does not give the chain's mass. At its tension this speed implies "
        f"{implied_mass:.2f} kg/m."
    ),
    about="A wave runs along the tight span at 32.19 m/s.",
)

span_lead = roller_lead.substitute(roller_speed, span, chain, drive, roller)


def tight_span() -> dict[str, Any]:
    """The span of figure 2, as arguments of the kernel `trajectory`."""
    given = {L: span, a: span, t: chain, v: drive, z1: drive, z_p: roller}
    values = {symbol.name: float(data[symbol]) for symbol, data in given.items()}
    return {**values, "phi_c": float(span_lead)}


def _millimetres_at(pitches: float) -> float:
    return 1000 * paper.kernels["trajectory"](x=pitches * float(chain[t]), **tight_span())


def _suggested_turn() -> float:
    return Span(tight_span()).sums()["turn, at each pitch"]


paper.unsettled(
    "figure2",
    "the path of a hinge, on an axis from −0.40 to 1.00",
    lambda: (
        f"Our copy keeps only the axis. With three harmonics our path is {_millimetres_at(2):.2f} "
        f"mm two links from the roller and {_millimetres_at(2.5):.2f} mm at mid-span: of the "
        "axis's size, but a little over its top."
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

wear_on_wheels = wear_by_turn.substitute({phi: printed_turn})
paper.unsettled(
    "figure3",
    "5.81, 3.95 and −3.40, on an axis from −4 to 6",
    "Our copy keeps these labels, but not their unit or their curves. In degrees they are several "
    "times our angles. In milliradians they are of our size, but could not add up to 0.32 rad.",
    about="The turn of a hinge along the tight span.",
    reading="illegible",
)
paper.unsettled(
    "example.tight_turn",
    "0.32 rad",
    lambda: (
        "It rests on (4), which our copy lacks. The reading that the text suggests gives "
        f"{_suggested_turn():.3f} rad; the notebook lists every reading that we tried. With no "
        f"turn in the spans at all, the wear in 1000 hours would be {wear_on_wheels:.2f}%, not "
        "1.73%."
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
