import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.console.lines import LONGEST_PIECE, FeedLine, LineSplitter
from tests.support.console import GAERTRINGEN


def texts(*chunks):
    splitter = LineSplitter()
    return [line.text for chunk in chunks for line in splitter.feed(chunk)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\0", "\x03"])
def test_encodings_and_line_ends(encoding, end):
    text = f"{GAERTRINGEN}\nübernommen{end}"
    assert texts(text.encode(encoding)) == [GAERTRINGEN, "übernommen"]


def test_encodings_may_mix_and_a_stray_byte_moves_nothing():
    data = b"\xff\xfe" + GAERTRINGEN.encode() + b"\n" + GAERTRINGEN.encode("cp1252") + b"\n"
    assert texts(data) == ["ÿþ" + GAERTRINGEN, GAERTRINGEN]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_bytes_may_arrive_one_by_one(form):
    data = unicodedata.normalize(form, GAERTRINGEN + "\r\n").encode()
    assert texts(*(bytes([byte]) for byte in data)) == [GAERTRINGEN]


def test_noise_that_looks_like_utf_16_does_not_deafen():
    assert texts(b"x\0" * 40, b"\n" + GAERTRINGEN.encode() + b"\n")[-1] == GAERTRINGEN


def test_an_unfinished_line_is_offered_once():
    splitter = LineSplitter()
    assert splitter.feed(b"abc") == []
    assert splitter.so_far() == [FeedLine("abc", finished=False)]
    assert splitter.so_far() == []
    assert splitter.feed(b"d\n") == [FeedLine("abcd", seen=3)]


def test_an_endless_line_comes_whole_in_bounded_pieces():
    splitter = LineSplitter()
    lines = [line for _ in range(30) for line in splitter.feed(b"x" * 65536)] + splitter.finish()
    assert max(len(line.text) for line in lines) <= 2 * LONGEST_PIECE
    assert sum(len(line.text) - line.seen for line in lines) == 30 * 65536


@given(st.lists(st.binary(max_size=80), max_size=6))
def test_any_bytes_give_text_and_the_next_line_is_read(chunks):
    *noise, last = texts(*chunks, b"\n" + GAERTRINGEN.encode() + b"\n")
    assert last == GAERTRINGEN
    assert all("\n" not in text and text.encode() for text in noise)
