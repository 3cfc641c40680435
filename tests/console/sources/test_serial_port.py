import os
from contextlib import closing

import pytest

from speakcall.console.sources.source_loader import open_source
from speakcall.errors import SpeakcallError
from tests.support.console import GAERTRINGEN, PFUHL, following

termios = pytest.importorskip("termios", reason="needs pseudo-terminals")


def plug_in(link):
    """A radio's end of a pseudo-terminal, whose other end is called `link`."""
    radio, port = os.openpty()
    link.symlink_to(os.ttyname(port))
    os.close(port)
    return os.fdopen(radio, "wb", buffering=0)


def test_lines_arrive_and_the_cable_may_be_pulled(tmp_path):
    link = tmp_path / "port"
    with plug_in(link) as radio, following(open_source(f"serial:{link}", baud=38400)) as shown:
        assert termios.tcgetattr(radio)[4] == termios.B38400
        radio.write(f"\x02{GAERTRINGEN}Status 3\x03".encode("cp1252"))
        shown.becomes(GAERTRINGEN)
        link.unlink()
        radio.close()
        shown.becomes(GAERTRINGEN, "lost")
        with plug_in(link) as again:
            shown.becomes(GAERTRINGEN, "lost", "back")
            again.write(f"{PFUHL}\r".encode())
            shown.becomes(GAERTRINGEN, "lost", "back", PFUHL)


def test_a_device_name_needs_no_prefix_and_has_one_reader(tmp_path):
    with plug_in(tmp_path / "port") as radio:
        name = str((tmp_path / "port").readlink())
        with following(open_source(name)) as shown:
            with pytest.raises(SpeakcallError, match="andere Programme"):
                open_source(name)
            radio.write(f"{PFUHL}\r\n".encode())
            shown.becomes(PFUHL)


def test_an_impossible_rate_is_refused(tmp_path):
    with plug_in(tmp_path / "port"), pytest.raises(SpeakcallError, match="Baud"):
        open_source(f"serial:{tmp_path / 'port'}", baud=10**12)


@pytest.mark.parametrize(
    ("suffix", "rts", "dtr"), [("", False, False), (",dtr", False, True), (",RTS,dtr", True, True)]
)
def test_the_lines_that_may_key_a_radio_stay_low_unless_asked_for(tmp_path, suffix, rts, dtr):
    with plug_in(tmp_path / "port"), closing(open_source(f"serial:{tmp_path}/port{suffix}")) as s:
        assert (s._port.rts, s._port.dtr) == (rts, dtr)
