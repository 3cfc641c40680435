from tests.support.sound import no_sound, virtual_sound  # noqa: F401
