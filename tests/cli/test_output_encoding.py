import io
import json
import sys

from speakcall.cli import output_encoding
from speakcall.cli.streams import print_json, print_text


def test_windows_powershell_gets_its_code_page_with_plain_signs(monkeypatch):
    monkeypatch.setattr(output_encoding, "_powershell_code_page", lambda: "cp850")
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(io.BytesIO()))
    output_encoding.set_output_encoding()
    print_text("„Florian Hünfeld“ – 消")
    assert sys.stdout.buffer.getvalue().decode("cp850").strip() == '"Florian Hünfeld" - ?'


def test_json_on_windows_is_ascii_and_means_the_same(monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "win32")
    print_json(record := {"heard": "„Hünfeld“ 🚒"})
    line = capsys.readouterr().out
    assert (line.isascii(), json.loads(line)) == (True, record)
