"""Equations (2)–(8): how far the hinges turn, and the energy that their friction takes."""

import sympy as sp
from sympy import cos, pi, sin

from chainsym.derivations.chain_loads.experiment import relative_amplitude, span
from chainsym.derivations.chain_loads.symbols import F0, a, d2, t, y0, y_rel, z

from .symbols import (
    W, alpha, alpha_0, alpha_i, alpha_inner, f, i, n, omega, paper, tau, theta, x, y, y_hinge,
)  # fmt: skip

TESTED_SPAN = {n: (48, 48)}

shape = paper.premise(
    "eq2",
    y,
    y0 * sin(pi * x / a) * cos(omega * tau),
    "The span swings in its fundamental tone, like a string with fixed ends.",
    reading="reconstructed",
    evidence="The π is lost in our copy; (4) has it, and without it the far end would not be "
    "fixed.",
)
links = paper.premise("links", n, z - 1, "A span of z hinges has z − 1 links.")
amplitude = relative_amplitude.solve(y0)
span_in_links = span.substitute(links.solve(z))
hinge_height = shape.substitute(
    {tau: 0, x: i * t},
    amplitude,
    span_in_links,
    gives=y_hinge(i),
    why="Hinge i lies at x = i·t, and is farthest out at τ = 0.",
)

FROM_EQ3 = (
    "We read this off (3), so (3) can only confirm that reading. The text speaks of the curve's "
    "tangents, where its formula has the links."
)
slope = paper.premise(
    "slope",
    theta(i),
    (y_hinge(i) - y_hinge(i - 1)) / t,
    "A link is straight, and its angle is small enough to equal its slope.",
    reading="reconstructed",
    evidence=FROM_EQ3,
)
turn = paper.premise(
    "turn",
    alpha_i,
    theta(i) - theta(i + 1),
    "A hinge turns by the angle between its two links.",
    reading="reconstructed",
    evidence="Like the slope, it is read off (3).",
)
paper.equation(
    "eq3",
    turn.substitute(slope),
    (y_hinge(i) - y_hinge(i - 1)) / t - (y_hinge(i + 1) - y_hinge(i)) / t,
    about="The turn of hinge i in a quarter period.",
    reading="reconstructed",
    evidence="The indices are garbled in our copy; the sentence before it describes this "
    "difference.",
)
paper.inequality(
    "eq3.same_sense",
    turn.substitute(slope, hinge_height, {n: 48}),
    ">",
    0,
    over={i: (1, 47), y_rel: (0.015, 0.03)},
    about="All inner hinges turn the same way, so that their angles may simply be added.",
    ours=True,
)

end_turn = slope.substitute(
    {i: 1}, hinge_height, gives=alpha_0, why="An end hinge turns by the slope of its one link."
)
paper.approximation(
    "eq4",
    end_turn,
    pi * y_rel,
    limit=(n, sp.oo),
    over=TESTED_SPAN,
    about="The turn of an end hinge.",
    reading="reconstructed",
    evidence="The result is garbled in our copy; the steps before it keep π·y0/a.",
)
paper.approximation(
    "eq4.small_angle",
    end_turn.limit(n, sp.oo).apply(
        sp.atan, operation="take the angle of this slope", gives=alpha_0
    ),
    pi * y_rel,
    limit=(y_rel, 0),
    about="An angle may be taken for its tangent, even where the span is steepest.",
)

all_hinges = paper.premise(
    "eq5",
    alpha,
    2 * alpha_0 + alpha_inner,
    "The turns of both end hinges and of all inner hinges add up.",
    reading="reconstructed",
    evidence="Our copy keeps only the first terms, twice the sum over half the span. The text "
    "says that it runs over all hinges.",
)
inner_turns = turn.sum(i, 1, n - 1, gives=alpha_inner, why="Neighbouring slopes cancel in pairs.")
angle_sum = all_hinges.substitute(end_turn, inner_turns, slope, hinge_height).simplify(
    lambda total: sp.factor(sp.expand(total, trig=True)),
    why="By symmetry the last link slopes like the first.",
)
paper.approximation(
    "eq6",
    angle_sum,
    4 * pi * y_rel,
    limit=(n, sp.oo),
    over=TESTED_SPAN,
    about="The turn of all hinges together does not depend on their number.",
    reading="reconstructed",
    evidence="Our copy shows 47, and has a 7 for π in (4) as well.",
)

friction_work = paper.premise(
    "eq7",
    W,
    4 * f * F0 * d2 / 2 * alpha,
    "In each of four quarter periods the friction force f·F0 slides along the pin's radius times "
    "α.",
    reading="reconstructed",
    evidence="The fraction is garbled in our copy. The text defines d2 as the pin's diameter, and "
    "a pin slides by its radius times the angle.",
)
dissipation = friction_work.substitute(angle_sum.limit(n, sp.oo, why="A span has many links."))
paper.equation(
    "eq8",
    dissipation,
    8 * pi * f * F0 * d2 * y_rel,
    about="The energy lost in one cycle.",
    reading="reconstructed",
    evidence="Our copy shows letters for 8π and a per cent sign for the amplitude. The text puts "
    "(6) into (7).",
)

paper.kernel(
    "angle_sum",
    angle_sum,
    about="Turn of all hinges, (5), for any number of links.",
    arguments=[y_rel, n],
)
paper.kernel(
    "dissipation",
    dissipation,
    about="Energy lost in one cycle, equation (8).",
    arguments=[f, F0, d2, y_rel],
)
