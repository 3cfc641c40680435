"""Where speakcall stores things, and the user's standing choices."""

import os
from pathlib import Path

import msgspec

from speakcall.engines.registry import AUTO, engine_choices
from speakcall.errors import SpeakcallError, excerpt
from speakcall.files import write_bytes
from speakcall.tomlfile import load_toml


class Settings(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """Each key comes from a flag, else from `SPEAKCALL_<KEY>`, else from `config.toml`."""

    state: str | None = None
    fleet: str | None = None
    place: str | None = None
    engine: str = AUTO
    voice: str | None = None
    model: str | None = None


def home() -> Path:
    """The folder of all stored data. It may not exist yet."""
    if chosen := os.environ.get("SPEAKCALL_HOME"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_data_path("speakcall", appauthor=False)


def models_dir() -> Path:
    chosen = os.environ.get("SPEAKCALL_MODELS")
    return Path(chosen).expanduser() if chosen else home() / "models"


def config_path() -> Path:
    return home() / "config.toml"


def _stored() -> Settings:
    path = config_path()
    return load_toml(path, Settings) if path.is_file() and path.stat().st_size else Settings()


def load_settings(**flags: str | None) -> Settings:
    """The settings in force. A flag that is `None` was not given."""
    values = msgspec.structs.asdict(_stored())
    if values["fleet"]:
        values["fleet"] = str(home() / Path(values["fleet"]).expanduser())
    for key in values:
        values[key] = flags.get(key) or os.environ.get(f"SPEAKCALL_{key.upper()}") or values[key]
    values["engine"] = values["engine"].strip().lower()
    if values["engine"] not in engine_choices():
        raise SpeakcallError(
            f"Die Spracherkennung {excerpt(values['engine'])} gibt es nicht. "
            f"Möglich sind: {', '.join(engine_choices())}.",
            code="bad-setting",
        )
    return Settings(**values)


def save_settings(**changes: str | None) -> None:
    """Change keys of `config.toml`; `None` clears one. A relative `fleet` lies in `home()`."""
    import tomli_w

    kept = {**msgspec.to_builtins(_stored()), **changes}
    settings = Settings(**{key: value for key, value in kept.items() if value is not None})
    write_bytes(config_path(), tomli_w.dumps(msgspec.to_builtins(settings)).encode())
