"""Objects of every kind, in every state. Each maker takes a Library and returns a name."""

import ctypes

from library import BAD_NAME, RATE

FRAMES = 480
SOUND = b"\x00\x10" * FRAMES
FEED = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)(
    lambda _user, data, size: ctypes.memset(data, 0, size) and size)
MAP_READ, MAP_WRITE, MAP_PERSISTENT, PRESERVE = 1, 2, 4, 8


def filled_buffer(al, form="AL_FORMAT_MONO16", data=SOUND, rate=RATE):
    name = al.make("Buffer")
    al.alBufferData(name, form, data, len(data), rate)
    return name


def callback_buffer(al):
    feed = al.alBufferCallbackSOFT
    name = al.make("Buffer")
    feed(name, "AL_FORMAT_MONO16", RATE, FEED, None)
    return name


def storage(al, flags, access=0):
    name = al.make("Buffer")
    al.alBufferStorageSOFT(name, "AL_FORMAT_MONO16", SOUND, len(SOUND), RATE, flags)
    if access:
        al.alMapBufferSOFT(name, 16, 64, access)
    return name


def in_use(al, buffer):
    al.alSourcei(al.make("Source"), "AL_BUFFER", buffer)
    return buffer


BUFFERS = {
    "filled": filled_buffer,
    "empty": lambda al: al.make("Buffer"),
    "used": lambda al: in_use(al, filled_buffer(al)),
    "ima4": lambda al: filled_buffer(al, "AL_FORMAT_MONO_IMA4", bytes(36 * 4)),
    "callback": callback_buffer,
    "mappable": lambda al: storage(al, MAP_READ | MAP_WRITE),
    "mapped": lambda al: storage(al, MAP_READ | MAP_WRITE, MAP_WRITE),
    "mapped-to-read": lambda al: storage(al, MAP_READ, MAP_READ),
    "mappable-used": lambda al: in_use(al, storage(al, MAP_READ | MAP_WRITE | MAP_PERSISTENT)),
    "persistent": lambda al: storage(al, MAP_WRITE | MAP_PERSISTENT, MAP_WRITE | MAP_PERSISTENT),
    "null": lambda al: 0,
    "bad": lambda al: BAD_NAME,
}


def source_maker(kind, state):
    def make(al):
        buffers = {"static": [filled_buffer], "streaming": [filled_buffer] * 3, "callback": [callback_buffer]}
        names = [maker(al) for maker in buffers.get(kind, [])]
        source = al.make("Source")
        if kind == "streaming":
            al.alSourceQueueBuffers(source, len(names), names)
        elif names:
            al.alSourcei(source, "AL_BUFFER", names[0])
        if state != "initial":
            al.alSourcePlay(source)
            al.render(FRAMES + 32 if kind == "streaming" else 32)
        if state in ("paused", "stopped"):
            (al.alSourcePause if state == "paused" else al.alSourceStop)(source)
        return source

    return make


SOURCES = {f"{kind}-{state}": source_maker(kind, state)
           for kind in ("empty", "static", "streaming", "callback")
           for state in ("initial", "playing", "paused", "stopped")
           if kind != "empty" or state in ("initial", "stopped")} | {"null": lambda al: 0, "bad": lambda al: BAD_NAME}


def typed_makers(kind, types):
    def maker(type_name):
        def make(al):
            name = al.make(kind)
            getattr(al, f"al{kind}i")(name, f"AL_{kind.upper()}_TYPE", f"AL_{kind.upper()}_{type_name}")
            return name

        return make

    return {name.lower(): maker(name) for name in types.split()} | {"zero": lambda al: 0, "bad": lambda al: BAD_NAME}


FILTERS = typed_makers("Filter", "LOWPASS HIGHPASS BANDPASS NULL")
EFFECTS = typed_makers("Effect", "EAXREVERB REVERB CHORUS DISTORTION ECHO FLANGER FREQUENCY_SHIFTER VOCAL_MORPHER "
                                 "PITCH_SHIFTER RING_MODULATOR AUTOWAH COMPRESSOR EQUALIZER NULL")


def used_slot(al):
    slot = al.make("AuxiliaryEffectSlot")
    al.alAuxiliaryEffectSloti(slot, "AL_EFFECTSLOT_EFFECT", EFFECTS["echo"](al))
    al.alSource3i(al.make("Source"), "AL_AUXILIARY_SEND_FILTER", slot, 0, 0)
    return slot


SLOTS = {"empty": lambda al: al.make("AuxiliaryEffectSlot"), "used": used_slot, "null": lambda al: 0,
         "bad": lambda al: BAD_NAME}

MAKERS = {"Source": SOURCES, "Buffer": BUFFERS, "Filter": FILTERS, "Effect": EFFECTS, "AuxiliaryEffectSlot": SLOTS,
          "Listener": {"only": lambda al: None}}


def status(al, source):
    """A source's state and type, its buffers that are queued and processed, and its offset."""
    tokens = ("AL_SOURCE_STATE", "AL_SOURCE_TYPE", "AL_BUFFERS_QUEUED", "AL_BUFFERS_PROCESSED", "AL_SAMPLE_OFFSET")
    words = {"4113": "initial", "4114": "playing", "4115": "paused", "4116": "stopped", "4136": "static",
             "4137": "streaming", "4144": "undetermined"}
    values = [al.read("alGetSourcei", source, token).split()[-1] for token in tokens]
    state, kind = (words.get(value, value) for value in values[:2])
    if state == "stopped" and (kind == "static" or al.read("alGetSourcei", source, "AL_LOOPING") == "ok 1"):
        values[3] = "-"  # a listed difference, which would hide others here; the getters' cases still show it
    return " ".join([state, kind, *values[2:]])
