"""The terminal: its encoding, the progress line, and error reports."""

from __future__ import annotations

import codecs
import io
import os
import signal
import sys

from .._alphabet import LETTERS
from .._errors import UmbralError
from .._limits import out_of_memory

INTERRUPTED = 130
_ERASE_LINE = "\r\x1b[K"
_IN_ASCII = {letter: name for name, letter in LETTERS.items()} | {
    "…": "...",
    "Σ": "Sum",
    "Π": "Prod",
    "−": "-",
}


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    characters = error.object[error.start : error.end]
    return "".join(_IN_ASCII.get(c) or ascii(c)[1:-1] for c in characters), error.end


def prepare_streams() -> None:
    """What the terminal's encoding lacks is spelled out, never an exception. A pipe with none gets UTF-8."""
    codecs.register_error("umbral", _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_unset = stream.encoding in ("ascii", "ANSI_X3.4-1968") and not stream.isatty()
            stream.reconfigure(encoding="utf-8" if is_unset else stream.encoding, errors="umbral")


def shows_progress() -> bool:
    return sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def show_progress(seconds: float, place: str) -> None:
    text = f"working{f' on {place[-40:]}' if place else ''}: {seconds:.0f} s (Ctrl-C stops it)"
    print(_ERASE_LINE + text, end="", file=sys.stderr, flush=True)


def erase_progress() -> None:
    print(_ERASE_LINE, end="", file=sys.stderr, flush=True)


def timed_out(seconds: float, place: str = "") -> UmbralError:
    return UmbralError(
        f"timed out after {seconds:g} s{f' at {place}' if place else ''}", "allow more time with --timeout"
    )


def crashed(code: int | None, last_words: str = "") -> UmbralError:
    """For a process that a signal ended. FLINT aborts when memory runs out, and the system kills."""
    if "alloc" in last_words.lower() or "memory" in last_words.lower():
        return out_of_memory()
    if code == -signal.SIGKILL:
        return UmbralError("the computation was killed, most likely for want of memory", *out_of_memory().hints)
    name = f" ({signal.strsignal(-code)})" if code and code < 0 else ""
    return UmbralError(f"the computation crashed{name}", *last_words.strip().splitlines()[-1:])


def internal_error(error: Exception) -> UmbralError:
    if isinstance(error, MemoryError):
        return out_of_memory()
    return UmbralError(
        f"internal error: {type(error).__name__}: {error}",
        "this is a fault in umbrallang; please report the input",
    )


def json_line(error: UmbralError) -> str:
    from .._render import rendered

    return rendered(error, "json")
