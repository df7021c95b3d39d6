"""The architecture and the project files say what is true."""

import ast
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter
from pathlib import Path

import yaml

from chainsym.auditing.discovery import bundled_ids

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
STAGES = [
    "errors", "files", "pickling", "cache", "quantities", "reading", "numerics", "model",
    "declaring", "deriving", "kernels", "checking", "one_liners", "inferring", "working",
    "auditing", "evaluating", "reporting", "running", "notebook", "publishing", "derivations",
    "cli",
]  # fmt: skip


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_an_earlier_stage_never_imports_a_later_one():
    package = ROOT / "chainsym"
    backwards = []
    for path in package.rglob("*.py"):
        stage = path.relative_to(package).parts[0].removesuffix(".py")
        if not stage.startswith("__"):
            used = (
                name.split(".")[1] for name in imported_by(path) if name.startswith("chainsym.")
            )
            backwards += [(path.name, u) for u in used if STAGES.index(u) > STAGES.index(stage)]
    assert not backwards


def run_by(node):
    """It and the nodes below it, but for those that only a type checker reads."""
    if not (isinstance(node, ast.If) and "TYPE_CHECKING" in ast.unparse(node.test)):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from run_by(child)


def test_there_is_no_import_circle():
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "chainsym").rglob("*.py")
    }
    graph = {}
    for module, path in modules.items():
        nodes = run_by(ast.parse(path.read_text(encoding="utf-8")))
        names = [
            (n.module, a.name) for n in nodes if isinstance(n, ast.ImportFrom) for a in n.names
        ]
        graph[module] = {f"{m}.{n}" if f"{m}.{n}" in modules else m for m, n in names}
    assert len(list(TopologicalSorter(graph).static_order())) >= len(modules)


def test_the_papers_methods_use_only_the_documented_doors():
    used = {
        name
        for path in (ROOT / "derivations").rglob("*.py")
        for name in imported_by(path)
        if name.startswith("chainsym.") and not name.startswith("chainsym.derivations")
    }
    architecture = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    assert used and [name for name in used if f"`{name}`" not in architecture] == []


def test_loading_the_papers_derives_nothing_and_imports_nothing_heavy():
    program = f"""
import sys, chainsym
from chainsym.deriving.nodes import Result
Result._attempt = lambda self: sys.exit("derived at import: " + str(self.line))
for id in {bundled_ids()}:
    chainsym.load(id)
print(*sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert not {"matplotlib", "numba", "scipy.linalg", "ipywidgets"} & set(done.stdout.split())


def test_the_citation_names_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert citation["version"] == PROJECT["project"]["version"]
