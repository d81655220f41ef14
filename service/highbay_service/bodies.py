"""Reads a request's body within the limit, however it is sent."""

import gzip
import zlib
from collections.abc import Callable
from tempfile import SpooledTemporaryFile
from typing import IO, Any, TypeVar

from fastapi import Request

from highbay.documents import read_json
from highbay.errors import TooLargeError, invalid, shown
from highbay.limits import Limits
from highbay_service.context import Service
from highbay_service.errors import UnsupportedEncodingError

T = TypeVar("T")

# A body waits on disk past this size, so one that is refused has cost no memory.
_IN_MEMORY_BYTES = 2**20
_LARGE_BYTES = 2**18


async def with_body(
    request: Request, service: Service, use: Callable[[bytes], T], heavy: bool = False
) -> T:
    """Hands the body to `use`, off the event loop. `heavy` is for work that a small body makes."""
    limits = service.settings
    encoding = request.headers.get("content-encoding", "identity").lower()
    if encoding not in ("identity", "gzip"):
        raise UnsupportedEncodingError(f"Send the body plain or as gzip; got {shown(encoding)}.")
    declared = request.headers.get("content-length", "")
    _hold(int(declared) if declared.isdecimal() else 0, limits)
    with SpooledTemporaryFile(_IN_MEMORY_BYTES) as spool:
        async for chunk in request.stream():
            _hold(spool.tell() + len(chunk), limits)
            spool.write(chunk)
        heavy = heavy or spool.tell() > _LARGE_BYTES
        spool.seek(0)
        if encoding == "gzip":
            return await service.work(lambda: use(_unzipped(spool, limits)))
        return await service.work(lambda: use(spool.read()), heavy)


async def with_json(
    request: Request, service: Service, use: Callable[[Any], T], heavy: bool = False
) -> T:
    """As `with_body`, parsed. The content type is not looked at, so plain `curl -d` works."""
    most = service.settings.max_nesting
    return await with_body(request, service, lambda data: use(read_json(data, most)), heavy)


def _unzipped(spool: IO[bytes], limits: Limits) -> bytes:
    try:
        with gzip.GzipFile(fileobj=spool, mode="rb") as file:
            # Measured first, so that a bomb never sits in memory.
            while file.read(_IN_MEMORY_BYTES):
                _hold(file.tell(), limits)
            file.rewind()
            return file.read()
    except (OSError, EOFError, zlib.error):
        raise invalid("", "The body is not whole gzip data, as Content-Encoding says.") from None


def _hold(size: int, limits: Limits) -> None:
    if size > limits.max_body_bytes:
        raise TooLargeError(
            f"The body is larger than the limit of {limits.max_body_bytes:,} bytes. "
            "Send less, or have the operator raise HIGHBAY_MAX_BODY_BYTES."
        )
