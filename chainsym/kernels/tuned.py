"""The tuned path: one fused loop that computes the formula and checks the ranges."""

from collections.abc import Sequence

from chainsym.kernels.dialects import PYTHON, write
from chainsym.kernels.program import CONDITIONS, Program

LARGEST_ANGLE = 1e6
"""Up to here, the loop's own sines are as accurate as the C library's."""
ANGLE_TOO_LARGE = 1
"""A flag of the loop. The flag 2 << n says that its nth array left its range."""

MOST_ARRAYS = 60  # one bit of the flags each
_MOST_STEPS = 2000  # more would take minutes to compile


def loop_source(program: Program, arrays: Sequence[int]) -> str | None:
    """Source for Numba; None if the loop would be huge or hold a function that Numba lacks.

    `numbers` holds the two limits of each array and then the folded scalars. They are not written
    into the source, so one compiled loop serves all their values.
    """
    steps = program.loop()
    if len(steps) > _MOST_STEPS or any(step.operation in program.special for step in steps):
        return None
    folded = program.folded()
    angles = sorted({s.operands[0] for s in steps if s.operation in ("sin", "cos", "tan")})
    known = {
        **{p: f"a{n}" for n, p in enumerate(arrays)},
        **{p: f"c{n}" for n, p in enumerate(folded)},
    }
    listing = write(program, PYTHON, known, [program.result, *angles])
    result, *angle_names = listing.results
    numbered = range(len(arrays))
    lines = [f"def loop(count, numbers, out, {', '.join(f'array{n}' for n in numbered)}):"]
    lines += [f"    low{n}, high{n} = numbers[{2 * n}], numbers[{2 * n + 1}]" for n in numbered]
    for n, position in enumerate(folded):
        as_truth = " != 0" if program.steps[position].operation in CONDITIONS else ""
        lines.append(f"    c{n} = numbers[{2 * len(arrays) + n}]{as_truth}")
    lines += ["    flags = 0", "    for i in range(count):"]
    for n in numbered:
        lines.append(f"        a{n} = array{n}[i]")
        lines.append(f"        flags |= {2 << n} * ((a{n} < low{n}) | (a{n} > high{n}))")
    lines += listing.python(indent=2)
    lines += [f"        flags |= abs({name}) > {LARGEST_ANGLE}" for name in angle_names]
    lines += [f"        out[i] = {result}", "    return flags"]
    return "\n".join(lines)
