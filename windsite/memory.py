"""Keeps a process's memory in bounds when it works on long records.

A record's arrays refer to one another, so only the garbage collector frees them, and it counts objects and not bytes.
"""

import ctypes
import gc
import platform
import threading

from django.core.signals import request_finished

# In values: rows times channels. A year of a mast with 30 channels has 1.6 million.
AT_ONCE, NEVER_WAITS, COLLECT_AFTER, TRIM_AFTER = 30_000_000, 4_000_000, 10_000_000, 20_000_000
# A slow download must not hold up the others for ever.
PATIENCE_S = 30
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8
# In bytes: the longest array that glibc will put on its heap, and how much free heap it keeps.
LONGEST_ON_HEAP, KEPT_FREE = 32 * 2**20, 256 * 2**20
_GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None


def share_one_heap() -> None:
    """Call before threads start. glibc gives each a heap of its own, which keeps what that thread has freed."""
    if _GLIBC:
        _GLIBC.mallopt(M_ARENA_MAX, 1)


def reuse_freed() -> None:
    """By default a long array goes back to the system when freed, and the next one pays for each new page."""
    if _GLIBC:
        _GLIBC.mallopt(M_MMAP_THRESHOLD, LONGEST_ON_HEAP)
        _GLIBC.mallopt(M_TRIM_THRESHOLD, KEPT_FREE)


def after_job() -> None:
    if allowance.release() >= TRIM_AFTER:
        make_room()


def make_room() -> None:
    """Gives back all that is free. polars has its own allocator, which cannot use what NumPy has freed."""
    gc.collect()
    if _GLIBC:
        _GLIBC.malloc_trim(0)


class Allowance:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._held: dict[int, int] = {}
        self._spent = 0

    def claim(self, values: int) -> None:
        """Waits while other threads have too much in hand. One that already has some goes on, or two could lock."""
        thread = threading.get_ident()

        def fits() -> bool:
            large = sum(held for held in self._held.values() if held > NEVER_WAITS)
            return not large or large + values <= AT_ONCE

        with self._changed:
            if values > NEVER_WAITS and self._held.get(thread, 0) <= NEVER_WAITS:
                self._changed.wait_for(fits, PATIENCE_S)
            self._held[thread] = self._held.get(thread, 0) + values

    def release(self, **signal: object) -> int:
        """At the end of a request or a job. Gives the values that it had."""
        if (thread := threading.get_ident()) not in self._held:
            return 0
        with self._changed:
            self._spent += self._held[thread]
            if self._spent >= COLLECT_AFTER:
                self._spent = 0
                gc.collect()
            held = self._held.pop(thread)
            self._changed.notify_all()
        return held


allowance = Allowance()
request_finished.connect(allowance.release)
