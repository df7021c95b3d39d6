from chainsym import Paper
from chainsym.derivations.chain_loads.symbols import (
    F0, F_a, F_max, K_Fa, a, coefficients, d2, t, y0, y_rel, z,
)  # fmt: skip

paper = Paper(
    "chain_damping",
    "Energy dissipation in a vibrating chain",
    source="Russian paper on damping in a chain drive; our copy names no title or authors",
)
paper.adopt(t, z, a, d2, y0, y_rel, F0, F_max, F_a, K_Fa, *coefficients)
symbol = paper.symbol

x = symbol("x", "mm", "distance along the span")
tau = symbol("tau", "s", "time")
omega = symbol("omega", "rad/s", "natural frequency of the span", positive=True)
y = symbol("y", "mm", "deflection")
n = symbol("n", "", "number of links in the span", range=(2, None), integer=True)
i = symbol("i", "", "number of a hinge", integer=True)
y_hinge = symbol("y_hinge", "mm", "deflection of a hinge", latex="y")
theta = symbol("theta", "rad", "slope of a link")
alpha_i = symbol("alpha_i", "rad", "turn of one hinge")
alpha_0 = symbol("alpha_0", "rad", "turn of an end hinge")
alpha_inner = symbol(
    "alpha_inner", "rad", "turn of the inner hinges together", latex=r"\alpha_{\mathrm{in}}"
)
alpha = symbol("alpha", "rad", "turn of all hinges in a quarter period")

f = symbol("f", "", "coefficient of friction", positive=True)
W = symbol("W", "J", "energy lost in a cycle")
stretch = symbol("stretch", "", "extra length of the curve per unit of span", latex=r"\varepsilon")
dl = symbol("dl", "mm", "greatest elongation", latex=r"\Delta l_{\max}")
E = symbol("E", "J", "greatest elastic energy")
psi = symbol("psi", "", "absorption coefficient")
excess = symbol("excess", "%", "how much one result exceeds another", latex=r"\delta")
