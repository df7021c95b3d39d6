import matplotlib.pyplot as plt
import numpy as np
import sympy as sp


def plot_around(formula, result, given, units):
    """The result of a worked example, as each given value goes from half to one and a half times."""
    printed, unit = result.rhs.as_coeff_Mul()
    varied = given[:4]
    _, axes = plt.subplots(
        1, len(varied), figsize=(3.2 * len(varied), 2.8), sharey=True, squeeze=False, layout="tight"
    )
    for axis, value in zip(axes[0], varied, strict=True):
        size, its_unit = value.rhs.as_coeff_Mul()
        x = sp.Dummy()
        values = {other.lhs: other.rhs for other in given} | {value.lhs: x * its_unit}
        curve = sp.lambdify(x, (formula.subs(values) / unit).subs(units))
        span = float(size) * np.linspace(0.5, 1.5)
        with np.errstate(all="ignore"):
            axis.plot(span, np.broadcast_to(np.real(curve(span)), span.shape))
        axis.plot(float(size), float(printed), "o")
        axis.set_xlabel(label(value.lhs, its_unit))
    axes[0, 0].set_ylabel(label(result.lhs, unit))
    plt.show()


def label(quantity, unit):
    name = f"${sp.latex(quantity)}$" if quantity.is_Symbol and quantity.name.isidentifier() else ""
    spelt = (
        sp.latex(unit)
        .replace(r"\text", "")
        .replace(r"\cdot", "·")
        .translate(str.maketrans("", "", "\\,{}$"))
    )
    return (name or "value") + (f" in {spelt}" if unit != 1 else "")
