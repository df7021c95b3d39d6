"""The cutting force in both zones, and its moment on the cutter and on the motor's shaft."""

import sympy as sp
from sympy import cos, sin

from .symbols import (
    F, M, M_red, P, P_x, P_y, R, alpha, alpha_1, beta, h, i, omega, omega_motor, paper, s,
)  # fmt: skip

NOT_PRINTED = "The paper uses the result without stating this premise."

projection = paper.premise(
    "projection",
    P,
    P_x * cos(alpha - alpha_1) + P_y * sin(alpha - alpha_1),
    "The force is projected on the knife's path, which runs along x where the two zones meet.",
    reading="reconstructed",
    evidence="Our copy lacks figure 2, which fixes the axes. Both printed formulas reduce to P_x "
    "at the border of the zones, so the path runs along x there.",
)
_GARBLED_ANGLES = (
    "The indices of the angles are garbled in our copy. We read β as the distance from the border "
    "of the two zones. Our axes come from these formulas, so this shows only that both are one "
    "projection."
)
paper.equation(
    "force.zone1",
    projection.substitute({alpha: alpha_1 - beta}, why="The knife is β short of the border."),
    P_x * cos(beta) - P_y * sin(beta),
    about="The tangential force per width in the first cutting zone.",
    reading="reconstructed",
    evidence=_GARBLED_ANGLES,
)
paper.equation(
    "force.zone2",
    projection.substitute({alpha: alpha_1 + beta}, why="The knife is β past the border."),
    P_x * cos(beta) + P_y * sin(beta),
    about="The tangential force per width in the second cutting zone.",
    reading="reconstructed",
    evidence=_GARBLED_ANGLES,
)

edge = paper.premise(
    "edge",
    F,
    sp.Integral(P, (s, 0, h)),
    "The force is spread evenly along the knife's edge.",
    reading="reconstructed",
    evidence=NOT_PRINTED,
)
force = edge.simplify(lambda integral: integral.doit())
paper.equation("force", force, P * h, about="The tangential force on a knife.")

cutting_power = paper.premise(
    "cutting_power",
    M * omega,
    F * omega * R,
    "The moment delivers the power that the knife uses.",
    reading="reconstructed",
    evidence=NOT_PRINTED,
)
moment = cutting_power.solve(M)
paper.equation("moment", moment, F * R, about="The moment of the cutting force.")

gearing = paper.premise("gearing", omega, omega_motor / i, "The belt slows the cutter i times.")
equal_power = paper.premise(
    "equal_power",
    M_red * omega_motor,
    M * omega,
    "A reduced moment delivers the same power.",
    reading="reconstructed",
    evidence=NOT_PRINTED,
)
reduced_moment = equal_power.substitute(gearing).solve(M_red)
paper.equation(
    "moment.reduced", reduced_moment, M / i, about="The moment as the motor's shaft feels it."
)

paper.kernel(
    "tangential_force",
    force.substitute(projection),
    about="Tangential force on a knife, in either cutting zone.",
    arguments=[P_x, P_y, alpha, alpha_1, h],
)
paper.kernel(
    "reduced_moment",
    reduced_moment.substitute(moment, force, projection),
    about="Moment of the cutting force, reduced to the motor's shaft.",
    arguments=[P_x, P_y, alpha, alpha_1, h, R, i],
)
