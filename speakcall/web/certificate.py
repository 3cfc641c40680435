"""A self-signed certificate for the classroom: browsers allow a microphone only over HTTPS."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from speakcall.files import write_bytes

# Apple's devices refuse a certificate that is valid for much longer.
_VALID = timedelta(days=365)
_MARGIN = timedelta(days=2)


def ensure_certificate(path: Path, hosts: Sequence[str]) -> str:
    """Have key and certificate for these hosts in `path`, and return the fingerprint.

    One that still fits is kept, since every browser would warn again about a new one.
    """
    names = [_general_name(host) for host in hosts]
    certificate = _fitting(path, names) or _made(path, names)
    return certificate.fingerprint(hashes.SHA256()).hex(":").upper()


def _general_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ip_address(host))
    except ValueError:
        return x509.DNSName(host)


def _fitting(path: Path, names: list[x509.GeneralName]) -> x509.Certificate | None:
    with suppress(OSError, ValueError, x509.ExtensionNotFound):
        data = path.read_bytes()
        certificate = x509.load_pem_x509_certificate(data)
        key = serialization.load_pem_private_key(data, None)
        covered = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
        is_current = datetime.now(UTC) + _MARGIN < certificate.not_valid_after_utc
        if (
            is_current
            and set(names) <= set(covered)
            and key.public_key() == certificate.public_key()
        ):
            return certificate
    return None


def _made(path: Path, names: list[x509.GeneralName]) -> x509.Certificate:
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "speakcall")])
    certificate = (
        x509.CertificateBuilder(
            subject,
            subject,
            key.public_key(),
            x509.random_serial_number(),
            now - _MARGIN,
            now + _VALID,
        )
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    write_bytes(path, private + certificate.public_bytes(pem))
    return certificate
