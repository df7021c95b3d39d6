"""Exercises for the notebook. Each answer is derived, like everything else."""

import sympy as sp

from chainsym.notebook import Exercise

from .resonance import cutter, frequency_ratio
from .symbols import J3, J4, c1, k_squared, m, omega, paper, ratio, z
from .vibration import characteristic, k3

free_pair = Exercise(
    paper,
    "**Exercise 1.** Take away the last two discs and the tie to the grid, so that only $J_1$, "
    r"$J_2$ and the belt $c_2$ remain. One root $\lambda$ is 0. What is the other? Answer in "
    "terms of `J1`, `J2` and `c2`.",
    characteristic.substitute({J3: 0, J4: 0, c1: 0}).apply(
        lambda polynomial: sp.solve(sp.cancel(polynomial / k_squared), k_squared)[0],
        operation="take the root that is not 0",
        gives=k_squared,
    ),
    r"The determinant is $(c_2 - \lambda J_1)(c_2 - \lambda J_2) - c_2^2$. Divide it by "
    r"$\lambda$. The root 0 is the whole drive turning as one body.",
)
critical_speed = Exercise(
    paper,
    "**Exercise 2.** At what speed of the cutter, in rad/s, do its four knives strike exactly at "
    "the third natural frequency?",
    frequency_ratio.solve(omega).substitute({m: 1, ratio: 1}, cutter, k3),
    r"Resonance is $z\omega = k_3$. That is less than a tenth above the working speed.",
)
six_knives = Exercise(
    paper,
    "**Exercise 3.** The cutter gets six knives and keeps its 75 rad/s. What is the first "
    "harmonic's frequency over the third natural one?",
    frequency_ratio.substitute({m: 1, z: 6, omega: 75}, k3),
    "It is $6 \\cdot 75/328$. The drive now runs well above this resonance, but has to pass "
    "through it at every start.",
)
