"""Resumes journals that release 1.0 wrote. docs/formats.md describes the file.

A run that ignored a journal would still give the right answer. So to see that the values are used,
a copy is resumed in which they have been altered, and the answer must change to match.
"""

import json
import math
import struct
import zlib
from pathlib import Path

from checking import FIXTURES, RATES, caught, require, run

RESUMED = Path("resumed.journal")
SHIFT = 1000

# The arguments of the run of 1.0 that wrote each journal. With all the rates given, today's run
# asks for likelihoods that 1.0 recorded. The fixtures are never written again.
GIVEN_RATES = {
    "infer": f"infer chain.csv {RATES}",
    "infer-groups": f"infer pens.csv --group pen {RATES}",
    "fit": f"fit chain.csv --network chain {RATES} --sensitivity 0.9",
    "fit-tt": f"fit chain.csv --network chain {RATES} --solver tt",
}

# Today's fit tries other rates than 1.0's did, so these records are kept but not asked for. Each
# has the log-likelihood at which 1.0 ended.
ESTIMATED_RATES = {
    "infer-rates": ("infer chain.csv", -140.035657145842),
    "fit-rates": ("fit chain.csv --network chain", -141.344969510592),
}


def fixture(name):
    return (FIXTURES / f"{name}.journal").read_bytes()


def records(journal):
    """The offset, the value and the packed point of each record."""
    _, dims, label_length = struct.unpack_from("<3I", journal, 16)
    sizes = struct.unpack_from(f"<{dims}I", journal, 28)
    point_length = math.ceil(sum((size - 1).bit_length() for size in sizes) / 8)
    layout = struct.Struct(f"<d{point_length}s4x")
    offsets = range(28 + 4 * dims + label_length + 4, len(journal), layout.size)
    return [(offset, *layout.unpack_from(journal, offset)) for offset in offsets]


def header_of(journal):
    return journal[: records(journal)[0][0]]


def altered(journal, change):
    """A valid journal in which each value has been put through `change`."""
    copy = bytearray(journal)
    for offset, value, point in records(journal):
        record = struct.pack("<d", change(value)) + point
        record += struct.pack("<I", zlib.crc32(record, offset))
        copy[offset : offset + len(record)] = record
    return bytes(copy)


def resume(command, journal):
    """Returns the command's JSON. It must keep every record, and compute none of them again."""
    RESUMED.write_bytes(journal)
    output = json.loads(run(command))
    after = RESUMED.read_bytes()
    require(after.startswith(journal), f"`{command}` did not keep the whole journal")
    known = {point for _, _, point in records(journal)}
    added = {point for offset, _, point in records(after) if offset >= len(journal)}
    require(not known & added, f"`{command}` computed a recorded value again")
    return output


def check_maximize(command):
    """The fixture is from `resume maximize.journal 40`, on the library of 1.0."""
    journal = fixture("maximize")
    output = resume(command, journal)
    require(output["best"] == 0, "the resumed search misses the maximum")
    left = output["budget"] - len(records(journal))
    require(output["calls"] == left, f"the search made {output['calls']} calls, not {left}")
    best = max(value for _, value, _ in records(journal))
    output = resume(command, altered(journal, lambda value: value + SHIFT))
    require(output["best"] == best + SHIFT, "the search does not use the journal's values")


def check_given_rates(name, command):
    journal = fixture(name)
    output, fresh = resume(command, journal), resume(command, header_of(journal))
    require(
        math.isclose(output["log_likelihood"], fresh["log_likelihood"], abs_tol=1e-4),
        f"`{command}` ends elsewhere with the journal of 1.0 than without",
    )
    if command.split()[1] == "fit":
        moved = resume(command, altered(journal, lambda value: value - SHIFT))
        used = math.isclose(moved["log_likelihood"], output["log_likelihood"] - SHIFT)
    else:
        # With the signs changed, the least likely networks look the best.
        moved = resume(command, altered(journal, lambda value: -value))
        used = links_of(moved) != links_of(output)
    require(used, f"`{command}` does not use the journal's values")


def links_of(output):
    groups = output["groups"].values() if "groups" in output else [output]
    return [group["links"] for group in groups]


def check_estimated_rates(name, command, maximum):
    found = resume(command, fixture(name))["log_likelihood"]
    require(math.isclose(found, maximum, abs_tol=1e-3), f"`{command}` gives {found}, not {maximum}")


def check():
    check_maximize(f"bin/resume {RESUMED}")
    for program in ["bin/ttcme", "today/bin/ttcme"]:
        flags = f"--json --journal {RESUMED}"
        for name, arguments in GIVEN_RATES.items():
            check_given_rates(name, f"{program} {arguments} {flags}")
        for name, (arguments, maximum) in ESTIMATED_RATES.items():
            check_estimated_rates(name, f"{program} {arguments} {flags}", maximum)
    print("the journals of 1.0 resume")


def prove():
    with caught("a search that ignores its journal", "calls, not"):
        check_maximize("bin/resume another.journal")
    for name in ["infer", "fit"]:
        with caught(f"a run of {name} that ignores its journal", "does not use"):
            check_given_rates(name, f"today/bin/ttcme {GIVEN_RATES[name]} --json")
    with caught("a journal that is refused", "status 1"):
        resume(f"today/bin/ttcme infer chain.csv --json --journal {RESUMED}", fixture("infer"))
    with caught("a journal that is started afresh", "did not keep"):
        resume(f"sh -c 'rm {RESUMED}; bin/resume {RESUMED}'", altered(fixture("maximize"), abs))
    with caught("a value that is recorded again", "again"):
        journal = fixture("fit")
        Path("record").write_bytes(journal[len(header_of(journal)) :])
        resume(f"sh -c 'cat record >>{RESUMED}; echo 0'", journal)
    with caught("a fit that ends elsewhere", "gives"):
        check_estimated_rates("fit-rates", "today/bin/ttcme fit chain.csv --network ring --json", 0)
