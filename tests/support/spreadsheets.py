"""Spreadsheet files for tests. A keyword names a sheet, and its value is the rows."""

import io
import re
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl

OFFICE = Path(__file__).with_name("office")
"""Files in the old binary formats, saved by LibreOffice 7.4 from invented lists."""

_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "manifest")
)
_ODS = "application/vnd.oasis.opendocument.spreadsheet"


def xlsx(*, hidden=(), **sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def _ods_cell(value):
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, int):
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
    # As LibreOffice does, all but the first blank of a run become an element.
    text = re.sub(" ( +)", lambda run: f' <text:s text:c="{len(run[1])}"/>', escape(value))
    return (
        f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
    )


def ods(**sheets):
    return _ods(
        {
            name: "".join(
                f"<table:table-row>{''.join(map(_ods_cell, row or [None]))}</table:table-row>"
                for row in rows
            )
            for name, rows in sheets.items()
        }
    )


def ods_of_rows(xml):
    return _ods({"Liste": xml})


def _ods(sheets):
    tables = "".join(
        f'<table:table table:name="{name}">{rows}</table:table>' for name, rows in sheets.items()
    )
    content = (
        f"<office:document-content {_NAMESPACES}><office:body><office:spreadsheet>{tables}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    manifest = f"<manifest:manifest {_NAMESPACES}></manifest:manifest>"
    return zipped({"mimetype": _ODS, "META-INF/manifest.xml": manifest, "content.xml": content})


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def with_part(data, name, content):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return zipped({part: archive.read(part) for part in archive.namelist()} | {name: content})
