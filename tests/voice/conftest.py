from tests.support.dispatcher import service  # noqa: F401
from tests.support.sound import no_sound, virtual_sound  # noqa: F401
from tests.support.voices import espeak  # noqa: F401
