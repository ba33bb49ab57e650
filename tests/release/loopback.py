"""Any OpenAL library through its C API, with a record of all that it renders and answers."""

import ctypes
import hashlib
import pathlib

from seeded import digest

POINTERS = {"alcLoopbackOpenDeviceSOFT", "alcCreateContext"}
TOKENS = {name: int(value, 0) for name, value in
          map(str.split, (pathlib.Path(__file__).parent / "0.2/tokens.txt").read_text().splitlines())
          if value[0].isdigit()}


def to_c(value):
    if isinstance(value, str):
        return TOKENS[value]
    if isinstance(value, float):
        return ctypes.c_float(value)
    if isinstance(value, list):
        if value and isinstance(value[0], float):
            return (ctypes.c_float * len(value))(*value)
        return (ctypes.c_int * len(value))(*map(to_c, value))
    return value


class Library:
    """A token is passed by its name, and an array as a list. With `verbose`, every call is printed."""

    def __init__(self, path, verbose=False):
        self.library = ctypes.CDLL(str(path))
        self.verbose = verbose
        self.samples = hashlib.sha256()
        self.answers = hashlib.sha256()
        self.handles = []

    def show(self, value):
        if isinstance(value, ctypes.c_void_p):
            return f"handle{max(i for i, handle in enumerate(self.handles) if handle.value == value.value)}"
        if isinstance(value, bytes):
            return f"<bytes {digest(value)}>"
        return "out" if isinstance(value, ctypes.Array) else str(value).replace("'", "")

    def call(self, name, *arguments, result=None):
        if self.verbose:
            print(f"{name}({', '.join(map(self.show, arguments))})", flush=True)
        function = getattr(self.library, name)
        function.restype = ctypes.c_void_p if name in POINTERS else result
        value = function(*map(to_c, arguments))
        if name not in POINTERS:
            return value
        assert value, f"{name} failed"
        self.handles.append(ctypes.c_void_p(value))
        return self.handles[-1]

    def note(self, answer):
        self.answers.update(repr(answer).encode())
        if self.verbose:
            print(f"  = {answer}")
        return answer

    def ask(self, name, *arguments, result=ctypes.c_int):
        """For a function that returns its answer."""
        return self.note(self.call(name, *arguments, result=result))

    def fetch(self, name, *arguments, count=1):
        """For a function that writes its answer to its last argument."""
        out = ((ctypes.c_float if name.endswith(("f", "fv")) else ctypes.c_int) * count)()
        self.call(name, *arguments, out)
        return self.note(list(out))

    def render(self, device, frames, frame_bytes):
        out = ctypes.create_string_buffer(frames * frame_bytes)
        self.call("alcRenderSamplesSOFT", device, out, frames)
        self.samples.update(out.raw)
        if self.verbose:
            print(f"  = samples {digest(out.raw)}{'' if any(out.raw) else ' (zeros)'}")
