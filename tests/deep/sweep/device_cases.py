"""Cases for the ALC functions, on every kind of device."""

import contextlib
import ctypes
import functools

from call_cases import each
from library import RATE, destination, encoded, written

DEVICES = ["playback", "playback-idle", "loopback", "loopback-idle", "capture", "closed", "null"]
NO_DEVICE = ctypes.create_string_buffer(64)
SETTINGS = [-1, 0, 1, 5, 7999, 8000, 192001]


def open_kind(al, kind, attributes=None):
    """Returns a device and its context. A device that is idle has had no context."""
    context = None
    if kind == "capture":
        device = al.handle("alcCaptureOpenDevice", None, RATE, "AL_FORMAT_MONO16", 4800)
    else:
        opener = "alcOpenDevice" if kind.startswith("playback") else "alcLoopbackOpenDeviceSOFT"
        device = None if kind == "null" else al.handle(opener, None)
    if kind in ("playback", "loopback"):
        context = al.handle("alcCreateContext", device, attributes or al.loopback_format())
    if kind == "closed":
        al.alcCloseDevice(device)
    if not attributes:
        al.alc_error(device)
    return device, context


@contextlib.contextmanager
def opened(al, kind, attributes=None):
    device, context = open_kind(al, kind, attributes)
    yield device, context
    al.alcDestroyContext(context)
    (al.alcCaptureCloseDevice if kind == "capture" else al.alcCloseDevice)(device)
    al.alc_error(None)


@functools.cache
def shared(al, kind):
    """A device for queries, which change nothing. It stays open."""
    if kind == "closed":  # a closed device's address would soon be that of another
        return ctypes.c_void_p(ctypes.addressof(NO_DEVICE))
    return open_kind(al, kind)[0]


def get_integers(al, function, kind, token, room, has_room=True):
    device = shared(al, kind)
    values = destination("i64" if "64" in function else "i", 64)
    getattr(al, function)(device, token, room, values if has_room else None)
    error = al.alc_error(device)
    # These values tell of the machine, of the moment or of a library's own list.
    varies = any(word in str(token) for word in ("CLOCK", "LATENCY", "ATTRIBUTES", "NUM_HRTF", "CAPTURE_SAMPLES"))
    return f"ok {'some' if varies and written(values) else written(values)}".strip() if error == "ok" else error


def get_text(al, function, kind, token, index=0):
    device = shared(al, kind)
    found = getattr(al, function)(device, token, index, result=ctypes.c_char_p)
    return f"{al.alc_error(device)} {'null' if found is None else 'text'}"


def on_device(al, function, kind, *arguments):
    answers = function.startswith(("alcReset", "alcReopen")) or "Close" in function
    stand_ins = {"room": ctypes.create_string_buffer(2**16), "format": al.loopback_format()}
    arguments = [stand_ins.get(value, value) for value in arguments]
    with opened(al, kind) as (device, _):
        result = getattr(al, function)(device, *arguments, result=ctypes.c_byte)
        error = al.alc_error(None if "Close" in function and result else device)
        return f"{error} {result}" if answers else error


def has_extension(al, kind, name):
    device = shared(al, kind)
    found = al.alcIsExtensionPresent(device, encoded(name), result=ctypes.c_byte)
    return f"{al.alc_error(device)} {found}"


def supports(al, kind, *form):
    device = shared(al, kind)
    found = al.alcIsRenderFormatSupportedSOFT(device, *form, result=ctypes.c_byte)
    return f"{al.alc_error(device)} {found}"


def create_context(al, kind, attributes):
    with opened(al, kind) as (device, _):
        context = al.handle("alcCreateContext", device, {"format": al.loopback_format(), "empty": [0]}.get(attributes))
        answer = f"{al.alc_error(device)} {bool(context)}"
        al.alcDestroyContext(context)
        return answer


def configure(al, kind, token, value):
    attributes = al.loopback_format(token, value)
    if attributes.count(token) > 1:
        del attributes[attributes.index(token):attributes.index(token) + 2]
    with opened(al, kind, attributes) as (device, context):
        if not context:
            return al.alc_error(device)
        values = destination("i")
        al.alcGetIntegerv(device, token, 1, values)
        return f"ok {written(values) or 'unreadable'}"


def on_context(al, function, state):
    with opened(al, "loopback") as (device, context):
        if state == "destroyed":
            al.alcDestroyContext(context)
        if state in ("current", "of-thread"):
            (al.alcMakeContextCurrent if state == "current" else al.alcSetThreadContext)(context)
        result = getattr(al, function)(None if state == "null" else context, result=ctypes.c_void_p)
        told = {"alcGetContextsDevice": result == device.value, "alcMakeContextCurrent": (result or 0) & 255,
                "alcSetThreadContext": (result or 0) & 255}.get(function, "")
        current = [al.handle(f"alcGet{which}Context").value == context.value for which in ("Current", "Thread")]
        return f"{al.alc_error(device)} {told} {current}"


