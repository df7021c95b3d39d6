r"""Does a relation hold, or follow from the assumptions? Given two formulas: are they equal?
Symbols are real, and the sides are compared wherever both are defined.

examples:
  chainsym check "a = F/m" --assume "F = m*a"
  chainsym check "sqrt((a - b)^2)" "a - b" --assume "a > b"
  chainsym check "\int_0^L x^2\,dx = \frac{L^3}{3}"
  chainsym check "m\ddot x + kx = 0" --assume "x(t) = A\cos\omega t" --assume "\omega^2 = k/m"
"""

import argparse

from chainsym.cli.answers import add_latex_flag, report
from chainsym.cli.output import Status
from chainsym.numerics.budget import DEFAULT_SECONDS
from chainsym.one_liners.check import check


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("left", metavar="LEFT", help='a formula, or a whole relation: "a = F/m"')
    parser.add_argument("right", metavar="RIGHT", nargs="?", help="the formula as printed")
    parser.add_argument(
        "--assume",
        action="append",
        default=[],
        metavar="CONDITION",
        help='such as "0 < a <= b", "F = m*a" or "x(t) = A*cos(w*t)"; may be repeated',
    )
    add_latex_flag(parser)
    parser.add_argument(
        "--timeout",
        type=float,
        default=DEFAULT_SECONDS,
        metavar="SECONDS",
        help="give the verdict reached by then (default: %(default)g)",
    )


def run(arguments: argparse.Namespace) -> Status:
    answer = check(
        arguments.left.strip(),
        arguments.right and arguments.right.strip(),
        assume=arguments.assume,
        latex=arguments.latex,
        timeout=arguments.timeout,
    )
    return report(answer, as_json=arguments.json)
