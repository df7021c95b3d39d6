"""`--watch` audits again after each save, and only then."""

import json
from pathlib import Path

from chainsym.running import one_document, watching

RIGHT, WRONG = "$$(a + b)^2 = a^2 + 2ab + b^2$$", "$$(a + b)^2 = a^2 + ab + b^2$$"


def watched(cli, monkeypatch, name, saves):
    """Each save comes after some idle polls, and Ctrl+C after the last."""
    script = iter([step for save in saves for step in (None, None, save, None)] + [None] * 3)

    def pause(_):
        if (save := next(script, "stop")) == "stop":
            raise KeyboardInterrupt
        return save and save()

    monkeypatch.setattr(watching.time, "sleep", pause)
    run = cli("audit", name, "--watch")
    assert run.status == 130
    return [line for line in run.out.splitlines() if line.startswith(f"{name}: ")], run.err


def test_included_missing_and_broken_files_are_all_watched(cli, write, monkeypatch):
    write("main.tex", r"\documentclass{book}\begin{document}\input{part}\end{document}")
    saves = [
        lambda: write("part.tex", WRONG),
        lambda: write("main.log", "not ours"),
        lambda: write("part.tex", RIGHT),
        lambda: Path("main.tex").unlink(),
    ]
    (missing, wrong, right), errors = watched(cli, monkeypatch, "main.tex", saves)
    assert "no equations" in missing and "1 is refuted" in wrong and "1 follows" in right
    assert errors.count("There is no file main.tex") == 1


def test_a_file_of_a_folder_that_could_not_be_read_is_watched(cli, write, monkeypatch):
    write("notes/a.md", RIGHT), write("notes/b.ipynb", "{")
    mended = json.dumps({"cells": [{"cell_type": "markdown", "source": WRONG}], "nbformat": 4})
    _, errors = watched(cli, monkeypatch, "notes", [lambda: write("notes/b.ipynb", mended)])
    assert errors.count("Waiting") == 2 and "b.ipynb" not in errors.split("Waiting")[1]


def test_a_save_during_an_audit_is_not_lost(cli, write, monkeypatch):
    judged, texts = one_document.judged, [RIGHT]

    def while_saving(*arguments):
        return [write("a.md", texts.pop()) if texts else None, judged(*arguments)][1]

    monkeypatch.setattr(one_document, "judged", while_saving)
    (before, after), _ = watched(cli, monkeypatch, write("a.md", WRONG), [])
    assert "1 is refuted" in before and "1 follows" in after


def test_there_must_be_something_to_watch(cli):
    assert cli("audit", "--watch").status == 2
