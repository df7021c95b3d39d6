"""A document's report, as a reader meets it in a browser."""

from pathlib import Path

import pytest

from chainsym import audit, load, write_report

SOURCE = (
    r"""\title{Drops}
\section{Falling <img src=x onerror=alert(1)>}
A stone of mass $m$ is pulled by </div><script>alert(1)</script> the force
\begin{equation} F = m g \label{eq:weight} \end{equation}
and obeys
\begin{equation} F = m a. \label{eq:law} \end{equation}
Putting \eqref{eq:weight} into \eqref{eq:law} gives
\begin{equation} a = g, \end{equation}
and so
\begin{equation} 2 a = 2 g. \end{equation}
An unrelated law is $U = R I$, and \[ \href{javascript:alert(1)}{\mathbf{z}} \text{<b>} \]
"""
    + "Words.\n\n" * 200
    + r"""\section{Sum}
\begin{equation} 12 \cdot 11 = 123 \end{equation}
\[ q = """
    + " + ".join(f"c_{{{n}}}" for n in range(40))
    + r"\]"
)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    (folder / "drops.tex").write_text(SOURCE, encoding="utf-8")
    write_report(audit(load(folder / "drops.tex")), folder / "drops.html")
    return (folder / "drops.html").as_uri()


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_page()


@pytest.fixture
def page(tab, report):
    tab.goto("about:blank")
    tab.set_viewport_size({"width": 900, "height": 700})
    tab.emulate_media(media="screen")
    tab.goto(report)
    return tab


def lit(page, how):
    return [m.get_attribute("aria-label") for m in page.locator(f".mark.{how}").all()]


def test_it_needs_no_network_and_the_authors_text_stays_text(page):
    trouble = []
    for event in ("request", "dialog", "pageerror"):
        page.on(event, trouble.append)
    page.reload()
    assert [event.url for event in trouble] == [page.url]
    assert "</div><script>alert(1)</script>" in page.locator(".paper").inner_text()
    assert (
        page.locator(".paper :is(img, script, b, [href^=javascript])").count()
        == page.locator(".panel b").count()
    )
    assert page.locator(".paper h3").first.inner_text().startswith("Falling <img")


def test_choosing_a_formula_opens_its_working_and_lights_up_its_kin(page):
    assert not page.locator(".panel:visible").count()
    page.locator(".display .formula").nth(2).click()
    assert "into (" in page.locator(".panel:visible").inner_text()
    assert lit(page, "above") == ["premise: (1)", "premise: (2)"]
    assert lit(page, "beneath") == ["follows: (4)"]
    arrow = "e => getComputedStyle(e, '::after').content"
    assert page.locator(".mark.above").first.evaluate(arrow) == '"↑"'  # so no colour is needed


def test_the_keyboard_reaches_every_statement(page):
    page.locator(".mark").first.focus()
    page.keyboard.press("Enter")
    page.keyboard.press("j")
    assert lit(page, "chosen") == ["premise: (2)"]
    page.keyboard.press("k")
    assert lit(page, "chosen") == ["premise: (1)"]
    page.keyboard.press("Escape")
    assert not page.locator(".panel:visible").count()


def test_a_finding_comes_first_and_jumps_to_its_place(page):
    from playwright.sync_api import expect

    finding = page.locator(".finding")
    assert "132" in finding.inner_text()
    finding.get_by_role("link", name="(5)").click()
    expect(page.locator(".mark.refuted")).to_be_in_viewport()
    expect(page.locator(".panel.refuted")).to_be_visible()


def test_a_phone_needs_no_sideways_scrolling(page):
    page.set_viewport_size({"width": 360, "height": 700})
    long = page.locator(".display").last
    long.scroll_into_view_if_needed()
    assert long.evaluate("e => e.scrollWidth <= e.clientWidth")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_print_has_the_working_on_request_and_no_controls(page):
    page.get_by_label("Show all the working").check()
    page.emulate_media(media="print")
    assert page.locator(".panel.follows:visible").count() == 2
    assert not page.locator(".help:visible").count()


def test_without_scripts_a_mark_still_opens_its_panel(browser, report):
    page = browser.new_context(java_script_enabled=False).new_page()
    page.goto(f"{report}#d1-3")
    assert "Follows" in page.locator(".panel:visible").inner_text()


def test_a_pdf_is_shown_as_its_pages_and_a_finding_as_its_crop(page, tmp_path):
    pdf = Path(__file__).parents[1] / "reading" / "pdfs" / "bungee.pdf"
    write_report(audit(load(pdf)), tmp_path / "pdf.html")
    page.goto((tmp_path / "pdf.html").as_uri())
    assert page.locator(".finding img").first.evaluate("crop => crop.naturalWidth > 0")
    page.get_by_label("follows: (3)").click()
    assert "Divide by" in page.locator(".panel:visible").inner_text()
    sheet, chosen = (page.locator(s).bounding_box() for s in (".sheet", ".formula.chosen"))
    assert 0.2 < (chosen["y"] - sheet["y"]) / sheet["height"] < 0.6
