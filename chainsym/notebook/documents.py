"""What a notebook displays of an audited document: its counts and its findings."""

import base64

from chainsym.auditing.document_paper import DocumentPaper
from chainsym.notebook import markup
from chainsym.notebook.cards import Card
from chainsym.reporting.diagnostics.review import Item, Mark, Review
from chainsym.reporting.documents.explaining import SIGNS, Explainer
from chainsym.reporting.documents.flow import harmless_latex


def document_card(paper: DocumentPaper) -> Card:
    review = Review(paper)
    about = Explainer(review)

    def finding(item: Item) -> str:
        colour = markup.RED if item.mark is Mark.REFUTED else markup.AMBER
        printed, mended = (f and markup.math(harmless_latex(f)) for f in about.forms(item))
        rows = {"Printed": printed, "Mended": mended, "Repair": markup.text(item.advice)}
        if (region := item.place.region) and about.has_pages:
            from chainsym.reporting.page_pictures import crop_picture

            png = base64.b64encode(crop_picture(review.document.path, region, scale=1.6)).decode()
            crop = f'<img src="data:image/png;base64,{png}" alt="The formula on its page">'
            rows = {"Printed": crop, "Read as": rows.pop("Printed")} | rows
        rows["Touches"] = markup.text(", ".join(map(about.name, about.carried_into(item))))
        place = f"({item.number}), {about.where(item)}" if item.number else about.where(item)
        head = markup.coloured(f"{SIGNS[item.mark]} {item.mark}", colour)
        lines = [f"{head} {markup.faint(markup.text(place))}", markup.text(item.sentence)]
        lines += [f"<i>{label}:</i> {inside}" for label, inside in rows.items() if inside]
        return markup.box("".join(map(markup.row, lines)), colour)

    title = f"<b>{markup.text(review.document.title)}:</b> {markup.text(review.coverage)}"
    warnings = (markup.faint(markup.text(f"{p.place}: {p.reason}")) for p in review.warnings)
    parts = [markup.row(title), *map(finding, about.findings()), *map(markup.row, warnings)]
    return Card(repr(paper), [markup.block(parts)])
