from speakcall.fleet.tables.table_reader import read_sheets
from tests.support.web import KENNZAHLEN, Client, instructor, serving, trainee

IMPORT = "/api/tables/HE/import"
EXPLAIN = "/api/explain?text=Florian Kassel 1-33-1"


def test_an_import_holds_at_once_for_the_whole_class(classroom):
    teacher, anna = instructor(classroom), trainee(classroom)
    teacher.ok("PUT", "/api/fleet", data=b"Funkrufname\nFlorian Kassel 1-33-1")
    running = anna.start("kennzahlen")
    assert not teacher.ok("GET", "/api/fleet")["valid"]
    assert anna.put(IMPORT, data=KENNZAHLEN.encode()).status_code == 403
    assert teacher.get(IMPORT).status_code == 404

    summary = teacher.ok("PUT", f"{IMPORT}?name=Katalog.csv", data=KENNZAHLEN.encode())
    assert teacher.ok("GET", IMPORT) == summary
    assert teacher.ok("GET", "/api/fleet")["valid"]
    assert anna.ok("GET", EXPLAIN)["vehicle"] == "Drehleiter mit Korb 42"
    rows = [row for table in anna.ok("GET", "/api/tables/HE") for row in table["rows"]]
    own = ["33", "DLK42", "Drehleiter mit Korb 42", "eigene Tabelle: Katalog.csv"]
    assert [row for row in rows if row[0] == "33"] == [own]
    assert "/ausbilder/kennzahlen" not in anna.get("/nachschlagen/tabellen").text
    assert anna.answer(running)["feedback"]["outcome"] == "pass"
    assert anna.delete(IMPORT).status_code == 403

    teacher.ok("DELETE", IMPORT)
    assert anna.ok("GET", EXPLAIN)["vehicle"] is None


def test_a_running_server_sees_an_import_from_the_terminal(server, cli, tmp_path):
    (path := tmp_path / "Katalog.csv").write_text(KENNZAHLEN, encoding="utf-8")
    assert Client(server).ok("GET", EXPLAIN)["vehicle"] is None
    cli("tables", "import", path, "--state", "HE")
    assert Client(server).ok("GET", EXPLAIN)["vehicle"] == "Drehleiter mit Korb 42"


def test_the_export_can_be_uploaded(server):
    client = Client(server)
    data = client.get("/api/tables/hessen/export.xlsx").content
    assert read_sheets(data, "x")[0].rows[0].cells[0] == "Kennzahl"
    assert client.ok("PUT", IMPORT, data=data)["summary"].endswith(" wie bisher.")


def test_the_users_text_stays_text(server):
    client, table = Client(server), "Kennzahl;Kürzel;Bedeutung\n33;LF;=A1<b>fett</b>"
    client.ok("PUT", IMPORT, data=table.encode(), params={"name": "../<i>x.csv"})
    for address in ("/ausbilder/kennzahlen", "/nachschlagen/tabellen"):
        page = client.get(address).text
        assert ("&lt;b&gt;fett" in page, "<b>fett" in page, "<i>x" in page) == (True, False, False)
    assert ";'=A1" in client.get("/api/tables/HE/export.csv").content.decode()


def test_the_pages_open_over_a_damaged_import(home):
    (home / "kennzahlen").mkdir()
    (home / "kennzahlen" / "HE.json").write_text("{")
    with serving() as server:
        client = Client(server)
        assert "nicht lesbar" in client.get("/nachschlagen").text
        assert "Eigene Tabelle entfernen" in client.get("/ausbilder/kennzahlen").text
        client.ok("DELETE", IMPORT)
        assert "nicht lesbar" not in client.get("/nachschlagen").text
