"""The README's examples run, and the generated page is current."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from findings import PAGE, findings_page

from chainsym.cli.main import COMMANDS

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text(encoding="utf-8")


TASKS = "".join((ROOT / f"docs/{n}.md").read_text(encoding="utf-8") for n in ("audit", "follow"))


def blocks(language, text=README):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "session", blocks("console", README + TASKS), ids=lambda text: text.split()[2]
)
def test_the_readmes_commands_print_what_it_shows(cli, session, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    for exchange in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, _, shown = exchange.partition("\n")
        run = cli(*shlex.split(command)[1:])
        assert run.status in (0, 1), run.err
        assert doctest.OutputChecker().check_output(shown or "...", run.out, flags), run.out


def test_the_readmes_python_runs():
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon")), {}, "README", "", 0)
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted and not result.failed


def test_ci_calls_the_readmes_test_command():
    (command,) = re.findall(
        r"^(python3 -m pip install .* pytest.*?)\s*(?:#.*)?$", README, re.MULTILINE
    )
    assert command in (ROOT / ".ci" / "run").read_text(encoding="utf-8")


def test_the_findings_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == findings_page(), "run: python tools/findings.py"


def test_the_manual_covers_every_command_and_the_readme_every_page():
    commands = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    assert [name for name in COMMANDS if f"`chainsym {name}" not in commands] == []
    assert [p.name for p in (ROOT / "docs").glob("*.md") if f"(docs/{p.name})" not in README] == []
