"""Sending an export, so that its receiver can tell a whole one from one that broke off."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO

from fastapi.responses import StreamingResponse
from starlette.types import Send

from commutant.core.errors import CommutantError
from commutant.temporary import temporary_file

_BLOCK_BYTES = 2**16

_log = logging.getLogger(__name__)


class _Download(StreamingResponse):
    async def stream_response(self, send: Send) -> None:
        try:
            await super().stream_response(send)
        except CommutantError as error:
            # The status has been sent. The server now drops the connection before the last chunk, which is an error
            # to every client.
            _log.warning("a download was broken off: %s", error)


def attachment(filename: str) -> dict[str, str]:
    """Return the headers of a file to save."""
    return {"Content-Disposition": f'attachment; filename="{filename}"'}


def download(pieces: Iterable[bytes], filename: str, media_type: str, http_version: str) -> StreamingResponse:
    """Return a stream as a file to save. An error in its first block is raised here, and so gets its own status."""
    headers = attachment(filename)
    blocks = _in_blocks(pieces)
    if http_version == "1.0":
        # It has no chunks, so only a length shows where the file ends. Some proxies speak it by default.
        length, blocks = _spooled(blocks)
        headers["Content-Length"] = str(length)
    first = next(blocks, b"")
    return _Download(chain([first], blocks), media_type=media_type, headers=headers)


def _in_blocks(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Join short lines, since each piece costs the server a change of thread."""
    block = bytearray()
    for piece in pieces:
        block += piece
        if len(block) > _BLOCK_BYTES:
            yield bytes(block)
            block.clear()
    yield bytes(block)


def _spooled(blocks: Iterable[bytes]) -> tuple[int, Iterator[bytes]]:
    """Write a stream to a temporary file, and return its length and the stream again."""
    with ExitStack() as stack:
        spool = stack.enter_context(temporary_file())
        spool.writelines(blocks)
        stack.pop_all()
    return spool.tell(), read_and_close(spool)


def read_and_close(spool: IO[bytes]) -> Iterator[bytes]:
    """Yield all of a file."""
    with spool:
        spool.seek(0)
        while block := spool.read(_BLOCK_BYTES):
            yield block
