"""Equation (23), the paper's figures for the accuracy, and the friction over which they hold."""

import sympy as sp

from chainsym import Result, rounded, with_values

from .ideal import greatest_force, least_force, slip_torque
from .illustration import AT_DESIGN, DESIGN
from .moving import net_force
from .symbols import (
    F_ni, K_T, R, T, T_i, T_n, beta, c1, c2, d, dT_max, error, f1, f_i, f_max, f_min, gamma,
    gamma_p, k, paper, swing, z,
)  # fmt: skip
from .tripping import (
    accuracy, accuracy_definition, chosen_reduction, full_swing, gain_reduction, grouped,
    reduced_balance,
)  # fmt: skip

promised = accuracy_definition.substitute(full_swing).simplify(sp.expand)
paper.equation(
    "eq23",
    promised,
    1 + dT_max / T_n,
    about="The accuracy coefficient of a clutch that trips at T_n + ΔT_max.",
    reading="reconstructed",
    evidence="The numerator is garbled in our copy; the sentence before it names ΔT_max. Our "
    "definition of K_T is read off (23), so this shows only that the two fit.",
)

permitted_load = paper.premise(
    "permitted_load",
    gamma,
    beta * gamma_p + 1,
    "A handbook's limit on the load of a machine.",
    reading="reconstructed",
    evidence="The product is garbled in our copy. The next line names its two factors.",
)
handbook = paper.data(
    "handbook", {beta: 1.25, gamma_p: 0.1}, "The handbook's values for a disc clutch."
)
paper.number(
    "overload.permitted",
    permitted_load,
    "1.125",
    handbook,
    about="The machine may carry 1.125 times its nominal torque.",
)
allowance = paper.premise(
    "allowance",
    swing,
    gamma - 1 - error,
    "The load may swing by what the errors of making and setting leave of the permitted overload.",
    reading="reconstructed",
    evidence="The paper states the errors and then the swing, without the subtraction between "
    "them.",
)
errors = paper.data("errors", {error: [8, 5]}, "The largest and the least error, from a reference.")
WORST, BEST = (errors.entry(error, index) for index in range(2))
allowed_swing = allowance.substitute(permitted_load)
paper.number(
    "overload.limit",
    allowed_swing,
    "0.125",
    [handbook, {error: 0}],
    about="Even without errors the swing must stay below 0.125 of the nominal torque.",
)
paper.table(
    "overload.swing",
    allowed_swing,
    [([handbook, WORST], "0.045"), ([handbook, BEST], "0.075")],
    about="The errors leave a swing of 0.045 to 0.075 of the nominal torque.",
)
paper.table(
    "eq23.range",
    promised.substitute({dT_max: swing * T_n}, allowed_swing),
    [([handbook, WORST], "1.045"), ([handbook, BEST], "1.075")],
    about="The accuracy coefficient lies between 1.045 and 1.075.",
)

paper.inequality(
    "conclusion2",
    net_force(reduced_balance.substitute(chosen_reduction, {T: T_n + dT_max})),
    "<=",
    0,
    assume=[f_min < f_i, f_i <= f_max],
    about="With the gain reduced, the load's normal swings never push the sleeve towards tripping.",
    ours=True,
    reading="reconstructed",
    evidence="We take k from (22) as corrected.",
)
paper.unsettled(
    "conclusion2.ideal",
    "the accuracy is close to that of an ideal clutch",
    lambda: (
        "The paper gives no measure of closeness, and no design. An illustrative one trips at up "
        f"to {worst:.2f} times its nominal torque, where a plain clutch varies 5.2-fold."
    ),
    about="With the gain reduced, the clutch is nearly as accurate as an ideal one.",
)

true_accuracy = accuracy.substitute(chosen_reduction).simplify(grouped)
least_friction = accuracy.solve(f_i).simplify(grouped)
at_twice_f_min = true_accuracy.substitute({f_i: 2 * f_min}, DESIGN)

