"""Tables in every format and encoding, damaged ones and oversized ones."""

import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.errors import SpeakcallError
from speakcall.fleet.tables.limits import MAX_ROWS, MAX_TABLE_FILE, MAX_UNPACKED
from speakcall.fleet.tables.table_reader import read_sheets
from speakcall.fleet.tables.writing import table_bytes
from tests.support.spreadsheets import OFFICE, ods, ods_of_rows, with_part, xlsx, zipped

ROWS = [["OPTA", "Name"], ["HEFW KS#24219MTW     .1.", "Söhrewald, Süd"], ["x", "Gießen"]]
XLS = (OFFICE / "fleet.xls").read_bytes()
SHEET = "xl/worksheets/sheet1.xml"


def texts(data):
    (sheet,) = read_sheets(data, "liste")
    return [list(row.filled.values()) for row in sheet.rows]


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "mac_roman"],
)
@pytest.mark.parametrize(("separator", "end"), [(";", "\r\n"), ("\t", "\n"), ("|", "\r")])
def test_encodings_and_separators(encoding, separator, end):
    assert texts(end.join(map(separator.join, ROWS)).encode(encoding)) == ROWS


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ('a,"b;c"\n"d;e",f', [["a", "b;c"], ["d;e", "f"]]),
        ("Titel, Stand heute\na;b\nd;e,f", [["Titel, Stand heute"], ["a", "b"], ["d", "e,f"]]),
        ("sep=,\na;b,c", [["a;b", "c"]]),
        ('a;"b\nc"\nd;e', [["a", "b\nc"], ["d", "e"]]),
        ('a;"b\nc;d\ne;f', [["a", "b"], ["c", "d"], ["e", "f"]]),
        ('a;"b\nc;d\ne;"f', [["a", "b"], ["c", "d"], ["e", "f"]]),
        ("=\"01\";'=1+1;'x", [["01", "=1+1", "'x"]]),
        ("So\u0308hre\u00adwald;\u200bx\n\x1a", [["Söhrewald", "x"]]),
    ],
)
def test_delimited_text(text, rows):
    assert texts(text.encode()) == rows


def test_a_file_joined_from_two_encodings():
    assert texts("Hünfeld\n".encode() + "Gießen".encode("cp1252")) == [["Hünfeld"], ["Gießen"]]


@pytest.mark.parametrize("save", [xlsx, ods])
def test_spreadsheets_keep_blanks_and_row_numbers(save):
    data = save(Liste=[[], [], *([None, *row] for row in ROWS), [1000001]])
    assert texts(data) == [*ROWS, ["1000001"]]
    assert [row.number for row in read_sheets(data, "liste")[0].rows] == [3, 4, 5, 6]


