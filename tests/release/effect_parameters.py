"""The effects of 0.2 with their parameters, for the generators of scenes and of calls."""

import collections
import pathlib

Parameter = collections.namedtuple("Parameter", "name token kind low high choices")

EFFECTS = collections.defaultdict(list)
for line in (pathlib.Path(__file__).parent / "0.2/effects.txt").read_text().splitlines()[1:]:
    effect, name, token, kind, low, high, *choices = line.split()
    EFFECTS[effect].append(Parameter(name, int(token), kind, float(low), float(high), choices))


def draw(random, parameter):
    """A value in the parameter's range. Four decimals cannot hold every lower bound, so it stays off that."""
    if parameter.kind == "vector":
        return random.vector(1)
    if parameter.kind != "number":
        return random.whole(int(parameter.low), int(parameter.high))
    high = 1 if parameter.name == "decay_time" else parameter.high  # a long tail only makes the test slow
    return random.number(parameter.low + 0.0001, high)
