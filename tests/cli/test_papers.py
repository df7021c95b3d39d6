"""audit, show and new, as a user runs them."""

import subprocess
import sys
from pathlib import Path

import pytest

CLAIM_KEYS = {"id", "verdict", "expected", "reading", "printed", "derived", "detail"}


@pytest.fixture
def stone(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("new", "stone").status == 0
    return Path("stone.py")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")
    return 1 + text[: text.index(old)].count("\n")


def test_help_imports_no_sympy():
    program = (
        "import sys; from chainsym.cli.main import main; main(['--help']); print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert "audit" in done.stdout
    assert "sympy" not in done.stdout.split()


def test_the_audit_leads_with_the_counts_and_then_the_findings(cli):
    run = cli("audit", "chain_damping")
    header, counts = run.out.splitlines()[:2]
    assert run.status == 0
    verdicts = ["proved", "restates", "consistent", "approximate", "refuted", "undecided"]
    assert header.split()[:7] == ["paper", *verdicts]
    assert counts.startswith("chain_damping")
    every = cli("audit", "chain_damping", "--all").out
    assert every.index("Undecided") < every.index("eq14.literal") < every.index("Remarks")


def test_the_default_audit_fits_in_eighty_lines(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = cli("audit").out.splitlines()
    assert len(lines) <= 80 and any("--all" in line for line in lines)
    assert next(line for line in lines[6:] if line) == "Findings that change a conclusion"


def test_the_audit_as_json(cli):
    (paper,) = cli("audit", "chain_damping", "--json").json["papers"]
    claims = {claim["id"]: claim for claim in paper["claims"]}
    assert all(claim.keys() >= CLAIM_KEYS for claim in claims.values())
    assert claims["eq8"]["verdict"] == claims["eq8"]["expected"] == "proved"
    assert "eq7" in {premise["id"] for premise in paper["premises"]}


def test_show_lists_a_paper_and_follows_a_derivation_into_another(cli):
    assert "absorption coefficient" in cli("show", "chain_damping").out
    steps = cli("show", "chain_damping", "14", "--json").json["steps"]
    assert "chain_loads.span" in [step["name"] for step in steps]
    assert "W = 8*pi*F0*d2*f*y_rel" in cli("show", "chain_damping", "eq8").out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["audti"], "Did you mean 'audit'"),
        (["audit", "chain_dumping"], "Did you mean 'chain_damping'"),
        (["show", "chain_damping", "eq14.literl"], "Did you mean 'eq14.literal'"),
        (["eval", "chain_damping.absorbtion"], "Did you mean 'absorption'"),
        (["audit", "nowhere.py"], "Cannot read nowhere.py"),
        (["audit", "--report", "report.pdf"], ".md, .tex or .html"),
        (["new", "random"], "would hide"),
        (["new", "a b"], "only letters"),
    ],
)
def test_bad_input_gets_one_message(cli, words, message):
    run = cli(*words)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err


def test_a_new_paper_works_with_every_command(cli, stone):
    assert cli("audit", stone).status == 0
    assert "solve for v" in cli("show", stone, "eq2").out
    speed = cli("eval", "stone.py.speed", "g=10", "h=500cm", "--json").json
    assert (speed["value"], speed["unit"]) == (pytest.approx(10), "m/s")
    assert "sqrt" in cli("export", "stone.py.speed", "--to", "c").out


def test_a_new_papers_notebook_runs_and_its_claims_become_tests(stone):
    manual = Path(__file__).parents[2] / "docs" / "ci.md"
    recipe = manual.read_text(encoding="utf-8").split("```python")[1].split("```")[0]
    Path("test_stone.py").write_text(recipe, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-q", "--nbval-lax", "test_stone.py", "stone.ipynb"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert "8 passed" in done.stdout, done.stdout


def test_new_overwrites_nothing(cli, stone):
    stone.unlink()
    Path("stone.ipynb").write_text("mine", encoding="utf-8")
    assert cli("new", "stone").status == 2
    assert not stone.exists()
    assert Path("stone.ipynb").read_text(encoding="utf-8") == "mine"


def test_a_wrong_claim_fails_and_an_open_one_is_undecided(cli, stone):
    edit(
        stone,
        "paper.kernel(",
        'paper.unsettled("drag", "0.1", "No data.", expected="proved")\npaper.kernel(',
    )
    assert cli("audit", stone).status == 3
    edit(stone, '"14.0"', '"14.2"')
    assert cli("audit", stone).status == 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"m·g·h"', '"m·gg·h"', "gg"),
        ("energy.solve(v", "energy.solve(w", "NameError"),
        ("rises_with=[h]", "rises_with=[h", ""),
        ('"m/s^2"', '"m/secs^2x"', "unit"),
        ('"14.0"', "14.0", "as text"),
    ],
)
def test_a_mistake_in_the_file_is_reported_with_its_line(cli, stone, old, new, cause):
    line = edit(stone, old, new)
    run = cli("audit", stone)
    assert run.status == 2
    assert f"stone.py, line {line}:" in run.err
    assert cause in run.err


def test_one_claim_that_raises_does_not_hide_the_others(cli, stone):
    line = edit(stone, '{g: "9.81", h: 10}', "{h: 10}")
    run = cli("audit", stone, "--json")
    claims = {claim["id"]: claim for claim in run.json["papers"][0]["claims"]}
    assert run.status == 1
    assert claims["eq2"]["verdict"] == "proved"
    assert f"line {line}: No value is given for g" in claims["example"]["detail"]


def test_what_a_paper_file_prints_stays_out_of_the_json(cli, stone):
    edit(stone, "paper.kernel(", 'print("debugging")\npaper.kernel(')
    assert cli("audit", stone, "--json").json["papers"][0]["passed"]


def test_a_report_replaces_a_file_only_when_told_to(cli, stone):
    report = Path("report.md")
    report.write_text("mine", encoding="utf-8")
    assert cli("audit", stone, "--report", report).status == 2
    assert report.read_text(encoding="utf-8") == "mine"
    assert cli("audit", stone, "--report", report, "--overwrite").status == 0
    assert "dropped stone" in report.read_text(encoding="utf-8")