# At its left stop the sleeve gives the greatest spring force, so the discs slip by this at latest.
plain = accuracy_definition.substitute(
    {T_i: slip_torque.substitute({F_ni: greatest_force}, least_force)}
)
worst: Result = true_accuracy.substitute(DESIGN).apply(
    lambda adaptive, plain: with_values(plain).subs(
        f_i, max(sp.solve(with_values(adaptive - plain), f_i))
    ),
    plain.substitute(DESIGN),
    operation="find where the discs would slip with the sleeve unmoved",
    gives=K_T,
)
above_permitted = plain.solve(f_i).substitute({K_T: permitted_load}, handbook, DESIGN)
within_permitted = least_friction.substitute(
    chosen_reduction, {K_T: permitted_load}, handbook, DESIGN
)
with_least_swing = least_friction.substitute(
    chosen_reduction, {K_T: 1.075, dT_max: 0.045 * T_n}, DESIGN
)

paper.inequality(
    "accuracy.any_friction",
    true_accuracy,
    "<=",
    rounded("1.075"),
    over={**AT_DESIGN, f_i: (0.12, 0.52)},
    about="The accuracy coefficient is at most 1.075, however much the friction changes.",
    reading="reconstructed",
    evidence="We use (21) and (22) as corrected, define K_T as T_i/T_n, and take one k, set for "
    "f_max, as the text before (22) prescribes. The formula (22) itself keeps f_i, and with a k "
    "that varies along the wall the claim holds.",
    expected="refuted",
    changes_conclusion=True,
    effect=lambda: (
        "The trip torque (21) falls with the friction, so 1.075 is met at f_max and exceeded below "
        f"it. An illustrative clutch for frictions of {DESIGN[f_min]} to {DESIGN[f_max]} has "
        f"{at_twice_f_min:.3f} at twice f_min. It exceeds the permitted 1.125 from f_i = "
        f"{above_permitted:.4f} to {within_permitted:.4f}, and peaks at {worst:.2f}, where the "
        "discs slip with the sleeve unmoved. The lead over the rival's 2.12 and the two numbered "
        "conclusions stand; what falls is the guarantee in the paper's closing comparison."
    ),
)
paper.equation(
    "accuracy.varying_k",
    accuracy.substitute(gain_reduction).simplify(sp.factor),
    1 + dT_max / T_n,
    about="The accuracy (23) holds at every friction above f_min, if (22) sets k anew for each.",
    reading="reconstructed",
    evidence="This is the reading most favourable to the paper, with (22) corrected.",
)
paper.unsettled(
    "accuracy.any_overload",
    "at ΔT_max the gain reaches its design value, and the clutch trips at T_n",
    "This is the paper's argument for its accuracy. It describes the sleeve after it has begun to "
    "move, for which the paper gives no formula; (21) gives only the torque that starts it.",
    about="The accuracy is the same for any overload.",
)
paper.remark(
    "accuracy.range",
    lambda: (
        "With one k, the bound 1.075 holds over a range only if k is set for a smaller swing. "
        "Set for the paper's least, 0.045, the illustrative clutch keeps it from "
        f"f_i = {with_least_swing:.3f} up to f_max."
    ),
)
paper.unsettled(
    "accuracy.rival",
    "K_T = 2.12 at a friction ratio of 5.2",
    "The figure comes from three other papers, and this one gives neither formula nor inputs.",
    about="A clutch with direct negative feedback is less accurate.",
)

paper.kernel(
    "accuracy",
    true_accuracy,
    about="Trip torque over nominal torque, with one k set for f_max.",
    arguments=[z, f_min, f_max, f_i, c1, c2, R, f1, d, T_n, dT_max],
)
paper.kernel(
    "least_friction",
    least_friction,
    about="The friction above which the trip torque stays below K_T times the nominal torque.",
    arguments=[z, f_min, c1, c2, R, f1, d, k, K_T],
)
