"""A document as one HTML file with MathML, which needs no script and no network."""

from html import escape, unescape
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element

from chainsym.reporting.documents.blocks import Block, Document, Heading, Link, Math, Paragraph

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto; padding: 0 1rem;
  color: #222; overflow-wrap: break-word; }
h2 { border-bottom: 1px solid #ccc; margin-top: 2.5rem; }
.wide { overflow-x: auto; padding: 0.4rem 0; }
table { border-collapse: collapse; }
th, td { text-align: left; vertical-align: top; padding: 0.25rem 1rem 0.25rem 0;
  border-bottom: 1px solid #e4e4e4; }
math { font-size: 1.1em; }
mtable { math-style: normal; }
"""


def to_html(document: Document) -> str:
    body = "\n".join(map(_block, [Heading(1, document.title), *document.blocks]))
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(document.title)}</title>\n<style>{_STYLE}</style>\n</head>\n"
        f"<body>\n{body}\n</body>\n</html>\n"
    )


def _block(block: Block) -> str:
    match block:
        case Heading(level, text):
            return f"<h{level}>{escape(text)}</h{level}>"
        case Paragraph(text, label):
            return f"<p>{f'<b>{escape(label)}:</b> ' if label else ''}{escape(text)}</p>"
        case Math(latex):
            return f'<div class="wide">{_mathml(latex, "block")}</div>'
        case Link(text, target):
            return f'<p><a href="{escape(target)}">{escape(text)}</a></p>'
        case _:
            header = "".join(f"<th>{escape(name)}</th>" for name in block.header)
            rows = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in block.rows)
            return f'<div class="wide"><table>\n<tr>{header}</tr>\n{rows}\n</table></div>'


def _cell(cell: str | Math) -> str:
    return f"<td>{_mathml(cell.latex, 'inline') if isinstance(cell, Math) else escape(cell)}</td>"


def _mathml(latex: str, display: str) -> str:
    # The converter knows arrays but not aligned, and numbers the rows of align.
    array = latex.replace(r"\begin{aligned}", r"\begin{array}{rl}").replace("{aligned}", "{array}")
    try:
        math = convert_to_element(array.replace(r"\\[4pt]", r"\\"), display=display)
    except Exception:  # a symbol's own LaTeX may be beyond the converter
        return f"<code>{escape(latex)}</code>"
    for element in math.iter():
        # The converter's own serialiser would let markup in a name through unescaped.
        element.text = element.text and unescape(element.text)
        for attribute in ("href", "style", "class"):
            element.attrib.pop(attribute, None)
    return tostring(math, encoding="unicode", short_empty_elements=False)
