#!/usr/bin/env python3
"""Follows the manual as a reader would, against an installed copy, and checks its links.

    tests/manual.py PREFIX [PAGE...]
    tests/manual.py prove            shows that the checks can fail

Each page gets a scratch folder with a copy of examples/. Its fenced blocks are taken in order:

- In a `console` block, each "$ " command is run, and must print the lines below it. A line of
  "..." stands for any number of lines.
- A block after the words "as `FILE`:" is saved under that name.
- A block after the words "to `FILE`, above the comment `TEXT`:" is inserted there.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIMEOUT_SECONDS = 300
GAP = "..."

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)
SAVE = re.compile(r"as `(\S+)`:$")
INSERT = re.compile(r"to `(\S+)`, above the comment `([^`]+)`:$")
REFUSAL = re.compile(r"ttcme: (?!note:)|error: ")

# The numbers in "2 -- 3" are names, and must not be compared as amounts.
NUMBER = re.compile(r"(?<![\w.])(?<!-- )(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?!\w| --)")
# How long a run takes, in seconds or in steps, is no part of its result.
EFFORT = re.compile(r"(seconds\"?:?|^evaluations|converged after|draws at least) +[\d.e-]+")
# Processors round differently. That moves an estimate's last digits, but it sends a Markov chain
# down another path, so that its results agree only to their Monte Carlo error.
ROUNDING_TOLERANCE = 0.005
SAMPLING_TOLERANCE = 0.12
SAMPLING_COUNT_TOLERANCE = 2
SAMPLING_COMMAND = re.compile(r"ttcme sample|--probabilities")


def same_number(shown, printed, sampled):
    difference = abs(float(shown) - float(printed))
    if shown.lstrip("-").isdigit() and printed.lstrip("-").isdigit():
        return difference <= (SAMPLING_COUNT_TOLERANCE if sampled else 0)
    digits, _, exponent = shown.partition("e")
    decimals = len(digits.partition(".")[2])
    last_digit = 10.0 ** (int(exponent or 0) - decimals) if decimals else 0
    relative = SAMPLING_TOLERANCE if sampled else ROUNDING_TOLERANCE
    return difference <= max(relative * abs(float(shown)), 1.5 * last_digit)


def same_line(shown, printed, sampled):
    """Whether the words are equal, and the numbers close."""
    left, right = (NUMBER.split(EFFORT.sub(r"\1", line.rstrip())) for line in (shown, printed))
    return left[::2] == right[::2] and all(
        same_number(a, b, sampled) for a, b in zip(left[1::2], right[1::2], strict=True)
    )


def same_output(shown, printed, sampled=False):
    if sampled and shown:
        # Pairs are listed by probability, so chance decides the order of close ones.
        wanted = (line for line in shown if line != GAP)
        return all(any(same_line(line, other, True) for other in printed) for line in wanted)
    if not shown:
        return not printed
    if shown[0] == GAP:
        return any(same_output(shown[1:], printed[skip:]) for skip in range(len(printed) + 1))
    if not printed or not same_line(shown[0], printed[0], False):
        return False
    return same_output(shown[1:], printed[1:])


def session_faults(block, folder):
    """Runs the commands of a console block, and yields a message for each that goes wrong."""
    parts = COMMAND.split(block)
    if parts[0]:
        yield f"a console block must start with a command:\n{block}"
    for command, output in zip(parts[1::2], parts[2::2], strict=True):
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=TIMEOUT_SECONDS,
        )
        shown = output.splitlines()
        printed = [x for x in done.stdout.splitlines() if not x.startswith("ttcme: progress:")]
        should_fail = bool(shown and REFUSAL.match(shown[-1]))
        sampled = bool(SAMPLING_COMMAND.search(command))
        if should_fail != (done.returncode != 0) or not same_output(shown, printed, sampled):
            yield (
                f"$ {command}\n-- the page shows:\n{output}"
                f"-- it ended with status {done.returncode}, and printed:\n{done.stdout}"
            )


def example_faults(text):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(ROOT / "examples", folder / "examples")
        for block in BLOCK.finditer(text):
            language, body = block.groups()
            words_before = " ".join(text[: block.start()].split())
            if language == "console":
                yield from session_faults(body, folder)
            elif save := SAVE.search(words_before):
                (folder / save[1]).write_text(body)
            elif insert := INSERT.search(words_before):
                lines = (folder / insert[1]).read_text().splitlines(keepends=True)
                (place,) = (i for i, line in enumerate(lines) if f"/* {insert[2]}" in line)
                (folder / insert[1]).write_text("".join([*lines[:place], body, *lines[place:]]))


def anchors(page):
    """The anchors that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_faults(text, page):
    prose = re.sub(r"`[^`\n]*`|^    .*", "", BLOCK.sub("", text), flags=re.MULTILINE)
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"the link {link} leads nowhere"


def prove():
    """Each wrong page must be caught, and each right one passed."""
    sessions = [
        ("$ echo rate 0.12346\nrate 0.12345", True),
        ("$ echo rate 0.125\nrate 0.12345", False),
        ("$ echo 1001 links\n1000 links", False),
        ("$ echo slower\nfaster", False),
        ("$ echo seconds 9.5\nseconds 0.1", True),
        ("$ seq 4\n1\n...\n4", True),
        ("$ seq 4\n4\n...\n1", False),
        ("$ seq 2\n1", False),
        ("$ echo a warning >&2", False),
        ("$ false", False),
        ("$ echo error: refused\nerror: refused", False),
        ("$ echo 1 -- 2 0.52 # ttcme sample\n1 -- 2 0.50", True),
        ("$ echo 1 -- 2 0.70 # ttcme sample\n1 -- 2 0.50", False),
        ("$ echo 1 -- 3 0.50 # ttcme sample\n1 -- 2 0.50", False),
    ]
    for session, right in sessions:
        assert any(example_faults(f"```console\n{session}\n```\n")) != right, session
    links = [("README.md#limits", True), ("README.md#absent", False), ("absent.md", False)]
    for link, right in links:
        assert any(link_faults(f"[text]({link})", ROOT / "README.md")) != right, link


def main():
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    if sys.argv[1] == "prove":
        return prove()
    prefix = Path(sys.argv[1]).resolve()
    os.environ["PATH"] = f"{prefix / 'bin'}:{os.environ['PATH']}"
    os.environ["PKG_CONFIG_PATH"] = str(prefix / "lib/pkgconfig")
    os.environ["LD_LIBRARY_PATH"] = str(prefix / "lib")
    os.environ["LC_ALL"] = "C"
    pages = [Path(name) for name in sys.argv[2:]] or [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
    failed = False
    for page in sorted(pages):
        text = page.read_text()
        for fault in [*link_faults(text, page), *example_faults(text)]:
            print(f"{page.name}: {fault}")
            failed = True
    if failed:
        sys.exit(1)
    print(f"the examples and links of {len(pages)} pages hold")


if __name__ == "__main__":
    main()
