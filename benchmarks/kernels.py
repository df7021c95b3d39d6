"""Time the kernels against other ways to evaluate a SymPy formula, and rewrite the tables in
docs/performance.md. It takes a few minutes, and the machine should be otherwise idle.

    uv run --group benchmark python benchmarks/kernels.py
"""

import argparse
import math
import platform
import re
import sys
import tempfile
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

import kernel_timing as timing
from kernel_cases import CASES, TOOLS

from chainsym.files import write_text
from chainsym.kernels.blocks import available_threads

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"
MOST = 10**7
SIZES = {"1": 1, "10³": 10**3, "10⁵": 10**5, "10⁷": MOST}
REUSED = "10⁷, output reused"
CACHED = "chainsym, loop in the cache"
PEERS = [name for name in TOOLS if name != "chainsym"]
LIBRARIES = ("sympy", "numpy", "numba", "numexpr", "symengine", "jax", "opentorsion")


class Results:
    def __init__(self, rounds: int) -> None:
        self.steady, self.first, self.scalar = {}, {}, {}
        for case in CASES:
            print(f"Timing {CASES[case].formula} …", file=sys.stderr)
            self.scalar[case] = timing.scalar_times(case, rounds)
            self.steady[case] = {
                **{label: timing.steady_times(case, size, rounds) for label, size in SIZES.items()},
                REUSED: timing.steady_times(case, MOST, rounds, reuse=True),
            }
            with tempfile.TemporaryDirectory() as cache:
                self.first[case] = {t: timing.first_call(case, t, MOST, cache) for t in TOOLS}
                self.first[case][CACHED] = timing.first_call(case, "chainsym", MOST, cache)
        print("Timing natural frequencies …", file=sys.stderr)
        self.drives = timing.drive_times(rounds)


def targets(results: Results) -> str:
    def lead(work: str, times: dict[str, float], rivals: Sequence[str], least: float) -> list[str]:
        rival = min(rivals, key=times.__getitem__)
        ratio = times[rival] / times["chainsym"]
        target = f"≥ {least:g}× {rival if len(rivals) == 1 else 'the fastest peer'}"
        return [work, target, f"{ratio:.3g}× {rival}", verdict(ratio >= least)]

    def cost(work: str, times: dict[str, float], base: str, shown: str, most: float) -> list[str]:
        ratio = times["chainsym"] / times[base]
        return [work, f"≤ {most:g}× the time of {shown}", f"{ratio:.2f}×", verdict(ratio <= most)]

    def verdict(met: bool) -> str:
        return "met" if met else "**missed**"

    large = {case: results.steady[case]["10⁷"] for case in CASES}
    work = {case: f"{CASES[case].title}, 10⁷ points" for case in CASES}
    memory = results.first["psi"]["chainsym"]["memory"]
    rows = [
        lead(work["psi"], large["psi"], ["lambdify"], 10),
        lead(work["psi"], large["psi"], PEERS, 2),
        cost(work["psi"], large["psi"], "np.add", "`np.add`", 1.25),
        [
            work["psi"],
            "memory beyond the output ≤ 10% of it",
            share(memory),
            "not measured" if math.isnan(memory) else verdict(memory <= 0.1),
        ],
        lead(work["clutch"], large["clutch"], PEERS, 1.5),
        lead(work["hinge"], large["hinge"], PEERS, 1),
        *(
            cost(f"{CASES[case].title}, scalar call", times, "math", '`lambdify(..., "math")`', 5)
            for case, times in results.scalar.items()
        ),
        lead("Natural frequencies of 10⁵ four-disc drives", results.drives, ["openTorsion"], 300),
    ]
    return table(["Work", "Target", "Measured", ""], rows)


def times(results: Results) -> str:
    parts = []
    for case, by_size in results.steady.items():
        tools = ["chainsym", timing.ONE_THREAD, *PEERS, "np.add"]
        rows = [
            [tool, *(duration(column.get(tool)) for column in by_size.values())]
            for tool in tools
            if tool in by_size["10⁷"]
        ]
        swept = " and ".join(f"`{name}`" for name in CASES[case].swept)
        parts += [f"{CASES[case].title} (`{CASES[case].formula}`), sweeping {swept}:"]
        parts += [table(["Points", *by_size], rows)]
    drives = {tool: duration(seconds) for tool, seconds in results.drives.items()}
    parts += [
        f"Natural frequencies, per drive: {drives['chainsym']} in one call, "
        f"{drives['openTorsion']} in a loop over openTorsion."
    ]
    return "\n\n".join(parts)


def first_calls(results: Results) -> str:
    rows = [
        [
            tool,
            *(
                f"{duration(r[tool]['seconds'])}, {share(r[tool]['memory'])}"
                for r in results.first.values()
            ),
        ]
        for tool in ["chainsym", CACHED, *PEERS]
    ]
    return table(["", *(case.title for case in CASES.values())], rows)


def machine(rounds: int) -> str:
    info = Path("/proc/cpuinfo")
    text = info.read_text(encoding="utf-8") if info.exists() else ""
    processor = [*re.findall(r"model name\s*: (.*)", text), platform.processor()][0]
    libraries = ", ".join(f"{name} {version(name)}" for name in LIBRARIES)
    return (
        f"Measured on {available_threads()} cores ({processor}) under {platform.system()}, "
        f"best of {rounds} rounds, with Python {platform.python_version()},\n{libraries}."
    )


def duration(seconds: float | None) -> str:
    if seconds is None:
        return "–"
    unit, scale = next(u for u in [("µs", 1e6), ("ms", 1e3), ("s", 1)] if seconds * u[1] < 999.5)
    return f"{seconds * scale:.3g} {unit}"


def share(fraction: float) -> str:
    return "–" if math.isnan(fraction) else f"{fraction:.0%}"


def table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def rewrite(page: str, sections: dict[str, str]) -> str:
    """Replace what stands between <!-- NAME --> and <!-- /NAME -->."""
    for name, text in sections.items():
        before, opening, rest = page.partition(f"<!-- {name} -->")
        _, closing, after = rest.partition(f"<!-- /{name} -->")
        if not closing:
            raise SystemExit(f"{PAGE} has no section marked {name!r}.")
        page = f"{before}{opening}\n\n{text}\n\n{closing}{after}"
    return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n\n")[0])
    parser.add_argument("--rounds", type=int, default=15, help="timings of each tool (default 15)")
    parser.add_argument("--print-only", action="store_true", help="leave the page as it is")
    options = parser.parse_args()
    results = Results(options.rounds)
    sections = {
        "machine": machine(options.rounds),
        "targets": targets(results),
        "times": times(results),
        "first calls": first_calls(results),
    }
    print(*sections.values(), sep="\n\n")
    if not options.print_only:
        write_text(PAGE, rewrite(PAGE.read_text(encoding="utf-8"), sections), overwrite=True)


if __name__ == "__main__":
    main()
