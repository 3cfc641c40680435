from playwright.sync_api import expect

from tests.models.conftest import mirror, models  # noqa: F401
from tests.support.browser import press, tab_to, type_into
from tests.support.hearing import spoken
from tests.support.web import FLEET, Client, serving

PFUHL, DIEPHOLZ = "BYFW NU PFUHLHLF20 40 1 ", "NIFW DH 83-12ELW2     21"


def _talk(browser, page, name, words):
    browser.will_hear(clip := spoken(words))
    press(page, name)
    expect(page.get_by_role("button", name=name)).to_have_attribute("aria-pressed", "true")
    page.wait_for_timeout(1000 * (clip.seconds + 0.9))
    page.keyboard.press("Space")


def test_the_first_start_by_keyboard_alone(browser, mirror, tmp_path):  # noqa: F811
    mirror.mute.add("flink.zip")
    (path := tmp_path / "Fahrzeuge.csv").write_text(FLEET, encoding="cp1252")
    with serving(state=None) as server:
        page = browser.open(server.url)
        tab_to(page, page.get_by_label("Es gelten die Regeln"))
        page.keyboard.type("Hessen")
        press(page, "Übernehmen")
        expect(page.locator(".done")).to_have_count(1)
        expect(page.get_by_role("button", name="Übernehmen")).to_be_focused()
        tab_to(page, page.get_by_label("Excel"))
        with page.expect_file_chooser() as chooser:
            page.keyboard.press("Space")
        chooser.value.set_files(path)
        press(page, "Liste prüfen")
        expect(page.locator("main")).to_contain_text("4 Einheiten geprüft")
        press(page, "Modell laden")
        expect(page.get_by_role("progressbar")).to_be_visible()
        mirror.released.set()
        expect(page.locator("#model-text")).to_contain_text("ist bereit")


def test_the_microphone_test_tells_what_it_heard(browser, server):
    page = browser.open(f"{server.url}/einrichten")
    _talk(browser, page, "Sprechtaste", "Florian Kassel, eins, sechsundvierzig, eins")
    expect(page.locator("#talk-status")).to_contain_text("Verstanden wurde: „Florian Kassel")


def test_looking_up_by_keyboard_and_by_voice(browser, server):
    Client(server).ok("PUT", "/api/fleet", data=FLEET.encode())
    page = browser.open(f"{server.url}/nachschlagen")
    type_into(page, "OPTA oder Funkrufname", PFUHL.lower())
    page.keyboard.press("Enter")
    expect(page.locator("#found")).to_have_text("Florian Pfuhl 40/1")
    assert "".join(page.locator(".places b").all_text_contents()) == PFUHL
    with page.expect_response("**/api/say*") as said:
        press(page, "Anhören")
    assert said.value.headers["content-type"] == "audio/wav"
    _talk(browser, page, "Sprechen", "Florian Baunatal, zwo, sechsundvierzig, zwo")
    expect(page.locator("#found")).to_have_text("Florian Baunatal 2-46-2")
    press(page, "Tabellen", "link")
    press(page, "Bayern", "link")
    expect(page.locator("main")).to_contain_text("Funkrufnamenrichtlinie Bayern")
    type_into(page, "In den Tabellen suchen", "hlf 20")
    expect(page.locator("tbody tr:visible").first).to_contain_text("40")


def test_the_console_shows_speaks_takes_keys_and_announces_a_lost_server(browser):
    with serving() as server:
        page = browser.open(f"{server.url}/konsole")
        page.evaluate("""() => {
          const start = AudioBufferSourceNode.prototype.start;
          AudioBufferSourceNode.prototype.start = function (...when) {
            document.body.dataset.spoke = "yes";
            start.apply(this, when);
          };
        }""")
        page.keyboard.press("i")
        expect(page.locator("#name")).to_contain_text("Stufe eins")
        Client(server).ok("POST", "/api/console/lines", data=f'"{PFUHL}"')
        expect(page.get_by_role("log")).to_contain_text("Florian Pfuhl vierzig eins")
        expect(page.locator("body")).to_have_attribute("data-spoke", "yes")
        Client(server).ok("POST", "/api/console/lines", data=f'Notruf "{DIEPHOLZ}"')
        expect(page.locator("#urgent")).to_contain_text("Notruf: Florian Diepholz")
        page.keyboard.press("ArrowUp")
        expect(page.locator("#name")).to_contain_text("Florian Pfuhl 40/1")
        expect(page.locator("#emergency")).to_be_visible()
        page.keyboard.press("Space")
        expect(page.locator("#emergency")).to_be_hidden()
        page.reload()
        expect(page.locator("#history li")).to_have_count(2)
    expect(page.locator("#urgent")).to_contain_text("Verbindung verloren")
    with serving(server.parts.addresses.port):
        expect(page.locator("#name")).to_contain_text("Bereit")
