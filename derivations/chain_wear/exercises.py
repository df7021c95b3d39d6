"""Exercises for the notebook. Each answer is derived, like everything else."""

import sympy as sp

from chainsym.notebook import Exercise

from .base_drive import base_constant, chain
from .conclusions import own_deviation
from .example import drive, lap_turn, mean_pressure, service
from .symbols import K_dyn, K_tens, L, Omega, T, dt, omega, paper, z
from .trajectory import wheel_speed
from .vibration import wavenumber
from .wear import life, service_in_bath

resonant_span = Exercise(
    paper,
    r"**Exercise 1.** Equation (3) divides by $\sin \kappa L$. What is the shortest span $L$ that "
    "resonates with the first harmonic? Answer in terms of `t`, `a` and `v`.",
    wavenumber.substitute({Omega: z * omega}, wheel_speed).apply(
        lambda kappa: sp.together(sp.expand(sp.pi / kappa)),
        operation="fit half a wave into the span",
        gives=L,
    ),
    r"The first harmonic has $\Omega = z\omega = 2\pi v/t$, and the sine first vanishes at "
    r"$\kappa L = \pi$.",
)
shorter_life = Exercise(
    paper,
    "**Exercise 2.** A precise machine allows only 1.5% of wear. How many hours does the chain of "
    "the worked example last in it?",
    life.substitute(
        {dt: 1.5}, base_constant, service, mean_pressure, lap_turn, chain, drive, gives=T
    ),
    "Wear is proportional to time, and the unrounded example wears 1.723% in 1000 hours.",
)
steady_drive = Exercise(
    paper,
    "**Exercise 3.** A drive has an automatic tensioner, a steady load ($K_d = 1$) and an oil "
    r"bath. What deviation $\Delta$ does the paper's test report for it? Answer as a fraction of "
    "one, in terms of `v` and `v_n`; you may use `abs` and `sqrt`.",
    own_deviation.substitute(service_in_bath, {K_tens: 1, K_dyn: 1}),
    "The deviation is $|K - 1|$, and only the factor (11) differs from 1. At the base drive's "
    "speed the test would report no error at all, however the chain really wears.",
)
