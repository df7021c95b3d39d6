"""PDFs, against the LaTeX that they were typeset from. pdfs/remake.py makes them again."""

import io
import re
import zlib
from functools import cache
from pathlib import Path

import freetype
import matplotlib
import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from chainsym.errors import InputError
from chainsym.model.statements import statements_of
from chainsym.reading.documents import Math, Prose, read_document
from chainsym.reading.formulas import read_statements, readings

PDFS = Path(__file__).parent / "pdfs"


@cache
def meaning(latex):
    chains = next(readings(lambda **how: read_statements(latex, latex=True, **how)))
    return [(x.left.written, x.operator, x.right.written) for chain in chains for x in chain]


def formulas(document):
    return [p for p in document.passages if isinstance(p, Math) and "=" in p.text]


def meanings(document):
    return [meaning(math.text) for math in formulas(document)]


@cache
def fixture(name):
    return read_document(PDFS / name)


@pytest.mark.parametrize("style", ["times", "palatino", "libertine", "dvips", "xetex"])
def test_every_formula_means_what_its_source_does(style):
    typed, printed = fixture("formulas.tex"), fixture(f"formulas-{style}.pdf")
    displays = [[m for m in formulas(side) if m.is_display] for side in (typed, printed)]
    assert len(displays[0]) > 30
    assert [meaning(m.text) for m in displays[1]] == [meaning(m.text) for m in displays[0]]
    assert [m.number for m in displays[1]] == [m.number for m in displays[0]]
    assert sorted(map(str, meanings(printed))) == sorted(map(str, meanings(typed)))


@pytest.mark.parametrize(
    ("number", "latex"),
    [
        ("3", r"r = \sqrt{1 + \sqrt{x^2 + 1}} + \sqrt[3]{\frac ab} + \sqrt[n+1]{c} + x^{\frac12}"),
        ("4", r"w = \sqrt{\frac{\frac{a^2}{b} + \frac{c}{d_1}}{\frac pq + \frac{\frac rs}{t}}}"),
        ("6", r"S = \sum_{i=1}^N \sum_{j=0}^{i-1} a_{ij} + \prod_{k=1}^n k"),
        ("10", r"\vec F = m \dot{\vec v}"),
        ("11", r"q = \frac{\bar u}{\bar v} + \overline{u v} + \frac{\underline U}{\underline I}"),
        ("14", "(a + b)^3 = (a + b)(a^2 + 2ab + b^2) = a^3 + 3a^2 b + 3ab^2 + b^3"),
        ("16", r"B = \begin{bmatrix} 1&0&0 \\ 0&a+b&-c \\ 0&c&1 \\ 7&8&9 \end{bmatrix}"),
        ("19", r"f(x) = \begin{cases} x^2 & x \ge 0 \\ -\frac x2 & \text{otherwise} \end{cases}"),
    ],
)
def test_typst(number, latex):
    (math,) = (m for m in formulas(fixture("formulas-typst.pdf")) if m.number == number)
    assert meaning(math.text) == meaning(latex)


def test_a_row_of_entries_with_narrow_gaps_is_not_taken_for_a_product():
    (math,) = (m for m in formulas(fixture("formulas-typst.pdf")) if m.number == "17")
    assert "may part the entries of a matrix" in math.text


def test_a_chain_goes_on_over_a_page_and_past_its_running_head():
    (chain,) = (m for m in formulas(fixture("pages.pdf")) if m.number == "4")
    (typed,) = (m for m in formulas(fixture("pages.tex")) if m.number == "4")
    assert meaning(chain.text) == meaning(typed.text)
    assert (chain.place.region.page, chain.place_of(len(chain.text)).region.page) == (1, 2)


def test_formulas_in_the_text_keep_their_units_and_their_second_line():
    found = statements_of(fixture("pages.pdf")).read
    typed = statements_of(fixture("pages.tex")).read
    printed, typed = ({str(s.relation.right.written) for s in side} for side in (found, typed))
    assert printed <= typed
    assert len(typed - printed) == 2  # those that the next test finds unread


def test_what_cannot_be_rebuilt_is_counted_as_unread():
    reasons = [problem.reason for problem in statements_of(fixture("pages.pdf")).unread]
    assert len(reasons) == 2
    assert "mark of a footnote" in reasons[0] and "a line is drawn in it" in reasons[1]


def test_headings_notes_and_captions_are_scopes_and_furniture_is_dropped():
    document = fixture("pages.pdf")
    scopes = {m.text[0]: [(s.kind, s.title) for s in m.scope] for m in formulas(document)}
    assert scopes["t"][-1][0] == "caption" and scopes["g"][-1][0] == "footnote"
    assert scopes["f"] == [
        ("section", "Energy"),
        ("subsection", "Struck out"),
        ("example", "Example 1"),
    ]
    prose = " ".join(p.text for p in document.passages if isinstance(p, Prose))
    assert "kinetic energy" in prose and "Journal" not in prose
    assert "y" not in scopes and "label a drawing" in document.notes[0]


