"""Make docs/review.png: the review page for the example, one version later and with a mistake in it."""

import os
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import railml_i18n

ROOT = Path(__file__).resolve().parent.parent


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        os.chdir(folder)
        shutil.copytree(ROOT / "locales", "locales")
        text = (ROOT / "examples" / "simplon.xml").read_text("utf-8").replace("22 Uhr und 5", "23 Uhr und 5")
        Path("simplon.xml").write_text(text, "utf-8")
        railml_i18n.extract("simplon.xml")
        for language, right, wrong in (("fr", '"Voie 3"', '"Voie 4"'), ("it", '"Uscita sud"', '""')):
            catalog = Path("locales", f"{language}.po")
            catalog.write_text(catalog.read_text("utf-8").replace(right, wrong), "utf-8")
        railml_i18n.report("simplon.xml", output="review.html")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1360, "height": 860})
        page.goto(Path("review.html").resolve().as_uri())
        page.screenshot(path=ROOT / "docs" / "review.png")


if __name__ == "__main__":
    main()
