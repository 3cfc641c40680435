import pytest

from speakcall.audio.devices import NoSoundDevice
from speakcall.audio.playback import Player, play
from tests.support.signals import pitch, sounding_seconds, tone
from tests.support.sound import VirtualSound, forget_alsa_settings, plugged_in, until


def test_a_clip_is_played_whole_on_the_chosen_device_only(virtual_sound):
    with virtual_sound.listen("headset") as headset, virtual_sound.listen() as speaker:
        play(tone(600, 0.5, rate=22050), "Headset")
    assert pitch(headset.clip) == pytest.approx(600, abs=15)
    assert sounding_seconds(headset.clip) == pytest.approx(0.5, abs=0.1)
    assert speaker.clip.is_silent


def test_playing_does_not_block_and_gives_way(virtual_sound):
    with Player() as player:
        with virtual_sound.listen() as heard:
            player.play(tone(400, 60, peak=0.05))
            until(lambda: not heard.clip.is_silent)
            assert player.busy
            player.play(tone(900, 0.4))
            player.wait()
        assert pitch(heard.clip) == pytest.approx(900, abs=15)
        assert sounding_seconds(heard.clip) < 10
        player.play(tone(400, 60))
        player.stop()
        assert not player.busy


def test_an_unplugged_loudspeaker_does_not_hang_the_caller(virtual_sound):
    own = VirtualSound()
    with plugged_in(own.environment), Player() as player:
        player.play(tone(seconds=60))
        own.unplug()
        with pytest.raises(NoSoundDevice, match="antwortet nicht mehr"):
            player.wait()
        with pytest.raises(NoSoundDevice, match="kein Wiedergabegerät gefunden"):
            player.play(tone())


@pytest.mark.parametrize("by_number", [False, True])
def test_a_headset_is_found_again_under_another_number(virtual_sound, tmp_path, by_number):
    def plug(*names):
        outputs = (
            f'pcm.{name} {{ type pulse  server "{server}"  device "{name.lower()}" }}\n'
            for name in names
        )
        # PortAudio aborts if ALSA's settings have no default, as no real computer's do.
        (tmp_path / "alsa.conf").write_text("".join(outputs) + "pcm.default pcm.Speaker\n")
        forget_alsa_settings()

    server = virtual_sound.environment["PULSE_SERVER"]
    plug("Headset", "Speaker")
    with (
        plugged_in({"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf")}),
        Player(0 if by_number else "head") as player,
    ):
        plug("Speaker")
        player._stream.abort()
        with pytest.raises(NoSoundDevice, match=r"Headset.*antwortet nicht mehr"):
            player.play(tone())
        plug("Speaker", "Headset")
        with virtual_sound.listen("headset") as headset, virtual_sound.listen() as speaker:
            player.play(tone(600, 0.3))
            player.wait()
    assert pitch(headset.clip) == pytest.approx(600, abs=15)
    assert speaker.clip.is_silent
