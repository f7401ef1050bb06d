"""Wakes the workers of a server that has no Redis, so that a job need not wait for their next look at the queue."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from kombu.transport import sqlalchemy

# For a job that another process queued, such as the other worker.
POLL_S = 0.1
_pipes: set[int] = set()
_pipes_lock = threading.Lock()
_rung = threading.Event()


@contextmanager
def wired(pipe: int) -> Iterator[None]:
    """In the server, around the life of a worker whose standard input this is."""
    if os.name == "posix":
        os.set_blocking(pipe, False)
        with _pipes_lock:
            _pipes.add(pipe)
    try:
        yield
    finally:
        with _pipes_lock:
            _pipes.discard(pipe)


def ring() -> None:
    with _pipes_lock:
        for pipe in _pipes:
            # Its worker may have died, or be stopped with the pipe full.
            with suppress(OSError):
                os.write(pipe, b".")


def listen(pipe: int) -> None:
    """In a worker. It returns when the server's end of the pipe closes."""
    while os.read(pipe, 4096):
        _rung.set()


class Transport(sqlalchemy.Transport):
    """Kombu's own sleeps between its looks at the queue."""

    def drain_events(self, connection: Any, timeout: float | None = None, **kwargs: Any) -> None:
        start = time.monotonic()
        while True:
            _rung.clear()
            try:
                super().drain_events(connection, timeout=0)
                return
            except TimeoutError:
                if timeout is not None and time.monotonic() - start >= timeout:
                    raise
            _rung.wait(POLL_S)
