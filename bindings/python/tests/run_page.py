"""Runs the Python examples of a page in turn, and checks each against the output after it."""

import contextlib
import io
import re
import sys
from pathlib import Path

EXAMPLE = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)

page = Path(sys.argv[1])
examples = EXAMPLE.findall(page.read_text("utf-8"))
if not examples:
    sys.exit(f"{page} has no examples")
names = {"__name__": "__main__"}
for number, (code, shown) in enumerate(examples, 1):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(code, f"example {number} of {page}", "exec"), names)
    print(printed.getvalue(), end="")
    if shown and printed.getvalue() != shown:
        sys.exit(f"but example {number} of {page} shows:\n{shown}")
