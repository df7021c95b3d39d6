import pytest

from chainsym import InputError, Paper, audit

UNSURE = {"reading": "reconstructed", "evidence": "The scan is smudged."}


def wrong_paper(premise_notes=None, **notes):
    paper = Paper("p")
    paper.symbol("x"), paper.symbol("y")
    paper.equation("eq2", paper.premise("eq1", "y", "2*x", **premise_notes or {}), "3*x", **notes)
    return paper


def test_only_a_clear_refutation_on_clear_premises_is_an_erratum():
    assert wrong_paper().check("eq2").status == "erratum"
    assert wrong_paper(**UNSURE).check("eq2").status == "differs from our copy"
    assert wrong_paper(UNSURE).check("eq2").status == "differs from our copy"


def test_an_audit_passes_when_each_verdict_is_the_expected_one():
    assert not audit(wrong_paper())
    assert audit(wrong_paper(expected="refuted", effect="Half as much again."))
    assert not audit(wrong_paper(expected="proved"))


@pytest.mark.parametrize(
    ("notes", "message"),
    [
        ({"expected": "refuted"}, "effect="),
        ({"reading": "reconstructed"}, "evidence="),
        ({"expected": "refutted"}, "Did you mean 'refuted'"),
        ({"expect": "proved"}, "Did you mean 'expected'"),
    ],
)
def test_a_finding_must_be_recorded_in_full(notes, message):
    with pytest.raises(InputError, match=message):
        wrong_paper(**notes)


def test_a_typed_formula_cannot_pose_as_a_derived_one():
    paper = Paper("p")
    x = paper.symbol("x")
    with pytest.raises(InputError, match="derived side"):
        paper.equation("eq1", 2 * x, 2 * x)


def test_a_claim_that_breaks_never_passes_as_undecided():
    paper = Paper("p")
    x, y = paper.symbol("x"), paper.symbol("y")
    broken = paper.premise("eq1", y, x).apply(lambda e: 1 / 0, operation="divide", gives=y)
    paper.equation("eq2", broken, x, expected="undecided")
    assert not audit(paper)
