"""Documents as prose and mathematics with their places. Formulas are not parsed here."""

from chainsym.reading.documents.document import read_document
from chainsym.reading.documents.model import (
    Directive,
    Document,
    GlossaryEntry,
    Math,
    Problem,
    Prose,
    Scope,
    Tag,
)
from chainsym.reading.documents.projects import documents_in
from chainsym.reading.documents.readers import is_document
from chainsym.reading.documents.traced import Place

__all__ = [
    "Directive",
    "Document",
    "GlossaryEntry",
    "Math",
    "Place",
    "Problem",
    "Prose",
    "Scope",
    "Tag",
    "documents_in",
    "is_document",
    "read_document",
]
