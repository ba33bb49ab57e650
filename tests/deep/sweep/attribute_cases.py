"""Cases for the typed setters and getters: every form of call, with every token and class of value."""

import itertools
import math

from library import TYPES, UNWRITTEN, array, destination, written
from objects import MAKERS, status

FLOAT_MAX = 3.4028234663852886e38
INTEGERS = [0, 1, 2, 3, -1, 11, 360, 361, 479, 480, 2**31 - 1, -2**31]
REALS = [0, 1, 0.5, 1.5, 2, -0.5, -1, 1e-40, 10, 10.5, 360, 361, 479.9, 480, 0.009999, FLOAT_MAX, math.inf, -math.inf,
         math.nan]
VALUES = {"i": INTEGERS, "i64": [*INTEGERS, 2**32, 2**63 - 1], "f": REALS, "d": [*REALS, 1e300]}
# The bounds of all the effects' parameters. Each is tried on every parameter, with a value just past it.
BOUNDS = [0.00003, 0.0001, 0.004, 0.01, 0.016, 0.04, 0.075, 0.1, 0.126, 0.207, 0.25, 0.3, 0.404, 0.892, 0.99, 1, 2,
          3.16, 4, 7.943, 10, 20, 50, 80, 200, 800, 1000, 3000, 4000, 8000, 16000, 20000, 24000, 31621]
EFFECT_VALUES = {"f": REALS + [round(bound * factor, 9) for bound in BOUNDS for factor in (0.999, 1, 1.001)],
                 "i": INTEGERS + [sign * (bound + past) for bound in (12, 24, 29, 50, 180) for past in (0, 1)
                                  for sign in (1, -1)]}
PARAMETER_COUNTS = {"eaxreverb": 23, "reverb": 13, "equalizer": 10, "compressor": 1, "null": 0}  # others have up to 6
OFFSETS = ["AL_SEC_OFFSET", "AL_SAMPLE_OFFSET", "AL_BYTE_OFFSET"]

# The tokens that some library gives each kind of object. These get every value; all other tokens get one.
ATTRIBUTES = {
    "Source": OFFSETS + """
        AL_POSITION AL_VELOCITY AL_DIRECTION AL_ORIENTATION AL_GAIN AL_MIN_GAIN AL_MAX_GAIN AL_PITCH
        AL_REFERENCE_DISTANCE AL_MAX_DISTANCE AL_ROLLOFF_FACTOR AL_CONE_INNER_ANGLE AL_CONE_OUTER_ANGLE
        AL_CONE_OUTER_GAIN AL_CONE_OUTER_GAINHF AL_SOURCE_RELATIVE AL_LOOPING AL_BUFFER AL_SOURCE_STATE AL_SOURCE_TYPE
        AL_BUFFERS_QUEUED AL_BUFFERS_PROCESSED AL_DOPPLER_FACTOR AL_DISTANCE_MODEL AL_DIRECT_CHANNELS_SOFT
        AL_SOURCE_SPATIALIZE_SOFT AL_SOURCE_RESAMPLER_SOFT AL_SOURCE_RADIUS AL_STEREO_ANGLES AL_AIR_ABSORPTION_FACTOR
        AL_ROOM_ROLLOFF_FACTOR AL_DIRECT_FILTER AL_AUXILIARY_SEND_FILTER AL_DIRECT_FILTER_GAINHF_AUTO
        AL_AUXILIARY_SEND_FILTER_GAIN_AUTO AL_AUXILIARY_SEND_FILTER_GAINHF_AUTO AL_BYTE_LENGTH_SOFT
        AL_SAMPLE_LENGTH_SOFT AL_SEC_LENGTH_SOFT AL_SAMPLE_OFFSET_LATENCY_SOFT AL_SEC_OFFSET_LATENCY_SOFT
        AL_SAMPLE_OFFSET_CLOCK_SOFT AL_SEC_OFFSET_CLOCK_SOFT""".split(),
    "Listener": "AL_POSITION AL_VELOCITY AL_ORIENTATION AL_GAIN AL_METERS_PER_UNIT".split(),
    "Buffer": """AL_FREQUENCY AL_BITS AL_CHANNELS AL_SIZE AL_BYTE_LENGTH_SOFT AL_SAMPLE_LENGTH_SOFT AL_SEC_LENGTH_SOFT
        AL_LOOP_POINTS_SOFT AL_UNPACK_BLOCK_ALIGNMENT_SOFT AL_PACK_BLOCK_ALIGNMENT_SOFT""".split(),
    "Filter": ["AL_FILTER_TYPE", *range(5)],
    "Effect": ["AL_EFFECT_TYPE", *range(25)],
    "AuxiliaryEffectSlot": [*range(5), "AL_EFFECTSLOT_TARGET_SOFT"],
}
# As values, 1 to 3 would be names that depend on the library. call_cases.py tries real names.
TAKE_NAMES = {"Source": {"AL_BUFFER", "AL_DIRECT_FILTER", "AL_AUXILIARY_SEND_FILTER"},
              "AuxiliaryEffectSlot": {1, "AL_EFFECTSLOT_TARGET_SOFT"}}


