"""Loads libearshot, and declares its functions as earshot/c_api.h does."""

import ctypes
import itertools
import sys
from collections.abc import Callable, Iterator
from ctypes import POINTER, c_char_p, c_double, c_int32, c_int64, c_size_t, c_void_p
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._errors import Error, Finding


class EarshotFinding(ctypes.Structure):
    """An error or a warning about a scene."""

    _fields_ = (("is_error", c_int32), ("line", c_int32), ("column", c_int32), ("path", c_char_p),
                ("message", c_char_p))


class EarshotSource(ctypes.Structure):
    """A source of a scene."""

    _fields_ = (("name", c_char_p), ("labels", c_char_p), ("bus", c_char_p), ("stem", c_char_p))


class EarshotTrace(ctypes.Structure):
    """The trace of the frames that a renderer gave last."""

    _fields_ = (("rows", c_size_t), ("columns", c_size_t), ("column_names", POINTER(c_char_p)),
                ("values", c_void_p), ("labels", c_void_p))


_ERROR = _OBJECT = c_void_p
_NEW_OBJECT = POINTER(c_void_p)

# Each function's result, and then its parameters.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "earshot_version": (c_char_p,),
    "earshot_text_get": (c_char_p, _OBJECT),
    "earshot_text_destroy": (None, _OBJECT),
    "earshot_findings_get": (POINTER(EarshotFinding), _OBJECT, c_size_t),
    "earshot_findings_text": (c_char_p, _OBJECT),
    "earshot_error_message": (c_char_p, _OBJECT),
    "earshot_error_findings": (_OBJECT, _OBJECT),
    "earshot_error_destroy": (None, _OBJECT),
    "earshot_cache_create": (_ERROR, _NEW_OBJECT),
    "earshot_cache_destroy": (None, _OBJECT),
    "earshot_cancellation_create": (_ERROR, _NEW_OBJECT),
    "earshot_cancellation_request": (None, _OBJECT),
    "earshot_cancellation_destroy": (None, _OBJECT),
    "earshot_options_create": (_ERROR, _NEW_OBJECT),
    "earshot_options_destroy": (None, _OBJECT),
    "earshot_options_set": (_ERROR, _OBJECT, c_char_p, c_char_p),
    "earshot_options_add_sound": (_ERROR, _OBJECT, c_char_p, c_void_p, c_int64, c_int32, c_int32),
    "earshot_options_set_cache": (None, _OBJECT, _OBJECT),
    "earshot_options_set_cancellation": (None, _OBJECT, _OBJECT),
    "earshot_scene_load_text": (_ERROR, c_char_p, c_size_t, c_char_p, _OBJECT, _NEW_OBJECT),
    "earshot_scene_load_file": (_ERROR, c_char_p, _OBJECT, _NEW_OBJECT),
    "earshot_scene_destroy": (None, _OBJECT),
    "earshot_scene_rate": (c_int32, _OBJECT),
    "earshot_scene_channels": (c_int32, _OBJECT),
    "earshot_scene_frames": (c_int64, _OBJECT),
    "earshot_scene_findings": (_OBJECT, _OBJECT),
    "earshot_scene_labels": (c_char_p, _OBJECT),
    "earshot_scene_source": (POINTER(EarshotSource), _OBJECT, c_size_t),
    "earshot_scene_stem": (c_char_p, _OBJECT, c_size_t),
    "earshot_scene_dcase": (_ERROR, _OBJECT, _OBJECT, _NEW_OBJECT),
    "earshot_renderer_create": (_ERROR, _OBJECT, _OBJECT, _NEW_OBJECT),
    "earshot_renderer_create_stem": (_ERROR, _OBJECT, c_size_t, _OBJECT, _NEW_OBJECT),
    "earshot_renderer_destroy": (None, _OBJECT),
    "earshot_renderer_render": (_ERROR, _OBJECT, c_void_p, c_int64, POINTER(c_int64)),
    "earshot_renderer_trace": (POINTER(EarshotTrace), _OBJECT),
    "earshot_renderer_findings": (_OBJECT, _OBJECT),
    "earshot_response_create": (_ERROR, _OBJECT, c_size_t, c_double, _OBJECT, _NEW_OBJECT),
    "earshot_response_destroy": (None, _OBJECT),
    "earshot_response_frames": (c_int64, _OBJECT),
    "earshot_response_samples": (c_void_p, _OBJECT),
    "earshot_response_findings": (_OBJECT, _OBJECT),
    "earshot_response_figures": (_ERROR, _OBJECT, POINTER(c_char_p)),
    "earshot_verify": (_ERROR, POINTER(c_char_p), c_size_t, _OBJECT, _NEW_OBJECT),
}

