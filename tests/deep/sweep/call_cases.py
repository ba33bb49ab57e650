"""Cases for the AL functions other than typed setters and getters."""

import ctypes
import itertools

from attribute_cases import OFFSETS, REALS
from library import BAD_NAME, RATE, TYPES, array, destination, encoded
from objects import BUFFERS, EFFECTS, FEED, FILTERS, MAKERS, SLOTS, SOUND, SOURCES, filled_buffer, status

VERBS = ["Play", "Pause", "Stop", "Rewind"]
QUEUED = {**BUFFERS, "stereo": lambda al: filled_buffer(al, "AL_FORMAT_STEREO16"),
          "8-bit": lambda al: filled_buffer(al, "AL_FORMAT_MONO8"), "slow": lambda al: filled_buffer(al, rate=8000),
          "no-frames": lambda al: filled_buffer(al, data=b""),
          "no-frames-stereo": lambda al: filled_buffer(al, "AL_FORMAT_STEREO16", b"")}
DATA = bytes(2**16)
WHOLE_BLOCKS = 2**5 * 3**2 * 7  # bytes, for any plain format and for IMA4


def each(name, case, *choices):
    """A case for each combination of the choices, which also make its name."""
    def run(al, *arguments):
        al.tidy()
        return case(al, *arguments)

    for combination in itertools.product(*choices):
        yield " ".join([name, *map(str, combination)]).strip(), run, *combination


def text(al, function, *arguments):
    found = getattr(al, function)(*arguments, result=ctypes.c_char_p)
    return f"{al.error()} {'null' if found is None else 'text'}"


def describe_buffer(al, name):
    tokens = ("AL_FREQUENCY", "AL_BITS", "AL_CHANNELS", "AL_SIZE", "AL_LOOP_POINTS_SOFT")
    error = al.error()
    return " ".join([error, *(al.read("alGetBufferiv", name, token)[3:] for token in tokens if error == "ok")])


# Names


def generate(al, kind, count, has_room):
    names = destination("i", 300)
    getattr(al, f"alGen{kind}s")(count, names if has_room else None)
    al.made += [(kind, name) for name in names[:max(count, 0)]]
    return al.error()


def delete(al, kind, state, company):
    name = MAKERS[kind][state](al)
    names = {"alone": [name], "twice": [name, name], "with-0": [name, 0], "with-bad": [name, BAD_NAME]}.get(company)
    al.error()
    exists = getattr(al, f"alIs{kind}")
    before = exists(name, result=ctypes.c_byte)
    count = len(names) if names else {"none": 0, "negative": -1, "null": 1}[company]
    getattr(al, f"alDelete{kind}s")(count, names)
    return f"{al.error()} {before} {exists(name, result=ctypes.c_byte)}"


# The context


def switch(al, function, token):
    getattr(al, function)(token)
    error = al.error()
    answer = f"{error} {al.alIsEnabled(token, result=ctypes.c_byte)} {al.error()}"
    if error == "ok":
        al.new_context()
    return answer


def get_state(al, function, token):
    letter = {"Boolean": "b", "Integer": "i", "Float": "f", "Double": "d", "Integer64": "i64"}[
        function.removeprefix("alGet").removesuffix("SOFT").removesuffix("v")]
    if function.removesuffix("SOFT").endswith("v"):
        return al.read(function, token, letter=letter)
    value = getattr(al, function)(token, result=TYPES[letter])
    error = al.error()
    return f"ok {value:.6g}" if error == "ok" else error


def get_state_into_null(al, function, token):
    getattr(al, function)(token, None)
    return al.error()


def get_pointer(al, function, token):
    value = (ctypes.c_void_p * 1)()
    getattr(al, function)(token, value)
    return al.error()


def set_state(al, function, value):
    token = {"alDopplerFactor": "AL_DOPPLER_FACTOR", "alDopplerVelocity": "AL_DOPPLER_VELOCITY",
             "alSpeedOfSound": "AL_SPEED_OF_SOUND", "alDistanceModel": "AL_DISTANCE_MODEL"}[function]
    getattr(al, function)(value if function == "alDistanceModel" else float(value))
    answer = f"{al.error()} {al.read('alGetFloatv', token, letter='f')[3:]}"
    if answer.startswith("ok"):
        al.new_context()
    return answer


def defer(al, steps):
    for step in steps.split(","):
        getattr(al, step)(al.context)
    answer = al.read("alGetIntegerv", "AL_DEFERRED_UPDATES_SOFT")
    al.new_context()
    return answer


def control_events(al, token, count, wanted):
    al.alEventControlSOFT(count, None if token is None else [token], wanted)
    al.alEventCallbackSOFT(None, None)
    return al.error()


