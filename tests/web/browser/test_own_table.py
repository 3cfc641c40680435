from playwright.sync_api import expect

from tests.support.browser import press, type_into, violations
from tests.support.web import KENNZAHLEN


def test_an_instructor_mends_imports_and_removes_a_table(browser, server, tmp_path):
    page, path = browser.open(f"{server.url}/nachschlagen/tabellen"), tmp_path / "Katalog.csv"
    press(page, "Eigene Kennzahlen einlesen", "link")
    with page.expect_download() as download:
        press(page, "Vorlage für Excel", "link")
    assert download.value.suggested_filename == "kennzahlen-HE.xlsx"

    path.write_text(KENNZAHLEN + "01. Sep;;Führung", encoding="cp1252")
    page.get_by_label("Excel (XLSX").set_input_files(path)
    press(page, "Tabelle prüfen")
    expect(page.locator("#faults li")).to_contain_text("Zeile 5: „01. Sep“ ist ein Datum")
    assert violations(page) == []

    path.write_text(KENNZAHLEN, encoding="cp1252")
    page.get_by_label("Excel (XLSX").set_input_files(path)
    press(page, "Tabelle prüfen")
    expect(page.locator("#result")).to_be_focused()
    expect(page.locator(".verdict")).to_contain_text("1 neu, 1 geändert")

    press(page, "Geltende Tabellen ansehen", "link")
    type_into(page, "In den Tabellen suchen", "dlk42")
    expect(page.locator("tbody tr:visible")).to_contain_text("eigene Tabelle: Katalog.csv")
    press(page, "Eigene Kennzahlen ändern", "link")
    press(page, "Eigene Tabelle entfernen")
    expect(page.locator("main")).to_contain_text("keine eigene Tabelle eingelesen")
