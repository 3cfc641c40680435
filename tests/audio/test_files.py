import errno
import io
import socket
import tracemalloc
import wave
from functools import cache

import av
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.audio.clip import silence
from speakcall.audio.files import WavWriter, read_audio, stream_audio, wav_bytes, write_wav
from speakcall.errors import SpeakcallError
from tests.support.signals import pitch, tone

FORMATS = [
    ("wav", "pcm_u8", 8000),
    ("wav", "pcm_alaw", 8000),
    ("wav", "pcm_s16le", 11025),
    ("wav", "pcm_s24le", 96000),
    ("wav", "pcm_f32le", 48000),
    ("aiff", "pcm_s16be", 22050),
    ("flac", "flac", 44100),
    ("mp3", "libmp3lame", 44100),
    ("ogg", "libopus", 48000),
    ("ipod", "aac", 44100),
    ("webm", "libopus", 48000),
]


@cache
def encoded(container, codec, rate, gains=(1,), seconds=1.0, **options):
    samples = np.outer(gains, tone(440, seconds, rate).samples).astype(np.float32)
    layout = {1: "mono", 2: "stereo"}[len(gains)]
    frame = av.AudioFrame.from_ndarray(samples, format="fltp", layout=layout)
    frame.sample_rate = rate
    buffer = io.BytesIO()
    with av.open(buffer, "w", format=container, container_options=options) as file:
        stream = file.add_stream(codec, rate=rate, layout=layout)
        file.mux(stream.encode(frame))
        file.mux(stream.encode(None))
    return buffer.getvalue()


def refusal(source, **limits):
    with pytest.raises(SpeakcallError) as raised:
        read_audio(source, **limits)
    return raised.value


@pytest.mark.parametrize("gains", [(1,), (1, 1)], ids=["mono", "stereo"])
@pytest.mark.parametrize("kind", FORMATS, ids=lambda kind: "-".join(map(str, kind)))
def test_every_format_reads_alike_whatever_its_name(tmp_path, kind, gains):
    path = tmp_path / "Übung 1 %d.m3u8"
    path.write_bytes(encoded(*kind, gains))
    clip = read_audio(path)
    assert (clip.rate, clip.samples.dtype) == (16000, np.float32)
    assert clip.seconds == pytest.approx(1, abs=0.06)
    assert pitch(clip) == pytest.approx(440, abs=3)
    assert clip.samples[2000:-2000].std() == pytest.approx(0.5 / 2**0.5, rel=0.1)
    np.testing.assert_array_equal(read_audio(path.read_bytes()).samples, clip.samples)


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        (("webm", "libopus", 48000), {"live": "1"}),
        (("mp4", "aac", 48000), {"movflags": "empty_moov+default_base_moof", "frag_size": "2000"}),
    ],
    ids=["Chrome and Firefox", "Safari"],
)
def test_browsers_recordings_have_no_length_in_their_header(kind, options):
    clip = read_audio(encoded(*kind, **options))
    assert clip.seconds == pytest.approx(1, abs=0.06)
    assert pitch(clip) == pytest.approx(440, abs=3)


@pytest.mark.parametrize("size", [0, 0x7FFFF000, 0xFFFFFFFF])
def test_a_wav_file_whose_recorder_never_finished_the_header_is_read(size):
    data = bytearray(wav_bytes(tone()))
    data[4:8] = data[40:44] = size.to_bytes(4, "little")
    assert read_audio(bytes(data), max_seconds=2).seconds == 1


def test_too_long_a_file_is_refused_at_once_or_else_at_the_limit():
    with pytest.raises(SpeakcallError, match="länger als 2 Sekunden"):
        next(stream_audio(encoded("flac", "flac", 44100, seconds=4), max_seconds=2))
    assert refusal(encoded("mp3", "libmp3lame", 44100, seconds=4), max_seconds=2).code == "too-long"