def look_up(al, function, name):
    arguments = [None] * function.startswith("alc") + [encoded(name)]
    kind = {"Address": ctypes.c_void_p, "Present": ctypes.c_byte}.get(function[-7:], ctypes.c_int)
    found = getattr(al, function)(*arguments, result=kind)
    error = al.alc_error(None) if function.startswith("alc") else al.error()
    if kind is ctypes.c_int and found == 0 and error == "ok":
        return "unknown"
    return f"{error} {found if kind is ctypes.c_int else bool(found)}"


def is_exported(al, name):
    return "ok" if hasattr(al.file, name) else "absent"


def without_context(al, function):
    call = getattr(al, function)
    al.alcMakeContextCurrent(None)
    value = call(*{"alGetString": ["AL_VERSION"], "alIsExtensionPresent": [b"AL_EXT_OFFSET"]}.get(function, [0]))
    return f"ok {value if function == 'alGetError' else bool(value if function == 'alGetString' else value & 255)}"


# Sources


def command(al, verb, state, company):
    source = SOURCES[state](al)
    al.error()
    function = f"alSource{verb}{'' if company == 'alone' else 'v'}{'SOFT' if verb == 'PlayAtTime' else ''}"
    arguments = {"alone": [source], "twice": [2, [source, source]], "with-bad": [2, [source, BAD_NAME]],
                 "none": [0, None], "negative": [-1, [source]], "null": [1, None]}[company]
    getattr(al, function)(*arguments, ctypes.c_int64(0))
    return f"{al.error()} {status(al, source)}"


def play_at(al, state, time):
    source = SOURCES[state](al)
    al.error()
    al.alSourcePlayAtTimeSOFT(source, ctypes.c_int64(time))
    return f"{al.error()} {status(al, source)}"


def attach(al, function, state, buffer):
    source, names = SOURCES[state](al), [QUEUED[buffer](al)]
    al.error()
    if function.startswith("alSourceQueue"):
        names += [filled_buffer(al)] * ("Layers" in function)
        getattr(al, function)(source, len(names), names)
    else:
        getattr(al, function)(source, "AL_BUFFER", float(names[0]) if function == "alSourcef" else names[0])
    return f"{al.error()} {status(al, source)}"


def change_queue(al, function, state, count, has_names, looping):
    source = SOURCES[state](al)
    al.alSourcei(source, "AL_LOOPING", looping)
    names = [filled_buffer(al)] * 4
    al.error()
    getattr(al, function)(source, count, names if has_names else None)
    return f"{al.error()} {status(al, source)}"


def wait_with_offset(al, state, unit, offset, between):
    source = SOURCES[state](al)
    al.alSourcef(source, unit, offset / RATE if unit == "AL_SEC_OFFSET" else float(offset))
    errors = [al.error()]
    if between in VERBS:
        getattr(al, f"alSource{between}")(source)
    elif between == "unqueue":
        al.alSourceUnqueueBuffers(source, 2 * (state == "streaming-stopped"), [0, 0])
    else:
        al.alSourcei(source, "AL_BUFFER", filled_buffer(al) if between == "attach" else 0)
        al.alSourceQueueBuffers(source, 2 * (between == "refill"), [filled_buffer(al)] * 2)
    al.error()
    al.alSourcePlay(source)
    return f"{errors[0]} then {al.error()} {status(al, source)}"


def send(al, slot, index, filter_type):
    al.alSource3i(al.make("Source"), "AL_AUXILIARY_SEND_FILTER", SLOTS[slot](al), index, FILTERS[filter_type](al))
    return al.error()


def pass_name(al, function, token, kind, state):
    owner = al.make("Source" if "Source" in function else "AuxiliaryEffectSlot")
    name = owner if state == "itself" else MAKERS[kind][state](al)
    al.error()
    getattr(al, function)(owner, token, float(name) if function.endswith("f") else name)
    return al.error()


def pass_token(al, kind, attribute, token):
    name = al.make(kind)
    getattr(al, f"al{kind}i")(name, attribute, token)
    return f"{al.error()} {al.read(f'alGet{kind}i', name, attribute)[3:]}"


# Buffers


def fill(al, function, state, form, size, rate, alignment=0, has_data=True, flags=0):
    name = BUFFERS[state](al)
    al.alBufferi(name, "AL_UNPACK_BLOCK_ALIGNMENT_SOFT", alignment)
    al.error()
    if function == "alBufferCallbackSOFT":
        al.alBufferCallbackSOFT(name, form, rate, FEED if has_data else None, None)
    else:
        getattr(al, function)(name, form, DATA if has_data else None, size, rate, flags)
    return describe_buffer(al, name)