def forms(kind):
    """For each form of call: the end of its name, its type, and its count of values, which is 0 for an array."""
    for letter in ("f", "i", "d", "i64") if kind == "Source" else "fi":
        soft = "SOFT" if letter in ("d", "i64") else ""
        yield f"{letter}{soft}", letter, 1
        yield f"{letter}v{soft}", letter, 0
        if kind in ("Source", "Listener", "Buffer"):
            yield f"3{letter}{soft}", letter, 3


def target(al, kind, state):
    """The arguments that name an object in that state."""
    if al.kept is None or al.kept[0] != (kind, state):
        al.tidy()
        name = MAKERS[kind][state](al)
        al.error()
        al.kept = (kind, state), [] if name is None else [name]
    return al.kept[1]


def read_back(al, kind, names, token):
    answers = (al.read(f"alGet{kind}{letter}v", *names, token, letter=letter) for letter in "fi")
    return next((answer[3:] for answer in answers if answer.startswith("ok")), "unreadable")


def set_case(al, kind, state, form, token, value):
    ending, letter, count = form
    names = target(al, kind, state)
    before = read_back(al, kind, names, token) if token in ATTRIBUTES[kind] else None
    values = [TYPES[letter](value)] * count if count else [None if value is None else array(letter, [value] * 6)]
    getattr(al, f"al{kind}{ending}")(*names, token, *values)
    error = al.error()
    if error != "ok":
        return error if before is None or read_back(al, kind, names, token) == before else f"{error} but changed"
    after = read_back(al, kind, names, token)
    al.kept = None
    if kind == "Listener":
        al.new_context()
    if kind == "Source" and token in OFFSETS:
        if "playing" not in state:
            al.alSourcePlay(*names)
        return f"ok {after} then {al.error()} {status(al, *names)}"
    return f"ok {after}" + (" not finite" if "playing" in state and not al.render(64) else "")


def get_case(al, kind, state, form, token, is_null):
    ending, letter, count = form
    names = target(al, kind, state)
    places = [destination(letter) for _ in range(max(count, 1))]
    getattr(al, f"alGet{kind}{ending}")(*names, token, *([None] * len(places) if is_null else places))
    values = [value for place in places for value in place if value != UNWRITTEN]
    if token == "AL_BUFFER" or (kind == "AuxiliaryEffectSlot" and token == 1):
        values = [min(value, 1) for value in values]
    if "CLOCK" in str(token):
        values = values[:1]  # the clock depends on the cases before
    return f"{al.error()} {written(values)}".strip()


def values_for(kind, state, form, token, is_first):
    """The first state gets all values in all forms of call. Others get them in the plain forms."""
    ending, letter, count = form
    if token in TAKE_NAMES.get(kind, ()):
        values = [0, -1, 9999]
    elif (state in ("bad", "zero") or (state == "null" and kind not in ("Filter", "Effect")) or
          (kind == "Effect" and token not in ["AL_EFFECT_TYPE", *range(1, PARAMETER_COUNTS.get(state, 6) + 1)])):
        values = [1]
    elif kind == "Effect" and ending in "fi":
        values = EFFECT_VALUES[letter]
    elif kind == "Buffer" and not is_first and "ALIGNMENT" not in token:
        values = [1]
    elif kind == "Source" and not is_first and token not in OFFSETS and state != "static-playing":
        values = [0, 1, -1] if ending in ("fv", "iv") else []
    else:
        values = VALUES[letter] if is_first or ending in ("f", "i", "fv", "iv") else [1]
    return dict.fromkeys(values + ([None] if count == 0 and values else []))


def cases(tokens):
    for kind, states in MAKERS.items():
        own = ATTRIBUTES[kind]
        own_values = {tokens.values.get(token, token) for token in own}
        others = [token for token in tokens.attributes if tokens.values.get(token, token) not in own_values]
        for (index, state), form in itertools.product(enumerate(states), forms(kind)):
            setter, getter = f"al{kind}{form[0]} {state}", f"alGet{kind}{form[0]} {state}"
            for token in own:
                for value in values_for(kind, state, form, token, index == 0):
                    yield f"{setter} {token} {value}", set_case, kind, state, form, token, value
                yield f"{getter} {token}", get_case, kind, state, form, token, False
                if index == 0:
                    yield f"{getter} {token} None", get_case, kind, state, form, token, True
            # The forms for arrays take every attribute that any other form does.
            for token in others if index == 0 and form[2] == 0 else []:
                yield f"{setter} {token} 1", set_case, kind, state, form, token, 1
                yield f"{getter} {token}", get_case, kind, state, form, token, False
