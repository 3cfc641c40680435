"""What to do, on this operating system, when there is no sound in or out."""

import sys
from typing import Literal

Trouble = Literal["portaudio", "input", "output", "silent", "level"]

_REINSTALL = "Bitte das Paket sounddevice neu installieren."

_CURES: dict[str, dict[Trouble, str]] = {
    "linux": {
        "portaudio": "Bitte installieren, unter Debian und Ubuntu mit "
        "„sudo apt install libportaudio2“.",
        "input": "Bitte ein Mikrofon anschließen und prüfen, ob PipeWire oder PulseAudio läuft.",
        "output": "Bitte Lautsprecher oder Kopfhörer anschließen und prüfen, ob PipeWire oder "
        "PulseAudio läuft.",
        "silent": "Bitte den Stummschalter prüfen und in den Toneinstellungen (pavucontrol oder "
        "alsamixer) das richtige Mikrofon wählen und aufdrehen.",
        "level": "Bitte den Abstand zum Mikrofon ändern oder den Pegel in den Toneinstellungen "
        "(pavucontrol oder alsamixer) anpassen.",
    },
    "darwin": {
        "portaudio": _REINSTALL,
        "input": "Bitte ein Mikrofon anschließen und unter Systemeinstellungen > Ton > Eingabe "
        "auswählen.",
        "output": "Bitte unter Systemeinstellungen > Ton > Ausgabe ein Gerät auswählen.",
        "silent": "Bitte unter Systemeinstellungen > Datenschutz & Sicherheit > Mikrofon dem "
        "Terminal den Zugriff erlauben und es danach neu starten.",
        "level": "Bitte den Abstand zum Mikrofon ändern oder unter Systemeinstellungen > Ton > "
        "Eingabe die Eingangslautstärke anpassen.",
    },
    "win32": {
        "portaudio": _REINSTALL,
        "input": "Bitte ein Mikrofon anschließen und unter Einstellungen > Datenschutz > Mikrofon "
        "den Zugriff für Desktop-Apps erlauben.",
        "output": "Bitte Lautsprecher oder Kopfhörer anschließen und unter Einstellungen > System "
        "> Sound auswählen.",
        "silent": "Bitte den Stummschalter prüfen und unter Einstellungen > Datenschutz > Mikrofon "
        "den Zugriff für Desktop-Apps erlauben.",
        "level": "Bitte den Abstand zum Mikrofon ändern oder unter Einstellungen > System > Sound "
        "> Eingabe die Lautstärke anpassen.",
    },
}


def cure(trouble: Trouble) -> str:
    return _CURES.get(sys.platform, _CURES["linux"])[trouble]
