"""What the generators share: random numbers that never change, and their command line."""

import argparse
import hashlib
import pathlib
import subprocess
import sys


class Random:
    """SplitMix64. Its values take only integer arithmetic and one division, so no platform changes them."""

    def __init__(self, seed):
        self.state = seed

    def below(self, count):
        mask = 2**64 - 1
        self.state = bits = (self.state + 0x9E3779B97F4A7C15) & mask
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 & mask
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB & mask
        return (bits ^ bits >> 31) % count

    def whole(self, low, high):
        return low + self.below(high - low + 1)

    def number(self, low, high):
        """In [low, high], with four decimals."""
        return self.whole(round(low * 10000), round(high * 10000)) / 10000

    def vector(self, reach):
        return [self.number(-reach, reach) for _ in range(3)]

    def chance(self, percent):
        return self.below(100) < percent

    def pick(self, *choices):
        return choices[self.below(len(choices))]

    def noise(self, size):
        return hashlib.shake_128(str(self.below(2**64)).encode()).digest(size)


def digest(data):
    return hashlib.sha256(data).hexdigest()[:12]


def check(arguments, parts):
    """Runs the table's seeds in a process of their own, so that a crash is also pinned on its seed."""
    table = [line.split() for line in arguments.check.read_text().splitlines()]
    corrected = arguments.check.with_suffix(".corrected.txt")
    if corrected.exists():
        rows = {line.split()[0]: line.split() for line in corrected.read_text().splitlines() if line[:1].isdigit()}
        table = [rows.get(row[0], row) for row in table]
    command = [sys.executable, sys.argv[0], str(arguments.product)]
    child = subprocess.run([*command, "--seeds", table[0][0], table[-1][0]], stdout=subprocess.PIPE, text=True,
                           check=False)
    rows = [line.split() for line in child.stdout.splitlines()]
    faults = [(want[0], "changed: " + ", ".join(part for part, a, b in zip(parts, want[1:], got[1:]) if a != b))
              for want, got in zip(table, rows) if want != got]
    if len(rows) < len(table):
        faults.append((table[len(rows)][0], f"did not finish: exit status {child.returncode}"))
    for seed, fault in faults:
        print(f"seed {seed} {fault}")
    print(f"{len(table)} cases, {len(faults)} unlike {arguments.check}")
    if faults:
        print(f"To see the first: {' '.join(command)} --dump {faults[0][0]}")
    return 1 if faults or child.returncode != 0 else 0


def main(description, parts, hashes, dump):
    """`hashes(product, seeds, wild)` yields a seed and a hash for each of `parts`."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("product", type=lambda text: pathlib.Path(text).absolute())
    parser.add_argument("--wild", action="store_true", help="also make the cases that the release got wrong")
    job = parser.add_mutually_exclusive_group(required=True)
    job.add_argument("--seeds", nargs=2, type=int, metavar=("FIRST", "LAST"), help="print a table of hashes")
    job.add_argument("--check", type=pathlib.Path, metavar="TABLE", help="fail unless the table is met")
    job.add_argument("--dump", type=int, metavar="SEED", help="show one case")
    arguments = parser.parse_args()
    if arguments.check:
        sys.exit(check(arguments, parts))
    if arguments.seeds:
        for row in hashes(arguments.product, range(arguments.seeds[0], arguments.seeds[1] + 1), arguments.wild):
            print(*row, flush=True)
    else:
        dump(arguments.product, arguments.dump, arguments.wild)
