"""What users can rely on, as plain data.

Each file in `promised/` is what this one printed at the released commit of that name, run as
`python surface.py TREE`. Add files; never edit one.
"""

import argparse
import ast
import contextlib
import inspect
import io
import json
import re
import sys
from enum import EnumType
from functools import cache, reduce
from importlib import import_module
from pathlib import Path

import chainsym
from chainsym.cli.main import COMMANDS, main

EXAMPLES = Path(__file__).parents[2] / "examples"
CRANE = str(Path(__file__).with_name("crane.tex"))
PAPERS = ["chain_damping", "chain_loads", "chain_wear", "clutch", "drive_torsion"]
DOCUMENTED = {
    "chainsym.auditing.audit": ["Audit"],
    "chainsym.auditing.findings": ["Finding"],
    "chainsym.checking.outcome": ["Outcome"],
    "chainsym.kernels.kernel": ["Kernel"],
    "chainsym.kernels.uncertainty": ["Spread"],
    "chainsym.notebook.drawings": [
        "sketch",
        "Let",
        "Line",
        "Text",
        "box",
        "oval",
        "ALONG",
        "PHASE",
    ],
    "chainsym.reading.formulas": ["read_formula", "readings", "write_formula"],
    "chainsym.reading.tables": ["read_table", "read_list_or_grid", "Column", "ReadOptions"],
}
RUNS = {
    "audit": ["audit", "chain_loads"],
    "show": ["show", "chain_loads"],
    "show a claim": ["show", "chain_loads", "eq2"],
    "eval": ["eval", "chain_loads.peak_load", "y_rel=0.02", "F0=500"],
    "export": ["export", "clutch.travel", "--to", "c"],
    "check": ["check", "(a + b)^2", "a^2 + 2*a*b + b^2"],
    "dims": ["dims", "x = v*t", "x=m", "v=m/s", "t=s"],
    "number": ["number", "t*(z - 1)", "610mm", "t=12.7mm", "z=49"],
    "fit": ["fit", str(EXAMPLES / "chain_loads_runs.csv")],
    "modes": ["modes", str(EXAMPLES / "milling_drive.csv"), "--speed", "735rpm", "--knives", "4"],
    "audit a document": ["audit", CRANE],
    "show a document": ["show", CRANE],
    "show a statement": ["show", CRANE, "eq:power"],
    "eval a statement": ["eval", f"{CRANE}:eq:weight", "m=2", "g=9.81"],
}


def parameters(function):
    """As in "a, b=, *, c=": the names, which may go by position, and which may be left out."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return ""
    bare = (
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...)
        for p in signature.parameters.values()
    )
    return str(inspect.Signature(list(bare)))[1:-1].replace("Ellipsis", "")


def names():
    exported = {m: import_module(m).__all__ for m in ("chainsym", "chainsym.notebook")}
    found = {}
    for module, listed in (exported | DOCUMENTED).items():
        for name in listed:
            thing = getattr(import_module(module), name)
            is_returned = inspect.isclass(thing) and module in DOCUMENTED
            is_enum = isinstance(thing, EnumType)  # its signature is Python's, and varies
            found[f"{module}:{name}"] = "" if is_returned or is_enum else parameters(thing)
            for member in _members(thing):
                found[f"{module}:{name}.{member}"] = parameters(getattr(thing, member, None))
    return found


def _members(thing):
    ours = [c for c in getattr(thing, "__mro__", ()) if c.__module__.startswith("chainsym")]
    declared = {name for c in ours for name in (*vars(c), *inspect.get_annotations(c))}
    return sorted(name for name in declared if not name.startswith("_"))


def imports(tree):
    """All that the notebooks and the manual take from us, down to `figures.name`."""
    found = {}
    for program in _programs(tree):
        nodes, homes = list(ast.walk(program)), {}
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("chainsym"):
                taken = {alias.name for alias in node.names}
                if taken == {"*"}:
                    used = {n.id for n in nodes if isinstance(n, ast.Name)}
                    taken = used & vars(import_module(node.module)).keys()
                homes |= dict.fromkeys(taken, node.module)
        paths = {f"{home}:{name}" for name, home in homes.items()}
        for node in nodes:
            if isinstance(node, ast.Attribute) and (name := getattr(node.value, "id", "")) in homes:
                paths.add(f"{homes[name]}:{name}.{node.attr}")
        found |= {path: call for path in paths if (call := imported(path)) is not None}
    return dict(sorted(found.items()))


def _programs(tree):
    for path in tree.glob("notebooks/*.ipynb"):
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        yield ast.parse("\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "code"))
    for path in [tree / "README.md", *tree.glob("docs/*.md")]:
        lines = re.findall(r"(?m)^(?:>>> )?(from chainsym.*)", path.read_text(encoding="utf-8"))
        yield ast.parse("\n".join(lines))


def imported(path):
    """The parameters of "module:name.member" if it is a function of ours; None if it is gone."""
    module, _, dotted = path.partition(":")
    first, *members = dotted.split(".")
    try:
        thing = reduce(getattr, [first, *members], __import__(module, fromlist=[first]))
    except (ImportError, AttributeError):
        return None
    is_ours = inspect.isroutine(thing) and str(thing.__module__).startswith("chainsym")
    return parameters(thing) if is_ours else ""


def flags():
    found = {}
    for command in COMMANDS:
        parser = argparse.ArgumentParser(add_help=False)
        import_module(f"chainsym.cli.{command}").add_arguments(parser)
        found[command] = " ".join(o for action in parser._actions for o in action.option_strings)
    return found


@cache
def json_keys(run):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        main([*RUNS[run], "--json"])
    return " ".join(sorted(set(_paths(json.loads(printed.getvalue())))))


def _paths(value, above=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield above + key
            yield from _paths(inner, f"{above}{key}.")
    elif isinstance(value, list):
        for inner in value:
            yield from _paths(inner, above)


def contents(id):
    paper = chainsym.load(id)
    return {kind: " ".join(getattr(paper, kind)) for kind in ("symbols", "premises", "claims")}


def kernels(id):
    offered = chainsym.load(id).kernels
    return {name: " ".join(map(str, offered[name].arguments)) for name in offered}


if __name__ == "__main__":
    surface = {
        "names": names(),
        "imports": imports(Path(sys.argv[1])),
        "flags": flags(),
        "json_keys": {run: json_keys(run) for run in RUNS},
        "contents": {id: contents(id) for id in PAPERS},
        "kernels": {id: kernels(id) for id in PAPERS},
    }
    print(json.dumps(surface, indent=1, ensure_ascii=False))
