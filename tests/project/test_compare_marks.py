"""The tool that shows what a change does to real documents."""

import json

import compare_marks


def saved(path, claims, premises=(), unread=()):
    def at(line, **record):
        return {"file": "a.tex", "line": line, "from": [], "repair": None, "detail": "", **record}

    paper = {
        "source": "a.tex",
        "claims": [at(line, printed=text, **fields) for line, text, fields in claims],
        "premises": [at(line, statement=text) for line, text in premises],
        "unread": [at(line, text=text, reason="") for line, text in unread],
    }
    path.write_text(json.dumps({"papers": [paper]}), encoding="utf-8")
    return str(path)


def test_only_changed_marks_are_listed_even_against_json_without_marks(tmp_path, capsys):
    proved, doubted = {"verdict": "proved"}, {"verdict": "undecided", "detail": "One edit away."}
    old = saved(
        tmp_path / "old.json", [(1, "b = c", proved), (2, "x = 1", doubted)], unread=[(3, "y = ?")]
    )
    marked = [(1, "a = b", "not shown"), (1, "b = c", "follows"), (2, "x = 1", "follows")]
    claims = [(line, text, {**proved, "mark": mark}) for line, text, mark in marked]
    compare_marks.main([old, saved(tmp_path / "new.json", claims, premises=[(3, "y = 2")])])
    lines = capsys.readouterr().out.splitlines()
    assert [line.partition("a.tex:")[2] for line in lines if "a.tex:" in line] == [
        "1: absent -> not shown: a = b",
        "2: query -> follows: x = 1",
        "3: unread -> premise: y = 2",
    ]
    assert lines[-1] == "Statements that differ: 3. Documents compared: 1."
