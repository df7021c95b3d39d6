"""Beyond the paper: the shape of the socket's wall, which it mentions but does not give."""

import sympy as sp

from .ideal import key_friction_apart, least_force, wall_slope
from .moving import gain_at_shift
from .symbols import C, T_n, alpha, c1, c2, d, f1, k, paper, r, s, x
from .tripping import reduced_gain

slope = wall_slope.substitute({C: reduced_gain.substitute(gain_at_shift)}, least_force).simplify(
    key_friction_apart
)
pressure_angle = slope.apply(sp.atan, operation="take the angle of this slope", gives=alpha)
profile = slope.integrate(
    x, 0, x, gives=s, why="The pressure angle is the wall's angle to the axis, so ds/dx = tan α."
).simplify(key_friction_apart)

paper.remark(
    "eq19.wall",
    "The paper calls the socket's wall curved, without giving the curve. By (19) its slope grows "
    "linearly with the shift, so for a small ball it is a parabola.",
)

ARGUMENTS = [x, r, c1, c2, f1, d, T_n, k]
paper.kernel(
    "pressure_angle",
    pressure_angle,
    about="Angle of the socket's wall to the axis, at a shift x from the left stop.",
    arguments=ARGUMENTS,
    defaults={k: 1},
)
paper.kernel(
    "wall_profile",
    profile,
    about="Offset of the socket's wall round the circle of balls, at a shift x; for a small ball.",
    arguments=ARGUMENTS,
    defaults={k: 1},
)
