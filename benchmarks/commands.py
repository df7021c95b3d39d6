"""Time `eval` against the first release, and rewrite its table in docs/performance.md.

uv run python benchmarks/commands.py PATH/TO/FIRST/chainsym
"""

import argparse
import os
import sys
import tempfile
from functools import partial

from page import duration, machine, publish, table, verdict
from timing import OURS, best_runs, run

POINT = ["f=0.1", "d2=4.45mm", "t=12.7mm", "z=49", "y_rel=0.015", "F0=1kN"]
EVAL = ["eval", "chain_damping.absorption", *POINT]
EVAL_TARGET = 2.5


def eval_rows(other: str, rounds: int) -> list[list[str]]:
    with tempfile.TemporaryDirectory() as cache:
        again = partial(run, [*OURS, *EVAL], CHAINSYM_CACHE_DIR=cache)
        again()
        commands = {
            "`import sympy`": partial(run, [sys.executable, "-c", "import sympy; print()"]),
            "`eval` of ψ, the first release": partial(run, [other, *EVAL]),
            "`eval` of ψ, the first time": partial(run, [*OURS, *EVAL]),
            "`eval` of ψ, from then on": again,
        }
        best = best_runs(commands, rounds)
    bare, theirs, *ours = best.values()
    if any(done.output != theirs.output for done in ours):
        raise SystemExit(f"The values differ: {[done.output for done in (theirs, *ours)]}.")
    rows = []
    for work, done in best.items():
        ratio = done.seconds / bare.seconds
        target = [f"≤ {EVAL_TARGET}×", verdict(ratio <= EVAL_TARGET)] if done in ours else ["", ""]
        rows.append([work, duration(done.seconds), f"{ratio:.2f}×", *target])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n\n")[0])
    parser.add_argument("other", type=os.path.abspath, help="the first release's `chainsym`")
    parser.add_argument("--rounds", type=int, default=6)
    parser.add_argument("--print-only", action="store_true", help="leave the page as it is")
    options = parser.parse_args()
    rows = eval_rows(options.other, options.rounds)
    found = table(["Command", "Time", "Ratio", "Target", ""], rows)
    section = f"{found}\n\n{machine(['sympy', 'python-flint'])}"
    publish({"commands": section}, print_only=options.print_only)


if __name__ == "__main__":
    main()
