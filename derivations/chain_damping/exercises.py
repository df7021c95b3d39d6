"""Exercises for the notebook. Each answer is derived, like everything else."""

from chainsym.derivations.chain_loads.experiment import load_ratio, span
from chainsym.derivations.chain_loads.model import refit
from chainsym.notebook import Exercise

from .absorption import (
    STATED_RANGE, absorbed_share, example, fitted_absorption, sine_elongation, spring_energy,
)  # fmt: skip
from .dissipation import angle_sum, dissipation
from .symbols import F0, F_a, f, n, paper, y_rel

three_links = Exercise(
    paper,
    r"**Exercise 1.** A span has only three links. By what angle $\alpha$ do its hinges turn in "
    "all? Answer in terms of `y_rel`; write a root as `sqrt(2)`.",
    angle_sum.substitute({n: 3}),
    r"The limit (6) is too large for so few links. Use the exact sum, with $\sin(\pi/3)$.",
)
all_sine = Exercise(
    paper,
    r"**Exercise 2.** Derive $\psi$ again, with the sine's elongation in place of (10). Answer in "
    "terms of `f`, `d2`, `t`, `z`, `y_rel` and `K_Fa`; write π as `pi`.",
    absorbed_share.substitute(
        dissipation, spring_energy, sine_elongation, load_ratio.solve(F_a), span
    ),
    r"With $\Delta l_{\max} = \pi^2 a \bar{y}_0^2/4$ the energy is "
    r"$E = \pi^2 a \bar{y}_0^2 F_0 K_{Fa}/8$. Divide (8) by it, and put $a = t(z-1)$.",
    over=STATED_RANGE,
)
dry_chain = Exercise(
    paper,
    r"**Exercise 3.** The paper's chain runs dry, so $f$ doubles to 0.2. What is $\psi$ at "
    r"$F_0 = 500$ N and $\bar{y}_0 = 0.02$?",
    fitted_absorption.substitute({f: 0.2, F0: 500, y_rel: 0.02}, example, refit),
    r"The fit gives $K_{Fa} = 0.97$ there. Put it into (14); $\psi$ is proportional to $f$.",
)
