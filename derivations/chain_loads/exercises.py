"""Exercises for the notebook. Each answer is derived, like everything else."""

from chainsym.notebook import Exercise

from .conclusions import load
from .experiment import chain, relative_amplitude, span
from .model import AT_REST, fitted_ratio, peak_load
from .symbols import F0, F_max, paper, y0, y_rel

sensitivity = Exercise(
    paper,
    "**Exercise 1.** How fast does the peak load (3) grow with the relative amplitude? Give "
    r"$\partial F_{\max}/\partial \bar{y}_0$ in terms of `k1` … `k6`, `y_rel` and `F0`.",
    peak_load.differentiate(y_rel, gives=F_max(y_rel).diff(y_rel)),
    "Three terms hold the amplitude. Differentiate each, with the pretension fixed.",
)
plucked = Exercise(
    paper,
    "**Exercise 2.** The tested chain is tensioned to 600 N and swings 15 mm at mid-span. What "
    "peak load does the fit predict, in newtons?",
    load.substitute(relative_amplitude, span, chain, {y0: 15, F0: 600}),
    "The span is 609.6 mm, so the relative amplitude is 0.0246. Put that and 600 N into (3).",
)
at_rest = Exercise(
    paper,
    r"**Exercise 3.** Choose $k_1$, $k_3$ and $k_6$ so that (3) gives $F_{\max} = F_0$ at rest, "
    "whatever the pretension. What is the relative load amplitude $K_{Fa}$ then?",
    fitted_ratio.substitute(AT_REST),
    "At rest (3) is $k_1 + k_3 F_0 + k_6 F_0^2$, which equals $F_0$ for every pretension only if "
    "$k_1 = k_6 = 0$ and $k_3 = 1$. Put what is left into (2).",
)