def open_device(al, function, name, *arguments):
    device = al.handle(function, encoded(name), *arguments)
    answer = f"{al.alc_error(None)} {bool(device)}"
    (al.alcCaptureCloseDevice if "Capture" in function else al.alcCloseDevice)(device)
    return answer


def cases(tokens):
    every = tokens.device_attributes
    yield from each("", get_integers, ["alcGetIntegerv"], DEVICES, every, [64])
    sized = ["ALC_MAJOR_VERSION", "ALC_FREQUENCY", "ALC_ALL_ATTRIBUTES"]
    yield from each("", get_integers, ["alcGetIntegerv"], DEVICES, sized, [-1, 0, 1], [True, False])
    # OpenAL Soft 1.24.2 hangs when this function is given any other token.
    wide = ["ALC_DEVICE_CLOCK_SOFT", "ALC_DEVICE_LATENCY_SOFT", "ALC_DEVICE_CLOCK_LATENCY_SOFT", "ALC_ALL_ATTRIBUTES"]
    yield from each("", get_integers, ["alcGetInteger64vSOFT"], DEVICES, wide, [-1, 0, 1, 64], [True, False])
    yield from each("", get_text, ["alcGetString", "alcGetStringiSOFT"], DEVICES, every)
    yield from each("", get_text, ["alcGetStringiSOFT"], DEVICES, ["ALC_HRTF_SPECIFIER_SOFT"], [-1, 99])
    yield from each("alcIsExtensionPresent", has_extension, ["loopback", "null"], tokens.extensions)
    yield from each("alcIsExtensionPresent", has_extension, DEVICES, [None, "", "alc_ext_capture", "ALC_SOFT_"])
    yield from each("alcCreateContext", create_context, DEVICES, ["format", "empty", "null"])
    yield from each("", on_device, ["alcCloseDevice", "alcCaptureCloseDevice", "alcCaptureStart", "alcCaptureStop",
                                    "alcDevicePauseSOFT", "alcDeviceResumeSOFT"], DEVICES)
    yield from each("", on_device, ["alcResetDeviceSOFT"], DEVICES, ["format", None])
    yield from each("", on_device, ["alcReopenDeviceSOFT"], DEVICES, [None, b""], ["format", None])
    yield from each("", on_device, ["alcRenderSamplesSOFT", "alcCaptureSamples"], DEVICES, ["room", None], [-1, 0, 64])
    channels = [token for token in every if tokens.values.get(token, 0) >> 8 == 0x15] + [0]
    types = [token for token in every if tokens.values.get(token, 0) >> 8 == 0x14] + [0]
    supported = "alcIsRenderFormatSupportedSOFT"
    yield from each(supported, supports, ["loopback-idle"], [RATE], channels, types)
    yield from each(supported, supports, DEVICES, [-1, 0, 7999, 8000, 192000, 192001, 2**31 - 1], channels[:1],
                    types[:1])
    outputs = ["playback", "loopback"]
    settable = ["ALC_FREQUENCY", "ALC_REFRESH", "ALC_SYNC", "ALC_MONO_SOURCES", "ALC_STEREO_SOURCES",
                "ALC_HRTF_ID_SOFT", "ALC_MAX_AUXILIARY_SENDS", "ALC_OUTPUT_LIMITER_SOFT"]
    yield from each("configure", configure, outputs, settable, SETTINGS)
    yield from each("configure", configure, outputs, ["ALC_HRTF_SOFT"], [-1, 0, 1, 2, 3])
    yield from each("configure", configure, outputs, ["ALC_FORMAT_CHANNELS_SOFT"], channels)
    yield from each("configure", configure, outputs, ["ALC_FORMAT_TYPE_SOFT"], types)
    modes = ["ALC_ANY_SOFT", "ALC_STEREO_BASIC_SOFT", "ALC_STEREO_UHJ_SOFT", "ALC_STEREO_HRTF_SOFT", *channels]
    yield from each("configure", configure, outputs, ["ALC_OUTPUT_MODE_SOFT"], modes)
    yield from each("configure", configure, outputs, [0x1234], [1])
    yield from each("", on_context, ["alcMakeContextCurrent", "alcSetThreadContext", "alcGetContextsDevice",
                                     "alcSuspendContext", "alcProcessContext", "alcDestroyContext"],
                    ["other", "current", "of-thread", "destroyed", "null"])
    yield from each("", open_device, ["alcOpenDevice", "alcLoopbackOpenDeviceSOFT"], [None, "", "OpenAL Soft", "other"])
    capture = ["alcCaptureOpenDevice"]
    yield from each("", open_device, capture, [None], [RATE], [*tokens.formats, 0], [4800])
    yield from each("", open_device, capture, [None, ""], [0, 1, 999, 8000, 768001], ["AL_FORMAT_MONO16"],
                    [-1, 0, 1, 4800])
