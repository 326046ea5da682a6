"""`:save`: the script that rebuilds a session."""

from __future__ import annotations

import os
from collections.abc import Sequence

from .._interpreter.interpreter import Entry
from .._syntax import tree

HEADER = "# umbrallang session, format 1"


def script(journal: Sequence[Entry]) -> str:
    """Every definition in order, those of used files too. An expression is kept only for the sake of `ans`."""
    lines: list[str] = []
    # A function reads `ans` when it is called, which may be at any later time.
    always = any(
        isinstance(node, tree.Lambda) and "ans" in tree.names_in(node)
        for entry in journal
        for node in tree.parts_of(entry.statement)
    )
    needed = True
    for statement, files in reversed(journal):
        text = statement.span.text
        if isinstance(statement, tree.Show):
            if not (needed or always):
                continue
            text, needed = f"ans = {statement.expression.span.text}", False
        needed = needed or "ans" in tree.names_in(statement)
        for name, path in files.items():
            text = text.replace(f'"{name}"', f'"{os.path.abspath(path)}"')
        lines.append(text)
    return "\n".join([HEADER, *reversed(lines), ""])
