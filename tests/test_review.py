"""The review page, in Chromium."""

import shutil
import subprocess
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
from playwright.sync_api import expect, sync_playwright

from railml_i18n import extract, report, suggest

from .sharing.railway import BIKE, FRENCH, LIFT, QUIET, start, type_in, write
from .support import ENVIRONMENT, cli, displayed, notices, posix, prepared, railml, run, stations, tool, translate

MARKUP = "</script><img src=x onerror=\"document.title='run'\"><!-- {{script}}"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=tool("chromium"))


@pytest.fixture
def show(browser):
    """Open a report. It must fetch nothing, and raise no error."""
    page, faults = browser.new_page(permissions=["clipboard-read"]), []
    page.on("request", lambda request: request.url.endswith("review.html") or faults.append(request.url))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))

    def opened(document=None, *, is_written=False, **options):
        if not is_written:
            report(document, output="review.html", **options)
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
    expect(page.locator("#coverage li")).to_contain_text(["33.3%", "33.3%"])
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
    page.select_option("#element", "Track")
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


def test_a_list_of_findings_that_is_cut_short_hides_no_error_and_says_what_to_run(show):
    document = railml('<ocp id="z" name="Zürich"/>' * 1002 + '<annotationRef ref="x"/>')
    extract(document, languages=["fr"])
    page = show(document)
    summary = "1 error, 1,001 warnings. Only 1,000 warnings are shown; railml-i18n check"
    expect(page.locator("#general summary")).to_contain_text(summary)
    assert (page.locator("#general li").count(), page.locator("#general li.error").count()) == (1001, 1)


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


def test_the_header_counts_no_error_as_ready_and_links_to_it(show):
    prepared(notices(a="Gleis 3", b="Sektor A", c="Bar"), {"a/text": "Voie 4", "b/text": "Secteur B", "c/text": "Bar"})
    page = show()
    expect(page.locator("#coverage li")).to_contain_text("66.6%Not ready: 1 error2 of 3 texts ready · 1 warning")
    for link, expected in [("1 error", ["a/text"]), ("1 warning", ["b/text"])]:
        page.get_by_role("link", name=link).click()
        assert keys(page) == expected


def test_the_context_is_in_words_and_the_key_out_of_the_way(show):
    extract(railml('<ocp id="z" code="ZUE" name="Zürich"/>'), languages=["fr"], max_length={"ocp": 24})
    page = show()
    assert page.locator("tbody th").inner_text().strip() == "Station ZUE, at most 24 characters"
    page.locator("tbody summary").click()
    expect(page.locator("tbody .key")).to_be_visible()


def test_it_opens_on_what_has_changed_with_the_words_marked(show):
    old = {"a/text": "Le bar est ouvert", "b/text": "Vélos", "c/text": "Calme"}
    prepared(notices(a="Bar", b="Velos", c="Ruhe"), old)
    shutil.copytree("locales", "old")
    prepared(
        notices(a="Bar", c="Ruhe", d="Halt", e="Halt"),
        {"a/text": "Le bistro est ouvert", "d/text": MARKUP, "e/text": MARKUP},
    )
    page = show(since="old")
    expect(page.locator("#since")).to_contain_text("3 changes since old")
    assert keys(page) == ["a/text", "d/text", "b/text"]
    assert page.locator(".change strong").all_text_contents() == [
        "Changed",
        "New, in 2 places",
        "Gone from the document",
    ]
    assert page.locator(".change del, .change ins").all_text_contents() == ["bar", "bistro", "Vélos"]
    page.select_option("#state", "")
    assert keys(page) == ["a/text", "c/text", "d/text", "e/text"]


def test_the_drafts_of_one_pattern_are_filtered_together(show):
    prepared(
        notices(a="Gleis 1", b="Gleis 2", c="Wagen 1", d="Wagen 2", e="Gleis 3"),
        {"a/text": "Voie 1", "c/text": "Voiture 1"},
    )
    suggest()
    page = show()
    page.select_option("#pattern", label="Gleis 1 (2)")
    assert keys(page) == ["b/text", "e/text"]


