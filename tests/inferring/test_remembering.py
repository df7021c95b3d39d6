"""After an edit, the chains that it cannot touch are not judged again, and the others are."""

from dataclasses import fields

import pytest

import chainsym
from chainsym import cache
from chainsym.inferring.judging import Judge, Judged
from chainsym.inferring.steps import Derivation, Step
from chainsym.inferring.witnesses.evidence import Evidence
from chainsym.model.statements import Statement

FILLER = "".join(f"\n\nLet $$q_{{{n}}} = r_{{{n}}}^2.$$" for n in range(1, 14))
TEXT = rf"""Given $$w = k + b + n_1.$$ Newton says $$F = m a.$$ Hooke says $$F = -k x.$$ {FILLER}

Combining the two laws gives $$a = -\frac{{k x}}{{m}}.$$

The drop is $$s = \frac{{g t^2}}{{2}}.$$

Hence $$g = \frac{{2 s}}{{t}}.$$
"""


@pytest.fixture
def after_edit(tmp_path, monkeypatch):
    """The left sides of the chains that were judged again, and the paper."""
    judged, chain, file = [], Judge.chain, tmp_path / "notes.md"
    monkeypatch.setattr(Judge, "chain", lambda *given: judged.append(given[1]) or chain(*given))

    def edited(old, new):
        for text in (TEXT, TEXT.replace(old, new)):
            judged.clear()
            file.write_text(text, encoding="utf-8")
            paper = chainsym.load(file)
        again = {links[0].relation.left.plain for links in judged}
        with cache.turned_off():
            assert [e.step for e in chainsym.load(file).entries] == [e.step for e in paper.entries]
        return again, paper

    return edited


def test_a_source_that_changes_far_back_is_noticed(after_edit):
    again, paper = after_edit("-k x.", "-k x^3.")
    assert "a" in again and not again & {"g", "q_13"}
    assert paper.entries[-3].kind != "follows"


def test_a_step_moves_with_its_sources_and_a_finding_cites_the_new_lines(after_edit):
    again, paper = after_edit("Given", "Let $$u = w^2.$$\n\nGiven")
    assert "u" in again and not again & {"a", "q_13"}
    assert paper.entries[-3].step.sources == (2, 3)


def test_a_nearer_equation_that_appears_is_noticed(after_edit):
    again, paper = after_edit("q_{2} = r_{2}^2", r"a = -\frac{k x}{m}")
    assert "a" in again and paper.entries[-3].step.sources == (4,)


def test_an_equation_that_a_search_only_passes_over_costs_no_verdict(after_edit):
    again, paper = after_edit("b + n_1", "b - n_1")
    assert "w" in again and "a" not in again and paper.entries[-3].kind == "follows"


def test_remembering_knows_every_field():
    """A new one of a statement belongs in `_contents`, and a new index in `_moved`."""
    known = {
        Statement: "index math relation before lead references position is_assumed unread_before "
        "flaw table origin",
        Step: "kind outcome sources mend derivation witnesses carried_into hint trouble is_fault",
        Derivation: "method shown used",
        Evidence: "witness statement strength says sources mend outcome",
    }
    assert {kind: " ".join(f.name for f in fields(kind)) for kind in known} == known
    assert Judged._fields == ("step", "evidence")
