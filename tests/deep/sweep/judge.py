"""Compares the results that probe.py gave for Earshot with those for the peers.

  judge.py OURS PEER...

A case agrees if our result is some peer's, unless we refuse a call that some peer accepts. Any other case must match
a pattern in listed.txt, whose rows must all be in docs/openal.md and must all be needed.
"""

import collections
import pathlib
import re
import sys

HERE = pathlib.Path(__file__).resolve().parent


def read_results(path):
    return [line.split("\t") for line in pathlib.Path(path).read_text().splitlines()]


def read_listed():
    """Returns pairs of a row's name and a pattern."""
    listed, row = [], None
    for line in (HERE / "listed.txt").read_text().splitlines():
        if line.startswith("  "):
            listed.append((row, re.compile(line.strip())))
        elif line and not line.startswith("#"):
            row = line
    return listed


def agrees(ours, peers):
    answers = [answer for answer in peers if answer not in ("missing", "crash")]
    if not answers:
        return ours != "crash" and (ours != "missing" or "crash" not in peers)
    return ours in answers and (ours.startswith("ok") or not any(answer.startswith("ok") for answer in answers))


def main(*paths):
    listed = read_listed()
    matches = collections.Counter()
    faults = []
    tables = [read_results(path) for path in paths]
    for rows in zip(*tables, strict=True):
        (case,) = {name for name, _ in rows}
        ours, *peers = [result for _, result in rows]
        if agrees(ours, peers) and "not finite" not in ours:
            continue
        line = " | ".join([case, ours, *peers])
        excusable = ours != "crash" and "not finite" not in ours and "but changed" not in ours
        found = next((entry for entry in listed if excusable and entry[1].fullmatch(line)), None)
        if found:
            matches[found] += 1
        else:
            faults.append(f"unlisted: {line}")
    manual = (HERE.parents[2] / "docs/openal.md").read_text()
    for row, pattern in listed:
        if f"\n| {row} |" not in manual:
            faults.append(f"docs/openal.md has no row `{row}`")
        if not matches[row, pattern]:
            faults.append(f"no difference matches {pattern.pattern}")
    print(*faults, sep="\n")
    print(f"{len(tables[0])} cases, {matches.total()} listed differences, {len(faults)} faults")
    return 1 if faults else 0


sys.exit(main(*sys.argv[1:]))