def test_the_old_excel_format():
    shown, hidden = read_sheets(XLS, "liste")
    assert (shown.name, shown.hidden, hidden.name, hidden.hidden) == (
        "Fahrzeuge",
        False,
        "Alt",
        True,
    )
    assert [(row.number, row.filled) for row in shown.rows[2:]] == [
        (4, {0: ROWS[1][0], 1: "Florian Söhrewald 2-19-1", 2: "MTW", 3: "1000011"}),
        (5, {1: "Florian Söhrewald 2-43-1", 2: "HLF 10", 3: "1000012"}),
        (6, {1: "02.11.2001", 2: "ELW 1"}),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_an_html_table(encoding):
    page = """<HTML><style>td { color: red }</style><table>
        <tr><th colspan=2>Wache<th>OPTA
        <tr></tr>
        <tr><td rowspan=2>S&ouml;hrewald<br>Süd</td><td>&nbsp;</td>
            <td>HEFW KS#24219MTW<span>&nbsp;&nbsp;&nbsp;&nbsp; </span>.1.</td></tr>
        <tr><td>Florian
            Gießen</td><td>x</td></tr></table>"""
    (sheet,) = read_sheets(page.encode(encoding), "liste.xls")
    assert [(row.number, row.filled) for row in sheet.rows] == [
        (1, {0: "Wache", 2: "OPTA"}),
        (3, {0: "Söhrewald Süd", 2: ROWS[1][0]}),
        (4, {1: "Florian Gießen", 2: "x"}),
    ]


def test_an_xml_spreadsheet():
    book = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook>
        <Worksheet ss:Name="Nord"><Table><Column/>
          <Row ss:Index="3">
            <Cell ss:MergeAcross="1"><Data ss:Type="String">A &amp; B</Data>
              <Comment><ss:Data>neu</ss:Data></Comment></Cell><Cell/>
            <Cell><Data ss:Type="String"><![CDATA[Gießen]]></Data></Cell>
            <Cell ss:Index="7"><Data ss:Type="DateTime">2001-11-02T00:00:00.000</Data></Cell>
          </Row></Table></Worksheet>
        <Worksheet ss:Name="Alt"><Table><Row><Cell><Data>x</Data></Cell></Row></Table>
          <WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
        </Workbook>"""
    north, old = read_sheets(book.encode(), "liste.xls")
    assert (north.name, north.hidden, old.name, old.hidden) == ("Nord", False, "Alt", True)
    assert [(row.number, row.filled) for row in north.rows] == [
        (3, {0: "A & B", 3: "Gießen", 6: "02.11.2001"})
    ]


def test_formatted_empty_cells_do_not_count():
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = "x"
    book.active["XFD9"].number_format = "@"
    book.active["A200"].number_format = "@"
    book.save(data)
    assert texts(data.getvalue()) == [["x"]]
    padding = (
        '<table:table-row table:number-rows-repeated="1048575">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    assert texts(ods_of_rows(ods_row("x") + padding)) == [["x"]]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "ist leer"),
        (b";;\r\n;;\r\n", "ist leer"),
        (b"%PDF-1.7\n", "keine Tabelle"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01\x02", "keine Tabelle"),
        (XLS[:8], "beschädigt"),
        (XLS[:3000], "beschädigt"),
        (XLS[:8] + "EncryptedPackage".encode("utf-16-le"), "Passwort"),
        ((OFFICE / "password.xls").read_bytes(), "Passwort"),
        (zipped({"META-INF/manifest.xml": "<encryption-data/>", "content.xml": "?"}), "Passwort"),
        ((OFFICE / "letter.doc").read_bytes(), "Textdokument"),
        (zipped({"word/document.xml": "<document/>"}), "Textdokument"),
        (b"<html><body>Bitte anmelden</body></html>", "keine Tabelle"),
        (b"<table><tr><td>Florian Aubach 40/1", "beschädigt"),
        (b"MIME-Version: 1.0\r\n", "keine Tabelle"),
        (b'ID;PCALC\r\nC;X1;Y1;K"Florian Aubach 40/1"', "keine Tabelle"),
        (xlsx(Liste=ROWS)[:-200], "beschädigt"),
        (with_part(xlsx(Liste=ROWS), SHEET, "<worksheet"), "beschädigt"),
        (with_part(xlsx(Liste=ROWS), SHEET, '<!DOCTYPE a [<!ENTITY b "c">]><a/>'), "beschädigt"),
    ],
    ids=range(18),
)
def test_what_is_no_table(data, words):
    with pytest.raises(SpeakcallError, match=words):
        read_sheets(data, "liste")


def ods_row(text, rows=1, columns=1):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" office:value-type="string">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
    )


def sheet_of(cells, shared="x"):
    data = with_part(
        xlsx(Liste=[["x"]]), "xl/sharedStrings.xml", f"<sst><si><t>{shared}</t></si></sst>"
    )
    return with_part(data, SHEET, f"<worksheet><sheetData>{cells}</sheetData></worksheet>")


def inflating():
    data = io.BytesIO(xlsx(Liste=ROWS))
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/more.xml", bytes(MAX_UNPACKED))
    return data.getvalue()


OVERSIZED = {
    "file": lambda: b"x" * (MAX_TABLE_FILE + 1),
    "rows": lambda: b"x\n" * (MAX_ROWS + 1),
    "empty lines": lambda: b"\n" * 19_000_000,
    "one line": lambda: b"x" * 19_000_000,
    "separators": lambda: b"x;" * 9_000_000,
    "inflating": inflating,
    "far corner in XLS": (OFFICE / "far-corner.xls").read_bytes,
    "merged cells": lambda: b"<table><tr><td colspan=900000000>x</table>",
    "far corner": lambda: sheet_of(
        '<row><c r="A1"><v>1</v></c><c r="XFD1048576"><v>1</v></c></row>'
    ),
    "shared text": lambda: sheet_of('<row><c t="s"><v>0</v></c></row>' * 90_000, "x" * 30_000),
    "nesting": lambda: sheet_of("<a>" * 100_000 + "</a>" * 100_000),
    "repeated cells": lambda: ods_of_rows(ods_row("x", 1_000_000, 16_000)),
    "repeated blanks": lambda: ods_of_rows(ods_row('<text:s text:c="2000000000"/>')),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
@pytest.mark.parametrize("kind", OVERSIZED)
def test_an_oversized_file_is_refused_under_a_cap(kind, tmp_path):
    (tmp_path / "liste").write_bytes(OVERSIZED[kind]())
    program = (
        "import resource as r; r.setrlimit(r.RLIMIT_AS, (2**29, 2**29));"
        "r.setrlimit(r.RLIMIT_CPU, (10, 10)); from speakcall.cli.app import main; main()"
    )
    command = [sys.executable, "-c", program, "check", "liste"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout) == (2, "")
    assert "zu groß" in done.stderr or "größer als" in done.stderr
    assert len(done.stderr) < 250


WHOLE = [table_bytes(ROWS, "csv"), xlsx(Liste=ROWS), ods(Liste=ROWS)]
WHOLE += [b"<table><tr><td rowspan=2>a<td colspan=2>b<tr><td><![CDATA[c]]></table>"]


def read_or_refused(data):
    try:
        sheets = read_sheets(data, "liste")
    except SpeakcallError as error:
        return "liste" in error.message
    return all(sheet.rows for sheet in sheets)


@settings(max_examples=150)
@given(st.sampled_from(WHOLE), st.floats(0, 1), st.binary(max_size=8))
def test_damaged_bytes(data, where, patch):
    at = int(where * len(data))
    assert read_or_refused(data[:at] + patch + data[at + len(patch) :])


@settings(max_examples=15, deadline=None)
@given(st.integers(8, len(XLS)), st.binary(min_size=1, max_size=8))
def test_damaged_bytes_in_xls(at, patch):
    assert read_or_refused(XLS[:at] + patch + XLS[at + len(patch) :])


@settings(max_examples=100)
@given(
    st.sampled_from([(1, SHEET), (2, "content.xml")]),
    st.floats(0, 1),
    st.text('A-19<"', max_size=3),
)
def test_damaged_xml_in_a_sound_archive(which, where, patch):
    data, part = WHOLE[which[0]], which[1]
    text = zipfile.ZipFile(io.BytesIO(data)).read(part).decode()
    at = int(where * len(text))
    assert read_or_refused(with_part(data, part, text[:at] + patch + text[at + 1 :]))
