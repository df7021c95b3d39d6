"""What users made with a release still works: code, notebooks, documents, paper files, fits."""

import ast
import json
import runpy
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

import chainsym

HERE = Path(__file__).parent
RELEASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(HERE.glob("promised/*.json"))
}
today = SimpleNamespace(**runpy.run_path(str(HERE / "surface.py")))


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


def missing(promised, offered):
    return set(promised.split()) - set(offered.split())


def accepts(offered, promised):
    """Whether every call that fits the promised parameters fits the offered ones."""
    old, new = ([p for p in listed.split(", ") if p] for listed in (promised, offered))

    def by_position(listed):
        stop = next((n for n, p in enumerate(listed) if p.startswith("*")), len(listed))
        return [p.rstrip("=") for p in listed[:stop]]

    keeps_order = by_position(new)[: len(by_position(old))] == by_position(old)
    takes_any_keyword = any(p.startswith("**") for p in new)
    keeps_names = all(
        p in new or f"{p}=" in new or p == "*" or (takes_any_keyword and p.endswith("="))
        for p in old
    )
    needs_no_more = all(p in old or p.endswith("=") or p[0] in "*/" for p in new)
    return keeps_order and keeps_names and needs_no_more


@pytest.mark.parametrize("offered", ["b, a, *, c=", "a, b, *, c=", "a, b=", "a, b=, *, c=, d"])
def test_a_changed_signature_is_noticed(offered):
    assert not accepts(offered, "a, b=, *, c=")


def test_public_names_take_the_same_calls(release):
    offered = today.names()
    broken = {
        name: offered.get(name)
        for name, promised in release["names"].items()
        if name not in offered or (promised and not accepts(offered[name], promised))
    }
    assert not broken


def test_what_the_notebooks_and_the_manual_imported_takes_the_same_calls():
    broken = {
        path: offered
        for release in RELEASES.values()
        for path, promised in release.get("imports", {}).items()
        if (offered := today.imported(path)) is None
        or (promised and not accepts(offered, promised))
    }
    assert not broken


def test_commands_keep_their_flags(release):
    offered = today.flags()
    assert not {f for c, flags in release["flags"].items() for f in missing(flags, offered[c])}


@pytest.mark.parametrize("run", today.RUNS)
def test_json_keeps_its_keys(run):
    promised = " ".join(release["json_keys"].get(run, "") for release in RELEASES.values())
    assert promised.strip() and not missing(promised, today.json_keys(run))


@pytest.mark.parametrize("id", today.PAPERS)
def test_papers_keep_their_symbols_ids_and_kernels(release, id):
    offered = today.contents(id)
    assert not {
        n for k, names in release["contents"][id].items() for n in missing(names, offered[k])
    }
    assert release["kernels"][id].items() <= today.kernels(id).items()


@pytest.mark.parametrize("path", sorted(HERE.glob("notebooks/*.txt")), ids=lambda path: path.stem)
def test_a_copy_of_a_notebook_runs_whole(path):
    """The cells assert their own results. What they display must still render, in any words."""
    scope = {}
    for number, cell in enumerate(path.read_text(encoding="utf-8").split("\n# %%\n"), start=1):
        tree, place = ast.parse(cell), f"{path.stem}, code cell {number}"
        last = tree.body.pop().value if isinstance(tree.body[-1], ast.Expr) else None
        exec(compile(tree, place, "exec"), scope)
        if last:
            shown = eval(compile(ast.Expression(last), place, "eval"), scope)
            assert getattr(shown, "_repr_markdown_", shown.__repr__)()


def test_a_paper_made_from_the_template_still_passes(tmp_path):
    file = shutil.copy(HERE / "stone.py.txt", tmp_path / "stone.py")
    done = chainsym.audit(file)
    assert done.passed
    verdicts = {id: finding.verdict for id, finding in done.findings.items()}
    assert verdicts == {"eq2": "proved", "conclusion": "proved", "example": "consistent"}
    assert chainsym.kernel(f"{file}.speed")(g=10, h=5) == pytest.approx(10)


def test_a_documents_comments_and_ids_mean_what_they_did(cli):
    """P = mgv needs the assumed law, only the units refute the hook, and one slip is accepted."""
    (paper,) = cli("audit", today.CRANE, "--json").json["papers"]
    assert [premise["id"] for premise in paper["premises"]] == ["line3", "eq:weight"]
    assert {c["id"]: (c["verdict"], c["as_expected"]) for c in paper["claims"]} == {
        "eq:power": ("proved", True),
        "line12": ("refuted", True),
        "eq:hook": ("refuted", False),
    }
    assert paper["coverage"]["ignored"] == 1
    assert chainsym.kernel(f"{today.CRANE}:eq:weight")(m=2, g=10) == pytest.approx(20)


def test_a_paper_made_from_a_document_still_passes(tmp_path):
    """`new bungee --from examples/bungee.tex` wrote it, with two steps as claims."""
    done = chainsym.audit(shutil.copy(HERE / "bungee.py.txt", tmp_path / "bungee.py"))
    assert done.passed
    assert [id for id, found in done.findings.items() if found.outcome] == ["line18", "line26"]


def test_a_saved_fit_still_loads():
    """The file holds the fit to 2·F0 + 1000·ȳ0, for F0 from 100 to 400 N."""
    peak_load = chainsym.kernel("chain_loads.peak_load", fit=HERE / "saved_fit.json")
    assert peak_load(y_rel=0.015, F0=150) == pytest.approx(315)
    with pytest.warns(chainsym.RangeWarning):
        peak_load(y_rel=0.015, F0=900)