@pytest.mark.parametrize("gains", [(0, 1), (1, -1)], ids=["one side", "opposite phase"])
def test_channels_never_cancel(gains):
    assert read_audio(encoded("wav", "pcm_s16le", 16000, gains)).peak > 0.24


@pytest.mark.parametrize("kind", [FORMATS[2], *FORMATS[6:9], FORMATS[10]], ids=lambda kind: kind[0])
def test_a_recording_that_breaks_off_keeps_its_beginning(kind):
    data = encoded(*kind, seconds=4)
    assert 1.5 < read_audio(data[: len(data) * 3 // 4]).seconds < 3.5


def test_recordings_joined_end_to_end_may_change_their_rate():
    data = encoded("adts", "aac", 44100) + encoded("adts", "aac", 22050, (1, 1))
    clip = read_audio(data)
    assert clip.seconds == pytest.approx(2, abs=0.2)
    assert pitch(clip) == pytest.approx(440, abs=5)


def test_playlists_open_neither_file_nor_address(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.mp3").write_bytes(encoded("mp3", "libmp3lame", 44100))
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        for target in ("other.mp3", f"http://127.0.0.1:{server.getsockname()[1]}/a.mp3"):
            lists = {
                "a.m3u8": f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{target}\n"
                "#EXT-X-ENDLIST\n",
                "a.wav": f"ffconcat version 1.0\nfile '{target}'\n",
            }
            for name, text in lists.items():
                (tmp_path / name).write_text(text)
                assert refusal(tmp_path / name).code == "bad-audio"
                assert refusal(text.encode()).code == "bad-audio"
        with pytest.raises(BlockingIOError):
            server.accept()


def test_bad_files_name_their_fault(tmp_path):
    (tmp_path / "empty.wav").touch()
    assert "gibt es nicht" in refusal(tmp_path / "missing.wav").message
    assert refusal(tmp_path).code == "file"
    assert "ist leer" in refusal(tmp_path / "empty.wav").message
    assert "ist leer" in refusal(b"").message
    assert "keine lesbare Tondatei" in refusal(b"OPTA;Funkrufname\n" * 50).message
    assert "keinen Ton" in refusal(wav_bytes(silence(0))).message
    assert "länger als 2 Sekunden" in refusal(wav_bytes(silence(3)), max_seconds=2).message


@settings(max_examples=150)
@given(st.sampled_from(FORMATS), st.lists(st.tuples(st.integers(0, 700), st.binary(max_size=8))))
def test_damaged_files_give_sound_or_our_own_error(kind, damage):
    data = bytearray(encoded(*kind, seconds=0.2))
    for at, patch in damage:
        data[at : at + len(patch)] = patch
    try:
        clip = read_audio(bytes(data))
    except SpeakcallError:
        return
    assert np.isfinite(clip.samples).all()
    assert clip.seconds > 0


def test_a_long_recording_is_written_and_read_in_flat_memory(tmp_path):
    path, block = tmp_path / "long.wav", tone(seconds=5)
    tracemalloc.start()
    try:
        with WavWriter(path) as file:
            for _ in range(60):
                file.append(block)
        seconds = sum(block.seconds for block in stream_audio(path))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert seconds == pytest.approx(300)
    assert peak < path.stat().st_size / 3


def test_written_sound_comes_back_and_too_loud_does_not_wrap(tmp_path):
    clip = tone(peak=1.5)
    write_wav(clip, tmp_path / "new" / "a.wav")
    assert (tmp_path / "new" / "a.wav").read_bytes() == wav_bytes(clip)
    back = read_audio(wav_bytes(clip))
    np.testing.assert_allclose(back.samples, np.clip(clip.samples, -1, 1), atol=1e-4)


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "a.wav"
    path.write_bytes(b"old")
    monkeypatch.setattr(wave.Wave_write, "writeframes", full)
    with pytest.raises(SpeakcallError, match="voll"):
        write_wav(tone(), path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
