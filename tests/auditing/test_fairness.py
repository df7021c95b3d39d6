import pytest

from chainsym import InputError, Paper, audit
from chainsym.reporting.outline import particulars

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


def test_our_own_rendering_of_a_papers_words_is_never_called_printed_or_an_erratum():
    finding = wrong_paper(ours=True).check("eq2")
    assert (finding.status, finding.claim.origin) == ("differs from our copy", "our rendering")


def test_a_verdict_that_holds_says_where():
    paper = Paper("p")
    x, a = paper.symbol("x", "mm", range=(1, 50)), paper.symbol("a", "mm", range=(2, None))
    law = paper.premise("eq1", paper.symbol("y", "mm^2"), (x - a) ** 2)
    paper.trend("rises", law, rises_with=[x], over={x: (10, 20)}, assume="x > a")
    assert particulars(paper.check("rises"))["Where"] == "a >= 2 mm; x = 10…20 mm; x > a"
