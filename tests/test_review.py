"""The review page, in Chromium."""

from pathlib import Path
from xml.sax.saxutils import escape

import pytest
from playwright.sync_api import expect, sync_playwright

from railml_i18n import extract, report

from .support import notices, prepared, railml, tool, translate

MARKUP = "</script><img src=x onerror=\"document.title='run'\"><!-- {{script}}"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=tool("chromium"))


@pytest.fixture
def show(browser):
    """Open a report. It must fetch nothing, and raise no error."""
    page, faults = browser.new_page(), []
    page.on("request", lambda request: request.url.endswith("review.html") or faults.append(request.url))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))

    def opened(document=None):
        report(document, output="review.html")
        page.goto(Path("review.html").resolve().as_uri())
        page.wait_for_selector("main:not([aria-busy])")
        return page

    yield opened
    page.close()
    assert faults == []


@pytest.fixture
def page(show):
    body = '<ocp id="z" name="Zürich"/><track id="t" name="Gleis 3"/><annotation id="n"><text>Zug wartet {} Minuten</text></annotation><annotationRef ref="x"/>'
    prepared(railml(body.format(5)), {"z/name": "Zurigo", "t/name": "Binario 4", "n/text": "Attende 5 minuti"}, "it")
    prepared(railml(body.format(10)), {"z/name": "زيورخ"}, "ar")
    return show(railml(body.format(10)))


def keys(page):
    return page.locator("tbody .key").all_text_contents()


def test_languages_stand_side_by_side_with_changes_and_findings(page):
    expect(page.locator("#coverage li")).to_contain_text(["33.3%", "66.6%"])
    assert page.locator("tbody tr").first.locator(".text").evaluate_all(
        "all => all.map(e => [e.lang, e.dir, e.textContent])"
    ) == [
        ["de", "ltr", "Zürich"],
        ["ar", "rtl", "زيورخ"],
        ["it", "ltr", "Zurigo"],
    ]
    assert page.locator("td.fuzzy del, td.fuzzy ins").all_text_contents() == ["5", "10"]
    expect(page.locator("td", has_text="Binario 4")).to_contain_text("Error (numbers)")
    expect(page.locator("#general")).to_contain_text("dangling-reference")


def test_search_and_filters_work_by_keyboard(page):
    page.keyboard.press("/")
    page.keyboard.type("zurich")
    assert keys(page) == ["z/name"]
    page.get_by_label("Search").fill("")
    page.keyboard.press("Tab")
    page.keyboard.type("Italian")
    assert page.locator("thead th").all_text_contents()[2:] == ["Italian"]
    for state, expected in [
        ("fuzzy", ["n/text"]),
        ("findings", ["t/name"]),
        ("missing", []),
        ("work", ["t/name", "n/text"]),
    ]:
        page.select_option("#state", state)
        assert keys(page) == expected
    page.select_option("#element", "track")
    assert keys(page) == ["t/name"]


def test_the_dark_scheme_is_dark(page):
    def brightness(scheme):
        page.emulate_media(color_scheme=scheme)
        return page.evaluate("Number(getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0])")

    assert brightness("dark") < 60 < 200 < brightness("light")


def test_users_text_stays_text(show):
    prepared(notices(a=escape(MARKUP)), {"a/text": MARKUP})
    translate({}, comments={"a/text": MARKUP})
    page = show()
    assert page.locator("tbody .text").all_text_contents() == [MARKUP, MARKUP]
    assert page.locator("img").count() == 0


def test_a_national_timetable_puts_one_page_of_rows_in_the_browser(show):
    extract(notices(**{f"n{number}": f"Text {number}x" for number in range(75_000)}), languages=["fr"])
    page = show()
    page.keyboard.press("n")
    assert (len(keys(page)), keys(page)[0]) == (100, "n100/text")
    expect(page.locator("#count")).to_have_text("101–200 of 75,000")
    page.get_by_label("Search").fill("74999x")
    assert keys(page) == ["n74999/text"]
    assert Path("review.html").stat().st_size < 1_000_000


def test_repeats_of_a_text_keep_their_own_translations(show):
    translations = {"a/text": "Voie 3", "b/text": "Voie 4", "c/text": "Voie 4", "d/text": "Voie 3"}
    document = notices(**dict.fromkeys("abcd", "Gleis 3"))
    extract(document, languages=["fr"])
    translate(translations)
    page = show()
    assert page.locator("td[data-language=French] .text").all_text_contents() == list(translations.values())
    assert page.locator("td[data-language=French]", has_text="Error (numbers)").count() == 2


def test_a_list_of_findings_that_is_cut_short_says_what_to_run(show):
    document = railml('<ocp id="z" name="Zürich"/>' + "".join(f'<annotationRef ref="x{n}"/>' for n in range(1001)))
    extract(document, languages=["fr"])
    page = show(document)
    expect(page.locator("summary")).to_contain_text("1,001, of which the first 1,000 are shown; railml-i18n check")
    assert page.locator("#general li").count() == 1000


def test_a_browser_that_cannot_unpack_the_texts_says_so(show):
    prepared(notices(a="Zug " * 30_000), {})
    page = show()
    assert keys(page) == ["a/text"]
    page.add_init_script("delete window.DecompressionStream")
    page.reload()
    expect(page.locator("#nothing")).to_contain_text("Open this page in a current browser")


def test_the_words_of_a_finding_are_marked(show):
    prepared(notices(a="Zug 13 ab Gleis 3 (Süd)"), {"a/text": "Train 13, voie 4 (sud)"})
    assert show().locator("mark").all_text_contents() == ["3", "4"]