def test_one_page_has_all_documents_of_a_project(show):
    configuration = ""
    for name, language in {"network": "fr", "timetable": "it"}.items():
        Path(f"{name}.xml").write_bytes(notices(a=name))
        extract(f"{name}.xml", name, languages=[language])
        configuration += f'[[documents]]\ndocument = "{name}.xml"\ndirectory = "{name}"\n'
    Path("railml-i18n.toml").write_text(configuration)
    cli("report", "-o", "review.html")
    page = show(is_written=True)
    assert page.locator("td[data-language=Italian]").all_text_contents() == ["Not in this catalog", "Missing"]
    page.select_option("#document", "timetable.xml")
    assert page.locator(".source").all_text_contents() == ["timetable"]


def test_each_language_says_whether_it_is_ready_and_why_not(show, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1790000000")
    project = start(top="checked = true", regio=[LIFT], fern=[BIKE])
    type_in(FRENCH)
    project.report(output="review.html")
    page = show(is_written=True)
    expect(page.locator("header")).to_contain_text("regio.xml, fern.xml Data of 2026-09-21 14:13 UTC.")
    expect(page.locator(".verdict")).to_have_text("Ready")
    lines = f'<annotation id="a"><text>{QUIET}</text><text>{BIKE}</text></annotation><annotationRef ref="x"/>'
    write(fern=railml(lines))
    project.report(output="review.html")
    page.reload()
    obstacles = "1 held back · 1 new text not yet handed to the translators · 1 fault in the railway data"
    expect(page.locator(".verdict")).to_have_text(f"Not ready: {obstacles}")
    page.get_by_role("link", name="1 new text").click()
    assert page.locator(".source").all_text_contents() == [QUIET]
    page.get_by_role("link", name="1 fault").click()
    expect(page.locator("#general li")).to_be_visible()


@pytest.mark.parametrize("keys_of_the_folder", ["id", "text", None])
def test_a_notice_counts_its_trains_and_each_finds_it(show, keys_of_the_folder):
    trains = "".join(f'<trainPart id="t{n}" trainNumber="70{n}"><annotationRef ref="a"/></trainPart>' for n in range(8))
    document = railml(f'<annotation id="a"><text>{LIFT}</text></annotation>{trains}')
    start(keys=keys_of_the_folder, regio=document, fern=[BIKE]).report(output="review.html")
    page = show(is_written=True)
    page.get_by_label("Search").fill("train 707")
    expect(page.locator("tbody summary")).to_have_text("Notice, shown for 8 trains: 700, 701, 702 and 5 more")


def test_the_search_finds_a_text_however_it_is_typed_and_offers_what_the_filters_hide(show):
    names = {"WEISSENBURG": "Weißenburg", "lodz": "Łódź", "Zuerich": "Zürich", "l'ile": "L’Île", "مرحبا": "مَرْحَبًا"}
    extract(stations(*((f"o{n}", name) for n, name in enumerate(names.values()))), languages=["fr"])
    page = show()
    for typed, name in names.items():
        page.get_by_label("Search").fill(typed)
        assert page.locator(".source").all_text_contents() == [name]
    page.select_option("#state", "translated")
    expect(page.locator("#hidden")).to_contain_text("The filters hide 1 text that the search has found.")
    page.get_by_role("button", name="Show all hits").click()
    assert keys(page) == ["o4/name"]


@posix
def test_the_address_keeps_the_view_and_ticks_become_commands_that_run(show):
    texts = ["-l'été $(touch x) `touch y` \\ !", "Deux\nlignes", "Pareil", "Pareil", "Juste"]
    document = notices(**{f"n{number}": f"Text {'ABCDE'[number]}" for number in range(5)})
    prepared(document, {f"n{number}/text": text for number, text in enumerate(texts)})
    page = show()
    page.get_by_label("Search").fill("text")
    page.select_option("#state", "translated")
    for box in page.get_by_label("Reject").all()[:3]:
        box.check()
    address = page.url
    page.goto("about:blank")
    page.goto(address)
    expect(page.locator("#state")).to_have_value("translated")
    page.get_by_role("button", name="Copy").click()
    subprocess.run(["sh", "-ec", page.evaluate("navigator.clipboard.readText()")], check=True, env=ENVIRONMENT)
    assert displayed(document) == ["Pareil", "Juste"]
    assert not Path("x").exists() and not Path("y").exists()


@pytest.fixture
def many_changes(show):
    document = notices(**{f"n{number}": f"Gleis {number}" for number in range(241)})
    languages = ["fr", "it", "en", "nl", "es", "pl", "sv"]
    for word, folder in (("Old", "old"), ("New", "locales")):
        extract(document, folder, languages=languages)
        for language in languages:
            translate(lambda entry, start=f"{word}{language}": entry.msgid.replace("Gleis", start), language, folder)
    return show(since="old")


def test_the_print_has_every_filtered_row_and_column_and_names_the_filter(many_changes):
    many_changes.pdf(path="review.pdf", prefer_css_page_size=True)
    printed = " ".join(run("pdftotext", "-raw", "review.pdf", "-").out.split())
    assert "241 texts. Filter: state Changed." in printed
    assert all(f"Now: New{language} {number} " in f"{printed} " for language in ("fr", "sv") for number in range(241))
    assert len(keys(many_changes)) == 100


def test_on_a_phone_a_link_lands_on_the_first_row_and_the_list_ends_with_next(many_changes):
    page = many_changes
    page.set_viewport_size({"width": 390, "height": 700})
    page.get_by_role("link", name="241 changes").first.click()
    expect(page.locator("tbody tr").first).to_be_in_viewport(ratio=1)
    page.locator("#bottom").get_by_role("button", name="Next").click()
    assert keys(page)[0] == "n100/text"
    expect(page.locator("tbody tr").first).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def changed(show, old, new, language="fr"):
    prepared(notices(a="Text"), {"a/text": old}, language)
    shutil.copytree("locales", "old")
    translate({"a/text": new}, language)
    return show(since="old")


def test_a_long_text_has_its_words_marked_and_each_wording_can_be_copied(show):
    start = " ".join(f"mot{number}" for number in range(600))
    page = changed(show, f"{start} voie 3", f"{start} voie 8")
    assert page.locator(".change del, .change ins").all_text_contents() == ["3", "8"]
    assert page.locator(".change .line").all_text_contents() == [f"Was: {start} voie 3", f"Now: {start} voie 8"]


def test_a_change_from_right_to_left_starts_on_the_right(show):
    page = changed(show, "IC قطار متأخر", "IC قطار ملغى", "ar")
    now = page.locator(".change .line").last
    assert now.locator("[dir] span").first.bounding_box()["x"] > now.locator("ins").bounding_box()["x"]


def test_since_without_a_name_is_the_last_merge(show):
    project = start(tt=[LIFT, BIKE])
    type_in(FRENCH), project.merge(), project.reject(BIKE, "fr")
    write(tt=[f"{LIFT} bis Mai", BIKE])
    cli("report", "-o", "review.html", "--since")
    page = show(is_written=True)
    expect(page.locator("#since")).to_contain_text("2 changes since the last merge")
    expect(page.locator(".change").first).to_contain_text(f"Seems to replace: {LIFT}Was: {FRENCH[LIFT]}")


def test_a_document_may_come_through_a_pipe(show):
    document = prepared(notices(a=LIFT), {"a/text": FRENCH[LIFT]})
    cli("report", "-", "-o", "review.html", input=document)
    expect(show(is_written=True).locator(".verdict")).to_have_text("Ready")


def test_a_tick_in_the_address_does_not_pass_to_another_text_of_a_newer_page(show):
    prepared(notices(a=LIFT, b=BIKE), {"a/text": FRENCH[LIFT], "b/text": FRENCH[BIKE]})
    page = show()
    page.get_by_label("Reject").first.check()
    address = page.url
    extract(notices(b=BIKE)), report(output="review.html")
    page.goto("about:blank"), page.goto(address)
    expect(page.get_by_label("Reject")).not_to_be_checked()


def test_a_change_is_listed_under_each_document_that_has_it(show):
    project = start(keys="id", regio=[LIFT], fern=[BIKE, LIFT])
    project.merge(), project.correct(LIFT, FRENCH[LIFT], "fr"), project.report(output="review.html", since=True)
    page = show(is_written=True)
    page.select_option("#document", "fern.xml")
    assert keys(page) == ["a1/text"]


def test_no_language_is_ready_where_merge_refuses_the_document(show):
    document = prepared(railml('<ocp id="o" name="Sitten"/>', namespace="2009"), {"o/name": "Sion"})
    expect(show(document).locator(".verdict")).to_have_text("Not ready: 1 fault in the railway data")
