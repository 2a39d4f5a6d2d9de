"""Putting the command's notes and errors in Python's terms."""

import re
from collections.abc import Collection

from .. import _core

COMMANDS = ("simulate", "loglik", "fit", "infer", "sample")

# By each flag's name, the words that it takes, such as "long" for layout.
CHOICES = {
    name: form.split("|") for command in COMMANDS for name, form, _ in _core.epidemic_flags(command)
}

# Text in double quotes is the user's own, and is matched only so that it is passed over.
FLAG = re.compile(r'"[^"]*"|(?<![\w-])--(?P<name>[a-z]+(?:-[a-z]+)*)(?: (?P<word>[a-z]+)\b)?')


def as_keyword(match: re.Match[str]) -> str:
    name, word = match["name"], match["word"]
    if name not in CHOICES:
        return match[0]
    keyword = name.replace("-", "_")
    if word in CHOICES[name]:
        return f'`{keyword}="{word}"`'
    return f"`{keyword}` {word}" if word else f"`{keyword}`"


def as_row(match: re.Match[str]) -> str:
    """The text of a table has a header, so its line 2 is row 0."""
    if not match["line"]:
        return match[0]
    row = int(match["line"]) - 2
    return f"row {row}" if row >= 0 else "header"


def in_terms_of_python(text: str, tables: Collection[str] = ()) -> str:
    """`tables` names the inputs that were written from columns, and so have rows and no lines."""
    if text.partition(", line ")[0] in tables:
        text = re.sub(r'"[^"]*"|\bline (?P<line>\d+)', as_row, text)
    text = re.sub(r", or ttcme_\w+\(\)", "", text)
    text = re.sub(r"'ttcme ([a-z]+)'", r"\1()", text)
    return FLAG.sub(as_keyword, text)
