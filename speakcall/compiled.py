"""Loading compiled packages, which a newly set up Windows cannot do without help."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from speakcall.errors import SpeakcallError

_WINDOWS_CURE = (
    "Meist fehlt die Laufzeitbibliothek Microsoft Visual C++, oder sie ist veraltet. Bitte "
    "vc_redist.x64.exe von https://aka.ms/vs/17/release/vc_redist.x64.exe installieren, oder "
    "speakcall mit seinem Installationsprogramm, das sie mitbringt."
)


@contextmanager
def importing_compiled(package: str) -> Iterator[None]:
    """Put around an import: if it fails, the error names `package` and the cure."""
    try:
        yield
    except (ImportError, OSError) as error:
        cure = _WINDOWS_CURE
        if sys.platform != "win32" and "DLL" not in str(error):
            cure = "Bitte speakcall neu installieren."
        raise SpeakcallError(
            f"{package} läuft auf diesem Rechner nicht ({str(error)[:200]}). {cure}",
            code="no-engine",
        ) from None
