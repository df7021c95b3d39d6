"""`chainsym.load`, whose documents know how to show themselves in a notebook."""

from functools import wraps
from typing import Any

from chainsym.auditing import discovery


@wraps(discovery.load)
def load(*arguments: Any, **keywords: Any) -> Any:
    paper: Any = discovery.load(*arguments, **keywords)

    def displayed() -> str:
        from chainsym.notebook.documents import document_card

        return document_card(paper)._repr_markdown_()

    if paper.is_document:
        paper._repr_markdown_ = displayed
    return paper
