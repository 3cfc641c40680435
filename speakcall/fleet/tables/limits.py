"""Limits on a table, well above real use, and the errors that refuse a file."""

from speakcall.errors import SpeakcallError
from speakcall.files import MAX_TEXT_FILE, MEGABYTE

MAX_TABLE_FILE = MAX_TEXT_FILE
MAX_UNPACKED = 100 * MEGABYTE
MAX_ROWS = 100_000
MAX_CELLS = 2_000_000
MAX_CELL = 32_767
"""Characters in one cell, as in Excel."""
MAX_SHEETS = 500


def too_large(name: str, limit: int, what: str) -> SpeakcallError:
    amount = f"{limit:,}".replace(",", ".")
    return SpeakcallError(
        f"„{name}“ ist zu groß: mehr als {amount} {what}. "
        "Bitte nur die benötigten Zeilen und Spalten in eine neue Datei kopieren.",
        code="too-large",
    )


def not_a_table(name: str, *, is_text_document: bool = False) -> SpeakcallError:
    if is_text_document:
        message = (
            f"„{name}“ ist ein Textdokument und keine Tabelle. Bitte die Liste daraus in eine "
            "Tabellenkalkulation kopieren und als XLSX, ODS oder CSV speichern."
        )
    else:
        message = (
            f"„{name}“ ist keine Tabelle oder ist beschädigt. "
            "Bitte in der Tabellenkalkulation als XLSX, ODS oder CSV speichern."
        )
    return SpeakcallError(message, code="table-format")


def has_password(name: str) -> SpeakcallError:
    return SpeakcallError(
        f"„{name}“ ist verschlüsselt. "
        "Bitte eine Kopie ohne Passwort und ohne Arbeitsmappenschutz speichern.",
        code="table-format",
    )