def write_part(al, state, form, offset, size, alignment, has_data):
    name = BUFFERS[state](al)
    al.alBufferi(name, "AL_UNPACK_BLOCK_ALIGNMENT_SOFT", alignment)
    al.error()
    al.alBufferSubDataSOFT(name, form, DATA if has_data else None, offset, size)
    return al.error()


def map_buffer(al, state, offset, size, access):
    name = BUFFERS[state](al)
    al.error()
    address = al.alMapBufferSOFT(name, offset, size, access, result=ctypes.c_void_p)
    return f"{al.error()} {ctypes.string_at(address, 1).hex() if address and access & 1 else bool(address)}"


def on_buffer(al, function, state, *arguments):
    name = BUFFERS[state](al)
    al.error()
    getattr(al, function)(name, *arguments)
    return al.error()


def get_buffer_pointer(al, function, state, token, has_room):
    return on_buffer(al, function, state, token, *[(ctypes.c_void_p * 1)() if has_room else None] * 3)


def set_loop(al, state, begin, end):
    return on_buffer(al, "alBufferiv", state, "AL_LOOP_POINTS_SOFT", [begin, end])


def withdrawn(al, function):
    """These functions belong to extensions that OpenAL Soft has withdrawn."""
    slot = al.make("AuxiliaryEffectSlot")
    if "Slot" in function:
        arguments = [1, [slot]] if "vSOFT" in function else [slot]
    elif "Format" in function:
        arguments = ["AL_FORMAT_MONO16"]
    else:
        arguments = [filled_buffer(al), 0, 1, "ALC_MONO_SOFT", "ALC_SHORT_SOFT", array("i", [0] * 8), None]
    getattr(al, function)(*arguments)
    return al.error()


def context_cases(tokens):
    every = tokens.attributes
    getters = [f"alGet{kind}{v}" for kind in ("Boolean", "Integer", "Float", "Double") for v in ("", "v")]
    getters += ["alGetInteger64SOFT", "alGetInteger64vSOFT"]
    yield from each("", switch, ["alEnable", "alDisable"], every)
    yield from each("", get_state, getters, every)
    yield from each("null", get_state_into_null, getters[1::2], ["AL_DOPPLER_FACTOR", "AL_GAIN"])
    yield from each("", get_pointer, ["alGetPointerSOFT", "alGetPointervSOFT"], every)
    yield from each("", text, ["alGetString"], every)
    yield from each("", text, ["alGetStringiSOFT"], every, [0])
    yield from each("", text, ["alGetStringiSOFT"], ["AL_RESAMPLER_NAME_SOFT"], [-1, 2, 3, 99])
    yield from each("", set_state, ["alDopplerFactor", "alDopplerVelocity", "alSpeedOfSound"], REALS)
    yield from each("", set_state, ["alDistanceModel"], every)
    holds = ["alDeferUpdatesSOFT", "alProcessUpdatesSOFT", "alcSuspendContext", "alcProcessContext"]
    yield from each("defer", defer, map(",".join, itertools.product(holds, repeat=2)))
    yield from each("alEventControlSOFT", control_events, every, [1], [1])
    yield from each("alEventControlSOFT", control_events, ["AL_EVENT_TYPE_DISCONNECTED_SOFT", None], [1, 0, -1], [0, 2])
    unknown = [None, "", "nothing", "al_gain", "algenbuffers", "al_ext_offset", "alc_ext_efx"]
    yield from each("", look_up, ["alGetEnumValue", "alcGetEnumValue"], [*tokens.values, *unknown])
    yield from each("", look_up, ["alGetProcAddress", "alcGetProcAddress"], tokens.functions + unknown)
    yield from each("", look_up, ["alIsExtensionPresent"], tokens.extensions + unknown)
    yield from each("export", is_exported, tokens.exports)
    yield from each("no-context", without_context, ["alGetError", "alGetString", "alIsSource", "alIsBuffer",
                                                    "alIsExtensionPresent", "alIsEnabled", "alGetBoolean"])


