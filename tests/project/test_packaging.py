"""The files that say what to install agree with each other and with the code."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]


def test_the_conda_environment_has_the_same_requirements():
    lines = [*PROJECT["dependencies"], *(line for lines in EXTRAS.values() for line in lines)]
    # Conda finds for itself what is built for an Intel Mac.
    usual = (line for line in lines if not re.match("chainsym|.*== 'darwin'", line))
    wanted = {re.sub(r"\[.*\]|;.*", "", line) for line in usual}
    environment = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))
    *from_conda, from_pip = environment["dependencies"]
    python = "python" + PROJECT["requires-python"]
    assert {*from_conda, *from_pip["pip"]} == {*wanted, python, "pip", "-e ."}


def test_every_library_that_the_code_imports_is_required():
    required = {re.match(r"[\w.-]+", line)[0] for line in PROJECT["dependencies"] + EXTRAS["word"]}
    required.add("distributed")  # the extra `sweep` asks for it through Dask
    required.add("cycler")  # Matplotlib's own way to give a cycle of colours
    imported = set()
    for path in [*ROOT.glob("chainsym/**/*.py"), *ROOT.glob("derivations/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    homes = packages_distributions()
    assert [
        name
        for name in sorted(imported - sys.stdlib_module_names - {"chainsym"})
        if not {home.lower().replace("_", "-") for home in homes.get(name, [])} & required
    ] == []
