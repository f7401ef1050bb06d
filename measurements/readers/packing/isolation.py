"""Runs a reader in a process of its own. Damage can make a compiled library crash, loop or take all memory."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, cast

from measurements.readers.reading import Refused, Unread

Result = TypeVar("Result")
LEAST_SECONDS, BYTES_PER_SECOND = 30, 250_000
LEAST_MEMORY_BYTES, MEMORY_PER_CORE_BYTES, MEMORY_PER_BYTE = 3 * 2**30, 2**26, 30
_DAMAGED = "The file is damaged, or needs more time or memory than its size allows. Fetch it again, or save it as CSV."
_CHILD = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def isolated(read: Callable[..., Result], *arguments: object, size: int) -> Result:
    """`size` is the number of bytes to be read, from which the time and memory that are allowed follow."""
    seconds = LEAST_SECONDS + size // BYTES_PER_SECOND
    memory = LEAST_MEMORY_BYTES + MEMORY_PER_CORE_BYTES * (os.cpu_count() or 1) + MEMORY_PER_BYTE * size
    task = pickle.dumps((read, arguments, seconds, memory))
    try:
        done = subprocess.run(
            [sys.executable, "-c", _CHILD, *sys.path], input=task, capture_output=True, timeout=seconds, check=True
        )
    except subprocess.SubprocessError as error:
        raise Refused(_DAMAGED) from RuntimeError(getattr(error, "stderr", None))
    outcome = pickle.loads(done.stdout)
    if not isinstance(outcome, tuple):
        return cast(Result, outcome)
    kind, args, attributes = outcome
    unread = kind.__new__(kind, *args)
    vars(unread).update(attributes)
    raise unread


def serve() -> None:
    read, arguments, seconds, memory = pickle.load(sys.stdin.buffer)
    # Windows has no such limits.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # Ends a loop even if the process that waits for this one is killed.
        resource.setrlimit(resource.RLIMIT_CPU, (4 * seconds, 4 * seconds))
        resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    try:
        outcome = read(*arguments)
    except Unread as unread:
        outcome = type(unread), unread.args, vars(unread)
    pickle.dump(outcome, sys.stdout.buffer)
