"""Copied into the notebook of a document that has a worked example."""

import re

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp


def plot_around(formula, result, given, units):
    """The result, as each given value goes from half to one and a half times itself."""
    printed, unit = result.rhs.as_coeff_Mul()
    count = min(len(given), 4)
    size = 3.2 * count, 2.8
    _, (axes,) = plt.subplots(1, count, figsize=size, sharey=True, squeeze=False, layout="tight")
    for axis, value in zip(axes, given, strict=False):
        number, its_unit = value.rhs.as_coeff_Mul()
        x = sp.Dummy()
        values = {other.lhs: other.rhs for other in given} | {value.lhs: x * its_unit}
        curve = sp.lambdify(x, (formula.subs(values) / unit).subs(units))
        span = float(number) * np.linspace(0.5, 1.5)
        with np.errstate(all="ignore"):
            axis.plot(span, np.broadcast_to(np.real(curve(span)), span.shape))
        axis.plot(float(number), float(printed), "o")
        axis.set_xlabel(axis_label(value.lhs, its_unit))
    axes[0].set_ylabel(axis_label(result.lhs, unit))
    plt.show()


def axis_label(quantity, unit):
    words = str(quantity) + (f" in {unit}" if unit != 1 else "")
    return re.sub(r"\\text|[\\,{}$]", "", words.replace(r"\cdot", "·"))[:40]
