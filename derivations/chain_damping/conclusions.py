"""The paper's conclusions, and what its model leaves out."""

from chainsym.derivations.chain_loads.conclusions import sign_change
from chainsym.derivations.chain_loads.experiment import relative_amplitude, span
from chainsym.derivations.chain_loads.model import fitted_ratio, refit
from chainsym.derivations.chain_loads.symbols import F0, K_Fa, a, d2, y0, y_rel

from .absorption import (
    STATED_RANGE, STRONGEST, absorption, elongation, energy, example, fitted_absorption,
)  # fmt: skip
from .dissipation import dissipation
from .symbols import f, paper, psi

WEAKEST = {y_rel: 0.03, F0: 250}
refitted_ratio = fitted_ratio.substitute(refit)

paper.unsettled(
    "conclusion2",
    "the computed and the measured ψ agree well",
    "The measured values come from another paper and appear only in figure 2b, which our copy "
    "lacks.",
    about="An experiment confirms the model.",
)

COMPUTED = "The paper does not say whether its range 0.3…2.8 is computed or measured."
tightest = absorption.substitute(refitted_ratio, example, {**WEAKEST, F0: 1000})
# Conclusion 5, proved below, puts the extremes of ψ at these two corners of the range.
paper.number(
    "conclusion3.largest",
    absorption,
    "2.8",
    [refitted_ratio, example, STRONGEST],
    about="ψ reaches 2.8.",
    reading="reconstructed",
    evidence=f"{COMPUTED} We read it as computed.",
)
paper.number(
    "conclusion3.smallest",
    absorption,
    "0.3",
    [refitted_ratio, example, WEAKEST],
    about="ψ is no less than 0.3.",
    reading="reconstructed",
    evidence=f"{COMPUTED} We read it as computed, because the upper end fits.",
    expected="refuted",
    effect=lambda: (
        "The author may well be right. The 0.3 may come from the experiment, whose values the "
        "paper calls somewhat higher, or from the curve for 1000 N alone, which ends at "
        f"{tightest:.2f}. Only at the least tension and the widest swing does the formula give a "
        "third of it. That chains damp well still stands."
    ),
)

paper.trend(
    "conclusion4",
    dissipation.substitute(relative_amplitude),
    rises_with=[F0, f, d2, y0],
    falls_with=[a],
    about="The loss per cycle grows with tension, friction, pin size and amplitude, and with a "
    "shorter span.",
)
paper.trend(
    "conclusion5",
    fitted_absorption.substitute(refit),
    rises_with=[F0, f, d2],
    falls_with=[y_rel],
    over=STATED_RANGE,
    about="ψ grows with tension, friction and pin size, and falls with the amplitude.",
)

with_pretension = dissipation.apply(
    lambda lost, stored, elongation: lost / (stored + F0 * elongation),
    energy,
    elongation,
    operation="count the pretension's work as stored energy",
    gives=psi,
).substitute(span, refitted_ratio, example)
most, least = (with_pretension.substitute(corner) for corner in (STRONGEST, WEAKEST))
paper.remark(
    "eq9.pretension",
    lambda: (
        "Equation (9) leaves out the work F0·Δl done against the pretension, which is what "
        f"drives a taut string back. With it, ψ would be {most:.2f} and {least:.3f} at the corners "
        "where the paper's formula is largest and smallest."
    ),
)
paper.remark(
    "eq14.pole",
    lambda: (
        f"At F0 = 1000 N the fitted {K_Fa} is zero at a relative amplitude of "
        f"{sign_change:.4f}, so ψ has a pole there. It lies well below the stated range, but (14) "
        "cannot follow a vibration as it dies away."
    ),
)