# The functions that can take long, and so release the GIL. The others keep it, as they end far sooner than a thread can
# get it back.
_SLOW = {"earshot_options_add_sound", "earshot_scene_load_text", "earshot_scene_load_file", "earshot_scene_dcase",
         "earshot_renderer_create", "earshot_renderer_create_stem", "earshot_renderer_render", "earshot_response_create",
         "earshot_response_figures", "earshot_verify"}


def _load_library() -> ctypes.CDLL:
    name = {"win32": "earshot.dll", "darwin": "lib/libearshot.0.dylib"}.get(sys.platform, "lib/libearshot.so.0")
    try:
        loaded = ctypes.CDLL(str(Path(__file__).parent / "native" / name))
    except OSError as error:
        raise ImportError(f"cannot load Earshot's library: {error}") from None
    for function_name, (result, *parameters) in SIGNATURES.items():
        prototype: Any = ctypes.CFUNCTYPE if function_name in _SLOW else ctypes.PYFUNCTYPE
        setattr(loaded, function_name, prototype(result, *parameters)((function_name, loaded)))
    return loaded


library = _load_library()


def encode(text: str) -> bytes:
    """Text as a C string. A file name that is not UTF-8 gets its own bytes back."""
    try:
        if "\0" not in text:
            return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:
        pass
    raise Error(f"{text[:100]!r} has a null character or a lone surrogate")


def decode(text: bytes) -> str:
    """A C string as text that is safe to print."""
    return text.decode("utf-8", "backslashreplace")


def items(get: Callable[..., Any], owner: object) -> Iterator[Any]:
    """All results of a C function that takes an index, and gives NULL after the last."""
    return itertools.takewhile(bool, (get(owner, index) for index in itertools.count()))


def copy_of(values: int, shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """A new array of the values at an address."""
    array = np.empty(shape, dtype)
    ctypes.memmove(array.ctypes.data, values, array.nbytes)
    return array


def findings_text(findings: int) -> str:
    """An EarshotFindings as the command prints it."""
    return decode(library.earshot_findings_text(findings))


def read_findings(findings: int) -> list[Finding]:
    """A copy of an EarshotFindings."""
    found = (pointer.contents for pointer in items(library.earshot_findings_get, findings))
    return [Finding("error" if each.is_error else "warning", decode(each.path), decode(each.message), each.line,
                    each.column) for each in found]


def call(function: Callable[..., Any], *arguments: object) -> None:
    """Calls a C function that can fail, and raises its failure as an Error."""
    error = function(*arguments)
    if error:
        try:
            raise Error(decode(library.earshot_error_message(error)).rstrip("\n"),
                        read_findings(library.earshot_error_findings(error)))
        finally:
            library.earshot_error_destroy(error)


class Handle:
    """Owns an object of the C API. A C function takes a Handle in place of the object's pointer."""

    def __init__(self, create: Callable[..., Any], destroy: Callable[..., Any], *arguments: object) -> None:
        """Calls `create` with the arguments, and then with the place for the new object."""
        self._destroy = destroy
        self._as_parameter_ = c_void_p()
        call(create, *arguments, ctypes.byref(self._as_parameter_))

    def __del__(self) -> None:
        self._destroy(self._as_parameter_)

    def __reduce__(self) -> NoReturn:
        raise TypeError("an earshot.Renderer cannot be pickled; send its scene, and make the Renderer in the worker")


def text_from(function: Callable[..., Any], *arguments: object) -> str:
    """Calls a C function whose result is an EarshotText."""
    text = Handle(function, library.earshot_text_destroy, *arguments)
    return decode(library.earshot_text_get(text))
