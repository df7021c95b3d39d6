"""A clutch of our own choosing, to show how large each effect is. The paper gives no design."""

from .symbols import R, T_n, c1, c2, d, dT_max, f1, f_max, f_min, r, z

# The friction varies 5.2-fold, as in the paper's comparison, and the load swings by its 7.5%.
DESIGN = {
    z: 6, R: 100, r: 50, d: 60, c1: 200, c2: 100, f1: 0.15, f_min: 0.1, f_max: 0.52,
    T_n: 156, dT_max: 11.7,
}  # fmt: skip
AT_DESIGN = {symbol: (value, value) for symbol, value in DESIGN.items()}
"""The design as ranges, so that a counterexample is a clutch that could be built."""
