"""Where the servers are, and how patient a client is."""

import os
import ssl
from collections.abc import Sequence
from dataclasses import dataclass, field

from casaba._wire import Seconds, seconds

_REQUEST_ID_LIFE = 300


@dataclass(frozen=True)
class Settings:
    addresses: tuple[tuple[str, int], ...]
    token: str = field(repr=False)
    tls: ssl.SSLContext | None
    deadline: float
    retry_time: float


def settings_of(
    server: str | Sequence[str] | None,
    token: str | None,
    tls: bool | ssl.SSLContext | None,
    deadline: Seconds,
    retry_time: Seconds,
) -> Settings:
    if server is None:
        server = os.environ.get("CASABA_SERVER") or "127.0.0.1:7450"
    addresses = tuple(_address(each.strip()) for each in (server.split(",") if isinstance(server, str) else server))
    token = (os.environ.get("CASABA_TOKEN", "") if token is None else token).strip()
    if not addresses:
        raise ValueError("give at least one server")
    if not (token.isascii() and token.isprintable()):
        raise ValueError("a token must be printable ASCII")
    if not 0 <= seconds(retry_time) <= _REQUEST_ID_LIFE:
        raise ValueError("retry_time must be at most 5 minutes, or a retry could outlive its request id")
    return Settings(addresses, token, _context(tls), seconds(deadline), seconds(retry_time))


def _address(text: str) -> tuple[str, int]:
    host, _, port = text.rpartition(":")
    if not host or "/" in host or not port.isdecimal() or not 0 < int(port) < 65536:
        raise ValueError(f"expected a server as host:port, but got {text!r}")
    return host.strip("[]"), int(port)


def _context(tls: bool | ssl.SSLContext | None) -> ssl.SSLContext | None:
    if tls is None:
        tls = _from_environment()
    if tls is False:
        return None
    context = ssl.create_default_context() if tls is True else tls
    context.set_alpn_protocols(["h2"])
    return context


def _from_environment() -> bool | ssl.SSLContext:
    """The variables of the casaba command."""
    authorities, certificate = os.environ.get("CASABA_TLS_CA"), os.environ.get("CASABA_CLIENT_CERT")
    if not authorities and not certificate:
        return os.environ.get("CASABA_TLS", "").lower() in ("true", "1", "yes", "on")
    context = ssl.create_default_context(cafile=authorities or None)
    if certificate:
        context.load_cert_chain(certificate, os.environ.get("CASABA_CLIENT_KEY"))
    return context
