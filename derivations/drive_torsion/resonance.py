"""How near the knives come to a natural frequency."""

from .reduction import motor
from .symbols import k, m, margin, omega, omega_motor, p, paper, ratio, z
from .vibration import k3, k4

forcing = paper.premise(
    "forcing",
    p,
    m * z * omega,
    "The moment repeats with every knife, so it holds the multiples of z·ω.",
    reading="reconstructed",
    evidence="The paper names z and ω as the inputs of its check, but leaves the formula to a "
    "reference.",
)
nearness = paper.premise(
    "nearness", ratio, p / k, "A drive resonates where a harmonic meets a natural frequency."
)
cutter = paper.data("cutter", {z: 4, omega: "75"}, "The cutter I-702 and its stated speed.")
frequency_ratio = nearness.substitute(forcing)

PRINTED_RATIOS = {17: "23.53", 91: "4.40", 328: "1.22"}
third = frequency_ratio.substitute({m: 1}, cutter, k3)
paper.table(
    "ratios",
    frequency_ratio,
    [([{m: 1, k: str(natural)}, cutter], printed) for natural, printed in PRINTED_RATIOS.items()],
    about="The knives' frequency over the three lowest natural ones, at the cutter's 75 rad/s.",
    expected="refuted",
    effect=lambda: (
        "The printed ratios match four knives at the motor's 100 rad/s, but reducing a drive "
        f"changes no frequency. At the cutter's speed p/k3 is {third:.2f}, not 1.22: nearer to "
        "resonance, and below it, so that a faster cutter would make things worse. The warning "
        "about the third mode stands."
    ),
)
paper.table(
    "ratios.motor_speed",
    frequency_ratio,
    [
        ([{m: 1, k: natural, omega: omega_motor}, motor, cutter], printed)
        for natural, printed in PRINTED_RATIOS.items()
    ],
    about="The same ratios, read as four knives at the motor's speed over the printed frequencies.",
    reading="reconstructed",
    evidence="Each ratio times its printed frequency is 400 rad/s.",
)

paper.inequality(
    "resonance.third_mode",
    third.apply(lambda r: abs(r - 1), operation="take the distance from 1", gives=margin),
    "<=",
    0.22,
    about="The first harmonic may resonate with the third mode.",
    ours=True,
    reading="reconstructed",
    evidence="The paper states no band of resonance, but warns at a ratio of 1.22. We check that "
    "the ratio at the cutter's own speed is at least as near to 1.",
)
fifth = frequency_ratio.substitute({m: 5}, cutter, k4)
fourth = frequency_ratio.substitute({m: 4, omega: omega_motor}, motor, cutter, k4)
paper.unsettled(
    "resonance.no_other",
    "no other harmonic resonates",
    lambda: (
        "The paper does not say which harmonics it examined, or what it counts as resonance. The "
        f"fifth harmonic is at {fifth:.3f} of the fourth frequency, and with the paper's own 400 "
        f"rad/s the fourth is at {fourth:.2f} of it. But the cutter barely moves in that mode, so "
        "it excites it only weakly."
    ),
    about="No other harmonic resonates.",
)

paper.kernel(
    "frequency_ratio",
    frequency_ratio,
    about="A harmonic of the knives over a natural frequency.",
    arguments=[z, omega, k],
    defaults={m: 1},
)
