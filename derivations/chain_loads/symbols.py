from chainsym import Paper

paper = Paper(
    "chain_loads",
    "Dynamic loads in a vibrating chain",
    source="Russian paper on dynamic loads in a chain drive; our copy names no title or authors",
)
symbol = paper.symbol

t = symbol("t", "mm", "chain pitch", positive=True)
z = symbol("z", "", "number of hinges in the span", range=(3, None), integer=True)
a = symbol("a", "mm", "length of the span", positive=True)
d1 = symbol("d1", "mm", "roller diameter", positive=True)
d2 = symbol("d2", "mm", "pin diameter", positive=True)
b = symbol("b", "mm", "width between the inner plates", positive=True)
A = symbol("A", "mm^2", "bearing area of a hinge", positive=True)
F_break = symbol("F_break", "kN", "breaking load", latex="F_p", positive=True)
m = symbol("m", "kg/m", "mass of a metre of chain", positive=True)

y0 = symbol("y0", "mm", "amplitude at mid-span", nonnegative=True)
y_rel = symbol("y_rel", "", "relative amplitude", latex=r"\bar{y}_0", range=(0, 0.03))
F0 = symbol("F0", "N", "pretension", range=(250, 1000))
F_max = symbol("F_max", "N", "peak load", latex=r"F_{\max}")
F_a = symbol("F_a", "N", "load amplitude")
K_Fa = symbol("K_Fa", "", "relative load amplitude", latex="K_{Fa}")

F = symbol("F", "N", "measured load")
r_F = symbol("r_F", "mV", "reading of the dynamometer")
k_F = symbol("k_F", "N/mV", "calibration of the dynamometer", positive=True)
repeats = symbol("repeats", "", "repeats of each test", latex="N_r", range=(2, None), integer=True)
q = symbol("q", "", "significance level", range=(0, 1))
t_q = symbol("t_q", "", "Student's value", positive=True)
u = symbol("u", "", "Student's variable")
dF = symbol("dF", "N", "largest miss of a curve", latex=r"\Delta F")
step = symbol("step", "N", "least change between neighbouring cells", latex=r"\delta F")
ratio_step = symbol("ratio_step", "", "the same for the relative load", latex=r"\delta K")
R2 = symbol("R2", "", "coefficient of determination", latex="R^2")
R2_adj = symbol(
    "R2_adj", "", "the same, adjusted for six coefficients", latex=r"R^2_{\mathrm{adj}}"
)

k1, k2, k3, k4, k5, k6 = coefficients = tuple(
    symbol(f"k{n}", unit, f"fitted coefficient {n}")
    for n, unit in enumerate(["N", "N", "", "N", "", "1/N"], start=1)
)
