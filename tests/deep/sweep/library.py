"""One OpenAL library through ctypes, with answers as short text that is alike for every library."""

import ctypes
import math

ERRORS = {0: "ok", 0xA001: "NAME", 0xA002: "ENUM", 0xA003: "VALUE", 0xA004: "OPERATION", 0xA005: "MEMORY"}
ALC_ERRORS = {**ERRORS, 0xA001: "DEVICE", 0xA002: "CONTEXT", 0xA003: "ENUM", 0xA004: "VALUE"}
TYPES = {"f": ctypes.c_float, "i": ctypes.c_int, "d": ctypes.c_double, "i64": ctypes.c_int64, "b": ctypes.c_byte}
UNWRITTEN = 77  # fills a destination before a query
RATE = 48000
BAD_NAME = 9999


class Missing(Exception):
    """The library has no such function."""


def array(letter, values):
    return (TYPES[letter] * len(values))(*values)


def destination(letter, count=6):
    return (TYPES[letter] * count)(*(UNWRITTEN,) * count)


def encoded(name):
    return None if name is None else name.encode()


def written(values):
    return ",".join(f"{value:.6g}" for value in values[:] if value != UNWRITTEN)


class Library:
    """Its attributes are the library's functions. A token is passed by its name, and an array of ints as a list."""

    def __init__(self, path, tokens):
        self.file = ctypes.CDLL(path)
        self.file.alcGetProcAddress.restype = ctypes.c_void_p
        self.tokens = tokens
        self.device = self.context = None
        self.made = []  # the kind and name of each object
        self.kept = None  # an object that cases may share until one changes it

    def to_c(self, value):
        if isinstance(value, str):
            return self.tokens[value]
        if isinstance(value, float):
            return ctypes.c_float(value)
        return array("i", [self.to_c(each) for each in value]) if isinstance(value, list) else value

    def __getattr__(self, name):
        address = self.file.alcGetProcAddress(None, name.encode())
        if not address and not hasattr(self.file, name):
            raise Missing(name)
        function = self.file._FuncPtr(address) if address else getattr(self.file, name)

        def call(*arguments, result=ctypes.c_int):
            function.restype = result
            return function(*[self.to_c(each) if type(each) in (str, float, list) else each for each in arguments])

        setattr(self, name, call)
        return call

    def handle(self, function, *arguments):
        return ctypes.c_void_p(getattr(self, function)(*arguments, result=ctypes.c_void_p))

    def error(self):
        error = self.alGetError()
        return ERRORS.get(error, hex(error))

    def alc_error(self, device):
        """The device's error, or else the one for calls with no valid device."""
        errors = [self.alcGetError(handle) for handle in (device, None)]
        return ALC_ERRORS[errors[0] or errors[1]]

    def answer(self, values):
        return f"{self.error()} {written(values)}".strip()

    def loopback_format(self, *more):
        return ["ALC_FREQUENCY", RATE, "ALC_FORMAT_CHANNELS_SOFT", "ALC_STEREO_SOFT", "ALC_FORMAT_TYPE_SOFT",
                "ALC_FLOAT_SOFT", "ALC_MAX_AUXILIARY_SENDS", 2, "ALC_OUTPUT_LIMITER_SOFT", 0, *more, 0]

    def new_context(self):
        """Makes a new context current on the loopback device, in place of the last."""
        self.alcMakeContextCurrent(None)
        if self.device is None:
            self.device = self.handle("alcLoopbackOpenDeviceSOFT", None)
        else:
            self.alcDestroyContext(self.context)
        self.context = self.handle("alcCreateContext", self.device, self.loopback_format())
        self.alcMakeContextCurrent(self.context)
        self.made = []

    def tidy(self):
        """Deletes the objects of earlier cases, sources first, and clears the errors."""
        for kind, name in sorted(self.made, key=lambda made: made[0] != "Source"):
            getattr(self, f"alDelete{kind}s")(1, [name])
        self.made, self.kept = [], None
        self.alcMakeContextCurrent(self.context)
        self.error()
        self.alc_error(self.device)

    def make(self, kind):
        name = destination("i", 1)
        getattr(self, f"alGen{kind}s")(1, name)
        self.made.append((kind, name[0]))
        return name[0]

    def read(self, function, *arguments, letter="i"):
        values = destination(letter)
        getattr(self, function)(*arguments, values)
        return self.answer(values)

    def render(self, frames):
        """Returns whether all of the output is finite."""
        samples = (ctypes.c_float * (2 * frames))()
        self.alcRenderSamplesSOFT(self.device, samples, frames)
        return math.isfinite(sum(samples))