def source_cases(tokens):
    yield from each("command", command, [*VERBS, "PlayAtTime"], SOURCES,
                    ["alone", "twice", "with-bad", "none", "negative", "null"])
    yield from each("alSourcePlayAtTimeSOFT", play_at, SOURCES, [-1, 2**62])
    queuers = ["alSourceQueueBuffers", "alSourceQueueBufferLayersSOFT"]
    yield from each("attach", attach, ["alSourcei", "alSourcef", *queuers], SOURCES, QUEUED)
    yield from each("count", change_queue, [*queuers, "alSourceUnqueueBuffers"], SOURCES, [-1, 0, 1, 2, 4],
                    [True, False], [0, 1])
    idle = [state for state in SOURCES if state.endswith(("initial", "stopped"))]
    yield from each("waiting-offset", wait_with_offset, idle, OFFSETS, [0, 375, 750, 3000],
                    [*VERBS, "unqueue", "attach", "refill", "detach"])
    yield from each("send", send, SLOTS, [-1, 0, 1, 2], FILTERS)
    yield from each("name", pass_name, ["alSourcei", "alSourcef"], ["AL_DIRECT_FILTER"], ["Filter"], FILTERS)
    slot_setters = ["alAuxiliaryEffectSloti", "alAuxiliaryEffectSlotf"]
    yield from each("name", pass_name, slot_setters, ["AL_EFFECTSLOT_EFFECT"], ["Effect"], EFFECTS)
    yield from each("name", pass_name, slot_setters, ["AL_EFFECTSLOT_TARGET_SOFT"], ["AuxiliaryEffectSlot"],
                    [*SLOTS, "itself"])
    takes_token = {"Source": "AL_DISTANCE_MODEL", "Effect": "AL_EFFECT_TYPE", "Filter": "AL_FILTER_TYPE"}
    for kind, attribute in takes_token.items():
        yield from each("token", pass_token, [kind], [attribute], tokens.attributes)


def buffer_cases(tokens):
    fillers = ["alBufferData", "alBufferStorageSOFT", "alBufferCallbackSOFT"]
    some = ["AL_FORMAT_MONO16", "AL_FORMAT_STEREO8", "AL_FORMAT_MONO_IMA4", "AL_FORMAT_STEREO_MSADPCM_SOFT"]
    yield from each("", fill, fillers, ["empty"], [*tokens.formats, 0, -1], [WHOLE_BLOCKS, 76 * 5], [RATE])
    yield from each("", fill, fillers, BUFFERS, some[:1], [-2, 0, 3, 64], [-1, 0, 1, 2**31 - 1], [0], [True, False])
    yield from each("", fill, fillers, ["empty"], some, [0, 72, 76, 80], [RATE], [1, 2, 4, 9, 64, 65])
    yield from each("", fill, fillers[1:2], BUFFERS, some[:2], [64], [RATE], [0], [False], [*range(1, 17), -1])
    yield from each("alBufferSubDataSOFT", write_part, BUFFERS, [*some, 0], [0], [36], [0, 2], [True])
    sizes = [-2, 0, 1, 36, len(SOUND), 2**31 - 1]
    yield from each("alBufferSubDataSOFT", write_part, ["filled", "ima4"], some[::2], sizes, sizes, [0], [True])
    yield from each("alBufferSubDataSOFT", write_part, ["filled"], some[:1], [0], [0, 2], [0], [False])
    yield from each("alMapBufferSOFT", map_buffer, BUFFERS, [1], [8], [*range(10), 16, -1])
    ranges = [-1, 0, 1, 16, 64, 80, len(SOUND), 2**31 - 1]
    yield from each("alMapBufferSOFT", map_buffer, ["mappable"], ranges, ranges, [3])
    yield from each("", on_buffer, ["alUnmapBufferSOFT"], BUFFERS)
    yield from each("", on_buffer, ["alFlushMappedBufferSOFT"], BUFFERS, [16], [8])
    yield from each("", on_buffer, ["alFlushMappedBufferSOFT"], ["mapped"], ranges, ranges)
    getters = ["alGetBufferPtrSOFT", "alGetBufferPtrvSOFT", "alGetBuffer3PtrSOFT"]
    pointers = ["AL_BUFFER_CALLBACK_FUNCTION_SOFT", "AL_BUFFER_CALLBACK_USER_PARAM_SOFT", "AL_SIZE"]
    yield from each("", get_buffer_pointer, getters, BUFFERS, pointers, [True, False])
    yield from each("loop-points", set_loop, BUFFERS, [-1, 0, 479, 480], [0, 1, 480, 481])


def cases(tokens):
    for kind, states in MAKERS.items():
        if kind != "Listener":
            yield from each("generate", generate, [kind], [-1, 0, 1, 64, 65, 257], [True, False])
            yield from each("delete", delete, [kind], states,
                            ["alone", "twice", "with-0", "with-bad", "none", "negative", "null"])
    yield from context_cases(tokens)
    yield from source_cases(tokens)
    yield from buffer_cases(tokens)
    slot_verbs = [f"alAuxiliaryEffectSlot{verb}SOFT" for verb in ("Play", "Playv", "Stop", "Stopv")]
    yield from each("", withdrawn, ["alBufferSamplesSOFT", "alBufferSubSamplesSOFT", "alGetBufferSamplesSOFT",
                                    "alIsBufferFormatSupportedSOFT", *slot_verbs])
