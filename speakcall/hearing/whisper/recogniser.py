"""The readings of a clip: its free transcript, and the callsigns that it may have meant."""

from speakcall.audio.clip import Clip
from speakcall.audio.segments import has_speech
from speakcall.fleet.directory import Directory
from speakcall.hearing.engine import Reading
from speakcall.hearing.whisper.network import Network
from speakcall.hearing.whisper.transcribing import encoded, transcribed
from speakcall.hearing.whisper.tree import Tree


class WhisperRecogniser:
    def __init__(self, network: Network, directory: Directory) -> None:
        self._network = network

    def readings(self, clip: Clip) -> list[Reading]:
        if not has_speech(clip):
            return []
        network = self._network
        tree = Tree(network, encoded(network, clip), network.opening())
        tokens = transcribed(network, tree, clip.seconds)
        return [Reading(network.text(tokens).strip(), tree.scores([tokens])[0])]

    def captions(self) -> None:
        return None