def test_progress_is_told_page_by_page():
    told = []
    read_document(PDFS / "pages.pdf", lambda *count: told.append(count))
    assert told == [(1, 2), (2, 2)]


def test_a_turned_and_cropped_page_is_measured_as_it_is_shown(tmp_path):
    text = b"0 1 -1 0 300 0 cm " + SUM
    page = b"/Rotate 90 /CropBox [50 20 300 400]"
    (math,) = formulas(read_document(written(tmp_path, text, page=page)))
    # The formula starts at (100, 100) of the turned sheet, which is (200, 100) of the paper.
    # The tail of its y hangs 2 points below the line.
    assert (math.place.region.left, math.place.region.bottom) == pytest.approx((80, 152), abs=1)


SUM = b"BT /I 10 Tf 100 100 Td (x) Tj /R 10 Tf ( = 1 + ) Tj /I 10 Tf (y) Tj ET"
STANDARD = b"<< /Type /Font /Subtype /Type1 /BaseFont /%s >>"


def stream(data, entries=b""):
    return b"<< /Length %d %s >>\nstream\n%s\nendstream" % (len(data), entries, data)


def written(folder, *contents, roman=STANDARD % b"Times-Roman", more=(), page=b"", trailer=b""):
    """A PDF by hand. The objects of `more` are numbered from 3."""
    fonts = b"/R %s /I %s /S %s" % (roman, STANDARD % b"Times-Italic", STANDARD % b"Symbol")
    first = 3 + len(more)
    kids = b" ".join(b"%d 0 R" % (first + 2 * index) for index in range(len(contents)))
    objects = [b"<< /Type /Catalog /Pages 2 0 R >>", b"<< /Type /Pages /Kids [%s] >>" % kids, *more]
    for content in contents:
        entries = b"/MediaBox [0 0 300 400] %s /Resources << /Font << %s >> >>" % (page, fonts)
        objects.append(b"<< /Type /Page %s /Contents %d 0 R >>" % (entries, len(objects) + 2))
        objects.append(content if content.startswith(b"<<") else stream(content))
    data, table = b"%PDF-1.4\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    end = b"trailer\n<< /Root 1 0 R %s >>\nstartxref\n%d\n%%%%EOF\n" % (trailer, len(data))
    (path := folder / "paper.pdf").write_bytes(data + table + end)
    return path


def test_fonts_that_are_not_embedded(tmp_path):
    omega = SUM.replace(b"/I 10 Tf (y)", b"/S 10 Tf (w)")
    assert meanings(read_document(written(tmp_path, omega))) == [meaning(r"x = 1 + \omega")]


@pytest.mark.parametrize(
    "sign",
    [
        b"132 100 6 6 re f",  # a square
        b"132 99 20 0.4 re f",  # a blank to fill in
        b"132 100 m 138 106 l S",  # a stroke
        b"BT /I 10 Tf -1 0 0 1 138 100 Tm (R) Tj ET",  # a mirrored letter
        b"BT /R 10 Tf 0 1 -1 0 139 100 Tm (<) Tj ET",  # a turned sign
    ],
)
def test_a_sign_that_is_no_level_glyph_leaves_its_formula_unread(tmp_path, sign):
    (math,) = formulas(read_document(written(tmp_path, SUM + b" " + sign)))
    assert "a line or a picture is drawn in it" in math.text


def with_unicode_font(folder, equals):
    """With an embedded font, whose map to Unicode gives that character for its equals sign."""
    file = Path(matplotlib.get_data_path(), "fonts", "ttf", "STIXGeneral.ttf")
    codes = {sign: freetype.Face(str(file)).get_char_index(sign) for sign in "=1+"}
    pairs = (f"<{code:04x}> <{ord(s.replace('=', equals)):04x}>" for s, code in codes.items())
    cmap = f"begincmap 3 beginbfchar {' '.join(pairs)} endbfchar endcmap".encode()
    roman = (
        b"<< /Subtype /Type0 /Encoding /Identity-H /ToUnicode 4 0 R /DescendantFonts [<< /DW 650 "
        b"/BaseFont /STIXGeneral /FontDescriptor << /FontFile2 3 0 R >> >>] >>"
    )
    shown = "".join(f"-250 <{code:04x}> " for code in codes.values()).encode()
    text = SUM.replace(b"( = 1 + ) Tj", b"[%s -250] TJ" % shown)
    return written(folder, text, roman=roman, more=[stream(file.read_bytes()), stream(cmap)])


def test_a_font_that_calls_its_equals_sign_a_letter_is_found_out(tmp_path):
    assert meanings(read_document(with_unicode_font(tmp_path, "="))) == [meaning("x = 1 + y")]
    with pytest.raises(InputError, match=r"STIXGeneral are not what it calls them.*on arXiv"):
        read_document(with_unicode_font(tmp_path, "Z"))


