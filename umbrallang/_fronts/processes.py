"""Setting up a forked process in which FLINT may run, be killed, or abort."""

from __future__ import annotations

import fcntl
import os
import resource
import signal
from contextlib import suppress

_STACK_BYTES = 1 << 29


def become_worker(lifeline: int, owner: int, native_output: int) -> None:
    """Leaves Ctrl-C to the parent, and sends what C libraries print to `native_output`.

    The system signals `owner` (a process, or minus a group) when the parent's end of `lifeline` closes,
    so the worker ends with its parent even in the middle of a FLINT call.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    with suppress(OSError):
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, owner)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, fcntl.fcntl(lifeline, fcntl.F_GETFL) | os.O_ASYNC)
    os.dup2(native_output, 1)
    os.dup2(native_output, 2)
    for limit, wanted in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_STACK, _STACK_BYTES)):
        with suppress(OSError, ValueError):
            hard = resource.getrlimit(limit)[1]
            resource.setrlimit(limit, (wanted if hard == resource.RLIM_INFINITY else min(wanted, hard), hard))
