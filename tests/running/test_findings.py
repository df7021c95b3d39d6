"""What a run says of findings, hints and its own failures, whatever the search has found."""

from dataclasses import replace

import pytest

from chainsym.auditing import document_paper
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.inferring.steps import PREMISE, Kind, Step

DOUBT = Step(Kind.QUERY, Outcome(Verdict.UNDECIDED, "It looks odd."), witnesses=("twin",))


@pytest.fixture
def judged_as(write, monkeypatch):
    """A document of three numbered equations, on which the search gives these steps."""
    reason = document_paper.reason

    def document(*steps):
        given = [*steps, *[PREMISE] * (3 - len(steps))]
        monkeypatch.setattr(document_paper, "reason", lambda *a: replace(reason(*a), steps=given))
        rows = (rf"\begin{{equation}} {r} \end{{equation}}" for r in ("a = b", "c = d", "p = q"))
        return write("a.tex", "\n".join(rows))

    return document


def test_a_finding_has_its_number_its_sentence_and_its_effect(cli, judged_as):
    lines = cli("audit", judged_as(replace(DOUBT, carried_into=(1, 2)), DOUBT)).out.splitlines()
    assert lines[0].endswith("query [line1] (1): It looks odd.")
    first, second = (line.partition("effect: ")[2] for line in lines if "effect: " in line)
    assert first == "carried into (2), (3)" and second.startswith("a mere misprint")


def test_a_query_fails_only_on_request(cli, judged_as):
    name = judged_as(DOUBT)
    runs = [cli("audit", name, "--json", *flags) for flags in ([], ["--fail-on", "query"])]
    assert [(r.status, r.json["papers"][0]["passed"]) for r in runs] == [(0, True), (1, False)]


def test_a_hint_is_shown_on_request_and_is_no_query(cli, judged_as):
    name = judged_as(replace(PREMISE, hint=DOUBT))
    assert "odd" not in cli("audit", name).out
    assert "hint [line1] (1): It looks odd." in cli("audit", name, "--hints").out
    run = cli("audit", name, "--hints", "--fail-on", "query", "--json")
    (paper,) = run.json["papers"]
    assert (run.status, paper["claims"]) == (0, [])
    assert [p["hint"] and p["hint"]["witnesses"] for p in paper["premises"]] == [
        ["twin"],
        None,
        None,
    ]


def test_a_fault_is_counted_named_and_never_kept(cli, judged_as, monkeypatch):
    name = judged_as(replace(PREMISE, trouble="its process crashed", is_fault=True))
    with pytest.raises(RuntimeError, match="its process crashed"):
        cli("audit", name)
    monkeypatch.delenv("CHAINSYM_STRICT")
    told = "line1 was not checked to the end: its process crashed."
    warning, counts = cli("audit", name).out.splitlines()
    assert warning == f"a.tex:1: warning: {told}" and counts.endswith("1 not checked to the end.")
    assert cli("audit", name, "--json").json["papers"][0]["warnings"] == [f"a.tex:1: {told}"]
    assert "warning" not in cli("audit", judged_as()).out


@pytest.mark.parametrize(("error", "told"), [(KeyError, "Internal error"), (MemoryError, "memory")])
def test_a_crash_of_a_command_has_its_own_status_and_one_line(cli, monkeypatch, error, told):
    def crash(_):
        raise error

    monkeypatch.delenv("CHAINSYM_STRICT")
    monkeypatch.setattr("chainsym.cli.check.run", crash)
    run = cli("check", "x", "x")
    assert (run.status, run.out, run.err.count("\n")) == (4, "", 1) and told in run.err
