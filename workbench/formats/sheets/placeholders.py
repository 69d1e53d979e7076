"""What people and tools write in a cell that they mean to leave blank."""

from __future__ import annotations

import re
from typing import Any

# A bare "NA" or "None" is left alone: either may be a name.
_PLACEHOLDER = re.compile(
    r"[-\u2013\u2014_?.\u2026]{1,5}|\\N|NULL|null|(?i:n/a|n\.a\.|n/d|k\.a\.|n\.v\.t\.|tb[acd]"
    r"|unassigned|not assigned|(?:no|without) (?:project|task|client|description|tags?|to-do)"
    r"|[(\[<](?:none|blank|empty|null|unassigned|vazio|vide|leer|leeg|vuoto|en blanco"
    r"|(?:no|without|sem|sin|sans|aucune?|keine?|ohne|geen|senza|nessuna?) [\w -]+)[)\]>])"
)
_LONGEST = 30


def is_placeholder(cell: Any) -> bool:
    """Such as ``-``, ``n/a``, ``TBD`` or ``(no project)``."""
    return isinstance(cell, str) and len(cell) <= _LONGEST and bool(_PLACEHOLDER.fullmatch(cell))


def is_blank(cell: Any) -> bool:
    return cell == "" or is_placeholder(cell)