@pytest.mark.parametrize(
    ("formula", "read"),
    [
        (rb"/I 10 Tf (x) Tj /R 10 Tf [( = 1) -167 (mmHg)] TJ", r"x = 1\,\mathrm{mmHg}"),
        (rb"[(rank) -167] TJ /I 10 Tf (A) Tj /R 10 Tf ( = 2) Tj", r"\mathrm{rank}\,A = 2"),
        (rb"/I 10 Tf (x) Tj /R 10 Tf ( = 5\275) Tj", "is not known"),  # a per mille sign
    ],
)
def test_a_formula_in_a_sentence_is_not_cut_short(tmp_path, formula, read):
    line = b"BT /R 10 Tf 20 300 Td (From these three we find that ) Tj %s ( holds here.) Tj ET"
    (math,) = formulas(read_document(written(tmp_path, line % formula)))
    assert read in math.text


def test_an_unknown_font_gets_one_message(tmp_path):
    roman = b"<< /Subtype /Type1 /BaseFont /AdvP4C /FirstChar 0 /Widths [%s] >>" % (b"400 " * 99)
    with pytest.raises(InputError, match=r"the font AdvP4C is not known.*Marker or Mathpix"):
        read_document(written(tmp_path, SUM, roman=roman))


def test_upright_variables_are_refused(tmp_path):
    with pytest.raises(InputError, match="its variables are upright"):
        read_document(written(tmp_path, *[SUM.replace(b"/I", b"/R").replace(b"y", b"y.")] * 9))


PICTURE = b"q 300 0 0 400 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q "


def test_a_scan_is_refused_though_it_has_a_hidden_layer_of_text(tmp_path):
    with pytest.raises(InputError, match="it is a scan"):
        read_document(written(tmp_path, PICTURE + b"3 Tr " + SUM))
    Image.new("L", (50, 50)).save(tmp_path / "scan.pdf")
    with pytest.raises(InputError, match="it is a scan"):
        read_document(tmp_path / "scan.pdf")


def test_a_bad_page_costs_only_itself_and_is_named(tmp_path):
    zipped = b"/Filter /FlateDecode"
    bomb, broken = stream(zlib.compress(b" " * 30_000_000), zipped), stream(b"x\x9c\xff", zipped)
    overlay = SUM + b" 1 0 0 1 2000 2000 cm " + SUM
    document = read_document(written(tmp_path, SUM, PICTURE, broken, bomb, overlay))
    assert meanings(document) == [meaning("x = 1 + y")]
    assert [re.split(",", problem.reason)[0] for problem in document.problems] == [
        "Page 2 is a scan or a picture",
        "Page 3 is damaged",
        "Page 4 is too intricate",
        "Page 5 is a slide that still hides some of its text",
    ]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b"", "is not a PDF"),
        (lambda data: b"<html>Please sign in</html>", "is not a PDF"),
        (lambda data: data[: len(data) // 2], "damaged or cut short"),
        (lambda data: data[:9] + data[-30:], "damaged or cut short"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, spoil, cause):
    (tmp_path / "paper.pdf").write_bytes(spoil((PDFS / "bungee.pdf").read_bytes()))
    with pytest.raises(InputError, match=cause):
        read_document(tmp_path / "paper.pdf")


def test_an_encrypted_or_huge_file_is_refused(tmp_path):
    keys = b"/O (%s) /U (%s)" % (b"k" * 32, b"k" * 32)
    lock = b"/ID [(a) (a)] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 %s >>" % keys
    with pytest.raises(InputError, match="is encrypted"):
        read_document(written(tmp_path, SUM, trailer=lock))
    pdf = pypdfium2.PdfDocument.new()
    for _ in range(2001):
        pdf.new_page(10, 10).close()
    pdf.save(data := io.BytesIO())
    (tmp_path / "huge.pdf").write_bytes(data.getvalue())
    with pytest.raises(InputError, match="more than 2000 pages"):
        read_document(tmp_path / "huge.pdf")


def test_text_in_a_pdf_is_never_taken_for_latex(tmp_path):
    words = rb"BT /R 10 Tf 20 300 Td (We pay 5% of $3 for \\input{secret} and the rest.) Tj ET "
    document = read_document(written(tmp_path, words + SUM))
    assert not document.problems and meanings(document) == [meaning("x = 1 + y")]
    assert "5% of $3" in document.passages[0].text


PLACES = st.integers(90, 130)
GLYPH = st.builds(
    b"BT /%b %d Tf %d %d Td <%02x> Tj ET".__mod__,
    st.tuples(
        st.sampled_from([b"R", b"I", b"S"]),
        st.sampled_from([5, 7, 10, 24]),
        PLACES,
        PLACES,
        st.sampled_from(b"x1=+-/()[]{}|.,\xc3\xc7\xd6\xe5\xe6\xe7\xe8\xf2\xae"),
    ),
)
RULE = st.builds(b"%d %d %d 0.4 re f".__mod__, st.tuples(PLACES, PLACES, st.integers(0, 30)))


@settings(max_examples=60)
@given(st.lists(GLYPH | RULE, min_size=5, max_size=25))
def test_any_heap_of_glyphs_is_read_or_refused(tmp_path_factory, marks):
    try:
        document = read_document(written(tmp_path_factory.mktemp("heap"), b" ".join(marks)))
    except InputError as refusal:
        assert "Audit its source" in str(refusal)
    else:
        assert not document.problems
