"""FLINT's settings are process-wide, so they are changed under a lock and put back."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

import flint

_LOCK = threading.RLock()


@contextmanager
def flint_setting(name: Literal["cap", "prec"], value: int) -> Iterator[None]:
    """`cap` is the length at which FLINT silently cuts every series, and `prec` the bits of a ball."""
    with _LOCK:
        saved = getattr(flint.ctx, name)
        try:
            setattr(flint.ctx, name, value)
            yield
        finally:
            setattr(flint.ctx, name, saved)
