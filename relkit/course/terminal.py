"""Messages for a terminal, which may be unable to show Arabic."""

import sys

from relkit.language import message


def words(english: str, arabic: str) -> str:
    """The user's language, or English alone where the output cannot hold Arabic."""
    try:
        "عربي".encode(getattr(sys.stdout, "encoding", None) or "utf-8")
    except UnicodeError:
        return english
    return message(english, arabic)
